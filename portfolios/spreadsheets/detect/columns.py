"""Deciding what each column holds."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Row, fold, text_of
from portfolios.spreadsheets.detect.exact_headers import map_exact_headers, propose_like_headers
from portfolios.spreadsheets.detect.guesses import Candidate, candidates, known_column, likely
from portfolios.spreadsheets.detect.identity.ids import join_id_columns, repeated_id
from portfolios.spreadsheets.detect.identity.keys import surest_key
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.money.costs import choose_costs
from portfolios.spreadsheets.detect.scoring.criteria import keep_criteria_columns
from portfolios.spreadsheets.detect.series import find_series
from portfolios.spreadsheets.detect.years.long_table import find_row_periods
from portfolios.spreadsheets.errors import Choice, FileFault, Question
from portfolios.spreadsheets.options import ReadOptions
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
_UNUSED_DATES = Template(
    "columns.unused_dates", "No project is scheduled. To use the dates in {headers:list}, choose a column as the Start."
)
_NO_DURATION = Template(
    "columns.no_duration", "Each project has one cost and no duration. Say over how many months to spread it."
)
_STRAY_CELLS = Template("columns.stray_cells", "Cells under no header were ignored: {cells:list}.")
_MONTHS = Template("columns.months", "{months:count month}")

_USUAL_DURATIONS = (12, 24, 36)
_REPEAT_FIELDS = ("period", "fund", "reported")
_GUESSED = ("number", "classification", "description", "area")


def map_columns(layout: Layout, rows: list[Row], options: ReadOptions) -> list[FileFault]:
    """Decide what each column holds. Returns what only the user can settle."""
    join_id_columns(layout, rows, options.columns.get("number", ""))
    questions = [*_as_asked(layout, options), *_by_name(layout, options)]
    map_exact_headers(layout, rows, options.columns)
    if options.proposes:
        propose_like_headers(layout, rows, options.columns)
    layout.adds_repeats = options.add_repeats or not layout.columns.keys().isdisjoint(_REPEAT_FIELDS)
    asked_for = {layout.columns[name] for name in options.columns if name in layout.columns}
    layout.series = [] if layout.is_long else find_series(layout.header, asked_for)
    in_series = {column for series in layout.series for column in series.periods}
    layout.columns = {name: at for name, at in layout.columns.items() if name in options.columns or at not in in_series}
    pool = candidates({at: name for at, name in layout.header.names.items() if at not in in_series}, rows)

    def free(name: str) -> list[Candidate]:
        # A requested start may be the only start that the file has.
        taken = {at for field, at in layout.columns.items() if (field, name) != ("requested_start", "start")}
        return [each for each in pool if each.column not in taken]

    def guesses(name: str) -> list[Candidate]:
        return likely(name, free(name))

    is_id_open = "number" not in layout.columns and "number" not in options.columns
    for name in _GUESSED:
        is_settled = name in layout.columns or name in options.columns or (name == "area" and layout.stacked)
        if not is_settled and (found := guesses(name)):
            layout.columns[name] = found[0].column
    if layout.adds_repeats and is_id_open:
        ids = (repeated_id(layout, rows), layout.columns.get("number"), layout.columns.get("description"))
        layout.columns |= next(({"number": surest_key(layout, rows, at)} for at in ids if at is not None), {})
    if question := choose_costs(layout, rows, free("cost"), options):
        questions.append(question)
    elif layout.is_long:
        questions += find_row_periods(layout, rows)
    elif "cost" in layout.columns:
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
            cause = _RIVAL_COLUMNS(headers=headers, field=BY_FIELD[name].header.lower())
            choices = tuple(Choice(header.names[at], {"columns": {name: header.names[at]}}) for at in best)
            yield Question(cause, option="columns", choices=choices)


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
        choices = tuple(Choice(_MONTHS(months=each), {"duration": each}) for each in _USUAL_DURATIONS)
        yield Question(_NO_DURATION(), option="duration", choices=choices)


def _keep_the_rest(layout: Layout, rows: list[Row]) -> None:
    names = layout.header.names
    used = {*layout.columns.values(), *(layout.costs.periods if layout.costs else ())}
    if layout.columns.keys() >= {"start", "selected"}:  # elsewhere, a Reason is the user's own
        used |= {at for at, name in names.items() if is_computed(name)}
    others = set[int]().union(*(row.cells for row in rows)) - used
    filled = Counter(chain.from_iterable(others.intersection(row.cells) for row in rows if others))
    unheaded = [at for at in filled if at not in names and filled[at] > max(1, len(rows) // 10)]
    for at in sorted([*(filled.keys() & names.keys()), *unheaded]):
        name = kept_name(names.get(at, ""), at)
        layout.kept[at] = f"{name} ({at + 1})" if name in layout.kept.values() else name
    if strays := filled.keys() - layout.kept.keys():
        cells = [row.address(at) for row in rows for at in strays & row.cells.keys()]
        layout.notes.append(_STRAY_CELLS(cells=cells))
