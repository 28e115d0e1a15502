"""Finding the columns that criteria name. They are kept as text, whatever else they are read as."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from optimizer.messages import Template
from optimizer.model import STANDARD_COLUMNS, Criterion
from portfolios.spreadsheets.cells import fold
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import FileFault
from portfolios.spreadsheets.schema.kept_columns import kept_name
from portfolios.spreadsheets.wording import listing, quoted

_NO_SUCH_HEADER = Template(
    "criteria.no_such_header",
    "The criteria name “{header}”, but no column is headed so. Row {row} has {headers}. Correct the criterion or "
    "the header, or choose another score.",
)

_STANDARD = {fold(header): header for header in STANDARD_COLUMNS}


def keep_criteria_columns(layout: Layout, criteria: Sequence[Criterion]) -> Iterator[FileFault]:
    found = []
    for criterion in criteria:
        is_one = criterion.points or layout.header.column_called(criterion.column) is not None
        headers = [criterion.column] if is_one else [part.strip() for part in criterion.column.split("*")]
        names = [_kept(layout, header) for header in headers]
        for header in (header for header, name in zip(headers, names, strict=True) if not name):
            present = listing(quoted(layout.header.names.values()), most=40)
            cause = _NO_SUCH_HEADER(header=header, row=layout.header.row.number, headers=present)
            yield FileFault(cause, option="criteria")
        found.append(criterion if names == headers else replace(criterion, column=" * ".join(names)))
    layout.criteria = tuple(found)


def _kept(layout: Layout, header: str) -> str:
    """The name under which the projects hold a column; blank if the file lacks it."""
    at = layout.header.column_called(header)
    standard = _STANDARD.get(fold(header))
    if (
        standard
        and STANDARD_COLUMNS[standard] in layout.columns
        and at in (None, layout.columns[STANDARD_COLUMNS[standard]])
    ):
        return standard
    if at is None:
        at = next((column for column, name in layout.kept.items() if name == header), None)
    return "" if at is None else layout.kept.setdefault(at, kept_name(layout.header.names.get(at, ""), at))
