"""The `best` method: a Lagrangian bound, branch and price, and beam search on small cores. See docs/method.md.

`run` lays the model out in `tables/`, and then has `search/` raise the value while `bound/` lowers the bound.
Cores go to `beam/`, `anneal/` or `highs/`. `watch` reports on all that and ends it, by way of the `clock`.
Every tuning number is in `parameters`.
"""

from optimizer.methods.best.anneal import warm_up
from optimizer.methods.best.parameters import Parameters
from optimizer.methods.best.run import run_best
from optimizer.methods.best.search.minimize_excess import with_least_excess
from optimizer.methods.best.watch import Outcome

__all__ = ["Outcome", "Parameters", "run_best", "warm_up", "with_least_excess"]
