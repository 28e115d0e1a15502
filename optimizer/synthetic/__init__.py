"""Synthetic plans for the demos, the tests and the benchmarks.

There is a `utility`, to which `further_rules` can be added, a `city`, and a `layered` plan of dense dependencies.
"""

from optimizer.synthetic.city import synthetic_city
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan

__all__ = [
    "BENCHMARK_PLANS",
    "synthetic_city",
    "synthetic_plan",
]
