"""Where things are in a file: the sheet, the header, and what each column holds."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from optimizer.messages import words
from portfolios.spreadsheets.cells import Cell, Row, fold, shortened, text_of
from portfolios.spreadsheets.detect.headers import Header, find_header, header_at, is_computed, kept_name
from portfolios.spreadsheets.detect.mapping import Candidate, candidates, known_column, likely
from portfolios.spreadsheets.detect.series import Series, find_series, plain_choice
from portfolios.spreadsheets.errors import FileFault, refusal
from portfolios.spreadsheets.formats.sheet import Sheet
from portfolios.spreadsheets.options import SINGLE_COST, ReadOptions
from portfolios.spreadsheets.schema.columns import BY_FIELD, BY_HEADER

_PLAUSIBLE_SCORE = 3
_GUESSED = ("number", "classification", "description", "area")


def quoted(names: list[str]) -> str:
    return words.listing(f"“{shortened(name, 40)}”" for name in names)


@dataclass
class Layout:
    """Filled in as the file is understood, so that a failure can still show how far it got."""

    sheets: list[str]
    sheet: str = ""
    header: Header = field(default_factory=lambda: Header(Row(0, {}), {}))
    columns: dict[str, int] = field(default_factory=dict)
    series: list[Series] = field(default_factory=list)
    costs: Series | None = None
    """None where one column holds the whole cost."""
    kept: dict[int, str] = field(default_factory=dict)
    scores: list[str] = field(default_factory=list)
    """Headers that could stand in for a missing risk column."""
    sample: list[Row] = field(default_factory=list)
    decimal: str = ""
    notes: list[str] = field(default_factory=list)
    titles: list[Row] = field(default_factory=list)
    """The rows above the header."""

    @property
    def money(self) -> list[int]:
        """The columns that hold the costs."""
        return list(self.costs.periods) if self.costs else [self.columns["cost"]]

    def fault(self, cause: str, row: Row, column: int | None = None, option: str = "") -> FileFault:
        cell: Cell | None = None if column is None else row.cells.get(column)
        header = "" if column is None else self.header.names.get(column, "")
        return FileFault(cause, self.sheet, row.number, column, header, text_of(cell)[:200], option)


def choose_sheet(sheets: list[Sheet], layout: Layout, options: ReadOptions) -> Sheet:
    """The sheet that was asked for, or else the one with the best header."""
    if options.sheet and (len(sheets) > 1 or sheets[0].name):
        named = sorted(sheets, key=lambda sheet: sheet.name != options.sheet)
        if not (named := [sheet for sheet in named if fold(sheet.name) == fold(options.sheet)]):
            raise refusal(f"There is no sheet called “{options.sheet}”, only {quoted(layout.sheets)}.", "sheet")
        return named[0]
    headers = {sheet: header for sheet in sheets if (header := find_header(sheet.head))}
    if not headers:
        raise refusal("The file is empty.")
    filled = {sheet: header.score for sheet, header in headers.items() if header.row is not sheet.head[-1]}
    visible = {sheet: score for sheet, score in filled.items() if not sheet.hidden and score > _PLAUSIBLE_SCORE}
    best = max(visible or filled or headers, key=lambda sheet: headers[sheet].score)
    if rivals := [s.name for s, score in filled.items() if s is not best and score >= 0.9 * headers[best].score > 0]:
        layout.notes.append(f"Only the sheet “{best.name}” was read; {quoted(rivals)} may hold projects too.")
    return best


def choose_header(sheet: Sheet, options: ReadOptions) -> Header:
    if options.header_row is None:
        if header := find_header(sheet.head):
            return header
        raise refusal(f"The sheet “{sheet.name}” is empty.", "sheet")
    rows = sheet.around(options.header_row)
    if not rows or rows[-1].number != options.header_row:
        raise refusal(f"Row {options.header_row} is empty, so it cannot be the header.", "header_row")
    return header_at(rows[-1], rows[0] if len(rows) > 1 else None)


def map_columns(layout: Layout, rows: list[Row], options: ReadOptions) -> list[FileFault]:
    """Decide what each column holds. Returns what only the user can settle."""
    questions = [*_as_asked(layout, options), *_by_name(layout, options)]
    layout.series = find_series(
        layout.header, {layout.columns[name] for name in options.columns if name in layout.columns}
    )
    in_series = {column for series in layout.series for column in series.periods}
    layout.columns = {name: at for name, at in layout.columns.items() if name in options.columns or at not in in_series}
    pool = candidates({at: name for at, name in layout.header.names.items() if at not in in_series}, rows)

    def guesses(name: str) -> list[Candidate]:
        return likely(name, [each for each in pool if each.column not in layout.columns.values()])

    for name in _GUESSED:
        if name not in layout.columns and name not in options.columns and (found := guesses(name)):
            layout.columns[name] = found[0].column
    questions += _choose_costs(layout, options, [] if "cost" in options.columns else guesses("cost"))
    if "cost" in layout.columns and not any(question.option == "periods" for question in questions):
        questions += _choose_dates(layout, options, guesses("start"), guesses("finish"))
    layout.scores = [each.name for each in guesses("risk")]
    if options.equal_risk:
        layout.columns.pop("risk", None)
    elif "risk" not in layout.columns and not any(question.option == "columns" for question in questions):
        hint = f", such as {quoted(layout.scores[:3])}" if layout.scores else ""
        cause = f"No column gives the risk. Choose a column of scores{hint}, or count every project as 1."
        questions.append(FileFault(cause, option="risk"))
    _keep_the_rest(layout, rows)
    return questions


def _as_asked(layout: Layout, options: ReadOptions) -> Iterator[FileFault]:
    names = layout.header.names
    for name, header in options.columns.items():
        exact = [at for at in names if names[at] == header]
        if name not in BY_FIELD:
            yield FileFault(
                f"There is no field called “{name}”. The fields are {', '.join(BY_FIELD)}.", option="columns"
            )
        elif not header:
            continue
        elif found := exact or [at for at in names if fold(names[at]) == fold(header)]:
            layout.columns[name] = found[0]
        else:
            headers = words.listing((f"“{shortened(each, 40)}”" for each in names.values()), most=40)
            yield FileFault(
                f"No column is headed “{header}”. Row {layout.header.row.number} has {headers}.", option="columns"
            )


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
            yield FileFault(
                f"{headers} could each be the {BY_FIELD[name].header.lower()}. Choose one.", option="columns"
            )


def _choose_costs(layout: Layout, options: ReadOptions, guesses: list[Candidate]) -> Iterator[FileFault]:
    series, names = layout.series, quoted([each.name for each in layout.series])
    has_cost = "cost" in layout.columns or bool(guesses)
    if options.periods and options.periods != SINGLE_COST:
        wanted = fold(options.periods)
        found = [each for each in series if fold(each.name) == wanted] or [s for s in series if wanted in fold(s.name)]
        if len(found) != 1:
            yield FileFault(
                f"“{options.periods}” is not one of the file's series of periods: {names or 'it has none'}.",
                option="periods",
            )
            return
        layout.costs = found[0]
    elif series and options.periods != SINGLE_COST and not options.columns.get("cost"):
        layout.costs = plain_choice(series) or (series[0] if len(series) == 1 and not has_cost else None)
        if not layout.costs:
            single = "" if len(series) > 1 else ", or in a single cost column"
            yield FileFault(f"The costs could be in the columns {names}{single}. Choose which.", option="periods")
            return
    if layout.costs:
        for name in ("cost", "duration", "finish"):
            layout.columns.pop(name, None)
        return
    if "cost" not in layout.columns and guesses:
        layout.columns["cost"] = guesses[0].column
        if others := [each.name for each in guesses[1:]]:
            layout.notes.append(f"The cost was read from “{guesses[0].name}”, not from {quoted(others)}.")
    if "cost" not in layout.columns:
        cause = f"No costs were found under row {layout.header.row.number}: it needs months, years or a cost column."
        yield FileFault(cause, option="cost")


def _choose_dates(
    layout: Layout, options: ReadOptions, starts: list[Candidate], finishes: list[Candidate]
) -> Iterator[FileFault]:
    """Beside a single cost, dates are the schedule. Beside periods they would only move the costs."""
    columns = layout.columns
    if "start" not in columns and "start" not in options.columns and starts:
        if len(starts) == 1 and (len(finishes) == 1 or starts[0].is_plain_start):
            columns["start"] = starts[0].column
        else:
            names = quoted([each.name for each in starts])
            layout.notes.append(f"No project is scheduled. To use the dates in {names}, choose a column as the Start.")
    if "start" in columns and "finish" not in options.columns and len(finishes) == 1 and not layout.header.is_export:
        columns["finish"] = finishes[0].column
    if "duration" not in columns and not columns.keys() >= {"start", "finish"} and options.duration is None:
        yield FileFault(
            "Each project has one cost and no duration. Say over how many months to spread it.", option="duration"
        )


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
        cells = [layout.fault("", row, at).cell for row in rows for at in strays & row.cells.keys()]
        layout.notes.append(f"Cells under no header were ignored: {words.listing(cells)}.")
