"""The checks that span a problem's budgets or several of its projects."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from optimizer.messages import Message, Template, words
from optimizer.model.budget_rows import FUND_PREFIX, RowKind, choice_groups, deliveries, row_kind
from optimizer.model.errors import Fault
from optimizer.model.graph import cycles
from optimizer.model.project import Project
from optimizer.model.scoring import cells_of

MAX_PROJECTS = 200_000
MAX_TOTAL_CENTS = 10**18  # every sum of costs and budgets then fits a 64-bit integer
MAX_INFLATED_CENTS = 2**53  # and here a float, exactly
MOST_FUNDS_TIED = 8  # each set of them is a limit of its own

_SHORT_BUDGET = Template(
    "plan.short_budget", "The {budget} budget covers {given:count year}, but the horizon is {needed:count year}."
)
_SPLIT_CENTS = Template("plan.split_cents", "The {budget} budget must be in whole cents.")
_HUGE_BUDGET = Template("plan.huge_budget", "The {budget} budget adds up to 10¹⁶ or more; state it in thousands.")
_TOO_MANY = Template("plan.too_many", "There are {count:whole} projects, and the limit is {most:whole}.")
_HUGE_COSTS = Template("plan.huge_costs", "The costs add up to 10¹⁶ or more; state them in thousands.")
_SENTENCE = Template("plan.fault", "{cause}.")
_REPEATED = Template("plan.repeated_number", "Project number {project} is used {times} times; give each its own")
_TWO_SYNERGIES = Template(
    "plan.two_synergies", "Synergy group {group} has different risks on {projects:projects}; give one figure"
)
_ON_ITSELF = Template("plan.depends_on_itself", "Project {project} depends on itself; remove that dependency")
_ON_UNKNOWN = Template(
    "plan.unknown_predecessor", "Project {project} depends on {other}, but no project has that number"
)
_UNKNOWN_MAIN = Template(
    "plan.unknown_main", "Project {project} is an alternative to {other}, but no project has that number"
)
_NESTED = Template(
    "plan.nested_alternative",
    "Project {project} is an alternative to {other}, which is itself one to {main}; name the same main project in both",
)
_NEGATIVE_SCORE = Template(
    "plan.negative_score", "Project {project} has a negative score, which only a net present value may be"
)
_HUGE_INFLATION = Template(
    "plan.huge_inflation", "With this inflation the costs could add up to 9 × 10¹³ or more; state them in thousands."
)
_BAD_ALL_YEARS = Template("plan.bad_all_years", "The {budget} budget for all years must be whole cents, under 10¹⁶.")
_BAD_MINIMUM = Template(
    "plan.bad_minimum", "“{budget}” cannot be a minimum. Name a class, TOTAL, an area or a value of a kept column."
)
_TEXT_TARGET = Template(
    "plan.text_target", "“{budget}” needs a column of numbers, but project {project} has “{text}” in it."
)
_CHOICE_OVER_YEARS = Template(
    "plan.choice_over_years",
    "Carry-over and a limit on all years need fixed shares, but there is a choice of how much {fund} pays for "
    "{projects:projects}. Give those shares that add up to exactly 100%, or limit the fund year by year.",
)
_TOO_MANY_FUNDS = Template(
    "plan.too_many_funds",
    "Choices tie together the funds {funds:list}, and the limit is {most}. "
    "Give some projects shares that add up to exactly 100%, or merge some funds.",
)
_CYCLE = Template(
    "plan.cycle", "These projects wait for each other in a cycle: {cycle}. Remove one of the dependencies"
)


def budget_faults(budgets: Mapping[str, Sequence[int | None]], years: int) -> Iterator[Fault]:
    for name, row in budgets.items():
        if len(row) != years:
            yield Fault(_SHORT_BUDGET(budget=name, given=len(row), needed=years), "budgets")
        elif not all(isinstance(cents, int | None) for cents in row):
            yield Fault(_SPLIT_CENTS(budget=name), "budgets")
        elif sum(abs(cents or 0) for cents in row) >= MAX_TOTAL_CENTS:
            yield Fault(_HUGE_BUDGET(budget=name), "budgets")


def project_faults(projects: Sequence[Project], position: Mapping[str, int]) -> Iterator[Fault]:
    if len(projects) > MAX_PROJECTS:
        yield Fault(_TOO_MANY(count=len(projects), most=MAX_PROJECTS), "projects")
    if sum(map(abs, chain.from_iterable(project.costs for project in projects))) >= MAX_TOTAL_CENTS:
        yield Fault(_HUGE_COSTS(), "costs")
    if len(position) < len(projects):
        for number, times in Counter(project.number for project in projects).items():
            if times > 1:
                yield _fault(_REPEATED(project=number, times=times), "number", number)
    else:
        yield from _alternative_faults(projects, position)
        yield from _dependency_faults(projects, position)
    yield from _synergy_faults(projects)


def negative_score_faults(projects: Sequence[Project]) -> Iterator[Fault]:
    for project in projects:
        if project.risk < 0:
            yield _fault(_NEGATIVE_SCORE(project=project.number), "risk", project.number)


def inflation_faults(projects: Sequence[Project], highest_level: float) -> Iterator[Fault]:
    gross = [sum(map(abs, project.costs)) for project in projects]
    if sum(gross) * highest_level >= MAX_INFLATED_CENTS:
        yield Fault(_HUGE_INFLATION(), "inflation")


def all_years_faults(all_years: Mapping[str, int]) -> Iterator[Fault]:
    for name, cents in all_years.items():
        if not isinstance(cents, int) or abs(cents) >= MAX_TOTAL_CENTS:
            yield Fault(_BAD_ALL_YEARS(budget=name), "budgets", budget=name)


def floor_faults(
    projects: Sequence[Project], minimums: Mapping[str, str], targets: Mapping[str, str]
) -> Iterator[Fault]:
    for name, row in minimums.items():
        if row_kind(row, {project.classification for project in projects})[0] != RowKind.CAP:
            yield Fault(_BAD_MINIMUM(budget=name), "budgets", budget=name)
    for name, column in targets.items():
        amounts = deliveries(column, projects)
        if None in amounts:
            index = amounts.index(None)
            text = cells_of(column, projects)[index]
            yield Fault(_TEXT_TARGET(budget=name, project=projects[index].number, text=text), "budgets", budget=name)
        elif sum(abs(amount or 0) for amount in amounts) >= MAX_TOTAL_CENTS:
            yield Fault(_HUGE_BUDGET(budget=name), "budgets", budget=name)


def fund_faults(projects: Sequence[Project], *, limited: set[str], over_years: set[str]) -> Iterator[Fault]:
    """`over_years` are the funds whose limits span several years."""
    choosing = [project for project in projects if project.has_choice_of_funds]
    choices = {frozenset(share.fund for share in project.funding_shares) & limited for project in choosing}
    for fund in sorted(over_years & set().union(*choices)):
        numbers = [project.number for project in choosing if fund in dict(project.funding_shares)]
        yield Fault(_CHOICE_OVER_YEARS(fund=fund, projects=numbers), "budgets", budget=FUND_PREFIX + fund)
    for group in choice_groups(choices):
        if len(group) > MOST_FUNDS_TIED:
            yield Fault(_TOO_MANY_FUNDS(funds=sorted(group), most=MOST_FUNDS_TIED), "budgets")


def _alternative_faults(projects: Sequence[Project], position: Mapping[str, int]) -> Iterator[Fault]:
    for project in projects:
        if not (main := project.alternative_to):
            continue
        if main not in position:
            yield _fault(_UNKNOWN_MAIN(project=project.number, other=main), "alternative_to", project.number)
        elif root := projects[position[main]].alternative_to:
            yield _fault(_NESTED(project=project.number, other=main, main=root), "alternative_to", project.number)


def _dependency_faults(projects: Sequence[Project], position: Mapping[str, int]) -> Iterator[Fault]:
    edges = []
    alternatives = defaultdict(list)
    for index, project in enumerate(projects):
        if project.alternative_to:
            alternatives[project.alternative_to].append(index)
    for index, project in enumerate(projects):
        for link in project.depends_on:
            if link.number == project.number:
                yield _fault(_ON_ITSELF(project=project.number), "depends_on", project.number)
            elif link.number not in position:
                yield _fault(_ON_UNKNOWN(project=project.number, other=link.number), "depends_on", project.number)
            else:
                edges += [(before, index) for before in (position[link.number], *alternatives.get(link.number, ()))]
    for cycle in cycles(edges):
        numbers = [projects[index].number for index in cycle]
        shown = numbers if len(numbers) <= 12 else [*numbers[:8], "…", *numbers[-3:]]
        yield _fault(_CYCLE(cycle=" → ".join([*shown, numbers[0]])), "depends_on", *numbers)


def _synergy_faults(projects: Sequence[Project]) -> Iterator[Fault]:
    stating = defaultdict(list)
    for project in projects:
        if project.synergy_risk:
            stating[project.synergy_group].append(project)
    for group in sorted(stating, key=words.natural_key):
        if len({project.synergy_risk for project in stating[group]}) > 1:
            numbers = [project.number for project in stating[group]]
            yield _fault(_TWO_SYNERGIES(group=group, projects=numbers), "synergy_risk", *numbers)


def _fault(cause: Message, field: str, *numbers: str) -> Fault:
    return Fault(_SENTENCE(cause=cause), field, numbers, cause)
