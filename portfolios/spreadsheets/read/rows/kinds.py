"""Telling the rows that are projects from headings, totals and notes."""

import re
from collections import Counter, defaultdict
from functools import cached_property
from itertools import accumulate

from optimizer.messages import Message, Template
from portfolios.spreadsheets.cells import Cell, Row, text_of, words_of
from portfolios.spreadsheets.detect.guesses import COST_WORDS
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.totals import total_wording
from portfolios.spreadsheets.read.rows.continuation_rows import Continuations
from portfolios.spreadsheets.read.rows.skipped import HEADER, NOTE, TOTAL, SkippedRow
from portfolios.spreadsheets.read.rows.subtotals import without_summaries
from portfolios.spreadsheets.values.amounts import readings
from portfolios.spreadsheets.wording import about_rows

_ADDED = Template("rows.added", "Added to the project above, as another of its funding sources or phases")
_NOT_ADDED = Template(
    "rows.not_added",
    "Read as a project of its own, though it repeats the one above. To join them, give both one project number",
)
_SUSPECT = Template(
    "rows.suspect", "Read as a project, but may be a subtotal that counts costs twice. If it is, remove it"
)
_HIDDEN = Template("rows.hidden", "Hidden or filtered out in the file, and read all the same")

PROJECT = None
"""What a row is taken for, if it is not skipped."""
_UNIT_ALONE = re.compile(r"%|\W{0,2}1[ ,.']?000\W{0,3}")
_LIKE_AN_ID = re.compile(r"[^\s:*(]*[0-9][^\s:)]*")


def sort_rows(layout: Layout, rows: list[Row]) -> tuple[list[list[Row]], list[SkippedRow]]:
    """Each project's rows, and the rest. A row in doubt is a project, and so meets the checks that name its faults."""
    table, parts = _Table(layout, rows), Continuations(layout)
    projects: list[list[Row]] = []
    skipped = []
    remarks = defaultdict(list)
    for index, row in enumerate(rows):
        follows = parts.columns and projects and projects[-1][-1].number == row.number - 1
        if follows and parts.continues(projects[-1], row):
            if any(map(total_wording, parts.names(row))) or "plain" in map(total_wording, row.cells.values()):
                skipped.append(SkippedRow(row, TOTAL))
            else:
                projects[-1].append(row)
                remarks[_ADDED].append(row.label)
        elif kind := table.kind_of(index):
            skipped.append(SkippedRow(row, kind))
        else:
            if follows and "description" in layout.columns and parts.resembles(projects[-1], row):
                remarks[_NOT_ADDED].append(row.label)
            if table.may_be_subtotal(index):
                remarks[_SUSPECT].append(row.label)
            if row.hidden:
                remarks[_HIDDEN].append(row.label)
            projects.append([row])
    projects, skipped = without_summaries(layout, projects, skipped)
    gone = {each.row.label for each in skipped}
    for remark, labels in remarks.items():
        if labels := [label for label in labels if label not in gone]:
            layout.notes.append(about_rows(remark, labels))
    return projects, skipped


class _Table:
    def __init__(self, layout: Layout, rows: list[Row]) -> None:
        self.layout, self.rows, self._cell = layout, rows, layout.cell
        self.costs = set(layout.money)
        self.figures = self.costs | self._columns("risk", "rank", "duration")
        self.naming = self._columns("classification", "area", "description")
        self.header = {at: text_of(cell).casefold() for at, cell in layout.header.row.cells.items()}
        self.first_header = min(self.header)

    def kind_of(self, index: int) -> Message | None:
        row = self.rows[index]
        if self._repeats_header(row):
            return HEADER
        if self.layout.header.is_export and self._cell(row, "selected") is not None:
            return PROJECT
        if index == 0 and self._gives_units(row):
            return NOTE
        if index == 0 and self._translates_header(row):
            return HEADER
        if len(row.cells) <= 2 and self.figures.isdisjoint(row.cells):
            return PROJECT if len(row.cells) == 2 and self._is_named(row) else NOTE
        if (number := self._cell(row, "number")) is not None:
            in_description = total_wording(self._cell(row, "description")) == "plain" and self._adds_up(index)
            is_total = in_description or self._is_called_total(index, number) or self._heads_outline(index, number)
            return TOTAL if is_total else PROJECT
        labels = self._labels(row)
        has_numbers = "number" in self.layout.columns
        if any(self._is_called_total(index, label) for label in (labels if has_numbers else labels[:2])):
            return TOTAL
        if has_numbers and self.naming and self.naming.isdisjoint(row.cells):
            if self.figures.isdisjoint(row.cells):
                return NOTE
            return PROJECT if self._goes_on(index) else TOTAL
        if self._is_captioned_figure(row):
            return TOTAL
        if self._is_bare(row) and (self._adds_up(index) or (not labels and self._usual_labels > 1)):
            return TOTAL
        return PROJECT

    def may_be_subtotal(self, index: int) -> bool:
        """Of a row taken for a project. Round amounts add up by chance too often to skip it on that alone."""
        row = self.rows[index]
        if self._cell(row, "risk") is not None or self.layout.adds_repeats:
            return False
        is_called = "number" not in self.layout.columns and total_wording(self._cell(row, "description"))
        return bool(is_called) or ("risk" in self.layout.columns and self._adds_up(index))

    def _heads_outline(self, index: int, number: Cell) -> bool:
        """Whether it is a `2` that costs what the `2.1` and `2.2` under it do."""
        prefix, after = f"{text_of(number)}.", index + 1
        while after < len(self.rows) and text_of(self._cell(self.rows[after], "number")).startswith(prefix):
            after += 1
        if after == index + 1:
            return False
        sums, _ = self._running_costs
        children = (
            at
            for at in range(index + 1, after)
            if "." not in text_of(self._cell(self.rows[at], "number")).removeprefix(prefix)
        )
        cost = sums[index + 1] - sums[index]
        # A parent with a risk of its own, where risks are read, is a project with follow-ups.
        has_risk = self._cell(self.rows[index], "risk") is not None
        return not has_risk and cost != 0 and cost == sum(sums[at + 1] - sums[at] for at in children)

    def _goes_on(self, index: int) -> bool:
        """Whether a row without a name has text where the project above has, and is no sum: more of that project."""
        row, above = self.rows[index], self.rows[max(index - 1, 0)]
        shared = self.layout.kept.keys() & row.cells.keys() & above.cells.keys()
        is_labelled = any(row.cells[at] in self._labels(row) for at in shared)
        is_priced = any(readings(text_of(row.cells.get(at))) for at in self.costs)
        follows = above.number == row.number - 1 and self._cell(above, "number") is not None
        return is_labelled and is_priced and follows and not self._adds_up(index)

    def _columns(self, *fields: str) -> set[int]:
        return {self.layout.columns[name] for name in fields if name in self.layout.columns}

    def _repeats_header(self, row: Row) -> bool:
        if text_of(row.cells.get(self.first_header)).casefold() != self.header[self.first_header]:
            return False
        same = sum(text_of(cell).casefold() == self.header.get(at) for at, cell in row.cells.items())
        return same > max(1, len(self.header) / 2)

    def _translates_header(self, row: Row) -> bool:
        """Whether it has words, and no figure, under every header."""
        texts = [text_of(cell) for cell in row.cells.values()]
        is_about_money = any(COST_WORDS.intersection(words_of(text_of(row.cells.get(at)))) for at in self.costs)
        return is_about_money and len(texts) >= len(self.header) and not any(map(readings, texts))

    def _gives_units(self, row: Row) -> bool:
        """Such as `-`, `points` and `($000)` under the headers."""
        texts = [text_of(cell) for cell in row.cells.values()]
        if "%" in texts and all(_UNIT_ALONE.fullmatch(text) for text in texts):
            return True
        if any(re.search("[1-9]", text) or len(text) > 15 for text in texts):
            return False
        figures = [text_of(row.cells[at]) for at in self.figures & row.cells.keys()]
        is_unnamed = not words_of(text_of(self._cell(row, "number")) + text_of(self._cell(row, "description")))
        return bool(figures) and (is_unnamed or not any(map(readings, figures)))

    def _is_named(self, row: Row) -> bool:
        if "number" in self.layout.columns:
            return bool(_LIKE_AN_ID.fullmatch(text_of(self._cell(row, "number"))))
        return self._cell(row, "description") is not None and not text_of(row.cells[min(row.cells)]).endswith(":")

    def _labels(self, row: Row) -> list[str]:
        cells = (cell for at, cell in row.cells.items() if at not in self.figures and isinstance(cell, str))
        return [cell for cell in cells if len(cell) > 30 or not readings(cell)]

    @cached_property
    def _usual_labels(self) -> int:
        counts = Counter(len(self._labels(row)) for row in self.rows[:1000] if not self.figures.isdisjoint(row.cells))
        return max(counts, key=lambda count: (counts[count], count), default=0)

    def _is_bare(self, row: Row) -> bool:
        """Whether it lacks most of the text that a project has."""
        labels = len(self._labels(row))
        return labels < self._usual_labels and labels <= max(1, self._usual_labels // 3)

    def _is_captioned_figure(self, row: Row) -> bool:
        """Whether it is a line of a summary: amounts, and a caption where projects have a date or a figure."""
        captions = row.cells.keys() - self.costs
        if len(captions) != 1 or not captions.isdisjoint(self.naming) or "description" not in self.layout.columns:
            return False
        (at,) = captions
        return _has_words(row.cells[at]) and at not in self._wordy_columns

    @cached_property
    def _wordy_columns(self) -> set[int]:
        balance: Counter[int] = Counter()
        for row in self.rows:
            balance.update({at: 1 if _has_words(cell) else -1 for at, cell in row.cells.items()})
        return {at for at, votes in balance.items() if votes > 0}

    def _is_called_total(self, index: int, label: Cell) -> bool:
        """`Total` is one. `Total station purchase` is one only if the row is bare, or is the sum of its neighbours."""
        wording = total_wording(label)
        return wording == "plain" or (
            wording == "mentioned" and (self._is_bare(self.rows[index]) or self._adds_up(index))
        )

    def _adds_up(self, index: int) -> bool:
        """Whether the row's cost is that of two or more rows just above or just below it."""
        sums, positions = self._running_costs
        cost = sums[index + 1] - sums[index]
        above, below = positions.get(sums[index] - cost, index), positions.get(sums[index + 1] + cost, index)
        return cost != 0 and (above < index - 1 or below > index + 2)

    @cached_property
    def _running_costs(self) -> tuple[list[int], dict[int, int]]:
        def amount(cell: Cell) -> float:
            if isinstance(cell, str):
                return float(readings(cell).get(self.layout.decimal, 0))
            return cell if isinstance(cell, int | float) else 0

        costs = (sum(amount(row.cells[at]) for at in self.costs & row.cells.keys()) for row in self.rows)
        sums = list(accumulate((round(100 * cost) if abs(cost) < 1e18 else 0 for cost in costs), initial=0))
        return sums, {total: index for index, total in enumerate(sums)}


def _has_words(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.search(r"[^\W\d]{4}", cell))
