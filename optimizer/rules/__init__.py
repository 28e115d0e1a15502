"""What a schedule has to keep.

Each file in `timing/`, `relations/` and `limits/` is one rule, stated in the few `shapes` that all other code knows.
`registry` collects them, `contradictions` decides which gives way where they clash, and `jobs` turns what is
left into the arrays that the methods search.
"""

from optimizer.rules.contradictions import settle
from optimizer.rules.jobs import Model, build_model
from optimizer.rules.limits.budget import AREA_PREFIX, TOTAL, budget_members
from optimizer.rules.limits.resource import DEFAULT_LIMIT
from optimizer.rules.registry import constraints_of
from optimizer.rules.shapes import Breach, Limit, Links, Neighbours, Tier
from optimizer.rules.timing.income import income_rows

__all__ = [
    "AREA_PREFIX",
    "DEFAULT_LIMIT",
    "TOTAL",
    "Breach",
    "Limit",
    "Links",
    "Model",
    "Neighbours",
    "Tier",
    "budget_members",
    "build_model",
    "constraints_of",
    "income_rows",
    "settle",
]
