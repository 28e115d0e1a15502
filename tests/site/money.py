"""A small town that uses every rule on money."""

from optimizer import Problem, Project
from optimizer.model import Dependency


def town(**changes):
    shares = (("Grant", 60), ("Bond", 100))
    projects = [
        Project(
            number="1", description="Renew", costs=(100_000,), start=13, risk=5, mandatory=True, funding_shares=shares
        ),
        Project(number="1a", description="Patch", costs=(30_000,), risk=2, alternative_to="1", funding_shares=shares),
        Project(number="2", costs=(20_000,), start=15, risk=3, depends_on=(Dependency("1"),), extra={"Ward": "12"}),
        Project(
            number="3", area="North", costs=(50_000,), start=1, risk=1, extra={"Ward": "7", "Km": "2.5", "Note": "a"}
        ),
        Project(number="4", costs=(50_000,), risk=9, extra={"Ward": "7"}),
    ]
    budgets = {"CAPEX": [50_000, 140_000], "Fund: Grant": [0, 50_000], "Min: Area: North": [50_000, None]}
    return Problem(
        **{"projects": projects, "first_year": 2027, "years": 2, "budgets": budgets, "inflation": 10} | changes
    )
