"""Solve synthetic plans with another release of PPS, which must be first on the path. It prints a line of JSON each.

PYTHONPATH=CHECKOUT python -P benchmarks/release.py '[{"projects": 400, "seed": 3}]'
"""

import json
import sys

from optimizer import Settings, solve
from optimizer.synthetic import synthetic_plan

if __name__ == "__main__":
    solve(synthetic_plan(projects=5))  # so that no measured run pays for an import
    for shape in json.loads(sys.argv[1]):
        best, greedy = solve(synthetic_plan(**shape)), solve(synthetic_plan(**shape), Settings(method="kcrgh"))
        print(json.dumps({"value": best.value, "gap": best.gap, "seconds": best.seconds, "kcrgh": greedy.seconds}))
