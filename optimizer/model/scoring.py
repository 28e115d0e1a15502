"""Scores built from the user's own columns: the weighted mean of the points that each criterion gives."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from optimizer.messages import Message, Template, Text
from optimizer.model.errors import Fault
from optimizer.model.objective import tidy
from optimizer.model.project import Project

FULL_POINTS = 100
STANDARD_COLUMNS = {"Classification": "classification", "Area": "area"}
"""What a criterion may name besides the kept columns."""

_TITLES = {name: Template(f"column.{field}", name) for name, field in STANDARD_COLUMNS.items()}

_NUMBER = re.compile(r"[^\w.,+-]*([+-]?[\d.,]+(?:[eE][+-]?\d+)?)[^\w.,]*")
_DECIMAL_COMMA = re.compile(r",(\d{1,2}|\d{4,})(?![\d.,])|\.\d{3},|(?<![\d.,])0,")

_NO_COLUMN = Template("criteria.no_column", "A criterion names no column.")
_BAD_WEIGHT = Template("criteria.bad_weight", "The weight of {column} must be a number of 0 or more.")
_NO_WEIGHT = Template("criteria.no_weight", "Every criterion has the weight 0; give one of them more.")
_BAD_SCALE = Template("criteria.bad_scale", "{column} needs both a worst and a best value, and they must differ.")
_SCALE_AND_POINTS = Template("criteria.scale_and_points", "{column} has both a scale and points for labels; keep one.")
_BAD_POINTS = Template("criteria.bad_points", "The points of {column} must be numbers of 0 or more.")
_UNSCORED = Template(
    "criteria.unscored",
    "A blank or an unknown label counts as 0 points, in {columns:list}: {projects:projects}.",
)
_UNKNOWN_LABELS = Template("criteria.unknown_labels", "{column} ({labels:list})")


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """With neither a scale nor `points`, the number in the column counts as it is."""

    column: str
    """A header, or a product of several such as `Likelihood * Consequence`."""
    weight: float = 1
    worst: float | None = None
    best: float | None = None
    """Points run from 0 at `worst` to 100 here, and no further. It may be the lower of the two."""
    points: Mapping[str, float] = field(default_factory=dict, hash=False)
    """By label, whatever its case and spacing."""

    def points_of(self, projects: Sequence[Project]) -> list[float | None]:
        """None for a blank, an unknown label, or text where a number is needed."""
        if self.points:
            known = {label_key(label): points for label, points in self.points.items()}
            return [known.get(label_key(text)) for text in cells_of(self.column, projects)]
        factors = [numbers_in(cells_of(header, projects)) for header in self.headers(projects)]
        products = (None if None in row else math.prod(row) for row in zip(*factors, strict=True))
        return [None if number is None else self._on_scale(number) for number in products]

    def headers(self, projects: Sequence[Project]) -> list[str]:
        """Those that it reads. A header may have a star of its own, as a footnote mark."""
        if self.points or "*" not in self.column or any(cells_of(self.column, projects)):
            return [self.column]
        return [header.strip() for header in self.column.split("*")]

    def faults(self) -> Iterator[Message]:
        has_scale = (self.worst, self.best) != (None, None)
        if not self.column.strip():
            yield _NO_COLUMN()
        if not 0 <= self.weight < math.inf:
            yield _BAD_WEIGHT(column=self.column)
        if has_scale and (self.worst is None or self.best is None or not 0 < abs(self.best - self.worst) < math.inf):
            yield _BAD_SCALE(column=self.column)
        if has_scale and self.points:
            yield _SCALE_AND_POINTS(column=self.column)
        if not all(0 <= points < math.inf for points in self.points.values()):
            yield _BAD_POINTS(column=self.column)

    def _on_scale(self, number: float) -> float:
        if self.worst is None or self.best is None:
            return number
        return FULL_POINTS * min(1, max(0, (number - self.worst) / (self.best - self.worst)))


def criteria_faults(criteria: Sequence[Criterion]) -> list[Fault]:
    found = [message for criterion in criteria for message in criterion.faults()]
    if criteria and not any(criterion.weight for criterion in criteria):
        found.append(_NO_WEIGHT())
    return [Fault(message, "criteria") for message in found]


def scored(projects: Sequence[Project], criteria: Sequence[Criterion]) -> tuple[Project, ...]:
    """The projects with their scores as their risks. No score is under 0."""
    weights = [criterion.weight for criterion in criteria]
    rows = zip(*(criterion.points_of(projects) for criterion in criteria), strict=True)
    sums = (sum(weight * (points or 0) for weight, points in zip(weights, row, strict=True)) for row in rows)
    scores = (max(0.0, tidy(total / sum(weights))) for total in sums)
    pairs = zip(projects, scores, strict=True)
    return tuple(project if project.risk == score else replace(project, risk=score) for project, score in pairs)


def unscored(projects: Sequence[Project], criteria: Sequence[Criterion]) -> Message | None:
    """The one warning about all the cells that give no points."""
    columns: list[Message | str] = []
    numbers: set[str] = set()
    for criterion in criteria:
        rows = zip(projects, criterion.points_of(projects), strict=True)
        if lacking := [project for project, points in rows if points is None]:
            numbers.update(project.number for project in lacking)
            labels = [f"“{text}”" for text in dict.fromkeys(cells_of(criterion.column, lacking)) if text]
            columns.append(_UNKNOWN_LABELS(column=criterion.column, labels=labels) if labels else criterion.column)
    return _UNSCORED(columns=columns, projects=numbers) if numbers else None


def cells_of(header: str, projects: Sequence[Project]) -> list[str]:
    """Each project's text under a header, which matches whatever its case and spacing."""
    kept = dict.fromkeys(name for project in projects for name in project.extra)
    for name in [*kept, *STANDARD_COLUMNS] if header not in kept else [header]:
        if label_key(name) == label_key(header):
            if name in kept:
                return [project.extra.get(name, "") for project in projects]
            return [getattr(project, STANDARD_COLUMNS[name]) for project in projects]
    return [""] * len(projects)


def numbers_in(cells: Sequence[str]) -> list[float | None]:
    """The numbers of one column, which as a whole shows its decimal mark. `45%` is 45."""
    texts = {text: "".join(text.split()).replace("−", "-") for text in set(cells)}
    has_decimal_comma = any(map(_DECIMAL_COMMA.search, texts.values()))
    numbers = {text: _number(compact, has_decimal_comma) for text, compact in texts.items()}
    return [numbers[text] for text in cells]


def label_key(label: str) -> str:
    return " ".join(label.casefold().split())


def _number(text: str, has_decimal_comma: bool) -> float | None:
    if not (match := _NUMBER.fullmatch(text)):
        return None
    digits = match[1]
    if has_decimal_comma:  # a point that no group of three follows is still a decimal one
        digits = re.sub(r"\.(?=\d{3}(?!\d))", "", digits).replace(",", ".")
    try:
        number = float(digits.replace(",", ""))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def column_title(column: str) -> Text:
    """A standard column is shown in the reader's language, and a kept one as its file had it."""
    return _TITLES[column]() if column in _TITLES else column
