"""The Budgets sheet: a column for each year, and a row for each cap, fund, minimum and target."""

from optimizer import Problem
from optimizer.model import AREA_PREFIX, FUND_PREFIX, MINIMUM_PREFIX, TARGET_PREFIX, TOTAL
from portfolios.spreadsheets.cells import Value, fold, label_key, money
from portfolios.spreadsheets.schema.columns import BY_FIELD

SHEET_NAME = "Budgets"
SHEET_NAMES = (fold(SHEET_NAME), "budget", "orcamentos", "orcamento", "presupuestos", "presupuesto")
NO_LIMIT = ("nolimit", "unlimited", "semlimite", "sinlimite")
"""Folded words that mean what a blank does."""
ALL_YEARS = "All years"
_PREFIXES = {fold(prefix): prefix for prefix in (AREA_PREFIX, FUND_PREFIX, MINIMUM_PREFIX, TARGET_PREFIX)}
_PREFIXES["minimum"] = MINIMUM_PREFIX


def prefixed(name: str) -> tuple[str, str]:
    """The standard spelling of a row's prefix, or a blank; and the rest of its name."""
    typed, colon, rest = name.partition(":")
    return (_PREFIXES[fold(typed)], rest.strip()) if colon and fold(typed) in _PREFIXES else ("", name)


def budget_key(name: str) -> str:
    """The form in which the names of budget rows are compared."""
    return label_key("".join(prefixed(name)))


def is_area_budget(name: str) -> bool:
    return budget_key(name).startswith(label_key(AREA_PREFIX))


def is_budget_name(label: str) -> bool:
    """Whether a budget row of that name limits more than one class, so that no class may have it."""
    return label_key(label) == label_key(TOTAL) or is_area_budget(label)


def reads_like_a_note(name: str) -> bool:
    """Beside no amounts: a sentence, rather than a row that has no limits."""
    return (len(name.split()) > 3 or ":" in name) and not is_area_budget(name)


def budget_rows(problem: Problem) -> list[list[Value]]:
    rows: list[list[Value]] = [[BY_FIELD["classification"].header, *problem.calendar.year_labels]]
    if problem.all_years:
        rows[0].append(ALL_YEARS)
    for name, yearly in problem.budgets.items():
        amounts = [*yearly, *([problem.all_years.get(name)] if problem.all_years else [])]
        is_blank_note = set(amounts) == {None} and reads_like_a_note(name)
        rows.append([name, *(["no limit"] * len(yearly) if is_blank_note else map(money, amounts))])
    return rows
