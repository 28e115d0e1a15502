"""One candidate project: frozen, and checked on construction."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import Field, dataclass, field, fields, make_dataclass, replace
from operator import attrgetter
from typing import Any, Literal, NamedTuple, Self, cast, get_args

from optimizer.messages import Message, Template
from optimizer.model.calendar import MONTHS_PER_YEAR
from optimizer.model.cents import WHOLE, apportioned
from optimizer.model.errors import Fault, ProblemError
from optimizer.model.rule_fields import Kind, Mark, declared, rule_fields_of

MAX_YEARS = 30
MAX_MONTHS = MONTHS_PER_YEAR * MAX_YEARS
MAX_START = 2 * MAX_MONTHS
MAX_AMOUNT = 10**13
MAX_CENTS = 100 * MAX_AMOUNT
LOWEST_RATE, HIGHEST_RATE = -50, 100
"""Percent a year, of growth and of inflation."""

AT_ITS_START = 0
"""As a requested start: the project has not been moved yet, so its own start is the one that was asked for."""

Override = Literal["", "pinned", "in", "out"]
OVERRIDES: tuple[Override, ...] = get_args(Override)

_FAULT = Template("project.fault", "Project {project}: {cause}.")
_BLANK_NUMBER = Template("project.blank_number", "the number is blank")
_BLANK_CLASS = Template("project.blank_class", "the classification is blank")
_BAD_RISK = Template("project.bad_risk", "the risk must be a number from 0 to under 10¹³, not {risk}")
_PADDED_COSTS = Template("project.padded_costs", "the costs must begin and end with a month that has a cost")
_TOO_LONG = Template("project.too_long", "it lasts {months} months, and the limit is {years} years")
_SPLIT_CENTS = Template("project.split_cents", "the costs must be whole cents")
_HUGE_AMOUNT = Template("project.huge_amount", "amounts must be under 10¹³")
_UNEVEN_FUNDS = Template("project.uneven_funds", "the amounts by fund must add up to the cost of each month")
_EARLY_START = Template("project.early_start", "it would start before the plan's first month")
_LATE_START = Template("project.late_start", "it would start more than {years} years after the plan's first month")
_BAD_REQUEST = Template("project.bad_request", "the requested start must lie in the plan's first {years} years")
_BAD_LEAD_TIME = Template("project.bad_lead_time", "the lead time must be from 0 to {most} months")
_BAD_LAG = Template("project.bad_lag", "dependency months must be from -{most} to {most}")
_BAD_OVERRIDE = Template("project.bad_override", "the override must be pinned, in or out, not {override}")
_UNDATED_PIN = Template("project.undated_pin", "it is pinned but has no start; give it one, or force it in instead")
_FAR_DEADLINE = Template("project.far_deadline", "the deadline is too far from the plan's first month")
_BAD_SYNERGY = Template("project.bad_synergy", "the synergy risk must be a number from 0 to under 10¹³, not {risk}")
_LONE_SYNERGY = Template("project.lone_synergy", "a synergy risk needs a synergy group")
_BAD_GROWTH = Template("project.bad_growth", "the risk growth must be from {lowest}% to {highest}% a year")
_OWN_ALTERNATIVE = Template("project.own_alternative", "it is an alternative to itself; name another project, or none")
_SHARES_AND_AMOUNTS = Template("project.shares_and_amounts", "it has both funding shares and amounts by fund; keep one")
_BAD_SHARE = Template("project.bad_share", "each fund needs a name, and a share of more than 0% and up to 100%")
_REPEATED_FUND = Template("project.repeated_fund", "a fund is named twice; give each one share")
_SHORT_SHARES = Template(
    "project.short_shares", "its funds can pay only {total:percent} of it; raise a share, or add a fund for the rest"
)
_BAD_BLOCKED_MONTH = Template("project.bad_blocked_month", "blocked months are calendar months, from 1 to 12")


@dataclass(frozen=True, slots=True)
class Dependency:
    """Wait for project `number` to finish, and `months` more (fewer, if negative)."""

    number: str
    months: int = 0


class Share(NamedTuple):
    """A fund that may pay up to `percent` of each year's spend."""

    fund: str
    percent: float = 100

    @property
    def millionths(self) -> int:
        return round(self.percent * WHOLE / 100)


@dataclass(frozen=True, slots=True, kw_only=True)
class Project:
    """Months count from 1, the first of the plan. Money is in whole cents."""

    number: str
    classification: str = "CAPEX"
    area: str = ""
    description: str = ""
    risk: float = 0.0
    may_be_negative: bool = field(default=False, compare=False)
    """Admits a negative `risk`, as a net present value can be."""
    costs: tuple[int, ...] = ()
    """Cents per month, from the first month with a cost to the last. Work that is free has a 0 for each month."""
    fund_costs: Mapping[str, Sequence[int]] = field(default_factory=dict, hash=False)
    """Fixed amounts: `costs` again, split by the fund that pays. What stands under a blank name draws on none."""
    start: int | None = None
    """Where the costs sit. A project that is not `selected` keeps its date."""
    requested_start: int | None = field(default=AT_ITS_START, compare=False)
    """The start that was asked for, or None for any. Read it through `requested`."""
    selected: bool = True
    mandatory: bool = False
    lead_time: int = 0
    depends_on: tuple[Dependency, ...] = ()
    override: Override = ""
    kept_in_place: bool = False
    """It is pinned because it is too long to count, and not by the planner's own hand."""
    deadline: int | None = field(
        default=None,
        metadata=declared(
            Kind.MONTH,
            "Deadline",
            "The project is required, and must finish by this month.",
            synonyms="data limite, prazo final, fecha limite",
            mark=Mark("Deadline", "must finish by {value}"),
        ),
    )
    exclusive_group: str = field(
        default="",
        metadata=declared(
            Kind.GROUP,
            "Exclusive group",
            "At most one project of the group is selected.",
            synonyms="grupo exclusivo, grupo excluyente",
            mark=Mark("Exclusive", "exclusive group {value}", "M8 14V9L3.5 3M8 9l4.5-6"),
        ),
    )
    together_group: str = field(
        default="",
        metadata=declared(
            Kind.GROUP,
            "Together group",
            "All of the group or none, starting in the same month.",
            synonyms="grupo conjunto",
            mark=Mark("Together", "together group {value}", "M3 2.5v11M3 5.5h10M3 10.5h7"),
        ),
    )
    synergy_group: str = field(
        default="",
        metadata=declared(
            Kind.GROUP,
            "Synergy group",
            "Projects that control an extra risk once all are done.",
            synonyms="grupo de sinergia",
            mark=Mark("Synergy", "synergy group {value}", "M8 2l1.5 4.5L14 8 9.5 9.5 8 14 6.5 9.5 2 8l4.5-1.5z"),
        ),
    )
    synergy_risk: float = field(
        default=0.0,
        metadata=declared(
            Kind.SCORE,
            "Synergy risk",
            "That extra risk: one figure for the group.",
            synonyms="risco de sinergia, riesgo de sinergia",
        ),
    )
    resources: tuple[str, ...] = field(
        default=(),
        metadata=declared(
            Kind.NAMES,
            "Resources",
            "The crews, cranes or units that it occupies, such as Crane; Divers.",
            header="Resource",
            synonyms="resources",
            mark=Mark("Resource", "needs {value}", "M5.5 5a2.5 2.5 0 105 0 2.5 2.5 0 10-5 0M3 14a5 4.5 0 0110 0"),
        ),
    )
    blocked_months: tuple[int, ...] = field(
        default=(),
        metadata=declared(
            Kind.CALENDAR_MONTHS,
            "Blocked months",
            "Calendar months in which it may not be active.",
            synonyms="meses bloqueados",
            mark=Mark("Blocked months", "not active in {value}"),
        ),
    )
    risk_growth: float = field(
        default=0.0,
        metadata=declared(Kind.PERCENT, "Risk growth", "Percent a year by which the risk grows while it is left open."),
    )
    funding_shares: tuple[Share, ...] = field(
        default=(),
        metadata=declared(
            Kind.SHARES,
            "Funding shares",
            "The funds that may pay, each up to its share, in order of preference, such as Grant 60%; Bond.",
            mark=Mark("Funds", "paid from {value}", "M2.5 6.5L8 3l5.5 3.5zM4 8v4M8 8v4M12 8v4M2.5 13.5h11"),
        ),
    )
    alternative_to: str = field(
        default="",
        metadata=declared(
            Kind.PROJECT,
            "Alternative to",
            "The project that this is another way to do. At most one of them is selected.",
            mark=Mark("Alternative", "an alternative to project {value}", "M3 5.5h10L10.5 3M13 10.5H3L5.5 13"),
        ),
    )
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The user's other columns, carried along untouched."""

    def __post_init__(self) -> None:
        if self.costs == (0,):  # one free month is written in one way
            object.__setattr__(self, "costs", ())
        if self.fund_costs:
            object.__setattr__(self, "fund_costs", {fund: tuple(row) for fund, row in self.fund_costs.items()})
        if self.funding_shares:
            object.__setattr__(self, "funding_shares", tuple(Share(*share) for share in self.funding_shares))
        if self.kept_in_place and self.override != "pinned":
            object.__setattr__(self, "kept_in_place", False)
        faults = [
            Fault(_FAULT(project=self.number, cause=cause), name, (self.number,), cause)
            for name, cause in self._faults()
        ]
        if faults:
            raise ProblemError(*faults)

    @property
    def duration(self) -> int:
        return len(self.costs) or 1

    @property
    def total_cost(self) -> int:
        return sum(self.costs)

    @property
    def requested(self) -> int | None:
        return self.start if self.requested_start == AT_ITS_START else self.requested_start

    @property
    def has_choice_of_funds(self) -> bool:
        """Otherwise each fund's part is fixed."""
        return sum(share.millionths for share in self.funding_shares) > WHOLE

    @property
    def is_overruled(self) -> bool:
        """Whether its override is the planner's own decision."""
        return bool(self.override) and not self.kept_in_place

    def start_within(self, months: int) -> int | None:
        """Its start in a horizon of `months`, or None if it counts as left out."""
        start = (self.start or 1) if self.mandatory else self.start if self.selected else None
        return start if start is not None and start <= months else None

    def moved_to(self, start: int | None) -> Self:
        changes: dict[str, Any] = {"selected": start is not None}
        if start is not None:
            changes |= {"start": start, "requested_start": self.requested}
        if type(self) is not Project or not (start is None or 1 <= start <= MAX_START):
            return replace(self, **changes)  # which says what is wrong
        moved = _Thawed(*_values_of(self))  # a schedule moves most of a plan, and nothing else needs checking again
        for name, value in changes.items():
            setattr(moved, name, value)
        return cast(Self, _frozen(moved))

    def matches(self, other: "Project") -> bool:
        """Equal in the requested start too. `==` passes over that, so that moving there and back changes nothing."""
        return self is other or (self == other and self.requested == other.requested)

    def recosted(self, costs: Sequence[int]) -> Self:
        """With other costs, which its funds share as they shared the total of the old ones."""
        if tuple(costs) == self.costs:
            return self
        weights = {fund: sum(map(abs, row)) for fund, row in self.fund_costs.items() if any(row) and any(costs)}
        by_month = [apportioned(cents, list(weights.values())) for cents in costs] if weights else []
        return replace(
            self, costs=tuple(costs), fund_costs=dict(zip(weights, zip(*by_month, strict=True), strict=True))
        )

    def _funds_add_up(self) -> bool:
        rows = self.fund_costs.values()
        if any(len(row) != self.duration or not isinstance(sum(row), int) for row in rows):
            return False
        return tuple(map(sum, zip(*rows, strict=True))) == (self.costs or (0,))

    def _faults(self) -> Iterator[tuple[str, Message]]:
        if not self.number.strip():
            yield "number", _BLANK_NUMBER()
        if not self.classification.strip():
            yield "classification", _BLANK_CLASS()
        if not 0 <= (abs(self.risk) if self.may_be_negative else self.risk) < MAX_AMOUNT:
            yield "risk", _BAD_RISK(risk=self.risk)
        if self.costs:
            if not (self.costs[0] and self.costs[-1]) and any(self.costs):
                yield "costs", _PADDED_COSTS()
            if len(self.costs) > MAX_MONTHS:
                yield "costs", _TOO_LONG(months=len(self.costs), years=MAX_YEARS)
            if not isinstance(self.total_cost, int):
                yield "costs", _SPLIT_CENTS()
            elif max(self.costs) >= MAX_CENTS or min(self.costs) <= -MAX_CENTS:
                yield "costs", _HUGE_AMOUNT()
        if self.fund_costs and not self._funds_add_up():
            yield "fund_costs", _UNEVEN_FUNDS()
        elif self.fund_costs and max(abs(cents) for row in self.fund_costs.values() for cents in row) >= MAX_CENTS:
            yield "fund_costs", _HUGE_AMOUNT()
        if self.start is not None and self.start < 1:
            yield "start", _EARLY_START()
        if self.start is not None and self.start > MAX_START:
            yield "start", _LATE_START(years=MAX_START // MONTHS_PER_YEAR)
        if not 0 <= (self.requested_start or 0) <= MAX_START:
            yield "requested_start", _BAD_REQUEST(years=MAX_START // MONTHS_PER_YEAR)
        if not 0 <= self.lead_time <= MAX_START:
            yield "lead_time", _BAD_LEAD_TIME(most=MAX_START)
        if self.depends_on and any(abs(link.months) > MAX_START for link in self.depends_on):
            yield "depends_on", _BAD_LAG(most=MAX_START)
        if self.override not in OVERRIDES:
            yield "override", _BAD_OVERRIDE(override=repr(self.override))
        if self.override == "pinned" and self.start is None and not self.mandatory:
            yield "override", _UNDATED_PIN()
        if self.deadline is not None and abs(self.deadline) > MAX_START + MAX_MONTHS:
            yield "deadline", _FAR_DEADLINE()
        if not 0 <= self.synergy_risk < MAX_AMOUNT:
            yield "synergy_risk", _BAD_SYNERGY(risk=self.synergy_risk)
        if self.synergy_risk and not self.synergy_group:
            yield "synergy_group", _LONE_SYNERGY()
        if self.blocked_months and not all(1 <= month <= MONTHS_PER_YEAR for month in self.blocked_months):
            yield "blocked_months", _BAD_BLOCKED_MONTH()
        if not LOWEST_RATE <= self.risk_growth <= HIGHEST_RATE:
            yield "risk_growth", _BAD_GROWTH(lowest=LOWEST_RATE, highest=HIGHEST_RATE)
        if self.alternative_to and self.alternative_to == self.number:
            yield "alternative_to", _OWN_ALTERNATIVE()
        if self.funding_shares and (cause := self._fault_in_shares()):
            yield "funding_shares", cause

    def _fault_in_shares(self) -> Message | None:
        shares = self.funding_shares
        if self.fund_costs:
            return _SHARES_AND_AMOUNTS()
        if not all(fund.strip() and 0 < percent <= 100 for fund, percent in shares):
            return _BAD_SHARE()
        if len({share.fund for share in shares}) < len(shares):
            return _REPEATED_FUND()
        total = sum(share.millionths for share in shares)
        return _SHORT_SHARES(total=total / WHOLE) if total < WHOLE else None


PROJECT_FIELDS = tuple(each.name for each in fields(Project))
_values_of = attrgetter(*PROJECT_FIELDS)
RULE_FIELDS = rule_fields_of(Project)


def _same_default(like: Field[Any]) -> Any:
    return field(default=like.default, default_factory=like.default_factory)


_Thawed = make_dataclass(
    "_Thawed",
    [(each.name, each.type, _same_default(each)) for each in fields(Project)],
    slots=True,
    eq=False,
    repr=False,
)
"""The same slots, but open to assignment. Filling those of a frozen class takes five times as long."""


def project_of(values: Mapping[str, Any]) -> Project:
    """`Project(**values)`, for those who make a great many."""
    project = _frozen(_Thawed(**values))
    project.__post_init__()
    return project


def _frozen(thawed: Any) -> Project:
    thawed.__class__ = Project
    return cast(Project, thawed)
