"""A newer file against the portfolio that it follows."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from optimizer import Problem, Project
from optimizer.messages import words
from portfolios.services.differences import Difference, differences, field_label, field_text
from portfolios.spreadsheets import BudgetTable, Reading, SpreadsheetError
from portfolios.spreadsheets.values.periods import Period

_MONTH_FIELDS = ("start", "deadline", "lead_time")


def with_what_the_file_lacks(reading: Reading, old: Problem, years: int | None) -> Reading:
    """Budgets and settings are mostly typed into the site, so a file without them takes over the portfolio's."""
    new, warnings = reading.problem, []
    if "number" not in reading.layout.columns:
        warnings.append(_("Without project numbers, projects are matched by their position in the file."))
    if not reading.years_covered and not years and not new.budgets:
        new = replace(new, years=old.years, freeze_before=min(new.freeze_before, old.months + 1))
    if old.budgets and not new.budgets:
        periods = tuple(Period(12 * (old.first_year + year), 12) for year in range(old.years))
        table = BudgetTable(periods, {name: list(row) for name, row in old.budgets.items()}, stored=True)
        try:
            # With the same first year the portfolio's horizon stands, since its budgets may have set it.
            new, mismatches = table.fitted(new, years or (None if new.first_year == old.first_year else new.years))
            warnings += [_("The file has no budgets, so those of the portfolio are kept."), *mismatches]
        except SpreadsheetError:
            warnings.append(_("The portfolio's budgets do not cover the file's years, so they are not kept."))
    if not reading.has_settings:
        frozen = min(max(1, old.freeze_before - 12 * (new.first_year - old.first_year)), new.months + 1)
        kept = {name: getattr(old, name) for name in ("carry_over", "benefit_years", "resource_limits")}
        new = replace(new, freeze_before=frozen if old.freeze_before > 1 else 1, **kept)
    return replace(reading, problem=new, warnings=[*reading.warnings, *warnings])


def compare(old: Problem, new: Problem) -> tuple[list[Difference], dict[str, int]]:
    """Every difference, and how many projects are added, removed, changed and the same."""
    found = [each for each in differences(old, new) if each.before != each.after]
    if old.first_year != new.first_year:
        found += _same_month_of_another_year(old, new)
    added, removed = new.position.keys() - old.position.keys(), old.position.keys() - new.position.keys()
    changed = {each.project for each in found if each.project} - added - removed
    found = [
        *(each for each in found if not each.project),
        *(Difference(each.number, _("Removed"), _outline(each), "") for each in old.projects if each.number in removed),
        *(Difference(each.number, _("Added"), "", _outline(each)) for each in new.projects if each.number in added),
        *(each for each in found if each.project in changed),
    ]
    same = len(new.projects) - len(added) - len(changed)
    return found, {"added": len(added), "removed": len(removed), "changed": len(changed), "same": same}


def _outline(project: Project) -> str:
    return f"{project.description} ({words.money(project.total_cost)})".strip()


def _same_month_of_another_year(old: Problem, new: Problem) -> Iterator[Difference]:
    """Months count from each plan's first year, so equal numbers are different dates."""
    for after in new.projects:
        if (index := old.position.get(after.number)) is not None:
            before = old.projects[index]
            for name in _MONTH_FIELDS:
                if getattr(after, name) and getattr(before, name) == getattr(after, name):
                    yield Difference(
                        after.number, field_label(name), field_text(old, before, name), field_text(new, after, name)
                    )
