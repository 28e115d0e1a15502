"""One candidate project: frozen, and checked on construction."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self, get_args

from optimizer.model.errors import Fault, ProblemError

MAX_YEARS = 30
MAX_MONTHS = 12 * MAX_YEARS
MAX_START = 2 * MAX_MONTHS
MAX_AMOUNT = 10**13
MAX_CENTS = 100 * MAX_AMOUNT

Override = Literal["", "pinned", "in", "out"]
OVERRIDES: tuple[Override, ...] = get_args(Override)


@dataclass(frozen=True, slots=True)
class Dependency:
    """Wait for project `number` to finish, and `months` more (fewer, if negative)."""

    number: str
    months: int = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class Project:
    """Months count from 1, January of the plan's first year. Money is in whole cents."""

    number: str
    classification: str = "CAPEX"
    area: str = ""
    description: str = ""
    risk: float = 0.0
    costs: tuple[int, ...] = ()
    """Cents per month, from the first month with a cost to the last."""
    start: int | None = None
    """Where the costs sit. A project that is not `selected` keeps its date."""
    selected: bool = True
    mandatory: bool = False
    lead_time: int = 0
    depends_on: tuple[Dependency, ...] = ()
    override: Override = ""
    deadline: int | None = None
    exclusive_group: str = ""
    together_group: str = ""
    synergy_group: str = ""
    synergy_risk: float = 0.0
    resources: tuple[str, ...] = ()
    blocked_months: tuple[int, ...] = ()
    """Calendar months, 1 for January."""
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The user's other columns, carried along untouched."""

    def __post_init__(self) -> None:
        faults = [Fault(f"Project {self.number}: {text}.", name, (self.number,)) for name, text in self._faults()]
        if faults:
            raise ProblemError(*faults)

    @property
    def duration(self) -> int:
        return len(self.costs) or 1

    @property
    def total_cost(self) -> int:
        return sum(self.costs)

    def start_within(self, months: int) -> int | None:
        """Its start in a horizon of `months`, or None if it counts as left out."""
        start = (self.start or 1) if self.mandatory else self.start if self.selected else None
        return start if start is not None and start <= months else None

    def moved_to(self, start: int | None) -> Self:
        return replace(self, selected=False) if start is None else replace(self, start=start, selected=True)

    def _faults(self) -> Iterator[tuple[str, str]]:
        if not self.number.strip():
            yield "number", "the number is blank"
        if not self.classification.strip():
            yield "classification", "the classification is blank"
        if not 0 <= self.risk < MAX_AMOUNT:
            yield "risk", f"the risk must be a number from 0 to under 10¹³, not {self.risk}"
        if self.costs:
            if not (self.costs[0] and self.costs[-1]):
                yield "costs", "the costs must begin and end with a month that has a cost"
            if len(self.costs) > MAX_MONTHS:
                yield "costs", f"it lasts {len(self.costs)} months, and the limit is {MAX_YEARS} years"
            if not isinstance(self.total_cost, int):
                yield "costs", "the costs must be whole cents"
            elif max(self.costs) >= MAX_CENTS or min(self.costs) <= -MAX_CENTS:
                yield "costs", "amounts must be under 10¹³"
        if self.start is not None and self.start < 1:
            yield "start", "it would start before the plan's first month"
        if self.start is not None and self.start > MAX_START:
            yield "start", f"it would start more than {MAX_START // 12} years after the plan's first month"
        if not 0 <= self.lead_time <= MAX_START:
            yield "lead_time", f"the lead time must be from 0 to {MAX_START} months"
        if self.depends_on and any(abs(link.months) > MAX_START for link in self.depends_on):
            yield "depends_on", f"dependency months must be from -{MAX_START} to {MAX_START}"
        if self.override not in OVERRIDES:
            yield "override", f"the override must be pinned, in or out, not {self.override!r}"
        if self.override == "pinned" and self.start is None and not self.mandatory:
            yield "override", "it is pinned but has no start; give it one, or force it in instead"
        if self.deadline is not None and abs(self.deadline) > MAX_START + MAX_MONTHS:
            yield "deadline", "the deadline is too far from the plan's first month"
        if not 0 <= self.synergy_risk < MAX_AMOUNT:
            yield "synergy_risk", f"the synergy risk must be a number from 0 to under 10¹³, not {self.synergy_risk}"
        if self.synergy_risk and not self.synergy_group:
            yield "synergy_group", "a synergy risk needs a synergy group"
        if self.blocked_months and not all(1 <= month <= 12 for month in self.blocked_months):
            yield "blocked_months", "blocked months are calendar months, from 1 to 12"
