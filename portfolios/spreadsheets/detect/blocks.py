"""Printed reports that give each project a small table of its own."""

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.detect.guesses import FUND_WORDS, candidates, known_column, likely
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.detect.totals import says_total
from portfolios.spreadsheets.errors import refusal

_PRINTED_REPORT = Template(
    "blocks.printed_report",
    "This is a printed report with a block for each project, under a header that comes again in rows {rows:list}. "
    "Export it as one list, with the project's number or name in every row.",
)

_LONGEST_BLOCK = 30


def refuse_blocks(header: Header, rows: list[Row]) -> None:
    """Their rows name funds and no projects, so reading them would make a project of each fund."""
    starts = [index for index, row in enumerate(rows[: 10 * _LONGEST_BLOCK]) if row.cells == header.row.cells]
    if not starts or starts[0] > _LONGEST_BLOCK or not any(map(says_total, rows[: starts[0]])):
        return
    columns = candidates(header.names, rows)
    names_projects = any(map(known_column, header.names.values())) or likely("description", columns)
    if not names_projects and any(each.words & FUND_WORDS for each in columns):
        raise refusal(_PRINTED_REPORT(rows=[rows[index].label for index in starts]))
