"""When the least overspend is not found at first, and turns up during the search."""

import numpy as np

from optimizer import Dependency, Problem, Project, Settings
from optimizer.methods.best.search.improve import improve
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.options import Space
from optimizer.rules.jobs import build_model


def incumbent_of(projects, starts):
    plan = Problem(projects=projects, first_year=2027, years=2, budgets={"CAPEX": [10, 100]})
    return Incumbent(Space.of(build_model(plan)), np.array(starts))


MANDATORY = Project(number="mandatory", costs=(20,), mandatory=True)
OPTIONAL = Project(number="optional", costs=(5,), risk=1)
DUE = Project(number="due", costs=(30,), deadline=24)


def test_optional_work_does_not_take_the_room_that_required_work_leaves():
    follower = Project(number="follower", risk=1, depends_on=(Dependency("optional"),))
    incumbent = incumbent_of([MANDATORY, DUE, OPTIONAL, follower], [1, 1, 0, 0])
    assert incumbent.offer(np.array([1, 13, 1, 2]))
    assert (incumbent.starts.tolist(), incumbent.excess) == ([1, 13, 0, 0], (0, 0, 10, 0))


def test_the_search_prices_anew_and_bounds_the_lower_overspend():
    incumbent, bounds = incumbent_of([MANDATORY, DUE, OPTIONAL], [1, 1, 0]), []
    assert improve(incumbent, Settings(gap=0), lambda: 60, lambda bound, _: bounds.append(bound)) == "gap"
    assert (incumbent.excess, incumbent.value, bounds[-1]) == ((0, 0, 10, 0), 11, 11)
