"""Guessing which column holds which field, from its header and its contents."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

from optimizer.model import FIRST_YEARS
from portfolios.spreadsheets.cells import Cell, Row, fold, text_of, word_set, words_of
from portfolios.spreadsheets.formats.number_formats import Percentage
from portfolios.spreadsheets.schema.columns import NAMED, Column
from portfolios.spreadsheets.values.amounts import Evidence, cents_or_zero, readings
from portfolios.spreadsheets.values.periods import MONTH, period_of
from portfolios.spreadsheets.values.readers import months_per_unit

COST_WORDS = word_set(
    "cost costs amount budget budgeted estimate spend spending expenditure expenditures investment capex price "
    "request requested funding custo custos valor orcamento investimento coste costo importe presupuesto inversion "
    "monto costes costos amt cout couts montant depenses investissement kosten betrag ausgaben investition costi "
    "importo spesa spese finanziamento"
)
PAST_WORDS = word_set(
    "actual actuals spent prior previous cumulative accumulated remaining unit variance ejecutado executado realizado "
    "acumulado pre before through thru until date hasta ate anteriores done cum running change difference overrun "
    "changes variances differences overruns savings ecart abweichung"
)
LATER_WORDS = word_set("future beyond after post later thereafter outyears resto posteriores siguientes seguintes apos")
NUMBER_WORDS = word_set("id number no num nr code ref reference identifier # wbs numero codigo cod nummer codice")
_NAME_WORDS = word_set(
    "description descr name title project projects descricao nome titulo projeto descripcion denominacion nombre "
    "proyecto actuacion obra intitule libelle nom titre projet projekt bezeichnung titel vorhaben vorhabens massnahme "
    "beschreibung progetto titolo denominazione descrizione intervento"
)
_AREA_WORDS = words_of(
    "area plant site facility region district department dept division agency program programme county borough "
    "location ward usina planta unidade regiao distrito departamento zona programa municipio departement commune "
    "bezirk landkreis stadtteil regione comune"
)
_SCORE_WORDS = word_set(
    "risk score points priority benefit rating risco pontuacao pontos nota prioridade beneficio riesgo puntuacion "
    "puntos puntaje prioridad priorite risque punkte prioritat risiko punteggio priorita rischio"
)
_START_WORDS = word_set("start starts begin begins from inicio comienzo debut beginn beginns inizio")
_FINISH_WORDS = word_set(
    "end ends finish completion complete to fim termino conclusao fin finalizacion ende endes fine"
)
_DATE_WORDS = word_set("date month planned plan project data fecha mes de prevista previsto datum di")
_CLASS_WORDS = word_set("type category kind nature budget cost expense expenditure spend tipo categoria natureza")
_CAPITAL = word_set("capex capital capitalexpenditure investment investimento inversion")
_OPERATING = word_set(
    "opex om oandm operating operatingexpenditure operational operations operationsmaintenance maintenance expense "
    "revenue custeio operacional manutencao operacion mantenimiento"
)
HINT_WORDS = COST_WORDS | NUMBER_WORDS | _NAME_WORDS | _SCORE_WORDS | frozenset(_AREA_WORDS)
FUND_WORDS = word_set(
    "fund funds funding source sources financing fin paid fonte fuente financiacion fonds financement finanzierung "
    "fondo"
)
YEAR_WORDS = word_set("year yr fy fiscal period month quarter ano ejercicio exercicio annee exercice jahr anno")
TOTAL_WORDS = word_set("total totale overall gesamt")
_COST_ITSELF = word_set("cost custo coste costo cout kosten")
_LINKING_WORDS = word_set("of du de del des der do da di")
_COMPOUND = re.compile("^gesamt|(?:kosten|betrag|ausgaben|nummer|bezeichnung|beginn)$")
_BY_NAME = {name: column for column in NAMED for name in column.names}
_SAMPLE_ROWS = 5000


def known_column(header: str) -> Column | None:
    """The column that this header surely means. A remark such as `(months)` does not matter."""
    column = _BY_NAME.get(fold(header)) or _BY_NAME.get(fold(re.sub(r"[(\[].*[)\]]", "", header[:200])))
    in_other_units = column and column.field in ("lead_time", "dependency_months") and months_per_unit(header) != 1
    return None if in_other_units or header.endswith("(kept)") else column


@dataclass(eq=False)
class Candidate:
    """A column of the sheet, with enough of its contents to judge it by."""

    column: int
    name: str
    rows: list[Row]

    @cached_property
    def words(self) -> set[str]:
        found = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name).replace("°", "o "))
        return {part for word in found for part in _COMPOUND.findall(word) or [word]}

    @cached_property
    def cells(self) -> list[Cell]:
        found = (row.cells.get(self.column) for row in self.rows)
        return [cell for cell in found if cell is not None and cell != self.name]

    @cached_property
    def distinct(self) -> int:
        return len(set(self.cells))

    @property
    def distinct_by_sheet(self) -> int:
        """Ids may begin again on each sheet."""
        found = {(row.source.sheet, row.cells.get(self.column)) for row in self.rows if row.source}
        return sum(cell not in (None, self.name) for _, cell in found) or self.distinct

    @cached_property
    def is_numeric(self) -> bool:
        sample = self.cells[:200]
        return sum(map(_is_number, sample)) > len(sample) / 2

    @cached_property
    def is_dates(self) -> bool:
        periods = [period_of(cell, day_first=True) for cell in self.cells[:200]]
        return sum(bool(each and each.months == MONTH and not each.label) for each in periods) > len(periods) / 2

    @cached_property
    def mark(self) -> str:
        """The decimal mark that its own cells suggest."""
        evidence = Evidence.of(self.cells)
        return evidence.mark or evidence.currency_mark or "."

    @cached_property
    def amounts(self) -> list[int]:
        """In cents, for each of the first rows."""
        return [cents_or_zero(row.cells.get(self.column), self.mark) for row in self.rows[:200]]

    @cached_property
    def is_shares(self) -> bool:
        sample = self.cells[:200]
        if sample[:1] == ["%"]:  # a row of units under the header
            return True
        return 2 * sum(isinstance(cell, Percentage) or text_of(cell).endswith("%") for cell in sample) > len(sample)

    @property
    def may_be_money(self) -> bool:
        """Ids and years are not amounts, even under a header such as `Investment number`."""
        is_years = bool(self.words & YEAR_WORDS) and all(cents / 100 in FIRST_YEARS for cents in self.amounts if cents)
        return self.is_numeric and not self.is_shares and not is_years and self.words.isdisjoint(NUMBER_WORDS)

    @property
    def is_plain_id(self) -> bool:
        """`Project ref` is the project's own. `Ward number` is not."""
        return self.words <= NUMBER_WORDS | _NAME_WORDS

    @property
    def is_plain_name(self) -> bool:
        """`Project title` is the project's own. `Fund name` is not."""
        return bool(self.words) and self.words <= _NAME_WORDS | _LINKING_WORDS

    @property
    def is_plain_start(self) -> bool:
        """`Start date` is the project's own. `Design start` may be only that of a stage."""
        return self.words <= _START_WORDS | _DATE_WORDS

    @property
    def filled(self) -> float:
        return len(self.cells) / max(len(self.rows), 1)

    @property
    def is_text(self) -> bool:
        return self.filled > 0.25 and not self.is_numeric


def _is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(readings(cell.removesuffix("%")))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def candidates(names: dict[int, str], rows: list[Row]) -> list[Candidate]:
    sample = [row for row in rows[:_SAMPLE_ROWS] if len(row.cells) > 1]
    return [Candidate(column, name, sample) for column, name in names.items()]


def likely(field: str, free: list[Candidate]) -> list[Candidate]:
    """The columns that may hold a field that no header names outright, the likeliest first."""
    fitting = [(fit, each) for each in free if (fit := _FITS[field](each)) is not None]
    return [each for _, each in sorted(fitting, key=lambda pair: -pair[0])]


def _as_number(each: Candidate) -> float | None:
    if not (each.words & NUMBER_WORDS or each.words <= {"project", "projeto", "proyecto"}) or each.filled <= 0.5:
        return None
    texts = list(map(text_of, each.cells[:20]))
    if not all(len(text) < 40 and text.count(" ") < 2 for text in texts) or not re.search("[0-9]", "".join(texts)):
        return None
    # Under a bare `ID` a few repeats are mistakes to report. Under `Ward number` they show that it is no id.
    distinct = each.distinct_by_sheet / len(each.cells)
    needed = 0.8 if each.words <= NUMBER_WORDS else 1
    return distinct + each.is_plain_id if distinct >= needed else None


def _as_classification(each: Candidate) -> float | None:
    """A few labels, most of which say capital or operating."""
    if not each.cells or each.distinct > 12:
        return None
    labels = [fold(text_of(cell)) for cell in each.cells]
    known = [label for label in labels if label in _CAPITAL or label in _OPERATING]
    is_mixed = not _CAPITAL.isdisjoint(known) and not _OPERATING.isdisjoint(known)
    is_named = bool(each.words & _CLASS_WORDS)
    fits = set(labels) <= {"capex", "opex"} or (is_mixed and len(known) >= (0.5 if is_named else 0.9) * len(labels))
    return each.filled + is_named if fits else None


def _as_date(names: frozenset[str], each: Candidate) -> float | None:
    return 0 if each.words & names and not each.words & {"actual", "real"} and each.is_dates else None


def _as_description(each: Candidate) -> float | None:
    fits = each.words & _NAME_WORDS and each.is_text
    return each.distinct * (1.5 if each.is_plain_name else 1) if fits else None


def _as_area(each: Candidate) -> float | None:
    ranks = [-rank for rank, word in enumerate(_AREA_WORDS) if word in each.words]
    return max(ranks) if ranks and each.is_text else None


def _as_risk(each: Candidate) -> float | None:
    return -len(each.words - _SCORE_WORDS) if each.words & _SCORE_WORDS and each.is_numeric else None


def _as_cost(each: Candidate) -> float | None:
    if each.words.isdisjoint(COST_WORDS) or each.words & PAST_WORDS or not each.may_be_money:
        return None
    return wholeness(each)


def wholeness(each: Candidate) -> int:
    """How plainly its header says that it is the whole cost."""
    return bool(each.words & _COST_ITSELF) + bool(each.words & {*TOTAL_WORDS, "project"})


# Each says how well a column fits its field: higher is better, and None is not at all.
_FITS: dict[str, Callable[[Candidate], float | None]] = {
    "number": _as_number,
    "classification": _as_classification,
    "description": _as_description,
    "area": _as_area,
    "risk": _as_risk,
    "cost": _as_cost,
    "start": partial(_as_date, _START_WORDS),
    "finish": partial(_as_date, _FINISH_WORDS),
}
