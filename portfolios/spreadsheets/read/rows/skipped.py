"""The rows that are not read as projects, and what each was taken for."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

from optimizer.messages import Message, Template, Text
from portfolios.spreadsheets.cells import Row, shortened, text_of
from portfolios.spreadsheets.errors import FileFault
from portfolios.spreadsheets.wording import listing

NOTE = Template("rows.note", "heading or note")()
TOTAL = Template("rows.total_row", "total")()
HEADER = Template("rows.header", "repeated header")()
BUDGET_LINE = Template("rows.budget_line", "budget line or variance")()
EARLIER_REPORT = Template("rows.earlier_report", "earlier report")()
NOT_CHOSEN = Template("rows.not_chosen", "“{header}” is not “{label}”")
_SKIPPED = Template("reading.skipped", "Skipped {rows:count row} with no project: {groups}.")
_SKIPPED_GROUP = Template("reading.skipped_group", "{rows} ({kind})")
_NEXT_GROUP = Template("reading.next_group", "{earlier}; {next}")
_SKIPPED_BAD = Template("reading.skipped_bad", "Skipped {bad:count bad row}: {rows}.")

_MOST_ROWS_NAMED = 30


@dataclass(frozen=True, slots=True)
class SkippedRow:
    row: Row
    taken_for: Message

    @property
    def kind(self) -> str:
        return str(self.taken_for)

    @property
    def number(self) -> int:
        return self.row.number

    @property
    def text(self) -> str:
        return shortened(text_of(next(iter(self.row.cells.values()))))


def skip_notes(skipped: list[SkippedRow], faults: list[FileFault], *, name_sheets: bool) -> Iterator[Text]:
    kinds = defaultdict(list)
    for row in skipped:
        kinds[row.taken_for].append(row.row.label)
    if skipped:
        groups = [_SKIPPED_GROUP(rows=listing(rows, most=_MOST_ROWS_NAMED), kind=kind) for kind, rows in kinds.items()]
        joined = reduce(lambda earlier, group: _NEXT_GROUP(earlier=earlier, next=group), groups)
        yield _SKIPPED(rows=len(skipped), groups=joined)
    if bad := dict.fromkeys((fault.sheet, fault.row) for fault in faults):
        rows = (f"{sheet}!{row}" if name_sheets else row for sheet, row in bad)
        yield _SKIPPED_BAD(bad=len(bad), rows=listing(rows, most=_MOST_ROWS_NAMED))
