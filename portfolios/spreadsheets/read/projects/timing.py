"""How long a project lasts, how its costs fall, and where the file's own plan has it."""

from collections import Counter
from typing import Any

from optimizer.messages import Template, Text
from optimizer.model import MAX_MONTHS, MAX_YEARS
from portfolios.spreadsheets.cells import Row
from portfolios.spreadsheets.errors import CellError
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.projects.cost_profile import Profile, combined, even_costs
from portfolios.spreadsheets.read.projects.findings import Findings
from portfolios.spreadsheets.read.projects.row_values import Draft
from portfolios.spreadsheets.values import readers
from portfolios.spreadsheets.values.readers import BEFORE_THE_PLAN, Context

_NO_DURATION = Template("row.no_duration", "give this project a duration, or choose a duration for all blanks")
_NO_DATES = Template("row.no_dates", "give this project a start and an end date, or choose a duration for all blanks")
_BAD_FINISH = Template("row.bad_finish", "expected a date from the start to {years} years after it")
_FINISH_FIRST = Template("row.finish_first", "it ends before it starts; correct it, or choose a duration for such rows")
_MORE_DISAGREEMENTS = Template(
    "row.more_disagreements",
    "Months and their totals disagree in {count:whole} more places.",
    one="Months and their totals disagree in 1 more place.",
)
_MANDATORY_WINS = Template("remark.mandatory_wins", "Mandatory overrides Selected = no")
_MOVED = Template("remark.moved", "Start moves the costs away from their columns")
_DURATION_WINS = Template("remark.duration_wins", "The duration disagrees with the end date, and the duration was used")
_ENDS_FIRST = Template("remark.ends_first", "The end date lies before the start, so the duration was used")
_TIMED_BY_DURATION = Template("remark.timed_by_duration", "Costs nothing, and lasts as long as its duration says")
_SHORTER_THAN_STATED = Template(
    "remark.shorter_than_stated", "Lasts from its first cost to its last, which is less than its stated duration"
)

_MOST_DISAGREEMENTS = 50


class Timing:
    """Each step completes `found`, the fields of one project."""

    def __init__(self, findings: Findings, context: Context, options: ReadOptions) -> None:
        layout = findings.layout
        self.findings, self.layout, self.context, self.options = findings, layout, context, options
        self._disagreements: list[Text] = []

    def until(self, row: Row, found: dict[str, Any], finish: int) -> None:
        """Set the duration from the dates. Both of their months count."""
        if "start" not in found:
            return
        months = finish - found["start"] + 1
        if months < 1 and self.options.duration:
            self.findings.remark(_ENDS_FIRST, row)
        elif months < 1:
            self.findings.report(_FINISH_FIRST(), row, "finish", "duration")
        elif months > MAX_MONTHS:
            self.findings.report(_BAD_FINISH(years=MAX_YEARS), row, "finish")
        elif "duration" not in found:
            found["duration"] = months
        elif abs(found["duration"] - months) > 1:
            self.findings.remark(_DURATION_WINS, row)

    def check_duration(self, row: Row, found: dict[str, Any]) -> None:
        if self.layout.costs or not found.get("cost") or "duration" in found or self.options.duration:
            return
        if "duration" in self.layout.columns:
            self.findings.report(_NO_DURATION(), row, "duration", "duration")
        else:
            self.findings.report(_NO_DATES(), row, "finish" if "start" in found else "start", "duration")

    def set_costs(self, draft: Draft) -> int | None:
        """Returns the month of the first column with a cost."""
        row, found, profiles = draft.rows[0], draft.found, draft.profiles
        stated = found.pop("free_months", None)
        found.pop("cost", None)
        if self.layout.costs:
            if not stated:
                stated = self._duration_beside_periods(row)
                if stated and not any(each.costs for each in profiles.values()):
                    self.findings.remark(_TIMED_BY_DURATION, row)
        else:
            stated = found.pop("duration", stated or self.options.duration)
            totals: Counter[str] = Counter()
            for part in draft.parts:
                totals[part.fund] += part.cents
            profiles = {fund: Profile(1, even_costs(cents, stated or 1)) for fund, cents in totals.items()}
        profile, funds = combined(profiles) if "fund" in self.layout.columns else (profiles[""], {})
        first, costs = profile.first if self.layout.costs else None, profile.costs
        self._disagreements += profile.disagreements
        if stated and not costs:
            costs = (0,) * stated
            funds = {fund: (*cents, *costs[1:]) for fund, cents in funds.items()}
        elif stated and len(costs) < stated:
            self.findings.remark(_SHORTER_THAN_STATED, row)
        found["costs"], found["fund_costs"] = costs, funds
        return first

    def schedule(self, row: Row, found: dict[str, Any], first: int | None, *, is_replaced: bool) -> None:
        """Set the start, and whether it is selected. `first` is where its costs begin in the file.

        Of a family, the main project is selected unless the file says otherwise: it `is_replaced` by an alternative.
        """
        mandatory = found.get("mandatory", False)
        selected = found.get("selected", not (is_replaced or found.get("alternative_to")))
        needs_a_date = selected or mandatory or found.get("override") == "pinned"
        # An export has to put the costs of a project that never had a date somewhere: from its month 1, with no Start.
        is_parked = self.layout.header.is_export and first == 1 - self.context.delay and not needs_a_date
        if "start" in found:
            if first not in (None, found["start"]):
                self.findings.remark(_MOVED, row)
        elif is_parked:
            found["start"] = None
        elif first is None:
            found["start"] = 1 if mandatory else None
        else:
            found["start"] = first
            if first < 1:
                self.findings.report(BEFORE_THE_PLAN(month=self.context.calendar.date(1)), row, "start")
        is_required = mandatory and not is_replaced
        if is_required and not found.get("selected", True):
            self.findings.remark(_MANDATORY_WINS, row)
        found["selected"] = is_required or (selected and found["start"] is not None)

    def warnings(self) -> list[Text]:
        found = self._disagreements[:_MOST_DISAGREEMENTS]
        if more := len(self._disagreements) - len(found):
            found.append(_MORE_DISAGREEMENTS(count=more))
        return found

    def _duration_beside_periods(self, row: Row) -> int | None:
        """The column is the user's own text, so a cell that is no duration is no fault."""
        at = self.layout.stated_duration
        if at is None or at not in row.cells:
            return None
        try:
            return readers.duration(row.cells[at], self.context)
        except CellError:
            return None
