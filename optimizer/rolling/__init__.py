"""A plan a year later.

`actuals` says how the year went, and `roll` makes the next plan from that: `costs` has what remains of a project's
money, `budgets` what remains of the plan's, and `ledger` the account of it. `remainder` says what work that has begun
or ended means for the other projects; a file with a column of statuses is read through it too.
"""

from optimizer.rolling.actuals import STATUSES, Actual, Status, actual_faults, as_planned, departures, in_full
from optimizer.rolling.costs import after_months, rescaled, still_owed
from optimizer.rolling.ledger import Entry, reconciliation
from optimizer.rolling.remainder import Remainder, begun, remainder
from optimizer.rolling.roll import Rolled, as_of, roll

__all__ = [
    "STATUSES",
    "Actual",
    "Entry",
    "Remainder",
    "Rolled",
    "Status",
    "actual_faults",
    "after_months",
    "as_of",
    "as_planned",
    "begun",
    "departures",
    "in_full",
    "reconciliation",
    "remainder",
    "rescaled",
    "roll",
    "still_owed",
]
