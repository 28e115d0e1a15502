"""The user's own columns, which are carried along as text."""

from portfolios.spreadsheets.cells import column_letters, fold
from portfolios.spreadsheets.schema.columns import BY_HEADER, is_computed
from portfolios.spreadsheets.values.periods import MONTHS, period_of


def kept_name(name: str, column: int = 0) -> str:
    """The name of a column kept as text: never one that an export would read back as something else."""
    period = period_of(name, day_first=True)
    reserved = fold(name) in BY_HEADER or is_computed(name) or fold(name) in MONTHS or (period and not period.label)
    return f"{name} (kept)" if reserved else name or f"Column {column_letters(column)}"
