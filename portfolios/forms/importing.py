"""Choosing a file, and correcting what was guessed about it."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from optimizer.messages import words
from optimizer.model import FIRST_YEARS, LONGEST_CURRENCY, MAX_MONTHS, MAX_YEARS
from portfolios.forms.base import Form, OnceForm
from portfolios.forms.import_score import HEADED, ScoreQuestion
from portfolios.models import Upload
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.spreadsheets.cells import shortened
from portfolios.spreadsheets.formats import MAX_BYTES, TOO_LARGE
from portfolios.spreadsheets.options import SINGLE_COST
from portfolios.spreadsheets.schema.columns import BY_FIELD

_MAIN_FIELDS = ("number", "description", "classification", "area")
_COST_FIELDS = ("cost", "duration", "finish")
_REPEAT_FIELDS = ("period", "fund", "reported")
_SECTIONS = ("score", "points", "criteria", "table", "columns", "costs", "budget", "display", "repeats", "rules")
_COLUMN = "column_"
_ALL_SHEETS = "*"  # no sheet can be called so
_KEPT_WITH_ANOTHER_TABLE = ("budget", "currency", "year_starts")
_ABOUT_COLUMNS = ("columns", "periods", "score_answer", "only", "add_repeats")
_ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": gettext_lazy("Western (Windows)"),
    "mac_roman": gettext_lazy("Western (Mac)"),
    "cp1250": gettext_lazy("Central European"),
    "cp1251": gettext_lazy("Cyrillic"),
    "cp1253": gettext_lazy("Greek"),
    "cp1254": gettext_lazy("Turkish"),
    "cp932": gettext_lazy("Japanese"),
    "gb18030": gettext_lazy("Chinese"),
}


class FileForm(OnceForm):
    file = forms.FileField(
        error_messages={"empty": gettext_lazy("The file is empty. Save it again, or choose another.")},
        widget=forms.FileInput(
            attrs={
                "accept": ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt",
                "data-most": MAX_BYTES,
                "data-too-large": TOO_LARGE,
            }
        ),
    )

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if (file.size or 0) > MAX_BYTES:
            raise forms.ValidationError(str(TOO_LARGE))
        return file


class MappingForm(Form):
    """Shows what is in force, guessed or chosen. Only what the user changes stops being a guess."""

    attempt = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 2)
    name = forms.CharField(label=gettext_lazy("Name of the portfolio"), max_length=NAME_LENGTH, required=False)

    def __init__(self, upload: Upload, data: Any = None) -> None:
        super().__init__(data, initial={"attempt": upload.attempt, "name": upload.name})
        self.upload, self.layout = upload, upload.preview.get("layout")
        self.unsettled = upload.preview.get("unsettled", [])
        self.sections: dict[str, list[forms.BoundField]] = {name: [] for name in _SECTIONS}
        if self.layout:
            self._add_table()
            if self.layout["header_row"]:
                for section, name, field, initial in ScoreQuestion(self.layout).fields():
                    self._add(section, name, field, initial)
                self._add_columns()
                self._add_costs()
                self._add_years_and_units()

    @property
    def mapped_rules(self) -> int:
        return sum(bool(bound.initial) for bound in self.sections["rules"])

    @property
    def mapped_repeats(self) -> bool:
        return any(bound.initial for bound in self.sections["repeats"])

    def corrections(self) -> dict[str, Any]:
        changed = (name for name in self.changed_data if name in self.data and name not in ("attempt", "name"))
        return {name: self.cleaned_data[name] for name in changed}

    def options(self) -> dict[str, Any]:
        """The upload's reading options, with the corrections."""
        options, changes = dict(self.upload.options), self.corrections()
        # Another table has other columns.
        if "sheet" in changes:
            kept = {name: options[name] for name in _KEPT_WITH_ANOTHER_TABLE if name in options}
            return kept | ({"all_sheets": True} if changes["sheet"] == _ALL_SHEETS else {"sheet": changes["sheet"]})
        if moved := {name: changes[name] for name in ("header_row", "encoding") if name in changes}:
            return {name: value for name, value in options.items() if name not in _ABOUT_COLUMNS} | moved
        columns = dict(options.get("columns", {}))
        if about_score := {name: changes.pop(name) for name in list(changes) if ScoreQuestion.has_field(name)}:
            options["score_answer"] = ScoreQuestion(self.layout).answer(about_score)
        for name, value in changes.items():
            if name.startswith(_COLUMN):
                columns[name.removeprefix(_COLUMN)] = value[1:] if value.startswith(HEADED) else ""
            else:
                options[name] = value
        if changes.get("periods", SINGLE_COST) != SINGLE_COST:
            columns.pop("cost", None)
        return options | {"columns": columns}

    def answered(self, key: str) -> dict[str, Any]:
        """The options with one of the offered choices. Its `key` counts the question and the choice: `0.1`."""
        options = self.options()
        offered = {
            f"{question}.{position}": choice["options"]
            for question, choices in enumerate(self.upload.preview.get("choices", []))
            for position, choice in enumerate(choices)
        }
        for name, value in offered.get(key, {}).items():
            options[name] = options.get(name, {}) | value if isinstance(value, dict) else value
        return options

    def _add(self, section: str, name: str, field: forms.Field, initial: Any) -> None:
        field.required = False
        if name.removeprefix(_COLUMN) in self.unsettled and not initial and name != f"{_COLUMN}duration":
            field.widget.attrs["class"] = "unsettled"
        self.fields[name], self.initial[name] = field, initial
        self.sections[section].append(self[name])

    def _add_table(self) -> None:
        sheets, options = self.layout["sheets"], self.upload.options
        if len(sheets) > 1 or (sheets and sheets[0]):
            choices = [(name, name) for name in sheets]
            choices = choices if self.layout["sheet"] else [("", _("Choose…")), *choices]
            if len(sheets) > 1:
                choices.append((_ALL_SHEETS, _("All sheets, as one plan")))
            sheet = _ALL_SHEETS if options.get("all_sheets") else self.layout["sheet"]
            self._add("table", "sheet", forms.ChoiceField(label=_("Sheet"), choices=choices), sheet)
        else:
            encodings = [("", _("As detected")), *_ENCODINGS.items()]
            encoding = forms.ChoiceField(label=_("Text encoding"), choices=encodings)
            self._add("table", "encoding", encoding, options.get("encoding", ""))
        row = forms.IntegerField(label=_("Header row"), min_value=1, max_value=2**20)
        self._add("table", "header_row", row, self.layout["header_row"] or options.get("header_row"))

    def _add_columns(self) -> None:
        blanks = {"number": _("None: number the rows"), "classification": _("None: all are CAPEX")}
        for name in _MAIN_FIELDS:
            self._add_column("columns", name, [("", blanks.get(name, _("None")))])
        for name in _REPEAT_FIELDS:
            self._add_column("repeats", name, [("", _("None"))])
        for name in BY_FIELD:
            if name not in (*_MAIN_FIELDS, "risk", "rank", *_COST_FIELDS, *_REPEAT_FIELDS):
                self._add_column("rules", name, [("", _("None"))])

    def _add_column(self, section: str, name: str, others: list[tuple[str, str]]) -> None:
        choices = [*others, *((HEADED + header, shortened(header)) for header in self.layout["headers"])]
        mapped = self.layout["columns"].get(name)
        field = forms.ChoiceField(label=_(BY_FIELD[name].header), choices=choices)
        self._add(section, _COLUMN + name, field, HEADED + mapped if mapped else "")

    def _add_costs(self) -> None:
        layout, options, plan = self.layout, self.upload.options, self.upload.preview.get("plan", {})
        periods = layout["periods"] or ("" if "periods" in self.unsettled else SINGLE_COST)
        if layout["series"]:
            to = pgettext("between the first and the last column", " to ")  # the name itself is an option's value
            choices = [
                *((name, name.replace(" to ", to)) for name in layout["series"]),
                (SINGLE_COST, _("One cost column")),
            ]
            choices = choices if periods else [("", _("Choose…")), *choices]
            self._add("costs", "periods", forms.ChoiceField(label=_("Periods"), choices=choices), periods)
        if periods == SINGLE_COST:
            self._add_column("costs", "cost", [("", _("Choose…"))])
        if periods == SINGLE_COST and "period" not in layout["columns"]:
            self._add_column("costs", "finish", [("", _("None"))])
            self._add_column("costs", "duration", [("", _("None"))])
            months = forms.IntegerField(label=_("Or, in months"), min_value=1, max_value=MAX_MONTHS)
            self._add("costs", "duration", months, options.get("duration"))
        marks = [("", _("As detected")), (".", _("Point: 1,234.56")), (",", _("Comma: 1.234,56"))]
        self._add(
            "display",
            "decimal",
            forms.ChoiceField(label=_("Decimal mark"), choices=marks),
            layout["decimal"] or options.get("decimal", ""),
        )
        year = forms.IntegerField(label=_("First year"), min_value=FIRST_YEARS[0], max_value=FIRST_YEARS[-1])
        self._add("costs", "first_year", year, plan.get("first_year") or options.get("first_year"))
        years = forms.IntegerField(label=_("Years"), min_value=1, max_value=MAX_YEARS)
        self._add("costs", "years", years, plan.get("years") or options.get("years"))
        if options.get("budget") or (plan and not plan["budgets"] and not plan["selected"]):
            phrase = forms.TextInput(attrs={"placeholder": _("900 M a year for 5 years")})
            budget = forms.CharField(label=_("How much can you spend?"), max_length=100, widget=phrase)
            self._add("budget", "budget", budget, options.get("budget", ""))

    def _add_years_and_units(self) -> None:
        # What was chosen, or else what the reading came to.
        shown = self.upload.preview.get("plan", {}) | self.upload.options
        months = [*([] if shown.get("year_starts") else [("", _("As detected"))]), *MONTHS.items()]
        starts = forms.TypedChoiceField(label=_("Years begin in"), choices=months, coerce=int, empty_value=None)
        self._add("display", "year_starts", starts, shown.get("year_starts"))
        if (shown.get("year_starts") or 1) > 1:
            namings = [("", _("Ends in 2028")), ("yes", _("Begins in 2028"))]
            naming = forms.TypedChoiceField(label=_("FY2028"), choices=namings, coerce=bool)
            self._add("display", "years_named_by_start", naming, "yes" if shown.get("years_named_by_start") else "")
        currency = forms.CharField(label=_("Currency"), max_length=LONGEST_CURRENCY)
        self._add("display", "currency", currency, shown.get("currency") or "")
        units = shown.get("units") or 1
        sizes = {units: words.figure(units)} | {1: _("Full amounts"), 10**3: _("Thousands"), 10**6: _("Millions")}
        size = forms.TypedChoiceField(
            label=_("Amounts are"), choices=sorted(sizes.items()), coerce=int, empty_value=None
        )
        self._add("display", "units", size, units)
