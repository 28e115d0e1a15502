"""`pps check`: what a file is understood to say."""

from pathlib import Path
from typing import Any

import click

from optimizer import Problem, evaluate
from optimizer.analysis import Worth
from optimizer.messages import words
from optimizer.model import project_to_data, settings_to_data
from portfolios.spreadsheets import Reading, review
from pps_site.cli import money, output
from pps_site.cli import options as shared
from pps_site.cli.collector import collector_paused
from pps_site.cli.loading import read
from pps_site.cli.reading import reading_options


@click.command("check")
@reading_options
@shared.budgets_file
@shared.rules
@shared.as_json
@collector_paused()
def command(file: Path, as_json: bool, **options: Any) -> None:
    """Show what a file is understood to say."""
    reading = read(file, options)
    warnings = [*reading.warnings, *map(str, review(reading.problem))]
    output.warn(warnings)
    if as_json:
        output.print_json(_data(reading.problem, warnings) | {"reconciliation": _reconciliation_data(reading)})
    else:
        _summarize(reading)


def budgets_data(problem: Problem) -> dict[str, list[str | None]]:
    return {
        name: [None if cents is None else words.decimal_string(cents) for cents in row]
        for name, row in problem.budgets.items()
    }


def all_years_data(problem: Problem) -> dict[str, str]:
    return {name: words.decimal_string(cents) for name, cents in problem.all_years.items()}


def _data(problem: Problem, warnings: list[str]) -> dict[str, Any]:
    judged = evaluate(problem)
    projects = [
        project_to_data(project)
        | {
            "start": start,
            "selected": start is not None,
            "requested_start": project.requested,
            "costs": [*map(words.decimal_string, project.costs or [0])],
            "funding_shares": [share._asdict() for share in project.funding_shares],
            "fund_costs": {fund: [*map(words.decimal_string, row)] for fund, row in project.fund_costs.items()},
        }
        for project, start in zip(problem.projects, problem.schedule, strict=True)
    ]
    return {
        **settings_to_data(problem),
        "settings": output.settings_data(problem),
        "value": judged.value,
        "budgets": budgets_data(problem),
        "all_years": all_years_data(problem),
        "funding": money.funding_data(judged),
        "warnings": warnings,
        "projects": sorted(projects, key=lambda project: words.natural_key(project["number"])),
    }


def _reconciliation_data(reading: Reading) -> dict[str, Any]:
    return {
        "in_file": words.decimal_string(reading.money_in_file),
        "planned": words.decimal_string(reading.money_planned),
        "set_aside": [
            {"reason": str(reason), "amount": None if cents is None else words.decimal_string(cents)}
            for reason, cents in reading.set_aside
        ],
    }


def _reconcile(reading: Reading) -> None:
    """In the file's own units, to be checked against it."""
    rows = [
        ["In the file", words.money(reading.money_in_file)],
        *(
            [f"  {reason}", "not counted" if cents is None else words.money(cents)]
            for reason, cents in reading.set_aside
        ),
        ["Planned", words.money(reading.money_planned)],
    ]
    output.print_table(["Money", "Amount"], rows, text_columns=(0,))


def _summarize(reading: Reading) -> None:
    problem, layout, plan = reading.problem, reading.layout, evaluate(reading.problem)
    cost = problem.amount(sum(project.total_cost for project in problem.projects))
    horizon = f"{problem.month_label(1)} to {problem.month_label(problem.months)}"
    output.say(f"{words.count(len(problem.projects), 'project')} costing {cost}, {horizon}.", bold=True)
    output.say(
        f"The file's own plan selects {plan.selected:,} of them and has a value of {Worth(problem).text(plan.value)}."
    )
    if later := sum(plan.spend_after_horizon.values()):
        output.say(f"It spends {problem.amount(later)} after the horizon.")
    sources = [
        *([["sheet", ", ".join(layout.stacked) or layout.sheet]] if layout.sheet else []),
        ["header", f"row {layout.header.row.number}"],
        *([name, layout.header.names[at]] for name, at in layout.columns.items()),
        *([["periods", layout.costs.name]] if layout.costs and not layout.is_long else []),
        ["decimal", f"1234{layout.decimal}56"],
    ]
    output.print_table(["Field", "Read from"], sources, text_columns=(0, 1))
    _reconcile(reading)
    if plan.selected or problem.budgets:
        output.print_spend(problem)
        money.print_funds(plan)
        money.print_floors(plan)
