"""The account of a year, project by project, and how its money leads from one plan to the next."""

from collections.abc import Sequence
from typing import NamedTuple

from optimizer.messages import Message, Template
from optimizer.rolling.actuals import Status

_BEFORE = Template("roll.before", "Cost of all projects before")
_SPENT = Template("roll.spent", "Spent in the year")
_DONE = Template("roll.done", "Overruns less savings on completed work")
_REVISED = Template("roll.revised", "New estimates and overruns on the work that remains")
_CANCELLED = Template("roll.cancelled", "Cancelled, and not spent")
_RULED_OUT = Template("roll.ruled_out", "Alternatives and rivals of completed work")
_PRICES = Template("roll.prices", "A year's inflation")
_AFTER = Template("roll.after", "Cost of all projects in the next plan")


class Entry(NamedTuple):
    """One project's year, in cents. The site stores these as lists, so fields may only be added at the end."""

    number: str
    description: str
    area: str
    planned_status: Status
    status: Status
    planned: int
    spent: int
    """Both in that year."""
    before: int
    after: int | None
    """Its whole cost in the two plans; None where the next one does not have it."""
    price_rise: int
    finish: tuple[int, int] | None
    """The civil year and month, of work that is done or under way."""

    @property
    def revision(self) -> int:
        """The change in its cost that neither spending nor inflation explains."""
        return (self.after or 0) - self.price_rise + self.spent - self.before


def reconciliation(entries: Sequence[Entry]) -> list[tuple[Message, int]]:
    """The last line is the sum of the others. Those between that come to nothing are left out."""
    revisions = dict.fromkeys((_DONE, _REVISED, _CANCELLED, _RULED_OUT), 0)
    for entry in entries:
        why_gone = {"done": _DONE, "cancelled": _CANCELLED}.get(entry.status, _RULED_OUT)
        revisions[why_gone if entry.after is None else _REVISED] += entry.revision
    steps = revisions | {_PRICES: sum(entry.price_rise for entry in entries)}
    return [
        (_BEFORE(), sum(entry.before for entry in entries)),
        (_SPENT(), -sum(entry.spent for entry in entries)),
        *((label(), cents) for label, cents in steps.items() if cents),
        (_AFTER(), sum(entry.after or 0 for entry in entries)),
    ]
