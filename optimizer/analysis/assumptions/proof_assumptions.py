"""What "the best possible" takes as given. Wherever a proof is stated, so is this.

A new setting that narrows or widens the choice of plans gets its sentence here.
"""

from collections.abc import Iterator

from optimizer.analysis.money.floors import floor_in_words, floor_rows
from optimizer.evaluation import Evaluation
from optimizer.messages import Amount, Message, Template
from optimizer.model import Problem

_RESERVE = Template("assumed.reserve", "{share:percent} of each budget is held in reserve.")
_PRIORITY = Template("assumed.priority", "Money goes to the highest priority first, whatever a project's size.")
_ONLY_CUTS = Template(
    "assumed.only_cuts", "Work is only delayed or dropped: nothing starts earlier, and nothing is added."
)
_NO_SPILL = Template("assumed.no_spill", "Work ends inside the horizon, or by its requested finish if that is later.")
_STEPS = {
    3: Template("assumed.quarters", "Work moves by whole quarters."),
    12: Template("assumed.years", "Work moves by whole years."),
}
_ADVANCE = Template("assumed.advance", "Work starts at most {months:count month} before its requested start.")
_NO_ADVANCE = Template("assumed.no_advance", "Nothing starts before its requested start.")
_DELAY = Template("assumed.delay", "Work starts at most {months:count month} after its requested start, or not at all.")
_NO_DELAY = Template("assumed.no_delay", "Nothing starts after its requested start; it is left out instead.")
_PACE = Template(
    "assumed.pace", "At most {count:whole} projects are under way at once.", one="One project is under way at a time."
)
_DISCOUNT = Template("assumed.discount", "Later benefits are discounted at {rate:percent} a year.")
_INFLATION = Template("assumed.inflation", "Costs are in {year} prices, and change by {rate:percent} a year.")
_FLOORS = Template(
    "assumed.floors", "These have to be met first: {rows:list}.", one="This has to be met first: {rows:list}."
)
_CARRY_OVER = Template("assumed.carry_over", "Unspent budget carries over.")
_BENEFIT_YEARS = Template("assumed.benefit_years", "Finished work counts for {years:count year} after the horizon.")
_FROZEN = Template("assumed.frozen", "Work that starts before {month:month} is frozen.")
_RESOURCES = Template("assumed.resources", "Projects that a resource can take at once: {limits:list}.")
_RESOURCE = Template("assumed.resource", "{resource} {most:whole}")
_KEPT = Template(
    "assumed.kept_in_place",
    "{count:whole} projects that are too long to count are kept in place, at a cost of {cost:money}.",
    one="One project that is too long to count is kept in place, at a cost of {cost:money}.",
)
_OVERRIDES = {
    "pinned": Template("assumed.pinned", "Pinned: {projects:projects}."),
    "in": Template("assumed.forced_in", "Forced in: {projects:projects}."),
    "out": Template("assumed.forced_out", "Forced out: {projects:projects}."),
}
_RAISED = Template("assumed.raised", "The budgets count as raised by the {amount:money} that required work overspends.")
_LOWERED = Template("assumed.lowered", "A minimum or target that is missed counts as lowered to what is reached.")
_RELAXED = Template(
    "assumed.relaxed",
    "{count:whole} rules that required work breaks count as relaxed that far.",
    one="A rule that required work breaks counts as relaxed that far.",
)


def proof_assumptions(problem: Problem, *, reserve: float = 0, found: Evaluation | None = None) -> list[Message]:
    """Whole sentences; none for a plain plan. `found` is the proven plan, judged by the budgets less the reserve."""
    relaxed = (
        relaxed_limits(problem.amount(found.overspend), broken_rules(found), len(found.shortfalls)) if found else []
    )
    return [*_settings(problem, reserve), *_decisions(problem), *relaxed]


def relaxed_limits(overspend: Amount, broken: int, shortfalls: int = 0) -> list[Message]:
    """The part that is known only once the plan is: a bound holds for the limits as that plan exceeds them."""
    found = [(overspend.cents, _RAISED(amount=overspend)), (broken, _RELAXED(count=broken)), (shortfalls, _LOWERED())]
    return [message for amount, message in found if amount]


def broken_rules(found: Evaluation) -> int:
    """Other than budgets, minimums and targets."""
    return sum(not (breach.overspend or breach.shortfall) for breach in found.breaches)


def _settings(problem: Problem, reserve: float) -> Iterator[Message]:
    if reserve:
        yield _RESERVE(share=reserve / 100)
    yield from _moves(problem)
    if problem.discount:
        yield _DISCOUNT(rate=problem.discount / 100)
    if problem.inflation:
        yield _INFLATION(rate=problem.inflation / 100, year=problem.calendar.year_label(0))
    if floors := floor_rows(problem):
        yield _FLOORS(rows=map(floor_in_words, floors), count=len(floors))
    if problem.carry_over:
        yield _CARRY_OVER()
    if problem.benefit_years:
        yield _BENEFIT_YEARS(years=problem.benefit_years)
    if problem.freeze_before > 1:
        yield _FROZEN(month=problem.date(problem.freeze_before))
    if problem.resource_limits:
        yield _RESOURCES(limits=[_RESOURCE(resource=name, most=most) for name, most in problem.resource_limits.items()])


def _moves(problem: Problem) -> Iterator[Message]:
    if problem.score == "priority":
        yield _PRIORITY()
    if problem.only_cuts:
        yield _ONLY_CUTS()
    if problem.forbids_spill:
        yield _NO_SPILL()
    if problem.step > 1:
        yield _STEPS[problem.step]()
    if problem.max_advance is not None and problem.requested_starts.any() and not problem.only_cuts:
        yield _ADVANCE(months=problem.max_advance) if problem.max_advance else _NO_ADVANCE()
    if problem.max_delay is not None and problem.requested_starts.any():
        yield _DELAY(months=problem.max_delay) if problem.max_delay else _NO_DELAY()
    if problem.max_active is not None:
        yield _PACE(count=problem.max_active)


def _decisions(problem: Problem) -> Iterator[Message]:
    held = [project for project in problem.projects if project.override]
    if kept := [project for project in held if project.kept_in_place]:
        yield _KEPT(count=len(kept), cost=problem.amount(sum(project.total_cost for project in kept)))
    for override, template in _OVERRIDES.items():
        if numbers := [project.number for project in held if project.is_overruled and project.override == override]:
            yield template(projects=numbers)
