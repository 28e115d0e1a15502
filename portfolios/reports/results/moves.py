"""The projects whose start or value in one side of a comparison differs from the baseline's."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer import Problem, Project
from optimizer.analysis import CHANGE_NAMES, Change
from optimizer.model import tidy
from portfolios.reports.remembered import account_of, as_scheduled, per_pair
from portfolios.reports.results.common_horizon import Side
from portfolios.reports.results.lineage import completed_numbers

MOVE_KINDS: dict[str, Any] = {kind: name() for kind, name in CHANGE_NAMES.items()}
MOVE_KINDS["completed"] = gettext_lazy("Completed early")
MOVE_KINDS["revalued"] = gettext_lazy("Only its value differs")


class Move(NamedTuple):
    project: Project
    kind: str
    before: str
    after: str
    amount: int
    """What the project would spend, in plain cents. For a swap, how much more than the way that it replaces."""
    effect: float
    is_in_baseline_alone: bool
    instead_of: Project | None = None

    @property
    def label(self) -> str:
        return str(MOVE_KINDS[self.kind])


def moves_between(baseline: Side, other: Side) -> list[Move]:
    """The largest amount first, and last those that stay where they are."""
    return _moves(other.judged.problem, baseline.judged.problem, other, baseline)


def move_summary(moves: Sequence[Move]) -> list[dict[str, Any]]:
    groups = ((kind, [move.amount for move in moves if move.kind == kind]) for kind in MOVE_KINDS)
    return [
        {"kind": kind, "label": MOVE_KINDS[kind], "count": len(found), "amount": sum(found)}
        for kind, found in groups
        if found
    ]


@per_pair
def _moves(_seen: Problem, _seen_baseline: Problem, other: Side, baseline: Side) -> list[Move]:
    """A side that is seen otherwise than it is stored is a new problem each time, so nothing stale is kept."""
    old, new, moves = _places(baseline), _places(other), []
    changes = {change.project.number: change for change in account_of(other.own, baseline.own).changes}
    replaced = {change.instead_of.number for change in changes.values() if change.instead_of}
    completed = completed_numbers(other.portfolio) if other.stored.first_year > baseline.stored.first_year else set()
    for number in changes | old | new:
        change = changes.get(number)
        instead_of = change.instead_of if change else None
        before, after = old.get(instead_of.number if instead_of else number, _ABSENT), new.get(number, _ABSENT)
        if number in replaced or not (change or after.value != before.value):
            continue
        owner = other if number in other.own.position else baseline
        moves.append(
            Move(
                project=owner.own.projects[owner.own.position[number]],
                kind=_kind(change, before, after, is_completed=number in completed),
                before=before.label,
                after=after.label,
                amount=owner.own.units * (change.amount if change else (after.outlay or before.outlay)),
                effect=tidy(after.value - before.value),
                is_in_baseline_alone=owner is baseline,
                instead_of=instead_of,
            )
        )
    return moves


class _Place(NamedTuple):
    label: str
    value: float = 0.0
    outlay: int = 0
    is_past: bool = False
    """It was to be finished before the common horizon."""


_ABSENT = _Place("")


def _places(side: Side) -> dict[str, _Place]:
    """By project number, with the start that the stored plan gives."""
    stored, left_out = side.stored, _Place(_("left out"))
    starts = {each.number: start for each, start in zip(stored.projects, stored.schedule, strict=True) if start}
    in_the_past = {start: _Place(stored.month_label(start), is_past=True) for start in set(starts.values())}
    places = {number: in_the_past[start] for number, start in starts.items()}
    figures = zip(side.project_values.tolist(), as_scheduled(side.own).outlays.tolist(), strict=True)
    for project, start, (value, outlay) in zip(side.own.projects, side.own.schedule, figures, strict=True):
        if not start:
            places[project.number] = left_out
            continue
        label = places[project.number].label if project.number in places else side.own.month_label(start)
        places[project.number] = _Place(label, value, outlay)
    return places


def _kind(change: Change | None, before: _Place, after: _Place, *, is_completed: bool) -> str:
    """Work that one plan has behind it and the other ahead has moved, and is neither added nor dropped."""
    if not change:
        return "revalued"
    if change.kind == "added" and before.is_past:
        return "delayed"
    if change.kind == "dropped" and (after.is_past or is_completed):
        return "advanced" if after.is_past else "completed"
    return change.kind
