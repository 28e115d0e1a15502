"""From rows to projects, collecting every bad cell on the way."""

from collections import Counter, defaultdict
from typing import Any

from optimizer import Dependency, ProblemError, Project
from optimizer.messages import words
from optimizer.model import MAX_MONTHS, MAX_YEARS
from portfolios.spreadsheets.cells import MAX_TEXT, Row, Unreadable, text_of
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.units import SMALL_CENTS, loses_digits, rounding_note
from portfolios.spreadsheets.errors import FileFault
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.costs import Profiler
from portfolios.spreadsheets.read.rows import about_rows
from portfolios.spreadsheets.schema.columns import BY_FIELD
from portfolios.spreadsheets.values.amounts import cents_of, spread
from portfolios.spreadsheets.values.fields import Context, is_nothing
from portfolios.spreadsheets.values.project_numbers import Numbering

_MOST_DISAGREEMENTS = 50
_REMARKS = {
    "risk": "A blank risk counts as 0",
    "classification": "A blank classification counts as CAPEX",
    "selected": "Mandatory overrides Selected = no",
    "moved": "Start moves the costs away from their columns",
    "finish": "The duration disagrees with the end date, and the duration was used",
    "short": "Fewer fields than the header has, so the file may be cut short",
}


class ProjectReader:
    def __init__(self, layout: Layout, rows: list[Row], context: Context, options: ReadOptions) -> None:
        self.layout, self.context, self.options = layout, context, options
        self.columns = [(BY_FIELD[name], at) for name, at in layout.columns.items()]
        self.profiler = Profiler(layout.costs.periods if layout.costs else {}, context.first_year)
        self.numbering = Numbering(rows, layout.columns.get("number"), exact=layout.header.is_export)
        widths = Counter(row.width for row in rows)
        self.is_rectangular = 2 * widths[layout.header.row.width] >= len(rows)
        self.faults: list[FileFault] = []
        self.row_of: dict[str, Row] = {}
        self._disagreements: list[str] = []
        self._rounded: list[tuple[Row, int, int]] = []
        self._remarks: dict[str, list[int]] = defaultdict(list)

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
        if (
            found.get("cost")
            and self.options.duration is None
            and "duration" not in found
            and len(self.faults) == before
        ):
            field = "duration" if "duration" in self.layout.columns else "finish" if "start" in found else "start"
            wanted = "a duration" if field == "duration" else "a start and an end date"
            self.report(f"give this project {wanted}, or choose a duration for all blanks", row, field, "duration")
        if len(self.faults) > before:
            return None
        self._schedule(row, found, amounts)
        found["extra"] = self._kept(rows)
        if self.options.equal_risk:
            found["risk"] = 1.0
        for name in ("risk", "classification"):
            if name not in found and name in self.layout.columns:
                self._remarks[name].append(row.number)
        try:
            return Project(**found)
        except ProblemError as error:
            for fault in error.faults:
                self.report(
                    fault.message.removeprefix(f"Project {found['number']}: ").removesuffix("."), row, fault.field
                )
            return None

    def report(self, cause: str, row: Row, field: str = "", option: str = "") -> None:
        self.faults.append(self.layout.fault(cause, row, self.layout.columns.get(field), option))

    def warnings(self) -> list[str]:
        found = self._disagreements[:_MOST_DISAGREEMENTS]
        if more := len(self._disagreements) - len(found):
            found.append(f"Months and their totals disagree in {words.count(more, 'more place')}.")
        if self._rounded:
            found.append(rounding_note(self.layout, self._rounded))
        return found + [about_rows(_REMARKS[kind], rows) for kind, rows in self._remarks.items()]

    def _is_aligned(self, row: Row) -> bool:
        """In a text file, one delimiter too many pushes every later value under the wrong header."""
        width = self.layout.header.row.width
        if not self.is_rectangular or row.width == width:
            return True
        if row.width < width:
            self._remarks["short"].append(row.number)
        elif row.width <= width + 3:
            advice = "put quotation marks around any value that holds the delimiter"
            self.report(f"it has {row.width} fields and the header has {width}; {advice}", row)
            return False
        return True

    def _fields(self, row: Row) -> dict[str, Any]:
        found = {}
        for column, at in self.columns:
            cell = row.cells.get(at)
            if cell is None or (not column.literal and is_nothing(cell)):
                continue
            try:
                if isinstance(cell, Unreadable):
                    raise ValueError(cell.cause)
                found[column.field] = column.read(cell, self.context)
            except ValueError as error:
                self.faults.append(self.layout.fault(str(error), row, at))
        if "cost" in found:
            self._check_rounding(row, self.layout.columns["cost"], found["cost"])
        return found

    def _number(self, row: Row, number: str | None, position: int) -> str:
        if "number" not in self.layout.columns:
            number = str(position)
        elif number is None:
            if self.layout.columns["number"] not in row.cells:
                self.report("the project number is blank; give it one", row, "number", "number")
            return ""
        number = self.numbering.tidy(number)
        if (first := self.row_of.setdefault(number, row)) is not row:
            self.report(f"row {first.number} has this project number too; give each its own", row, "number", "number")
        return number

    def _amounts(self, row: Row) -> dict[int, int]:
        amounts = {}
        spans, mark = self.profiler.spans, self.context.money_mark
        for at, cell in row.cells.items():
            if at in spans:
                try:
                    if isinstance(cell, Unreadable):
                        raise ValueError(cell.cause)
                    amounts[at] = cents = cents_of(cell, mark)
                    if cents < SMALL_CENTS and type(cell) is not int:
                        self._check_rounding(row, at, cents)
                except ValueError as error:
                    self.faults.append(self.layout.fault(str(error), row, at))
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
        if not 1 <= (months := finish - found["start"] + 1) <= MAX_MONTHS:
            self.report(f"expected a date from the start to {MAX_YEARS} years after it", row, "finish")
        elif abs(found.setdefault("duration", months) - months) > 1:
            self._remarks["finish"].append(row.number)

    def _dependencies(self, row: Row, named: tuple[str, ...], lags: tuple[int, ...]) -> tuple[Dependency, ...]:
        numbers = [number for name in named for number in self.numbering.resolve(name)]
        if numbers and len(lags) not in (0, 1, len(numbers)):
            self.report(
                f"expected one lag for all, or {len(numbers)} to match the dependencies", row, "dependency_months"
            )
            return ()
        months = lags if len(lags) > 1 else (lags or (0,)) * len(numbers)
        return tuple(map(Dependency, numbers, months))

    def _schedule(self, row: Row, found: dict[str, Any], amounts: dict[int, int]) -> None:
        """Set the costs, the start and whether it is selected."""
        if self.layout.costs:
            first, found["costs"], disagreements = self.profiler.profile(amounts)
            self._disagreements += [f"Row {row.number}: {text}. The months were used." for text in disagreements]
        else:
            months = found.pop("duration", self.options.duration or 1)
            first, found["costs"] = None, tuple(filter(None, spread(found.pop("cost", 0), months)))
        mandatory, selected = found.get("mandatory", False), found.get("selected", True)
        if "start" in found:
            if first not in (None, found["start"]):
                self._remarks["moved"].append(row.number)
        # An export has to put the costs of a project that never had a date somewhere: from month 1, with no Start.
        elif (
            first == 1
            and self.layout.header.is_export
            and not (selected or mandatory or found.get("override") == "pinned")
        ):
            found["start"] = None
        else:
            found["start"] = first or (1 if mandatory else None)
        if mandatory and not selected:
            self._remarks["selected"].append(row.number)
        found["selected"] = mandatory or (selected and found["start"] is not None)
