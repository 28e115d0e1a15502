"""The `best` method: a Lagrangian bound, branch and price, and HiGHS on small cores. See docs/method.md."""

from optimizer.methods.best.run import search
from optimizer.methods.best.search.minimize_excess import relieved
from optimizer.methods.best.watch import Outcome

__all__ = ["Outcome", "relieved", "search"]
