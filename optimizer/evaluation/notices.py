"""What a planner should hear about a problem before it is optimized."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from optimizer.messages import Message, Template
from optimizer.model import OUT, Bools, Ints, Problem, Project, RowKind, to_array, unscored
from optimizer.rules import TOTAL, Breach, Limit, Model, Tier, build_model, idle_rows, income_rows, settled_of

_REQUIRED_ALONE = Template("conflict.required_alone", "{excess} with required work alone: {projects:projects}.")
_BEFORE_ANY = Template("conflict.before_any_work", "{excess} before any work is chosen.")
_OUT_OF_REACH = Template("conflict.out_of_reach", "{excess}, even with all the work that the rules allow.")
_UNLIMITED_FUNDS = Template(
    "notice.unlimited_funds",
    "The funds {funds:list} have no budget row, so they have no limit.",
    one="The fund {funds:list} has no budget row, so it has no limit.",
)
_UNUSED_GROWTH = Template(
    "notice.unused_growth", "Risk growth counts only where the score is a risk: {projects:projects}."
)
_INCOME = Template(
    "notice.income", "A negative total is income, not a choice, and stays where it is: {projects:projects}."
)
_UNSELECTED = Template("notice.mandatory_unselected", "Mandatory overrides “Selected = no”: {projects:projects}.")
_MANDATORY_LATER = Template(
    "notice.mandatory_later",
    "Mandatory work that starts after the horizon keeps its date and counts as left out: {projects:projects}.",
)
_RISKLESS = Template(
    "notice.riskless",
    "Work that controls no risk adds no value, so the method “best” leaves it out unless it is needed, "
    "pinned or forced in: {projects:projects}.",
)
_SCORELESS = Template(
    "notice.scoreless",
    "Work with a score of 0 adds no value, so optimizing leaves it out unless it is needed, pinned or forced in: "
    "{projects:projects}.",
)
_TOO_LONG = Template(
    "notice.too_long",
    "{count:count project} costing {cost:money} cannot finish in time to count inside the horizon: "
    "{projects:projects}. Keep such work in place, or count benefit years, to have it done.",
)


def conflicts(problem: Problem) -> list[Breach]:
    """Rules that contradict each other, so that one of them has to be broken."""
    return model_conflicts(build_model(problem))


def model_conflicts(model: Model) -> list[Breach]:
    return [*model.conflicts, *(found for limit in model.limits for found in _unavoidable(model, limit))]


def _unavoidable(model: Model, limit: Limit) -> Iterator[Breach]:
    """The rows that required work exceeds by itself; and of a floor, those that all work together cannot meet."""
    places = np.flatnonzero(model.required[limit.members] | limit.is_floor)
    least = np.zeros((len(places), len(limit.capacity)), dtype=np.int64)
    allowed, starts = model.allowed[limit.members[places]], np.arange(model.problem.months + 1)
    is_fixed = allowed.sum(axis=1) == 1
    least[is_fixed] = limit.usage(places[is_fixed], allowed[is_fixed].argmax(axis=1))
    for index in np.flatnonzero(~is_fixed):
        least[index] = limit.usage(places[index], starts[allowed[index]]).min(axis=0)
    over = least.sum(axis=0) - limit.capacity
    # A crew that is double-booked for a year is one conflict, not twelve.
    seen = set()
    for row in np.flatnonzero(over > 0).tolist():
        jobs = limit.members[places[least[:, row] > 0]]
        numbers = model.problem.numbers(np.flatnonzero(np.isin(model.job_of, jobs)))
        if limit.tier >= Tier.BUDGET or numbers not in seen:
            seen.add(numbers)
            excess = limit.excess(row, int(over[row]))
            if limit.is_floor:
                text = _OUT_OF_REACH(excess=excess)
            else:
                text = _REQUIRED_ALONE(excess=excess, projects=numbers) if numbers else _BEFORE_ANY(excess=excess)
            yield limit.breach(text, int(over[row]), numbers)


def notices(problem: Problem) -> list[Message]:
    """Things that are handled in a way that may surprise."""

    def mandatory(test: Callable[[Project], object]) -> tuple[str, ...]:
        return problem.numbers(problem.having("mandatory", test))

    cases = [
        (_INCOME, problem.numbers(income_rows(problem))),
        (_UNSELECTED, mandatory(lambda project: not project.selected and project.number not in problem.family_of)),
        (_MANDATORY_LATER, mandatory(lambda project: not project.start_within(problem.months))),
        (_RISKLESS if problem.score == "risk" else _SCORELESS, riskless(problem)),
    ]
    if problem.score != "risk":
        cases.append((_UNUSED_GROWTH, problem.numbers(problem.having("risk_growth"))))
    found = [notice(projects=numbers) for notice, numbers in cases if numbers]
    named = {share.fund for at in problem.having("funding_shares") for share in problem.projects[at].funding_shares}
    named.update(problem.grouped_by("fund_costs"))
    if funds := sorted(named - set(problem.rows_of(RowKind.FUND).values())):
        found.append(_UNLIMITED_FUNDS(funds=funds, count=len(funds)))
    return [*found, *filter(None, [unscored(problem.projects, problem.criteria)])]


def unlimited_classes(problem: Problem) -> list[str]:
    """Classes with no limit in any year, in a plan where others have one."""
    caps = problem.rows_of(RowKind.CAP)
    limited = {name for name in caps if name in problem.all_years or set(problem.budgets[name]) != {None}}
    return [name for name in problem.classes if limited and limited.isdisjoint((name, TOTAL))]


def too_long(problem: Problem) -> tuple[str, ...]:
    """Planned projects that add no value at any start, because they cannot finish in time to count.

    Those that a rule holds in place anyway are not listed.
    """
    everyone = np.arange(len(problem.projects))
    return _droppable(problem, lambda earliest: ~problem.objective.in_time(everyone, earliest))


def riskless(problem: Problem) -> tuple[str, ...]:
    """Planned projects that add no value because they control no risk, other than those held in place."""
    has_none = problem.risks == 0
    has_none[problem.having("synergy_group")] = has_none[idle_rows(problem)] = False
    has_none &= problem.score != "npv"  # there, work that is worth nothing stays
    return _droppable(problem, lambda _: has_none)


def _droppable(problem: Problem, is_worthless: Callable[[Ints], Bools]) -> tuple[str, ...]:
    """`is_worthless` is given the earliest start of every project."""
    starts = to_array(problem.schedule)
    suspects = (starts != OUT) & is_worthless(starts)
    if not suspects.any():
        return ()
    settled = settled_of(problem)
    allowed = settled.allowed[settled.job_of]
    is_free = allowed[:, OUT] & allowed[:, 1:].any(axis=1)
    return problem.numbers(np.flatnonzero(suspects & is_free & is_worthless(1 + allowed[:, 1:].argmax(axis=1))))


def too_long_notice(problem: Problem, numbers: Sequence[str]) -> Message:
    cost = sum(problem.projects[problem.position[number]].total_cost for number in numbers)
    return _TOO_LONG(count=len(numbers), cost=problem.amount(cost), projects=numbers)
