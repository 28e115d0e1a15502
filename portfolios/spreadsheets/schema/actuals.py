"""The sheet that says how a year went. It shares its headers with the standard layout."""

from portfolios.spreadsheets.schema.columns import BY_FIELD, FINISH

SHEET_NAME = "Actuals"
HEADERS = {
    "number": BY_FIELD["number"].header,
    "status": BY_FIELD["work_status"].header,
    "spent": BY_FIELD["spent"].header,
    "remaining": BY_FIELD["remaining_cost"].header,
    "finish": FINISH,
}
"""By the field of `Actual` that each fills, after the number."""
YEAR = "Year of the actuals"
"""A column by which last year's workbook is told from this year's."""
