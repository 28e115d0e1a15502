"""The workbook that a new user fills in."""

from decimal import Decimal

from optimizer import Problem
from optimizer.messages import gettext as _
from portfolios.spreadsheets.cells import Value
from portfolios.spreadsheets.schema import budgets, scoring, settings
from portfolios.spreadsheets.schema.columns import BY_FIELD, COLUMNS
from portfolios.spreadsheets.write.tables import tables_xlsx

_YEARS, _DETAILED_MONTHS = 5, 24
_FIELDS = (
    "number",
    "classification",
    "area",
    "description",
    "risk",
    "depends_on",
    "dependency_months",
    "lead_time",
    "mandatory",
)
# The fields above, the costs by month, and the costs of the later years.
_EXAMPLES: list[tuple[list[Value], dict[int, int], dict[int, int]]] = [
    (["1", "CAPEX", "North plant", "Build access road", 2.5, None, None, None, "no"], {3: 20_000, 4: 25_000}, {}),
    (["2", "CAPEX", "North plant", "Replace transformer", 40, "1", 1, None, "no"], {13: 90_000, 14: 60_000}, {}),
    (["3", "OPEX", "South plant", "Renew operating licence", 8, None, None, None, "yes"], {2: 30_000}, {}),
    (["4", "OPEX", "South plant", "Repaint spillway gates", 12, None, None, 6, "no"], {}, {2: 48_000}),
]
_BUDGETS = {"CAPEX": 160_000, "OPEX": 60_000}


def write_template(first_year: int) -> bytes:
    """A few example rows that import as they are, and a sheet that explains every column."""
    limits = {name: [100 * amount] * _YEARS for name, amount in _BUDGETS.items()}
    empty = Problem(projects=[], first_year=first_year, years=_YEARS, budgets=limits)
    months = range(1, _DETAILED_MONTHS + 1)
    projects: list[list[Value]] = [
        [
            *(BY_FIELD[name].header for name in _FIELDS),
            *map(empty.calendar.iso_month, months),
            *empty.calendar.year_labels,
        ]
    ]
    for fields, monthly, yearly in _EXAMPLES:
        amounts = [*map(monthly.get, months), *map(yearly.get, range(_YEARS))]
        projects.append([*fields, *(None if amount is None else Decimal(amount) for amount in amounts)])
    return tables_xlsx(
        {
            "Projects": projects,
            budgets.SHEET_NAME: budgets.budget_rows(empty),
            settings.SHEET_NAME: settings.setting_rows(empty),
            "Help": _help(first_year),
        }
    )


def _help(first_year: int) -> list[list[str]]:
    return [
        [_("Topic"), _("What to write")],
        [_("Projects sheet"), _("One row for each project. Replace the examples; the columns may come in any order.")],
        [
            _("Months, such as %d-03") % first_year,
            _("The cost in that month. A project starts in its first month with a cost."),
        ],
        [
            _("Years, such as %d") % first_year,
            _("The cost in a year that has no monthly figures; it is spread evenly."),
        ],
        *([column.header, _(column.help)] for column in COLUMNS if column.field in _FIELDS),
        *(
            [_("%s (add if needed)") % each.header, _(each.help)]
            for each in COLUMNS
            if each.field not in (*_FIELDS, "kept_in_place", "fund")
            and (each.exported != "never" or each.taken == "by its header")
        ),
        [_("Any other column"), _("Kept with the project as text, and exported again.")],
        [
            _("Budgets sheet"),
            _("Replace the examples. A blank is no limit. Delete both rows to plan with what you spend today."),
        ],
        [_("More budget rows"), _("TOTAL limits all classifications together, and Area: NAME limits one area.")],
        [_("Ward: 12 (a budget row)"), _("Limits the projects that have this value in a column of your own.")],
        [_("Fund: NAME (a budget row)"), _("What that fund of the Funding shares can pay in each year.")],
        [_("Min: ROW (a budget row)"), _("Spend at least this, as in Min: Area: North plant.")],
        [
            _("Target: COLUMN (a budget row)"),
            _("Work finished by the end of the year delivers at least this sum of it."),
        ],
        [
            _("%s (a budget column)") % budgets.ALL_YEARS,
            _("Limits a row's sum over the horizon, as a bond issue does."),
        ],
        [_("Settings sheet"), _("Optional. A row such as Resource: Crane, 2 lets two projects share the crane.")],
        *(
            [_("%s (a setting)") % each.name, _(each.help)]
            for each in settings.SETTINGS
            if not (each.always or each.by_name)
        ),
        [
            _("%s sheet") % scoring.SHEET_NAME,
            _("Optional. Builds the scores from your columns: %s.") % ", ".join(scoring.HEADER),
        ],
    ]
