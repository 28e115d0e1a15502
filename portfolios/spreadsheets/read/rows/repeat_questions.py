"""Noticing rows that look like repeats of one project, and asking what they are."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from optimizer.messages import Template, Text
from portfolios.spreadsheets.cells import Row, shortened, text_of
from portfolios.spreadsheets.detect.guesses import FUND_WORDS, NUMBER_WORDS, Candidate, known_column
from portfolios.spreadsheets.detect.identity.ids import JOINER, SHEET, names_agree, placeholders, repeated_id
from portfolios.spreadsheets.detect.identity.keys import surest_key
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.totals import row_cents, total_cents
from portfolios.spreadsheets.detect.years.long_table import REPORT_WORDS, is_period, is_report_date
from portfolios.spreadsheets.errors import Choice, Question
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.values.periods import day_of
from portfolios.spreadsheets.wording import about_rows

_REPEATS = Template(
    "repeats.question", "{rows:count row} repeat an earlier “{header}”, such as “{example}”. What are those rows?"
)
_BY_PERIOD = Template("repeats.by_period", "One for each “{period}” of a project")
_BY_PERIOD_AND_FUND = Template("repeats.by_period_and_fund", "One for each “{period}” and “{fund}” of a project")
_BY_FUND = Template("repeats.by_fund", "One for each “{fund}” of a project")
_BY_REPORT = Template("repeats.by_report", "Reports, of which the latest “{reported}” counts")
_JOINED = Template("repeats.joined", "Projects of their own, told apart by “{header}”")
_ADDED = Template("repeats.added", "Parts of one project, to be added up")
_APART = Template("repeats.apart", "Projects of their own, to be numbered in order")
_COPIES = Template("repeats.copies", "Read as a project of its own, though an earlier row is the same in every cell")
_READ_APART = Template(
    "repeats.read_apart",
    "Read as a project of its own, though it repeats the id and the name of another. To join them, choose that id as "
    "the project number and add up its rows",
)

_MANY = 0.2  # of the rows. Fewer repeats of a project number are slips, and are named one by one
_FEW = 0.05
_MOST_ALIKE = 3


def repeats_question(layout: Layout, projects: list[list[Row]], options: ReadOptions) -> Question | None:
    """A few repeats that are no errors get only a warning."""
    if layout.header.is_export or layout.adds_repeats or options.columns.get("number") == "":
        return None
    rows = [row for group in projects for row in group]
    number, description = layout.columns.get("number"), layout.columns.get("description")
    if number is not None and (repeats := _Repeats(layout, rows, number)).count:
        is_unjoined = _Repeats(layout, [group[0] for group in projects], number).share >= _MANY
        is_many = repeats.count > 1 and repeats.share >= _MANY
        return repeats.question() if is_many and (is_unjoined or repeats.over_time) else None
    if number is not None and ("number" in options.columns or known_column(layout.header.names[number])):
        return None
    if (key := repeated_id(layout, rows)) is not None:
        repeats = _Repeats(layout, rows, key)
        if repeats.share >= _FEW and (number is None or repeats.over_time):
            return _Repeats(layout, rows, surest_key(layout, rows, key)).question()
        if number is None:
            layout.notes.append(about_rows(_READ_APART, [row.label for group in repeats.groups for row in group[1:]]))
    elif number is None and description is not None:
        repeats = _Repeats(layout, rows, description)
        if repeats.share >= _MANY and repeats.over_time:
            return _Repeats(layout, rows, surest_key(layout, rows, description)).question()
        if copies := [row.label for group in repeats.groups for row in _copies(layout, group)]:
            layout.notes.append(about_rows(_COPIES, copies))
    return None


def _copies(layout: Layout, rows: list[Row]) -> Iterator[Row]:
    seen = set()
    for row in rows:
        if (cells := tuple(row.cells.items())) in seen and row_cents(layout, row):
            yield row
        seen.add(cells)


@dataclass
class _Repeats:
    """The rows that share a cell of the column `key`."""

    layout: Layout
    rows: list[Row]
    key: int

    @cached_property
    def groups(self) -> list[list[Row]]:
        by_cell = defaultdict(list)
        for row in self.rows:
            if self.key in row.cells:
                by_cell[row.cells[self.key]].append(row)
        ignored = () if self.key in self.layout.columns.values() else placeholders(by_cell)
        return [rows for cell, rows in by_cell.items() if len(rows) > 1 and cell not in ignored]

    @property
    def count(self) -> int:
        return sum(len(rows) - 1 for rows in self.groups)

    @property
    def share(self) -> float:
        return self.count / max(len(self.rows), 1)

    @cached_property
    def over_time(self) -> list[Choice]:
        """The readings in which the rows of a project are its periods, or reports on it."""
        if not self._are_one_project:
            return []
        reports = [self._by_report(each) for each in self._varying if is_report_date(each)]
        periods = [each for each in self._varying if not self.layout.costs and is_period(each)]
        plain = [self._by_period(each) for each in periods if not each.words & REPORT_WORDS]
        doubtful = [self._by_period(each) for each in periods if each.words & REPORT_WORDS]
        # A `Report year` whose amounts change all the time gives each year's money, and not the whole cost again.
        return (
            [*plain, *doubtful, *reports] if plain or self._varies(self.layout.money[0], 0.7) else [*reports, *doubtful]
        )

    def question(self) -> Question:
        total = total_cents(self.layout, self.rows)
        # Without the number, rows that lack one may turn from totals into projects.
        is_known = self.key != self.layout.columns.get("number") or all(self.key in row.cells for row in self.rows)
        apart = [*self._joined(), Choice(_APART(), {"columns": {"number": ""}}, total if is_known else None)]
        if self._fund:
            added = self._choice(_BY_FUND(fund=self._fund), total, fund=self._fund)
        else:
            added = Choice(_ADDED(), {"columns": {"number": self._header}, "add_repeats": True}, total)
        choices = [*self.over_time, added, *apart] if self._are_one_project else [*apart, added]
        example = shortened(text_of(self.groups[0][0].cells[self.key]), 30)
        cause = _REPEATS(rows=self.count, header=shortened(self._header), example=example)
        return Question(cause, option="repeats", choices=tuple(choices))

    @property
    def _header(self) -> str:
        return self.layout.header.names[self.key]

    @cached_property
    def _columns(self) -> list[Candidate]:
        taken = {self.key, *self.layout.money, *map(self.layout.columns.get, ("start", "finish", "description"))}
        return [Candidate(at, name, self.rows) for at, name in self.layout.header.names.items() if at not in taken]

    @cached_property
    def _are_one_project(self) -> bool:
        names = [*(each.column for each in self._columns if each.is_plain_name), self.layout.columns.get("description")]
        return names == [None] or any(names_agree(self.rows, self.key, at) for at in names if at is not None)

    @cached_property
    def _varying(self) -> list[Candidate]:
        return [each for each in self._columns if each.filled > 0.5 and self._varies(each.column, _MANY)]

    @cached_property
    def _fund(self) -> str:
        """Its name rather than its code."""
        funds = [each for each in self._columns if each.words & FUND_WORDS and each.is_text]
        funds = [each for each in funds if self._varies(each.column, _FEW)]
        funds.sort(key=lambda each: ("name" not in each.words, bool(each.words & NUMBER_WORDS)))
        return funds[0].name if funds else ""

    def _varies(self, at: int, share: float) -> bool:
        differing = sum(len({row.cells.get(at) for row in rows}) > 1 for rows in self.groups)
        return differing > share * len(self.groups)

    def _choice(self, label: Text, cents: int | None, **columns: str) -> Choice:
        return Choice(label, {"columns": {"number": self._header, **columns}}, cents)

    def _by_period(self, column: Candidate) -> Choice:
        total, period = total_cents(self.layout, self.rows), column.name
        if self._fund:
            return self._choice(
                _BY_PERIOD_AND_FUND(period=period, fund=self._fund), total, period=period, fund=self._fund
            )
        return self._choice(_BY_PERIOD(period=period), total, period=period)

    def _by_report(self, column: Candidate) -> Choice:
        days = {cell: day.toordinal() for cell in set(column.cells) if (day := day_of(cell, day_first=True))}
        earlier = []
        for rows in self.groups:
            dates = [days.get(row.cells.get(column.column, ""), 0) for row in rows]
            earlier += [row for row, day in zip(rows, dates, strict=True) if day < max(dates)]
        whole, superseded = total_cents(self.layout, self.rows), total_cents(self.layout, earlier)
        cents = None if whole is None or superseded is None else whole - superseded
        return self._choice(_BY_REPORT(reported=column.name), cents, reported=column.name)

    def _joined(self) -> Iterator[Choice]:
        """The columns of a few labels that make the ids unique."""
        if self._are_one_project and "description" in self.layout.columns:
            return
        telling = [
            each.name
            for each in sorted(self._columns, key=lambda each: (each.is_numeric, each.distinct))
            if 2 * each.distinct <= len(self.rows)
            and all(len({row.cells.get(each.column) for row in rows}) == len(rows) for rows in self.groups)
        ]
        if all(len({row.source and row.source.sheet for row in rows}) == len(rows) for rows in self.groups):
            telling.insert(0, SHEET)
        for name in telling[:_MOST_ALIKE]:
            number = JOINER.join([name, self._header])
            yield Choice(_JOINED(header=name), {"columns": {"number": number}}, total_cents(self.layout, self.rows))
