"""Deciding the decimal mark from the evidence in a table."""

from collections.abc import Collection

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Cell, Row
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import SpreadsheetError
from portfolios.spreadsheets.values.amounts import MARK_NAMES, Evidence, readings

_IN_DOUBT = Template(
    "decimal_mark.in_doubt",
    "this is {by_point} (decimal point) or {by_comma} (decimal comma), and no other number shows which. Choose "
    "the decimal mark",
)
_LIKE_THE_RISKS = Template(
    "decimal_mark.like_the_risks", "Amounts such as {amount} were read with a decimal {mark}, like the risks."
)
_SAMPLE = 500


def decimal_marks(
    layout: Layout, rows: list[Row], money: Collection[int], scores: Collection[int], *, chosen: str, delimiter: str
) -> tuple[str, str]:
    """The marks of the amounts and of the scores. Each kind speaks for itself first, then for the other."""
    if chosen:
        return chosen, chosen
    of_money, of_scores = _evidence(rows, money), _evidence(rows, scores)
    known = of_money.mark or of_money.currency_mark or of_scores.mark
    # Where commas part the fields, 1,234 is a thousand and a score of 1.234 is not. An amount of 1.234 stays in doubt.
    if not known and delimiter == "," and "." not in of_money.doubtful:
        known = "."
    if not known and (doubtful := of_money.doubtful or of_scores.doubtful):
        row, at = next(
            (row, at) for row in rows for at in (*money, *scores) if _without_percent(row.cells.get(at, "")) == doubtful
        )
        shown = {mark: f"{value.normalize():f}" for mark, value in readings(doubtful).items()}
        cause = _IN_DOUBT(by_point=shown["."], by_comma=shown[","])
        raise SpreadsheetError(layout.fault(cause, row, at, option="decimal"))
    if not of_money.mark and (known or ".") in of_money.doubtful:
        layout.notes.append(_LIKE_THE_RISKS(amount=of_money.doubtful, mark=MARK_NAMES[known or "."]))
    return known or ".", of_scores.mark or known or "."


def _evidence(rows: list[Row], columns: Collection[int]) -> Evidence:
    """A long table need not be heard out, if rows from all over it agree."""
    if len(rows) >= 2 * _SAMPLE and (found := _evidence(rows[:: len(rows) // _SAMPLE], columns)).is_overwhelming:
        return found
    texts = (cell for row in rows for at, cell in row.cells.items() if at in columns and type(cell) is str)
    return Evidence.of([_without_percent(text) for text in texts if not text.isdigit()])


def _without_percent(cell: Cell) -> Cell:
    return cell[:-1].rstrip() if type(cell) is str and cell[-1:] == "%" else cell
