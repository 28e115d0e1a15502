"""From rows to projects, collecting every bad cell on the way."""

from collections import Counter, defaultdict
from typing import Any

from optimizer import Dependency, ProblemError, Project
from optimizer.messages import Template, Text
from optimizer.model import AT_ITS_START, MAX_MONTHS, MAX_YEARS
from portfolios.spreadsheets.cells import MAX_TEXT, Row, text_of
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.units import SMALL_CENTS, loses_digits, rounding_note
from portfolios.spreadsheets.errors import CellError, FileFault, check_readable
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.cost_profile import Profiler, even_costs
from portfolios.spreadsheets.schema.budgets import is_budget_name
from portfolios.spreadsheets.schema.columns import BY_FIELD
from portfolios.spreadsheets.values import readers
from portfolios.spreadsheets.values.amounts import cents_of
from portfolios.spreadsheets.values.lists import is_nothing
from portfolios.spreadsheets.values.project_numbers import Numbering
from portfolios.spreadsheets.values.readers import BEFORE_THE_PLAN, Context
from portfolios.spreadsheets.wording import about_rows

_NO_DURATION = Template("row.no_duration", "give this project a duration, or choose a duration for all blanks")
_NO_DATES = Template("row.no_dates", "give this project a start and an end date, or choose a duration for all blanks")
_EXTRA_FIELDS = Template(
    "row.extra_fields",
    "it has {fields} fields and the header has {expected}; put quotation marks around any value that holds the "
    "delimiter",
)
_BLANK_NUMBER = Template("row.blank_number", "the project number is blank; give it one")
_REPEATED_NUMBER = Template("row.repeated_number", "row {row} has this project number too; give each its own")
_BAD_FINISH = Template("row.bad_finish", "expected a date from the start to {years} years after it")
_BAD_LAGS = Template("row.bad_lags", "expected one lag for all, or {lags} to match the dependencies")
_MORE_DISAGREEMENTS = Template(
    "row.more_disagreements",
    "Months and their totals disagree in {count:whole} more places.",
    one="Months and their totals disagree in 1 more place.",
)
_RENAMED_CLASS = Template(
    "row.renamed_class",
    "The classification “{old}” was renamed “{new}”, since a budget row called “{old}” limits other classes too. "
    "To limit this class alone, call its budget row “{new}”.",
)
# Remarks, each of which is followed by the rows that it is about.
_BLANK_RISK = Template("remark.blank_risk", "A blank risk counts as 0")
_UNRANKED = Template("remark.unranked", "A project without a rank counts as 0")
_BLANK_CLASS = Template("remark.blank_class", "A blank classification counts as CAPEX")
_MANDATORY_WINS = Template("remark.mandatory_wins", "Mandatory overrides Selected = no")
_MOVED = Template("remark.moved", "Start moves the costs away from their columns")
_DURATION_WINS = Template("remark.duration_wins", "The duration disagrees with the end date, and the duration was used")
_CUT_SHORT = Template("remark.cut_short", "Fewer fields than the header has, so the file may be cut short")
_TIMED_BY_DURATION = Template("remark.timed_by_duration", "Costs nothing, and lasts as long as its duration says")
_SHORTER_THAN_STATED = Template(
    "remark.shorter_than_stated", "Lasts from its first cost to its last, which is less than its stated duration"
)

_MOST_DISAGREEMENTS = 50


class ProjectReader:
    def __init__(self, layout: Layout, rows: list[Row], context: Context, options: ReadOptions) -> None:
        self.layout, self.context, self.options = layout, context, options
        self.columns = [(BY_FIELD[name], at) for name, at in layout.columns.items()]
        self.profiler = Profiler(layout.costs.periods if layout.costs else {}, context.calendar)
        self.numbering = Numbering(rows, layout.columns.get("number"), exact=layout.header.is_export)
        widths = Counter(row.width for row in rows)
        self.is_rectangular = 2 * widths[layout.header.row.width] >= len(rows)
        self.faults: list[FileFault] = []
        self.row_of: dict[str, Row] = {}
        self._disagreements: list[Text] = []
        self._rounded: list[tuple[Row, int, int]] = []
        self._remarks: dict[Template, list[int]] = defaultdict(list)
        self._class_names: dict[str, str] = {}

    def read(self, rows: list[Row], position: int) -> Project | None:
        """None if a row has a fault. Rows after the first add their costs. `position` counts the projects from 1."""
        before, row = len(self.faults), rows[0]
        if not all(map(self._is_aligned, rows)):
            return None
        found = self._fields(row)
        found["number"] = self._number(row, found.get("number"), position)
        amounts = self._amounts(row)
        found["depends_on"] = self._dependencies(row, found.get("depends_on", ()), found.pop("dependency_months", ()))
        if "finish" in found:
            self._until(row, found, found.pop("finish"))
        for part in rows[1:]:
            amounts |= {at: amounts.get(at, 0) + cents for at, cents in self._amounts(part).items()}
            if cost := self._fields(part).get("cost"):
                found["cost"] = found.get("cost", 0) + cost
        if len(self.faults) == before:
            self._check_duration(row, found)
        if len(self.faults) == before:
            self._schedule(row, found, self._set_costs(row, found, amounts))
        if len(self.faults) > before:
            return None
        self._complete(rows, found)
        try:
            return Project(**found)
        except ProblemError as error:
            for fault in error.faults:
                self.report(fault.cause or fault.statement, row, fault.field)
            return None

    def report(self, cause: Text, row: Row, field: str = "", option: str = "") -> None:
        self.faults.append(self.layout.fault(cause, row, self.layout.columns.get(field), option))

    def warnings(self) -> list[Text]:
        found = self._disagreements[:_MOST_DISAGREEMENTS]
        if more := len(self._disagreements) - len(found):
            found.append(_MORE_DISAGREEMENTS(count=more))
        if self._rounded:
            found.append(rounding_note(self._rounded))
        found += [_RENAMED_CLASS(old=old, new=new) for old, new in self._class_names.items() if new != old]
        return found + [about_rows(remark, rows) for remark, rows in self._remarks.items()]

    def _is_aligned(self, row: Row) -> bool:
        """In a text file, one delimiter too many pushes every later value under the wrong header."""
        width = self.layout.header.row.width
        if not self.is_rectangular or row.width == width:
            return True
        if row.width < width:
            self._remarks[_CUT_SHORT].append(row.number)
        elif row.width <= width + 3:
            self.report(_EXTRA_FIELDS(fields=row.width, expected=width), row)
            return False
        return True

    def _fields(self, row: Row) -> dict[str, Any]:
        found = {}
        for column, at in self.columns:
            cell = row.cells.get(at)
            if cell is None or (not column.literal and is_nothing(cell)):
                continue
            try:
                check_readable(cell)
                found[column.field] = column.codec.read(cell, self.context)
            except CellError as error:
                self.faults.append(self.layout.fault(error.statement, row, at))
        if "cost" in found:
            self._check_rounding(row, self.layout.columns["cost"], found["cost"])
        return found

    def _number(self, row: Row, number: str | None, position: int) -> str:
        if "number" not in self.layout.columns:
            number = str(position)
        elif number is None:
            if self.layout.columns["number"] not in row.cells:
                self.report(_BLANK_NUMBER(), row, "number", "number")
            return ""
        number = self.numbering.tidy(number)
        if (first := self.row_of.setdefault(number, row)) is not row:
            self.report(_REPEATED_NUMBER(row=first.number), row, "number", "number")
        return number

    def _amounts(self, row: Row) -> dict[int, int]:
        amounts = {}
        spans, mark = self.profiler.spans, self.context.money_mark
        for at, cell in row.cells.items():
            if at in spans:
                try:
                    check_readable(cell)
                    amounts[at] = cents = cents_of(cell, mark)
                    if cents < SMALL_CENTS and type(cell) is not int:
                        self._check_rounding(row, at, cents)
                except CellError as error:
                    self.faults.append(self.layout.fault(error.statement, row, at))
        return amounts

    def _kept(self, rows: list[Row]) -> dict[str, str]:
        kept: dict[str, str] = {}
        for row in rows:
            for at, name in self.layout.kept.items():
                if at in row.cells and (text := text_of(row.cells[at])) != kept.get(name):
                    kept[name] = (f"{kept[name]}; {text}" if name in kept else text)[:MAX_TEXT]
        return kept

    def _check_rounding(self, row: Row, at: int, cents: int) -> None:
        if loses_digits(row.cells[at], cents, self.context.money_mark):
            self._rounded.append((row, at, cents))

    def _until(self, row: Row, found: dict[str, Any], finish: int) -> None:
        """Set the duration from the dates. Both of their months count."""
        if "start" not in found:
            return
        months = finish - found["start"] + 1
        if not 1 <= months <= MAX_MONTHS:
            self.report(_BAD_FINISH(years=MAX_YEARS), row, "finish")
        elif "duration" not in found:
            found["duration"] = months
        elif abs(found["duration"] - months) > 1:
            self._remarks[_DURATION_WINS].append(row.number)

    def _check_duration(self, row: Row, found: dict[str, Any]) -> None:
        if not found.get("cost") or "duration" in found or self.options.duration:
            return
        if "duration" in self.layout.columns:
            self.report(_NO_DURATION(), row, "duration", "duration")
        else:
            self.report(_NO_DATES(), row, "finish" if "start" in found else "start", "duration")

    def _dependencies(self, row: Row, named: tuple[str, ...], lags: tuple[int, ...]) -> tuple[Dependency, ...]:
        whole = text_of(row.cells.get(self.layout.columns["depends_on"])) if len(named) > 1 else ""
        if whole and whole in self.numbering.known and not self.numbering.known.issuperset(named):
            named = (whole,)  # a number with a semicolon, typed without quotation marks
        numbers = [number for name in named for number in self.numbering.resolve(name)]
        if numbers and len(lags) not in (0, 1, len(numbers)):
            self.report(_BAD_LAGS(lags=len(numbers)), row, "dependency_months")
            return ()
        months = lags if len(lags) > 1 else (lags or (0,)) * len(numbers)
        return tuple(map(Dependency, numbers, months))

    def _set_costs(self, row: Row, found: dict[str, Any], amounts: dict[int, int]) -> int | None:
        """Returns the month of the first column with a cost."""
        stated = found.pop("free_months", None)
        if self.layout.costs:
            first, costs, disagreements = self.profiler.profile(amounts, row.number)
            self._disagreements += disagreements
            if not stated:
                stated = self._duration_beside_periods(row)
                if stated and not costs:
                    self._remarks[_TIMED_BY_DURATION].append(row.number)
        else:
            stated = found.pop("duration", stated or self.options.duration)
            first, costs = None, even_costs(found.pop("cost", 0), stated or 1)
        if stated and not costs:
            costs = (0,) * stated
        elif stated and len(costs) < stated:
            self._remarks[_SHORTER_THAN_STATED].append(row.number)
        found["costs"] = costs
        return first

    def _duration_beside_periods(self, row: Row) -> int | None:
        """The column is the user's own text, so a cell that is no duration is no fault."""
        at = self.layout.stated_duration
        if at is None or at not in row.cells:
            return None
        try:
            return readers.duration(row.cells[at], self.context)
        except CellError:
            return None

    def _schedule(self, row: Row, found: dict[str, Any], first: int | None) -> None:
        """Set the start, and whether it is selected. `first` is where its costs begin in the file."""
        mandatory, selected = found.get("mandatory", False), found.get("selected", True)
        needs_a_date = selected or mandatory or found.get("override") == "pinned"
        # An export has to put the costs of a project that never had a date somewhere: from its month 1, with no Start.
        is_parked = self.layout.header.is_export and first == 1 - self.context.delay and not needs_a_date
        if "start" in found:
            if first not in (None, found["start"]):
                self._remarks[_MOVED].append(row.number)
        elif is_parked:
            found["start"] = None
        elif first is None:
            found["start"] = 1 if mandatory else None
        else:
            found["start"] = first
            if first < 1:
                self.report(BEFORE_THE_PLAN(month=self.context.calendar.date(1)), row, "start")
        if mandatory and not selected:
            self._remarks[_MANDATORY_WINS].append(row.number)
        found["selected"] = mandatory or (selected and found["start"] is not None)

    def _complete(self, rows: list[Row], found: dict[str, Any]) -> None:
        """Set the kept text, the risk and the classification."""
        found["extra"] = self._kept(rows)
        if "rank" in self.layout.columns:
            found["risk"] = found.pop("rank", 0.0)  # turned round once all the ranks are known
            if not found["risk"]:
                self._remarks[_UNRANKED].append(rows[0].number)
        elif "risk" not in self.layout.columns:
            found["risk"] = 1.0
        if "requested_start" in self.layout.columns:
            requested = found.get("requested_start")
            found["requested_start"] = AT_ITS_START if requested == found["start"] else requested
        for name, remark in (("risk", _BLANK_RISK), ("classification", _BLANK_CLASS)):
            if name not in found and name in self.layout.columns:
                self._remarks[remark].append(rows[0].number)
        if label := found.get("classification"):
            if label not in self._class_names:
                self._class_names[label] = f"Class {label}" if is_budget_name(label) else label
            found["classification"] = self._class_names[label]
