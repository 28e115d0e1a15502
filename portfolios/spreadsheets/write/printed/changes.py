"""Where the money goes and what changes: the Summary's tables of that, and the sheet that lists every change."""

from collections.abc import Sequence

from optimizer.analysis import CHANGE_NAMES, Account, GroupAccount, Worth, YearAccount
from optimizer.messages import Template, YearMonth
from optimizer.messages import gettext as _
from optimizer.model import column_title
from portfolios.spreadsheets.cells import Value, money, shortened
from portfolios.spreadsheets.write.printed.printed_sheet import PrintedSheet, project_name
from portfolios.spreadsheets.write.tables import Book

_MOST_CHANGES, _MOST_GROUPS = 10, 15

_MORE_CHANGES = Template("summary.more_changes", "The Changes sheet lists all {count:whole}.")
_OTHER_GROUPS = Template("summary.other_groups", "{count:whole} others")
_YEARS_EXPLAINED = Template(
    "summary.years_explained",
    "A project counts with its whole cost, in the year that its start leaves if it is dropped or delayed, and "
    "otherwise in the year that it enters.",
)


def columns_needed(found: Account) -> int:
    return 3 + len(found.kinds)


def add_breakdown(page: PrintedSheet, found: Account, column: str) -> None:
    if found.changes:
        _largest_changes(page, found)
        page.heading(_("Changes by year"))
        page.paragraph(_YEARS_EXPLAINED())
        rows = [[year.label, *_amounts(found, [year])] for year in found.by_year()]
        page.table([_("Year"), *_titles(found)], rows, total=[_("All years"), *_amounts(found, found.by_year())])
    if column:
        _by_group(page, found, column)


def add_changes_sheet(book: Book, found: Account) -> None:
    worth = Worth(found.plan)
    header: list[Value] = [
        _("Project"),
        _("Description"),
        _("Area"),
        str(worth.listed_name),
        _("Change"),
        _("Cost"),
        _("Was"),
        _("Now"),
    ]
    rows: list[list[Value]] = [
        [
            *(change.project.number, change.project.description, change.project.area, worth.listed(change.project)),
            *(str(CHANGE_NAMES[change.kind]()), money(change.amount), _start(change.before), _start(change.after)),
        ]
        for change in found.changes
    ]
    book.add_table(_("Changes"), [header, *rows])


def _largest_changes(page: PrintedSheet, found: Account) -> None:
    worth = Worth(found.plan)
    rows: list[list[Value]] = [
        [
            *(project_name(change.project), str(CHANGE_NAMES[change.kind]()), money(change.amount)),
            *(_start(change.before), _start(change.after), worth.listed(change.project)),
        ]
        for change in found.changes[:_MOST_CHANGES]
    ]
    page.heading(_("Largest changes"))
    page.table([_("Project"), _("Change"), _("Cost"), _("Was"), _("Now"), str(worth.listed_name)], rows)
    if len(found.changes) > _MOST_CHANGES:
        page.paragraph(_MORE_CHANGES(count=len(found.changes)))


def _by_group(page: PrintedSheet, found: Account, column: str) -> None:
    def figures(groups: Sequence[GroupAccount]) -> list[Value]:
        if found.source:
            return _amounts(found, groups)
        tallies = ([group.funded for group in groups], [group.unfunded for group in groups])
        pairs = ((sum(one.projects for one in each), money(sum(one.amount for one in each))) for each in tallies)
        return [figure for pair in pairs for figure in pair]

    groups = found.by_group(column)
    shown = len(groups) if len(groups) <= _MOST_GROUPS + 1 else _MOST_GROUPS
    rows = [[shortened(str(group.name), 120), *figures([group])] for group in groups[:shown]]
    if others := groups[shown:]:
        rows.append([str(_OTHER_GROUPS(count=len(others))), *figures(others)])
    titles = (
        _titles(found)
        if found.source
        else [_("Projects funded"), _("Their cost"), _("Projects unfunded"), _("Their cost")]
    )
    title = str(column_title(column))
    page.heading(_("By %s") % title)
    page.table([title, *titles], rows, total=[_("All"), *figures(groups)])


def _titles(found: Account) -> list[str]:
    return [_("Spend"), _("Change in spend"), *(str(CHANGE_NAMES[kind]()) for kind in found.kinds)]


def _amounts(found: Account, parts: Sequence[YearAccount | GroupAccount]) -> list[Value]:
    """Of these years or groups together."""
    spend, before = sum(part.spend for part in parts), sum(part.source_spend or 0 for part in parts)
    changed = (sum(part.changes[kind].amount for part in parts) for kind in found.kinds)
    return [money(spend), money(spend - before), *(money(cents or None) for cents in changed)]


def _start(date: YearMonth | None) -> str:
    return date.label if date else _("left out")
