"""Synthetic plans for the demos, the tests and the benchmarks: a `utility`, to which `further_rules` can be added."""

from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan

__all__ = [
    "BENCHMARK_PLANS",
    "synthetic_plan",
]
