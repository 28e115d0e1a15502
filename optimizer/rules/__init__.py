"""What a schedule has to keep.

Each file in `timing/`, `relations/` and `limits/` is one rule, stated in the few `shapes` that all other code knows.
`registry` collects them, `guidelines` and `contradictions` decide which gives way where they clash,
and `jobs` turns what is left into the arrays that the methods search.
"""

from optimizer.rules.jobs import Model, build_model
from optimizer.rules.limits.budget import AREA_PREFIX, TOTAL, budget_members
from optimizer.rules.limits.pace import peak_under_way, requested_peak
from optimizer.rules.limits.resource import DEFAULT_LIMIT
from optimizer.rules.registry import constraints_of, per_problem, settled_of
from optimizer.rules.remaining_starts import RemainingStarts
from optimizer.rules.shapes import Breach, Limit, Links, Neighbours, Tier
from optimizer.rules.timing.income import idle_rows, income_rows

__all__ = [
    "AREA_PREFIX",
    "DEFAULT_LIMIT",
    "TOTAL",
    "Breach",
    "Limit",
    "Links",
    "Model",
    "Neighbours",
    "RemainingStarts",
    "Tier",
    "budget_members",
    "build_model",
    "constraints_of",
    "idle_rows",
    "income_rows",
    "peak_under_way",
    "per_problem",
    "requested_peak",
    "settled_of",
]
