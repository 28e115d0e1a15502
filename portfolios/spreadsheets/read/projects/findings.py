"""What is wrong with the rows of a table, and what is worth a remark."""

from collections import defaultdict

from optimizer.messages import Template, Text
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import FileFault
from portfolios.spreadsheets.wording import about_rows


class Findings:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.faults: list[FileFault] = []
        self.rounded: list[tuple[Row, int, int]] = []
        """The row, the column and the cents of each amount that lost digits."""
        self._bad_rows: set[int | str] = set()
        self._remarks: dict[Template, list[int | str]] = defaultdict(list)

    def report(self, cause: Text, row: Row, field: str = "", option: str = "") -> None:
        self.report_cell(cause, row, self.layout.columns.get(field), option)

    def report_cell(self, cause: Text, row: Row, column: int | None, option: str = "") -> None:
        self.faults.append(self.layout.fault(cause, row, column, option))
        self._bad_rows.add(row.label)

    def are_sound(self, rows: list[Row]) -> bool:
        return not self._bad_rows or self._bad_rows.isdisjoint(row.label for row in rows)

    def remark(self, remark: Template, row: Row) -> None:
        """Each is made once, followed by the rows that it is about."""
        self._remarks[remark].append(row.label)

    def warnings(self) -> list[Text]:
        return [about_rows(remark, rows) for remark, rows in self._remarks.items()]
