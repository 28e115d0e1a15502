"""From rows to projects, collecting every bad cell on the way."""

from collections import Counter, defaultdict
from collections.abc import Callable
from operator import add
from typing import Any

from optimizer import Dependency, ProblemError, Project
from optimizer.messages import Template, Text
from optimizer.model import AT_ITS_START, MAX_MONTHS, MAX_YEARS
from portfolios.spreadsheets.cells import MAX_TEXT, Row, text_of
from portfolios.spreadsheets.detect.guesses import known_column
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.units import SMALL_CENTS, loses_digits, rounding_note
from portfolios.spreadsheets.errors import CellError, FileFault, check_readable
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.cost_profile import Profile, Profiler, combined, even_costs
from portfolios.spreadsheets.read.progress import Backlog
from portfolios.spreadsheets.schema.budgets import is_budget_name
from portfolios.spreadsheets.schema.columns import BY_FIELD
from portfolios.spreadsheets.values import readers
from portfolios.spreadsheets.values.amounts import cents_of
from portfolios.spreadsheets.values.lists import is_nothing
from portfolios.spreadsheets.values.project_numbers import Numbering
from portfolios.spreadsheets.values.readers import BEFORE_THE_PLAN, Context, is_label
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
_NO_PERIOD = Template("row.no_period", "expected the year or the month of this amount, like those of the other rows")
_BAD_FINISH = Template("row.bad_finish", "expected a date from the start to {years} years after it")
_FINISH_FIRST = Template("row.finish_first", "it ends before it starts; correct it, or choose a duration for such rows")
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
_LABEL_AS_SCORE = Template("remark.label_as_score", "A label in place of a score counts as 0")
_UNRANKED = Template("remark.unranked", "A project without a rank counts as 0")
_BLANK_CLASS = Template("remark.blank_class", "A blank classification counts as CAPEX")
_MANDATORY_WINS = Template("remark.mandatory_wins", "Mandatory overrides Selected = no")
_MOVED = Template("remark.moved", "Start moves the costs away from their columns")
_DURATION_WINS = Template("remark.duration_wins", "The duration disagrees with the end date, and the duration was used")
_ENDS_FIRST = Template("remark.ends_first", "The end date lies before the start, so the duration was used")
_CUT_SHORT = Template("remark.cut_short", "Fewer fields than the header has, so the file may be cut short")
_TIMED_BY_DURATION = Template("remark.timed_by_duration", "Costs nothing, and lasts as long as its duration says")
_SHORTER_THAN_STATED = Template(
    "remark.shorter_than_stated", "Lasts from its first cost to its last, which is less than its stated duration"
)

_MOST_DISAGREEMENTS = 50
_OF_THE_ROW = ("period", "reported")
_JOINS: tuple[tuple[str, Callable[[int, int], int]], ...] = (("cost", add), ("start", min), ("finish", max))
_WHOLE = -1

FundAmounts = dict[str, dict[int, int]]
"""For each fund, or under a blank for none, cents by the key of their period."""


class ProjectReader:
    def __init__(self, layout: Layout, rows: list[Row], context: Context, options: ReadOptions) -> None:
        self.layout, self.context, self.options = layout, context, options
        self.columns = [(BY_FIELD[name], at) for name, at in layout.columns.items() if name not in _OF_THE_ROW]
        self.backlog = Backlog()
        self._labelled = _labelled_scores(layout, rows)
        self.profiler = Profiler(layout.costs.periods if layout.costs else {}, context.calendar)
        self.numbering = Numbering(rows, layout.columns.get("number"), exact=layout.header.is_export)
        widths = Counter(row.width for row in rows)
        self.is_rectangular = 2 * widths[layout.header.row.width] >= len(rows)
        self.faults: list[FileFault] = []
        self.row_of: dict[str, Row] = {}
        self._disagreements: list[Text] = []
        self._rounded: list[tuple[Row, int, int]] = []
        self._remarks: dict[Template, list[int | str]] = defaultdict(list)
        self._class_names: dict[str, str] = {}

    def read(self, rows: list[Row], position: int) -> Project | None:
        """None if a row has a fault. Rows after the first add their costs. `position` counts the projects from 1."""
        before, row = len(self.faults), rows[0]
        if not all(map(self._is_aligned, rows)):
            return None
        found, amounts = self._merged(rows)
        found["number"] = self._number(row, found.get("number"), position)
        found["depends_on"] = self._dependencies(row, found.get("depends_on", ()), found.pop("dependency_months", ()))
        if "finish" in found:
            self._until(row, found, found.pop("finish"))
        if len(self.faults) == before:
            self._check_duration(row, found)
        if len(self.faults) == before:
            first = self._set_costs(row, found, amounts)
            self.backlog.note(self.layout, rows, found, first)
            self._schedule(row, found, first)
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
        found += [about_rows(remark, rows) for remark, rows in self._remarks.items()]
        return [*found, *self.backlog.warnings()]

    def _is_aligned(self, row: Row) -> bool:
        """In a text file, one delimiter too many pushes every later value under the wrong header."""
        width = self.layout.header.row.width
        if not self.is_rectangular or row.width == width:
            return True
        if row.width < width:
            self._remarks[_CUT_SHORT].append(row.label)
        elif row.width <= width + 3:
            self.report(_EXTRA_FIELDS(fields=row.width, expected=width), row)
            return False
        return True

    def _merged(self, rows: list[Row]) -> tuple[dict[str, Any], FundAmounts]:
        """The fields and the amounts of a project. Costs add up, dates span all its rows, and the latest text wins."""
        found: dict[str, Any] = {}
        amounts: FundAmounts = {}
        for row in rows:
            fields = self._fields(row)
            fund = amounts.setdefault(fields.pop("fund", ""), {})
            for key, cents in self._amounts(row, fields).items():
                fund[key] = fund.get(key, 0) + cents
            if found:
                fields |= {
                    name: join(found[name], fields[name]) for name, join in _JOINS if name in found and name in fields
                }
            found |= fields
        return found, amounts

    def _fields(self, row: Row) -> dict[str, Any]:
        found = {}
        for column, at in self.columns:
            cell = row.cells.get(at)
            if cell is None or (not column.literal and is_nothing(cell)):
                continue
            if at == self._labelled and is_label(cell):
                self._remarks[_LABEL_AS_SCORE].append(row.label)
                cell = 0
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
            self.report(_REPEATED_NUMBER(row=first.label), row, "number", "number")
        return number

    def _amounts(self, row: Row, fields: dict[str, Any]) -> dict[int, int]:
        """Cents by the key of their period. A single cost has no period, and stands under `_WHOLE`."""
        if not self.layout.costs:
            return {_WHOLE: fields.get("cost", 0)}
        if self.layout.is_long:
            cents, key = fields.pop("cost", 0), self.layout.period_key(row)
            if cents and key is None:
                self.report(_NO_PERIOD(), row, "period")
            return {key: cents} if key in self.profiler.spans else {}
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
                    kept[name] = (f"{kept[name]}; {text}" if name in kept and not self.layout.adds_repeats else text)[
                        :MAX_TEXT
                    ]
        return kept

    def _check_rounding(self, row: Row, at: int, cents: int) -> None:
        if loses_digits(row.cells[at], cents, self.context.money_mark):
            self._rounded.append((row, at, cents))

    def _until(self, row: Row, found: dict[str, Any], finish: int) -> None:
        """Set the duration from the dates. Both of their months count."""
        if "start" not in found:
            return
        months = finish - found["start"] + 1
        if months < 1 and self.options.duration:
            self._remarks[_ENDS_FIRST].append(row.label)
        elif months < 1:
            self.report(_FINISH_FIRST(), row, "finish", "duration")
        elif months > MAX_MONTHS:
            self.report(_BAD_FINISH(years=MAX_YEARS), row, "finish")
        elif "duration" not in found:
            found["duration"] = months
        elif abs(found["duration"] - months) > 1:
            self._remarks[_DURATION_WINS].append(row.label)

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

    def _set_costs(self, row: Row, found: dict[str, Any], amounts: FundAmounts) -> int | None:
        """Returns the month of the first column with a cost."""
        stated = found.pop("free_months", None)
        if self.layout.costs:
            profiles = {fund: self.profiler.profile(cents, row.label) for fund, cents in amounts.items()}
            if not stated:
                stated = self._duration_beside_periods(row)
                if stated and not any(each.costs for each in profiles.values()):
                    self._remarks[_TIMED_BY_DURATION].append(row.label)
        else:
            stated = found.pop("duration", stated or self.options.duration)
            found.pop("cost", None)
            profiles = {fund: Profile(1, even_costs(cents[_WHOLE], stated or 1), []) for fund, cents in amounts.items()}
        profile, funds = combined(profiles) if "fund" in self.layout.columns else (profiles[""], {})
        first, costs = profile.first if self.layout.costs else None, profile.costs
        self._disagreements += profile.disagreements
        if stated and not costs:
            costs = (0,) * stated
            funds = {fund: (*cents, *costs[1:]) for fund, cents in funds.items()}
        elif stated and len(costs) < stated:
            self._remarks[_SHORTER_THAN_STATED].append(row.label)
        found["costs"], found["fund_costs"] = costs, funds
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
                self._remarks[_MOVED].append(row.label)
        elif is_parked:
            found["start"] = None
        elif first is None:
            found["start"] = 1 if mandatory else None
        else:
            found["start"] = first
            if first < 1:
                self.report(BEFORE_THE_PLAN(month=self.context.calendar.date(1)), row, "start")
        if mandatory and not selected:
            self._remarks[_MANDATORY_WINS].append(row.label)
        found["selected"] = mandatory or (selected and found["start"] is not None)

    def _complete(self, rows: list[Row], found: dict[str, Any]) -> None:
        """Set the kept text, the risk and the classification."""
        found["extra"] = self._kept(rows)
        if rows[0].source:
            found.setdefault("area", rows[0].source.sheet)
        if "rank" in self.layout.columns:
            found["risk"] = found.pop("rank", 0.0)  # turned round once all the ranks are known
            if not found["risk"]:
                self._remarks[_UNRANKED].append(rows[0].label)
        elif "risk" not in self.layout.columns:
            found["risk"] = 1.0
        if "requested_start" in self.layout.columns:
            requested = found.get("requested_start")
            found["requested_start"] = AT_ITS_START if requested == found["start"] else requested
        for name, remark in (("risk", _BLANK_RISK), ("classification", _BLANK_CLASS)):
            if name not in found and name in self.layout.columns:
                self._remarks[remark].append(rows[0].label)
        if label := found.get("classification"):
            if label not in self._class_names:
                self._class_names[label] = f"Class {label}" if is_budget_name(label) else label
            found["classification"] = self._class_names[label]


def _labelled_scores(layout: Layout, rows: list[Row]) -> int | None:
    """The column of scores, if labels such as `study` may stand in it. Under our own headers they are slips."""
    at = layout.columns.get("risk", layout.columns.get("rank"))
    if at is None or known_column(layout.header.names[at]):
        return None
    cells = [row.cells[at] for row in rows if at in row.cells]
    return at if 4 * sum(map(is_label, cells)) <= 3 * len(cells) else None
