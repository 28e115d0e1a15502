"""Deciding what each column holds."""

from collections import Counter
from collections.abc import Iterator

from optimizer.messages import Message, Template
from portfolios.spreadsheets.cells import Row, fold, text_of
from portfolios.spreadsheets.detect.criteria import keep_criteria_columns
from portfolios.spreadsheets.detect.exact_headers import map_exact_headers
from portfolios.spreadsheets.detect.guesses import Candidate, candidates, known_column, likely
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.series import Series, find_series, plain_choice
from portfolios.spreadsheets.errors import FileFault
from portfolios.spreadsheets.options import SINGLE_COST, ReadOptions
from portfolios.spreadsheets.schema.columns import BY_FIELD, BY_HEADER, is_computed
from portfolios.spreadsheets.schema.kept_columns import kept_name
from portfolios.spreadsheets.wording import listing, quoted

_NO_RISK = Template(
    "columns.no_risk", "No column gives the risk. Choose a column of scores, or count every project as 1."
)
_NO_RISK_BUT_SCORES = Template(
    "columns.no_risk_but_scores",
    "No column gives the risk. Choose a column of scores, such as {scores:list}, or count every project as 1.",
)
_TWO_SCORES = Template("columns.two_scores", "Choose one score: a column of scores, a rank, criteria, or 1 for all.")
_NO_SUCH_FIELD = Template("columns.no_such_field", "There is no field called “{field}”. The fields are {fields}.")
_NO_SUCH_HEADER = Template("columns.no_such_header", "No column is headed “{header}”. Row {row} has {headers}.")
_RIVAL_COLUMNS = Template("columns.rival_columns", "{headers:list} could each be the {field}. Choose one.")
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
_UNUSED_DATES = Template(
    "columns.unused_dates", "No project is scheduled. To use the dates in {headers:list}, choose a column as the Start."
)
_NO_DURATION = Template(
    "columns.no_duration", "Each project has one cost and no duration. Say over how many months to spread it."
)
_STRAY_CELLS = Template("columns.stray_cells", "Cells under no header were ignored: {cells:list}.")

_GUESSED = ("number", "classification", "description", "area")


def map_columns(layout: Layout, rows: list[Row], options: ReadOptions) -> list[FileFault]:
    """Decide what each column holds. Returns what only the user can settle."""
    questions = [*_as_asked(layout, options), *_by_name(layout, options)]
    map_exact_headers(layout, rows, options.columns)
    asked_for = {layout.columns[name] for name in options.columns if name in layout.columns}
    layout.series = find_series(layout.header, asked_for)
    in_series = {column for series in layout.series for column in series.periods}
    layout.columns = {name: at for name, at in layout.columns.items() if name in options.columns or at not in in_series}
    pool = candidates({at: name for at, name in layout.header.names.items() if at not in in_series}, rows)

    def guesses(name: str) -> list[Candidate]:
        # A requested start may be the only start that the file has.
        taken = {at for field, at in layout.columns.items() if (field, name) != ("requested_start", "start")}
        return likely(name, [each for each in pool if each.column not in taken])

    for name in _GUESSED:
        if name not in layout.columns and name not in options.columns and (found := guesses(name)):
            layout.columns[name] = found[0].column
    questions += _choose_costs(layout, options, [] if "cost" in options.columns else guesses("cost"))
    if "cost" in layout.columns and not any(question.option == "periods" for question in questions):
        questions += _choose_dates(layout, options, guesses("start"), guesses("finish"))
    layout.scores = [each.name for each in guesses("risk")]
    if not any(question.option == "columns" for question in questions):
        questions += _choose_score(layout, options)
    _keep_the_rest(layout, rows)
    return [*questions, *keep_criteria_columns(layout, options.criteria)]


def _choose_score(layout: Layout, options: ReadOptions) -> Iterator[FileFault]:
    has_rank = "rank" in layout.columns
    if has_rank + bool(options.criteria) + bool(options.equal_risk or options.columns.get("risk")) > 1:
        yield FileFault(_TWO_SCORES())
    elif options.criteria and layout.header.is_export:
        return  # its column of scores is only what the criteria gave
    elif options.equal_risk or options.criteria or has_rank:
        layout.columns.pop("risk", None)
    elif "risk" not in layout.columns and not options.score_optional:
        cause = _NO_RISK_BUT_SCORES(scores=quoted(layout.scores[:3])) if layout.scores else _NO_RISK()
        yield FileFault(cause, option="risk")


def _as_asked(layout: Layout, options: ReadOptions) -> Iterator[FileFault]:
    names = layout.header.names
    for name, header in options.columns.items():
        if name not in BY_FIELD:
            yield FileFault(_NO_SUCH_FIELD(field=name, fields=", ".join(BY_FIELD)), option="columns")
        elif not header:
            continue
        elif (at := layout.header.column_called(header)) is not None:
            layout.columns[name] = at
        else:
            headers = listing(quoted(names.values()), most=40)
            cause = _NO_SUCH_HEADER(header=header, row=layout.header.row.number, headers=headers)
            yield FileFault(cause, option="columns")


def _by_name(layout: Layout, options: ReadOptions) -> Iterator[FileFault]:
    header = layout.header
    claims: dict[str, list[int]] = {}
    for at, cell in sorted(header.cells.items()):
        column = BY_HEADER.get(fold(text_of(cell))) if header.is_export else known_column(text_of(cell))
        if column and column.field not in (*options.columns, "finish") and at not in layout.columns.values():
            claims.setdefault(column.field, []).append(at)
    for name, found in claims.items():
        standard = [at for at in found if fold(text_of(header.cells[at])) == fold(BY_FIELD[name].header)]
        best = standard or found
        if len(best) == 1 or name in ("description", "area"):
            layout.columns[name] = best[0]
        elif name != "cost":
            headers = quoted([header.names[at] for at in best])
            yield FileFault(_RIVAL_COLUMNS(headers=headers, field=BY_FIELD[name].header.lower()), option="columns")


def _choose_costs(layout: Layout, options: ReadOptions, guesses: list[Candidate]) -> Iterator[FileFault]:
    if question := _choose_series(layout, options, has_cost="cost" in layout.columns or bool(guesses)):
        yield FileFault(question, option="periods")
    elif layout.costs:
        layout.stated_duration = layout.columns.get("duration")
        for name in ("cost", "duration", "finish"):
            layout.columns.pop(name, None)
    elif "cost" in layout.columns:
        return
    elif guesses:
        best, *others = guesses
        layout.columns["cost"] = best.column
        if others:
            layout.notes.append(_COST_GUESSED(header=best.name, others=quoted(each.name for each in others)))
    else:
        yield FileFault(_NO_COSTS(row=layout.header.row.number), option="cost")


def _choose_series(layout: Layout, options: ReadOptions, *, has_cost: bool) -> Message | None:
    """Set the series that holds the costs, if one does. Returns what only the user can settle."""
    series, names = layout.series, quoted(each.name for each in layout.series)
    if options.periods == SINGLE_COST:
        return None
    if options.periods:
        layout.costs = _series_called(options.periods, series)
        if not layout.costs:
            return _NO_SUCH_SERIES(name=options.periods, series=names) if series else _NO_SERIES(name=options.periods)
    elif series and not options.columns.get("cost"):
        is_all_there_is = len(series) == 1 and not has_cost
        layout.costs = series[0] if is_all_there_is else plain_choice(series)
        if not layout.costs:
            return _WHICH_SERIES(series=names, count=len(series))
    return None


def _series_called(name: str, series: list[Series]) -> Series | None:
    """Part of its name will do, if no other has that part."""
    exact = [each for each in series if fold(each.name) == fold(name)]
    found = exact or [each for each in series if fold(name) in fold(each.name)]
    return found[0] if len(found) == 1 else None


def _choose_dates(
    layout: Layout, options: ReadOptions, starts: list[Candidate], finishes: list[Candidate]
) -> Iterator[FileFault]:
    """Beside a single cost, dates are the schedule. Beside periods they would only move the costs."""
    columns = layout.columns
    if "start" not in columns and "start" not in options.columns and starts:
        if len(starts) == 1 and (len(finishes) == 1 or starts[0].is_plain_start):
            columns["start"] = starts[0].column
        else:
            layout.notes.append(_UNUSED_DATES(headers=quoted(each.name for each in starts)))
    if "start" in columns and "finish" not in options.columns and len(finishes) == 1 and not layout.header.is_export:
        columns["finish"] = finishes[0].column
    if "duration" not in columns and not columns.keys() >= {"start", "finish"} and options.duration is None:
        yield FileFault(_NO_DURATION(), option="duration")


def _keep_the_rest(layout: Layout, rows: list[Row]) -> None:
    names = layout.header.names
    used = {*layout.columns.values(), *(layout.costs.periods if layout.costs else ())}
    if layout.columns.keys() >= {"start", "selected"}:  # elsewhere, a Reason is the user's own
        used |= {at for at, name in names.items() if is_computed(name)}
    filled = Counter(at for row in rows for at in row.cells if at not in used)
    unheaded = [at for at in filled if at not in names and filled[at] > max(1, len(rows) // 10)]
    for at in sorted([*(filled.keys() & names.keys()), *unheaded]):
        name = kept_name(names.get(at, ""), at)
        layout.kept[at] = f"{name} ({at + 1})" if name in layout.kept.values() else name
    if strays := filled.keys() - layout.kept.keys():
        cells = [row.address(at) for row in rows for at in strays & row.cells.keys()]
        layout.notes.append(_STRAY_CELLS(cells=cells))
