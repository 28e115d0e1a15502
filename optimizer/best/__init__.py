"""The `best` method: a Lagrangian bound, branch and price, and HiGHS on small cores. See docs/method.md."""

from optimizer.best.relief import relieved
from optimizer.best.run import search
from optimizer.best.watch import Outcome

__all__ = ["Outcome", "relieved", "search"]
