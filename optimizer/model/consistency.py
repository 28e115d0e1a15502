"""The checks that span a problem's budgets or several of its projects."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from optimizer.messages import Message, Template, words
from optimizer.model.errors import Fault
from optimizer.model.graph import cycles
from optimizer.model.project import Project

MAX_PROJECTS = 200_000
MAX_TOTAL_CENTS = 10**18  # every sum of costs and budgets then fits a 64-bit integer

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
        yield from _dependency_faults(projects, position)
    yield from _synergy_faults(projects)


def _dependency_faults(projects: Sequence[Project], position: Mapping[str, int]) -> Iterator[Fault]:
    edges = []
    for index, project in enumerate(projects):
        for link in project.depends_on:
            if link.number == project.number:
                yield _fault(_ON_ITSELF(project=project.number), "depends_on", project.number)
            elif link.number not in position:
                yield _fault(_ON_UNKNOWN(project=project.number, other=link.number), "depends_on", project.number)
            else:
                edges.append((position[link.number], index))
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
