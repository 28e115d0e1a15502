"""The projects in the standard layout, so that they read back to the cent."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from optimizer import Problem, Project
from optimizer.model import STANDARD_COLUMNS, RowKind
from portfolios.spreadsheets.cells import Value, fold, money
from portfolios.spreadsheets.schema.columns import COLUMNS, FINISH, REASON, TOTAL_COST, Column
from portfolios.spreadsheets.schema.kept_columns import kept_name


def project_rows(problem: Problem, reasons: Sequence[str] | None = None) -> Iterator[list[Value]]:
    """The header, then one row for each project, or for each of its funds."""
    projects, calendar = problem.projects, problem.calendar
    columns = [column for column in COLUMNS if _is_exported(column, problem)]
    kept = _kept_columns(problem)
    standard = {fold(column.header) for column in columns}
    paid = (_monthly(project, costs) for project in projects for costs in _by_fund(project).values())
    late = {month for monthly in paid for month in monthly if month > problem.months}
    months = [*range(1, problem.months + 1), *sorted(late)]
    yield [
        *(column.header for column in columns),
        FINISH,
        TOTAL_COST,
        *([REASON] if reasons else []),
        *(f"{name} (kept)" if fold(name) in standard else kept_name(name) for name in kept),
        *calendar.year_labels,
        *map(calendar.iso_month, months),
    ]
    replaced = {main for main, *others in problem.families if any(projects[other].selected for other in others)}
    for index, project in enumerate(projects):
        # Mandatory work counts as selected, unless it is done in another way.
        own: dict[str, Value] = {"selected": "no"} if index in replaced and not project.selected else {}
        for fund, costs in _by_fund(project).items():
            monthly = _monthly(project, costs)
            yearly: Counter[int] = Counter()
            for month, cents in monthly.items():
                yearly[calendar.year_of(month)] += cents
            own["fund"] = fund or None
            yield [
                *(own[column.field] if column.field in own else column.cell(project, calendar) for column in columns),
                calendar.iso_month(project.start + project.duration - 1) if project.start else None,
                money(sum(costs)),
                *([reasons[index] or None] if reasons else []),
                *(project.extra.get(name) for name in kept),
                *(money(yearly.get(each)) for each in range(problem.years)),
                *(money(monthly.get(month)) for month in months),
            ]


def _is_exported(column: Column, problem: Problem) -> bool:
    if column.field == "requested_start":
        return problem.uses_requested_starts
    if column.exported == "if used":
        return any(column.cell(project, problem.calendar) is not None for project in problem.projects)
    return column.exported == "always"


def _kept_columns(problem: Problem) -> list[str]:
    """With those that the criteria and the targets read, even if they are blank throughout."""
    kept = dict.fromkeys(name for project in problem.projects for name in project.extra)
    present = set(map(fold, [*kept, *STANDARD_COLUMNS]))
    read = dict.fromkeys(name for criterion in problem.criteria for name in criterion.headers(problem.projects))
    read |= dict.fromkeys(problem.rows_of(RowKind.TARGET).values())
    return [*kept, *(name for name in read if fold(name) not in present)]


def _by_fund(project: Project) -> Mapping[str, Sequence[int]]:
    return project.fund_costs or {"": project.costs}


def _monthly(project: Project, costs: Sequence[int]) -> dict[int, int]:
    return {month: cents for month, cents in enumerate(costs, project.start or 1) if cents}
