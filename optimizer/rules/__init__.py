"""What a schedule has to keep.

Each file in `timing/`, `relations/` and `limits/` is one rule, stated in the few `shapes` that all other code knows.
`registry` collects them, `guidelines` and `contradictions` decide which gives way where they clash,
and `jobs` turns what is left into the arrays that the methods search.

The rules on money share `budget_spans`; `funding` and `fund_flow` say which fund pays what.
"""

from optimizer.model import AREA_PREFIX, TOTAL
from optimizer.rules.budget_spans import budget_members
from optimizer.rules.funding import Funding
from optimizer.rules.jobs import Model, build_model
from optimizer.rules.limits.pace import peak_under_way, requested_peak
from optimizer.rules.limits.resource import DEFAULT_LIMIT
from optimizer.rules.limits.target import delivered
from optimizer.rules.registry import constraints_of, per_problem, settled_of
from optimizer.rules.remaining_starts import RemainingStarts
from optimizer.rules.shapes import Breach, Limit, Links, Neighbours, Tier
from optimizer.rules.tabulated import Tabulated
from optimizer.rules.timing.income import idle_rows, income_rows

__all__ = [
    "AREA_PREFIX",
    "DEFAULT_LIMIT",
    "TOTAL",
    "Breach",
    "Funding",
    "Limit",
    "Links",
    "Model",
    "Neighbours",
    "RemainingStarts",
    "Tabulated",
    "Tier",
    "budget_members",
    "build_model",
    "constraints_of",
    "delivered",
    "idle_rows",
    "income_rows",
    "peak_under_way",
    "per_problem",
    "requested_peak",
    "settled_of",
]
