"""From rows to projects, collecting every bad cell on the way."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from optimizer import Dependency, ProblemError, Project
from optimizer.messages import Template, Text
from optimizer.model import AT_ITS_START, project_of
from portfolios.spreadsheets.cells import Row, text_of
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.money.units import rounding_note
from portfolios.spreadsheets.errors import CellError, FileFault
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.projects.findings import Findings
from portfolios.spreadsheets.read.projects.period_amounts import PeriodAmounts
from portfolios.spreadsheets.read.projects.progress import Backlog
from portfolios.spreadsheets.read.projects.row_values import Draft, RowValues
from portfolios.spreadsheets.read.projects.timing import Timing
from portfolios.spreadsheets.schema.budgets import is_budget_name
from portfolios.spreadsheets.values import readers
from portfolios.spreadsheets.values.project_numbers import Numbering
from portfolios.spreadsheets.values.readers import Context

_BLANK_NUMBER = Template("row.blank_number", "the project number is blank; give it one")
_REPEATED_NUMBER = Template("row.repeated_number", "row {row} has this project number too; give each its own")
_BAD_LAGS = Template("row.bad_lags", "expected one lag for all, or {lags} to match the dependencies")
_SEVERAL_MAINS = Template("row.several_mains", "name one main project, and make the others alternatives to it too")
_RENAMED_CLASS = Template(
    "row.renamed_class",
    "The classification “{old}” was renamed “{new}”, since a budget row called “{old}” limits other classes too. "
    "To limit this class alone, call its budget row “{new}”.",
)
_BLANK_RISK = Template("remark.blank_risk", "A blank risk counts as 0")
_UNRANKED = Template("remark.unranked", "A project without a rank counts as 0")
_BLANK_CLASS = Template("remark.blank_class", "A blank classification counts as CAPEX")


class ProjectReader:
    def __init__(self, layout: Layout, rows: list[Row], context: Context, options: ReadOptions) -> None:
        self.layout, self.context = layout, context
        self.findings = Findings(layout)
        self.timing = Timing(self.findings, context, options)
        self.values = RowValues(self.findings, rows, context)
        self._amounts = PeriodAmounts(self.findings, layout.costs.periods, context) if layout.costs else None
        self.backlog = Backlog()
        self.numbering = Numbering(rows, layout.columns.get("number"), exact=layout.header.is_export)
        self.row_of: dict[str, Row] = {}
        self._replaced = set(self._mains_of_selected(rows))
        self._class_names: dict[str, str] = {}

    @property
    def faults(self) -> list[FileFault]:
        return self.findings.faults

    def read(self, groups: list[list[Row]], before: int) -> list[Project]:
        """Those without a fault, of the projects that have these rows and come after `before` others."""
        drafts = [
            self.values.draft(rows, position)
            for position, rows in enumerate(groups, before + 1)
            if all(map(self.values.is_aligned, rows))
        ]
        if self._amounts:
            self._amounts.lay_out(drafts)
        return [project for draft in drafts if (project := self._project(draft))]

    def warnings(self) -> list[Text]:
        renamed = (_RENAMED_CLASS(old=old, new=new) for old, new in self._class_names.items() if new != old)
        return [
            *self.timing.warnings(),
            *([rounding_note(self.findings.rounded)] if self.findings.rounded else []),
            *renamed,
            *self.findings.warnings(),
            *self.backlog.warnings(),
        ]

    def _project(self, draft: Draft) -> Project | None:
        rows, row, found, are_sound = draft.rows, draft.rows[0], draft.found, self.findings.are_sound
        found["number"] = self._number(row, found.get("number"), draft.position)
        lags = found.pop("dependency_months", ())
        if "depends_on" in found:
            found["depends_on"] = self._dependencies(row, found["depends_on"], lags)
        if "alternative_to" in found:
            found["alternative_to"] = self._main(row, found["alternative_to"])
        if "finish" in found:
            self.timing.until(row, found, found.pop("finish"))
        if are_sound(rows):
            self.timing.check_duration(row, found)
        if are_sound(rows):
            first = self.timing.set_costs(draft)
            self.backlog.note(self.layout, rows, found, first)
            self.timing.schedule(row, found, first, is_replaced=found["number"] in self._replaced)
        if not are_sound(rows):
            return None
        self._complete(rows, found)
        try:
            return project_of(found)
        except ProblemError as error:
            for fault in error.faults:
                self.findings.report(fault.cause or fault.statement, row, fault.field)
            return None

    def _number(self, row: Row, number: str | None, position: int) -> str:
        if "number" not in self.layout.columns:
            number = str(position)
        elif number is None:
            if self.layout.columns["number"] not in row.cells:
                self.findings.report(_BLANK_NUMBER(), row, "number", "number")
            return ""
        number = self.numbering.tidy(number)
        if (first := self.row_of.setdefault(number, row)) is not row:
            self.findings.report(_REPEATED_NUMBER(row=first.label), row, "number", "number")
        return number

    def _dependencies(self, row: Row, named: tuple[str, ...], lags: tuple[int, ...]) -> tuple[Dependency, ...]:
        whole = text_of(row.cells.get(self.layout.columns["depends_on"])) if len(named) > 1 else ""
        if whole and whole in self.numbering.known and not self.numbering.known.issuperset(named):
            named = (whole,)  # a number with a semicolon, typed without quotation marks
        numbers = [number for name in named for number in self._resolve(row, name)]
        if numbers and len(lags) not in (0, 1, len(numbers)):
            self.findings.report(_BAD_LAGS(lags=len(numbers)), row, "dependency_months")
            return ()
        months = lags if len(lags) > 1 else (lags or (0,)) * len(numbers)
        return tuple(map(Dependency, numbers, months))

    def _resolve(self, row: Row, reference: str) -> list[str]:
        if self.layout.numbered_by_sheet and row.source:
            return self.numbering.resolve_on(row.source.sheet, reference)
        return self.numbering.resolve(reference)

    def _main(self, row: Row, reference: str) -> str:
        if len(numbers := self._resolve(row, reference)) > 1:
            self.findings.report(_SEVERAL_MAINS(), row, "alternative_to")
        return next(iter(numbers), "")

    def _mains_of_selected(self, rows: list[Row]) -> Iterator[str]:
        """The projects that the file's own plan does in another way."""
        for row in rows if "alternative_to" in self.layout.columns else ():
            main, selected = self.layout.cell(row, "alternative_to"), self.layout.cell(row, "selected")
            with suppress(CellError):  # reported when its row is read
                if main is not None and selected is not None and readers.flag(selected, self.context):
                    yield from self._resolve(row, text_of(main))

    def _complete(self, rows: list[Row], found: dict[str, Any]) -> None:
        """Set the kept text, the risk and the classification."""
        found["extra"] = self.values.kept(rows)
        if rows[0].source:
            found.setdefault("area", rows[0].source.sheet)
        if "rank" in self.layout.columns:
            found["risk"] = found.pop("rank", 0.0)  # turned round once all the ranks are known
            if not found["risk"]:
                self.findings.remark(_UNRANKED, rows[0])
        elif "risk" not in self.layout.columns:
            found["risk"] = 1.0
        found["may_be_negative"] = found.get("risk", 0) < 0
        if "requested_start" in self.layout.columns:
            requested = found.get("requested_start")
            found["requested_start"] = AT_ITS_START if requested == found["start"] else requested
        for name, remark in (("risk", _BLANK_RISK), ("classification", _BLANK_CLASS)):
            if name not in found and name in self.layout.columns:
                self.findings.remark(remark, rows[0])
        if label := found.get("classification"):
            if label not in self._class_names:
                self._class_names[label] = f"Class {label}" if is_budget_name(label) else label
            found["classification"] = self._class_names[label]
