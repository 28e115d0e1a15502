"""Choosing a file, and correcting what was guessed about it."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer.model import FIRST_YEARS, MAX_MONTHS, MAX_YEARS
from portfolios.forms.base import Form, OnceForm
from portfolios.models import Upload
from portfolios.models.portfolio import NAME_LENGTH
from portfolios.spreadsheets.cells import shortened
from portfolios.spreadsheets.formats import MAX_BYTES, TOO_LARGE
from portfolios.spreadsheets.options import SINGLE_COST
from portfolios.spreadsheets.schema.columns import BY_FIELD

_MAIN_FIELDS = ("number", "description", "classification", "area")
_COST_FIELDS = ("cost", "duration", "finish")
_COLUMN = "column_"
_HEADED = "="  # before a header, so that no header can be mistaken for another choice
_EQUAL_RISK = "equal"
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
        self.sections: dict[str, list[forms.BoundField]] = {"table": [], "columns": [], "costs": [], "rules": []}
        if self.layout:
            self._add_table()
            if self.layout["header_row"]:
                self._add_columns()
                self._add_costs()

    @property
    def mapped_rules(self) -> int:
        return sum(bool(bound.initial) for bound in self.sections["rules"])

    def corrections(self) -> dict[str, Any]:
        changed = (name for name in self.changed_data if name in self.data and name not in ("attempt", "name"))
        return {name: self.cleaned_data[name] for name in changed}

    def options(self) -> dict[str, Any]:
        """The upload's reading options, with the corrections."""
        options, changes = dict(self.upload.options), self.corrections()
        # Another table has other columns.
        if "sheet" in changes:
            return {"sheet": changes["sheet"]}
        if moved := {name: changes[name] for name in ("header_row", "encoding") if name in changes}:
            return {name: value for name, value in options.items() if name not in ("columns", "periods")} | moved
        columns = dict(options.get("columns", {}))
        for name, value in changes.items():
            if name.startswith(_COLUMN):
                columns[name.removeprefix(_COLUMN)] = value[1:] if value.startswith(_HEADED) else ""
            else:
                options[name] = value
        if f"{_COLUMN}risk" in changes:
            options["equal_risk"] = changes[f"{_COLUMN}risk"] == _EQUAL_RISK
        if changes.get("periods", SINGLE_COST) != SINGLE_COST:
            columns.pop("cost", None)
        return options | {"columns": columns}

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
            self._add("table", "sheet", forms.ChoiceField(label=_("Sheet"), choices=choices), self.layout["sheet"])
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
        risks = [("", _("Choose…")), (_EQUAL_RISK, _("Count every project as 1"))]
        self._add_column("columns", "risk", risks, first=self.layout["scores"])
        self[f"{_COLUMN}risk"].label = _("Risk")
        if self.upload.options.get("equal_risk"):
            self.initial[f"{_COLUMN}risk"] = _EQUAL_RISK
        for name in BY_FIELD:
            if name not in (*_MAIN_FIELDS, "risk", "rank", *_COST_FIELDS):
                self._add_column("rules", name, [("", _("None"))])

    def _add_column(
        self, section: str, name: str, others: list[tuple[str, str]], first: list[str] | None = None
    ) -> None:
        headers = dict.fromkeys([*(first or []), *self.layout["headers"]])
        choices = [*others, *((_HEADED + header, shortened(header)) for header in headers)]
        mapped = self.layout["columns"].get(name)
        field = forms.ChoiceField(label=_(BY_FIELD[name].header), choices=choices)
        self._add(section, _COLUMN + name, field, _HEADED + mapped if mapped else "")

    def _add_costs(self) -> None:
        layout, options, plan = self.layout, self.upload.options, self.upload.preview.get("plan", {})
        periods = layout["periods"] or ("" if "periods" in self.unsettled else SINGLE_COST)
        if layout["series"]:
            choices = [*((name, name) for name in layout["series"]), (SINGLE_COST, _("One cost column"))]
            choices = choices if periods else [("", _("Choose…")), *choices]
            self._add("costs", "periods", forms.ChoiceField(label=_("Periods"), choices=choices), periods)
        if periods == SINGLE_COST:
            self._add_column("costs", "cost", [("", _("Choose…"))])
            self._add_column("costs", "finish", [("", _("None"))])
            self._add_column("costs", "duration", [("", _("None"))])
            months = forms.IntegerField(label=_("Or, in months"), min_value=1, max_value=MAX_MONTHS)
            self._add("costs", "duration", months, options.get("duration"))
        marks = [("", _("As detected")), (".", _("Point: 1,234.56")), (",", _("Comma: 1.234,56"))]
        self._add(
            "costs",
            "decimal",
            forms.ChoiceField(label=_("Decimal mark"), choices=marks),
            layout["decimal"] or options.get("decimal", ""),
        )
        year = forms.IntegerField(label=_("First year"), min_value=FIRST_YEARS[0], max_value=FIRST_YEARS[-1])
        self._add("costs", "first_year", year, plan.get("first_year") or options.get("first_year"))
        years = forms.IntegerField(label=_("Years"), min_value=1, max_value=MAX_YEARS)
        self._add("costs", "years", years, plan.get("years") or options.get("years"))
