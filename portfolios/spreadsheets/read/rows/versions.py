"""Noticing that a table holds the same money twice, such as proposed and adopted, and asking which counts."""

from collections import defaultdict

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Cell, Row, label_key, shortened, text_of, word_set, words_of
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.totals import row_cents, total_cents
from portfolios.spreadsheets.errors import Choice, Question
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.wording import quoted

_VERSIONS = Template(
    "repeats.versions",
    "The same projects stand under {labels:list} of “{header}”. If those are versions, adding them would count money "
    "twice. Which rows count?",
)
_ONLY = Template("repeats.only", "Only “{label}”")
_ALL = Template("repeats.all", "All of them, added up")

_ADOPTED = word_set("adopted approved final enacted revised amended current aprobado aprovado vote beschlossen")
_VERSION_LABELS = _ADOPTED | word_set(
    "proposed recommended requested request draft original initial actual actuals budget forecast plan propuesto "
    "entwurf"
)
_VERSION_HEADERS = word_set("version cycle scenario revision")
_MOST_VERSIONS = 6
_MANY = 0.2  # of the projects. Where rows do not add up anyway, fewer may share a name by chance


def versions_question(layout: Layout, projects: list[list[Row]], options: ReadOptions) -> Question | None:
    if layout.header.is_export or not layout.kept:
        return None
    rows = [row for group in projects for row in group]
    if not layout.adds_repeats:
        projects = _alike(layout, projects)
    if len(projects) == len(rows):
        return None
    answered = {layout.header.column_called(header) for header in options.only}
    for at in sorted(layout.kept.keys() & layout.header.names.keys() - answered):
        labels = {
            label_key(text_of(cell)): text_of(cell) for cell in {row.cells.get(at, "") for row in rows} if cell != ""
        }
        if 1 < len(labels) <= _MOST_VERSIONS and _are_versions(layout, projects, at, list(labels)):
            header = layout.header.names[at]
            keys = sorted(labels, key=lambda key: (_ADOPTED.isdisjoint(words_of(key)), key))
            choices = [
                Choice(
                    _ONLY(label=shortened(labels[key])),
                    {"only": {header: labels[key]}},
                    total_cents(layout, [row for row in rows if label_key(text_of(row.cells.get(at))) == key]),
                )
                for key in keys
            ]
            choices.append(Choice(_ALL(), {"only": {header: ""}}, total_cents(layout, rows)))
            cause = _VERSIONS(labels=quoted(map(labels.__getitem__, keys)), header=shortened(header))
            return Question(cause, option="only", choices=tuple(choices))
    return None


def _alike(layout: Layout, projects: list[list[Row]]) -> list[list[Row]]:
    """Joined where they share their number or, with no numbers, their name."""
    field = "number" if "number" in layout.columns else "description"
    groups: dict[tuple[Cell | None, int], list[Row]] = defaultdict(list)
    for position, rows in enumerate(projects):
        cell = layout.cell(rows[0], field)
        groups[cell, position if cell is None else -1] += rows
    return list(groups.values())


def _are_versions(layout: Layout, projects: list[list[Row]], at: int, labels: list[str]) -> bool:
    """They are if one project and period stands under two, and either their words or their equal amounts say so."""
    sums: dict[tuple[int, Cell | None], dict[Cell, int]] = defaultdict(lambda: defaultdict(int))
    for position, group in enumerate(projects):
        for row in (row for row in group if len(group) > 1 and at in row.cells):
            sums[position, layout.cell(row, "period")][row.cells[at]] += row_cents(layout, row)
    shared = [amounts for by_label in sums.values() if len(amounts := [*filter(None, by_label.values())]) > 1]
    is_worded = sum(not _VERSION_LABELS.isdisjoint(words_of(label)) for label in labels) > 1
    is_headed = not _VERSION_HEADERS.isdisjoint(words_of(layout.header.names[at]))
    if not layout.adds_repeats:
        return is_worded and len(shared) >= _MANY * len(projects)
    equal = sum(len(set(amounts)) == 1 for amounts in shared)
    return bool(shared) and (is_worded or is_headed or 2 * equal > len(shared) > 2)
