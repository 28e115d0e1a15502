"""Facts about one schedule that need no search.

`evaluate` gives its value, spend and broken rules, and the others build on that: `reasons` says why each project is
where it is, `manual_moves` where one could go, and `notices` what a planner should hear before optimizing.
`unlimited` is the schedule that others are measured against.
"""

from optimizer.evaluation.evaluate import Draw, Evaluation, evaluate, monthly_gains
from optimizer.evaluation.manual_moves import fitting_starts, moved_along
from optimizer.evaluation.notices import conflicts, notices, too_long, too_long_notice, unlimited_classes
from optimizer.evaluation.reasons import reason, reasons
from optimizer.evaluation.unlimited import unlimited

__all__ = [
    "Draw",
    "Evaluation",
    "conflicts",
    "evaluate",
    "fitting_starts",
    "monthly_gains",
    "moved_along",
    "notices",
    "reason",
    "reasons",
    "too_long",
    "too_long_notice",
    "unlimited",
    "unlimited_classes",
]
