"""Choosing the columns that hold the costs: by the evidence where there is some, and else by asking."""

from collections.abc import Iterable, Iterator, Sequence

from optimizer.messages import Template, Text
from portfolios.spreadsheets.cells import Row, fold, shortened, word_set
from portfolios.spreadsheets.detect.guesses import PAST_WORDS, TOTAL_WORDS, Candidate, candidates, likely, wholeness
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.money.sums import accumulates, covers, parts_of
from portfolios.spreadsheets.detect.series import Series, plain_choice
from portfolios.spreadsheets.detect.totals import says_total, sum_of
from portfolios.spreadsheets.errors import Choice, FileFault, Question
from portfolios.spreadsheets.options import SINGLE_COST, ReadOptions
from portfolios.spreadsheets.wording import quoted

_NO_SUCH_SERIES = Template(
    "columns.no_such_series", "“{name}” is not one of the file's series of periods: {series:list}."
)
_NO_SERIES = Template("columns.no_series", "“{name}” is not one of the file's series of periods: it has none.")
_WHICH_SERIES = Template(
    "columns.which_series",
    "The costs could be in the columns {series:list}. Choose which.",
    one="The costs could be in the columns {series:list}, or in a single cost column. Choose which.",
)
_COST_GUESSED = Template("columns.cost_guessed", "The cost was read from “{header}”, not from {others:list}.")
_NO_COSTS = Template(
    "columns.no_costs", "No costs were found under row {row}: it needs months, years or a cost column."
)
_COST_IS_SUM = Template("columns.cost_is_sum", "The cost was read from “{header}”, which is the sum of {parts:list}.")
_WHICH_COST = Template("columns.which_cost", "{headers:list} could each be the cost. Choose one.")
_WHICH_COST_OR_SUM = Template(
    "columns.which_cost_or_sum",
    "{headers:list} could each be the cost. In most rows, “{header}” is the sum of {parts:list}. Choose one.",
)

_MOST_ROWS = 0.5
_VALUE_WORDS = word_set("value eligible valeur valore wert")
_MOST_CHOICES = 10


def choose_costs(layout: Layout, rows: list[Row], free: list[Candidate], options: ReadOptions) -> FileFault | None:
    """Set the series or the column. `free` are the columns that hold no other field."""
    amounts = [each for each in free if each.may_be_money]
    guesses = [] if "cost" in options.columns else _guesses(amounts)
    if (money := _without_shares(layout, rows)) or guesses or "cost" in layout.columns:
        layout.series = money
    if not layout.is_long and (question := _choose_series(layout, rows, guesses, options)):
        return question
    if layout.costs:
        layout.stated_duration = layout.columns.get("duration")
        for name in ("cost", "duration", "finish"):
            layout.columns.pop(name, None)
        return None
    if "cost" in layout.columns:
        (named,) = _columns(layout, rows, [layout.columns["cost"]])
        wholes = [each for each in guesses if named in parts_of(each, [named, *amounts])]
        return _which_cost([*wholes, named], rows) if wholes else None
    if not guesses:
        offered = _cost_choices(sorted(amounts, key=lambda each: -sum(each.amounts)), rows)
        return Question(_NO_COSTS(row=layout.header.row.number), option="cost", choices=offered)
    if not (evident := _evident(guesses, amounts)):
        return _which_cost(guesses, rows)
    cost, note = evident
    layout.columns["cost"] = cost.column
    layout.notes += filter(None, [note])
    return None


def _without_shares(layout: Layout, rows: list[Row]) -> list[Series]:
    """The layout's series, less those that give percentages."""
    return [
        series
        for series in layout.series
        if not any(each.is_shares for each in _columns(layout, rows[:200], list(series.periods)[:3]))
    ]


def _columns(layout: Layout, rows: list[Row], columns: Iterable[int]) -> list[Candidate]:
    return candidates({at: layout.header.names[at] for at in columns}, rows)


def _guesses(amounts: list[Candidate]) -> list[Candidate]:
    """A bare `Total` may count votes, so beside a column that is called a cost it has to include that."""
    called = likely("cost", amounts)
    totals = [each for each in amounts if each.words & TOTAL_WORDS and not each.words & PAST_WORDS]
    totals = [each for each in totals if each not in called]
    if called:
        totals = [
            each
            for each in totals
            if any(part in called for part in parts_of(each, amounts))
            or (each.words & _VALUE_WORDS and covers(each, called[0]))
        ]
    else:
        totals = [each for each in totals if each.words <= TOTAL_WORDS]
    return [*totals, *called]


def _evident(guesses: list[Candidate], amounts: list[Candidate]) -> tuple[Candidate, Text | None] | None:
    """The whole cost and what to say of it, if the figures leave no doubt."""
    if len(guesses) == 1:
        return guesses[0], None
    for whole in guesses:
        parts = parts_of(whole, amounts)
        if any(part.words & PAST_WORDS for part in parts):
            return None  # whether money that is already spent belongs to the plan is for the planner to say
        if parts and all(each is whole or each in parts for each in guesses):
            return whole, _COST_IS_SUM(header=whole.name, parts=quoted(each.name for each in parts))
    summed = [each for each in guesses if any(accumulates(other, each) for other in amounts if other is not each)]
    best = summed[0] if len(summed) == 1 else guesses[0]
    others = [each for each in guesses if each is not best]
    if summed == [best] or all(_is_lesser(each, best) for each in others):
        return best, _COST_GUESSED(header=best.name, others=quoted(each.name for each in others))
    return None


def _is_lesser(other: Candidate, best: Candidate) -> bool:
    return other.amounts == best.amounts or (wholeness(other) < wholeness(best) and covers(best, other))


def _which_cost(guesses: list[Candidate], rows: list[Row]) -> Question:
    headers = quoted(each.name for each in guesses)
    cause = _WHICH_COST(headers=headers)
    for whole in guesses:
        if parts := parts_of(whole, guesses, _MOST_ROWS):
            named = quoted(each.name for each in parts)
            cause = _WHICH_COST_OR_SUM(headers=headers, header=shortened(whole.name), parts=named)
            guesses = [whole, *(each for each in guesses if each is not whole)]
            break
    return Question(cause, option="cost", choices=_cost_choices(guesses, rows))


def _cost_choices(columns: Sequence[Candidate], rows: list[Row]) -> tuple[Choice, ...]:
    items = [row for row in rows if not says_total(row)]
    return tuple(
        Choice(shortened(each.name), {"columns": {"cost": each.name}}, sum_of([each], items))
        for each in columns[:_MOST_CHOICES]
    )


def _choose_series(layout: Layout, rows: list[Row], guesses: list[Candidate], options: ReadOptions) -> FileFault | None:
    """Set the series that holds the costs, if one does."""
    series, names = layout.series, quoted(each.name for each in layout.series)
    if options.periods == SINGLE_COST:
        return None
    if options.periods:
        layout.costs = _series_called(options.periods, series)
        if not layout.costs:
            cause = _NO_SUCH_SERIES(name=options.periods, series=names) if series else _NO_SERIES(name=options.periods)
            return FileFault(cause, option="periods")
    elif series and not options.columns.get("cost"):
        single = [*_columns(layout, rows, [layout.columns["cost"]] if "cost" in layout.columns else []), *guesses]
        is_all_there_is = len(series) == 1 and all(each.words <= TOTAL_WORDS for each in single)
        layout.costs = series[0] if is_all_there_is else plain_choice(series)
        if not layout.costs:
            choices = (*_series_choices(layout, rows), *_cost_choices(single, rows))
            return Question(_WHICH_SERIES(series=names, count=len(series)), option="periods", choices=choices)
    return None


def _series_choices(layout: Layout, rows: list[Row]) -> Iterator[Choice]:
    items = [row for row in rows if not says_total(row)]
    for series in layout.series[:_MOST_CHOICES]:
        is_simple = len({period.months for period in series.periods.values()}) == 1  # else years repeat their months
        cents = sum_of(_columns(layout, rows, series.periods), items) if is_simple else None
        yield Choice(shortened(series.name), {"periods": series.name}, cents)


def _series_called(name: str, series: list[Series]) -> Series | None:
    """Part of its name will do, if no other has that part."""
    exact = [each for each in series if fold(each.name) == fold(name)]
    found = exact or [each for each in series if fold(name) in fold(each.name)]
    return found[0] if len(found) == 1 else None
