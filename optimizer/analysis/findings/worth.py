"""A value as a reader can use it: in its score's own words, and beside what it has to beat."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from optimizer.analysis.assumptions.baseline import judged_like
from optimizer.evaluation import evaluate, unlimited
from optimizer.messages import Message, Template, Text, words
from optimizer.model import Problem, Project, tidy

AS_GOOD = 0.0005
"""Values within this share of each other are called the same."""

DECIMALS_MATTER_BELOW = 10_000

INITIAL_PLAN = Template("worth.initial_plan", "the initial plan")


class _Terms(NamedTuple):
    score: Template
    curve: Template
    left_out: Template
    explanation: Template
    is_share: bool = False
    """Whether the raw value means nothing to a reader."""


_TERMS = {
    "risk": _Terms(
        Template("worth.risk", "Risk"),
        Template("worth.risk_curve", "Risk under control"),
        Template("worth.risk_left_out", "Largest risks left out"),
        Template(
            "worth.risk_explained",
            "Value adds up the risk under control in every month, so controlling more risk, or sooner, raises it.",
        ),
    ),
    "priority": _Terms(
        Template("worth.priority", "Priority"),
        Template("worth.priority_curve", "Priority work done"),
        Template("worth.priority_left_out", "Highest priorities left out"),
        Template(
            "worth.priority_explained",
            "Value weighs the money spent by its project's priority, so funding more urgent work, or sooner, raises "
            "it. It is shown as a share of what unlimited budgets would give.",
        ),
        is_share=True,
    ),
    "npv": _Terms(
        Template("worth.npv", "Net present value"),
        Template("worth.npv_curve", "Present value gained"),
        Template("worth.npv_left_out", "Largest present values left out"),
        Template(
            "worth.npv_explained",
            "Value adds up the net present values of the projects that are done, each discounted from its start.",
        ),
    ),
}
_RANK = Template("worth.rank", "Rank")
_VALUE = Template("worth.value", "Value")
_AT_THE_END = Template("worth.at_the_end", "{curve} at the end")
_AS_SHARE = Template("worth.as_share", "{name}, % of unlimited")

_IS = Template("worth.is", "The value is {value}.")
_OF_UNLIMITED = Template("worth.of_unlimited", "{share} of what unlimited budgets would give")
_ABOVE = Template("worth.above", "That is {change} more than {source}, at {value}.")
_BELOW = Template("worth.below", "That is {change} less than {source}, at {value}.")
_LEVEL = Template("worth.level", "That is about the same as {source}, at {value}.")
_POINTS = Template("worth.points", "{points} points")
_SOURCE_HAS = Template("worth.source_has", "The value of {source} is {value}.")
_LISTS = {
    "ranked": Template("worth.ranked", "Going down the list by score"),
    "ratio": Template("worth.ratio", "Going down the list by value for money"),
}
_BOTH_LISTS = Template("worth.both_lists", "Going down the list, by score or by value for money,")
_LIST_WORSE = Template("worth.list_worse", "{way} gives {value}, which is {change} less.")
_LIST_AS_GOOD = Template("worth.list_as_good", "{way} does as well as this plan.")
_LIST_BETTER = Template("worth.list_better", "{way} does better: {value}, which is {change} more.")
_FOR_CALM = Template("worth.for_calm", "This plan gives that up to change fewer projects.")
_LIST_CHANGES = Template(
    "worth.list_changes", "But that would change {theirs:count project}, where this plan changes {own:whole}."
)


@dataclass(frozen=True, eq=False)
class Worth:
    """How the scores, values and curves of a problem are named and shown. No other code needs to know its score."""

    problem: Problem

    @property
    def is_share(self) -> bool:
        """Whether values and curves are shown in percent of what unlimited budgets would give."""
        return self._terms.is_share

    @property
    def score_name(self) -> Message:
        """Of the field `risk`."""
        return self._terms.score()

    @property
    def listed_name(self) -> Message:
        """Of what `listed` gives."""
        return _RANK() if self._has_ranks else self.score_name

    @property
    def value_name(self) -> Message:
        return self._with_unit(_VALUE())

    @property
    def curve_name(self) -> Message:
        return self._with_unit(self._terms.curve())

    @property
    def curve_end_name(self) -> Message:
        return self._with_unit(_AT_THE_END(curve=self._terms.curve()))

    @property
    def left_out_name(self) -> Message:
        return self._terms.left_out()

    @property
    def explanation(self) -> Message:
        return self._terms.explanation()

    def listed(self, project: Project) -> float | None:
        """Its score as the planner gave it: ranks are turned back, with None for the unranked."""
        if not self._has_ranks:
            return float(project.risk)
        return tidy(self._highest_score + 1 - project.risk) if project.risk else None

    def figure(self, value: float) -> float:
        """A value, or a difference of two, for a table or an axis."""
        return _percent_of(unlimited(self.problem).value, value) if self.is_share else value

    def text(self, value: float) -> str:
        """`1,499.58`, `14,996` or `94.3%`."""
        if self.is_share:
            return f"{words.figure(self.figure(value), '.1f')}%"
        return words.figure(value, ",.2f" if abs(value) < DECIMALS_MATTER_BELOW else ",.0f")

    def curve(self, gains: Sequence[float]) -> list[float]:
        """`monthly_risk` or `cumulative_risk` for a chart. As a share, unlimited budgets end the horizon at 100."""
        if not self.is_share:
            return list(gains)
        whole = unlimited(self.problem).cumulative_risk[-1]
        return [_percent_of(whole, gain) for gain in gains]

    def verdict(
        self,
        value: float,
        *,
        source: Problem | None = None,
        source_name: Text | None = None,
        baselines: Mapping[str, float] | None = None,
        method: str = "best",
        is_calm: bool = False,
        changed: tuple[int, int] | None = None,
    ) -> list[Message]:
        """The value, then how it stands to the source plan, and to the simple lists other than its own `method`.

        `changed` counts the projects that this plan changes, and that the better of the lists would.
        """
        shown = self.text(value)
        sentences = [_IS(value=_OF_UNLIMITED(share=shown) if self.is_share else shown)]
        if source:
            before = evaluate(judged_like(self.problem, source)).value
            sentences.append(self._against_source(value, before, source_name or INITIAL_PLAN()))
        lists = {name: theirs for name, theirs in (baselines or {}).items() if name != method}
        sentences += self._against_lists(value, lists)
        if is_calm and any(self._side(theirs, value) > 0 for theirs in lists.values()):
            own, theirs = changed or (0, 0)
            sentences.append(_LIST_CHANGES(own=own, theirs=theirs) if theirs > own else _FOR_CALM())
        return sentences

    def _against_source(self, value: float, before: float, name: Text) -> Message:
        if before <= 0:
            return _SOURCE_HAS(source=name, value=self.text(before))
        if not (side := self._side(value, before)):
            return _LEVEL(source=name, value=self.text(before))
        return (_ABOVE if side > 0 else _BELOW)(
            change=self._change(value, before), source=name, value=self.text(before)
        )

    def _against_lists(self, value: float, lists: Mapping[str, float]) -> Iterator[Message]:
        if value <= 0:
            return
        ways = [(_LISTS[name](), theirs) for name, theirs in lists.items()]
        ways.sort(key=lambda way: way[1])  # the better one last, for what may be said of it next
        if len(ways) > 1 and len({(self._side(theirs, value), self._change(theirs, value)) for _, theirs in ways}) == 1:
            ways = [(_BOTH_LISTS(), max(lists.values()))]
        for way, theirs in ways:
            if side := self._side(theirs, value):
                template = _LIST_BETTER if side > 0 else _LIST_WORSE
                yield template(way=way, value=self.text(theirs), change=self._change(theirs, value))
            else:
                yield _LIST_AS_GOOD(way=way)

    def _side(self, value: float, other: float) -> int:
        """1 if it is better than `other`, -1 if worse, and 0 if as good."""
        if abs(value - other) <= AS_GOOD * abs(other) or (self.is_share and self.text(value) == self.text(other)):
            return 0
        return 1 if value > other else -1

    def _change(self, value: float, other: float) -> Text:
        """Two shares differ by points, and by as many as a reader gets from the figures shown."""
        if not self.is_share:
            return words.percent(round(abs(value / other - 1), 3))
        points = abs(round(self.figure(value), 1) - round(self.figure(other), 1))
        return _POINTS(points=words.figure(points, ".1f"))

    def _with_unit(self, name: Message) -> Message:
        return _AS_SHARE(name=name) if self.is_share else name

    @property
    def _terms(self) -> _Terms:
        return _TERMS[self.problem.score]

    @property
    def _has_ranks(self) -> bool:
        return self.problem.from_ranks and not self.problem.criteria

    @cached_property
    def _highest_score(self) -> float:
        return float(self.problem.risks.max(initial=0))


def _percent_of(whole: float, part: float) -> float:
    return tidy(100 * part / whole) if whole > 0 else 0.0
