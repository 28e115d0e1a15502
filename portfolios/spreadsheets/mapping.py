"""Guessing which column holds which field, from its header and its contents."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from portfolios.spreadsheets.amounts import readings
from portfolios.spreadsheets.cells import Cell, Row, fold, text_of, word_set, words_of
from portfolios.spreadsheets.columns import COLUMNS, Column
from portfolios.spreadsheets.values import months_per_unit

COST_WORDS = word_set(
    "cost costs amount budget budgeted estimate spend spending expenditure expenditures investment capex price "
    "request requested funding custo custos valor orcamento investimento coste costo importe presupuesto inversion "
    "monto"
)
PAST_WORDS = word_set(
    "actual actuals spent prior previous cumulative accumulated remaining unit variance ejecutado executado realizado "
    "acumulado pre before through thru until date hasta ate anteriores"
)
LATER_WORDS = word_set("future beyond after post later thereafter outyears resto posteriores siguientes seguintes apos")
_NUMBER_WORDS = word_set("id number no num nr code ref reference identifier # wbs numero codigo cod")
_NAME_WORDS = word_set(
    "description descr name title project projects descricao nome titulo projeto descripcion denominacion nombre "
    "proyecto actuacion obra"
)
_AREA_WORDS = words_of(
    "area plant site facility region district department dept division agency program programme county borough "
    "location ward usina planta unidade regiao distrito departamento zona programa municipio"
)
_SCORE_WORDS = word_set(
    "risk score points priority benefit rating risco pontuacao pontos nota prioridade beneficio riesgo puntuacion "
    "puntos puntaje prioridad"
)
HINT_WORDS = COST_WORDS | _NUMBER_WORDS | _NAME_WORDS | _SCORE_WORDS | frozenset(_AREA_WORDS)
_BY_NAME = {name: column for column in COLUMNS for name in column.names}
_SAMPLE_ROWS = 5000


def known_column(header: str) -> Column | None:
    """The column that this header surely means. A remark such as `(months)` does not matter."""
    column = _BY_NAME.get(fold(header)) or _BY_NAME.get(fold(re.sub(r"[(\[].*[)\]]", "", header[:200])))
    in_other_units = column and column.field in ("lead_time", "dependency_months") and months_per_unit(header) != 1
    return None if in_other_units or header.endswith("(kept)") else column


@dataclass
class Candidate:
    """A column of the sheet, with enough of its contents to judge it by."""

    column: int
    name: str
    rows: list[Row]

    @cached_property
    def words(self) -> set[str]:
        return set(words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name)))

    @cached_property
    def cells(self) -> list[Cell]:
        found = (row.cells.get(self.column) for row in self.rows)
        return [cell for cell in found if cell is not None and cell != self.name]

    @cached_property
    def distinct(self) -> int:
        return len(set(self.cells))

    @cached_property
    def is_numeric(self) -> bool:
        numbers = sum(
            bool(readings(cell)) if type(cell) is str else type(cell) in (int, float) for cell in self.cells[:200]
        )
        return numbers > len(self.cells[:200]) / 2

    @property
    def is_filled(self) -> bool:
        return len(self.cells) > len(self.rows) / 2


def candidates(names: dict[int, str], rows: list[Row]) -> list[Candidate]:
    sample = [row for row in rows[:_SAMPLE_ROWS] if len(row.cells) > 1]
    return [Candidate(column, name, sample) for column, name in names.items()]


def likely(field: str, free: list[Candidate]) -> list[Candidate]:
    """The columns that may hold a field that no header names outright, the likeliest first."""
    ranked = sorted(_ranked(field, free), key=lambda pair: pair[0], reverse=True)
    return [candidate for _, candidate in ranked]


def _ranked(field: str, free: list[Candidate]) -> Iterator[tuple[float, Candidate]]:
    for each in free:
        if field == "number" and (each.words & _NUMBER_WORDS or each.words <= {"project", "projeto", "proyecto"}):
            is_short = all(len(text := text_of(cell)) < 40 and text.count(" ") < 2 for cell in each.cells[:20])
            has_digits = any(char.isdigit() for cell in each.cells[:20] for char in text_of(cell))
            # Under a bare `ID` a few repeats are mistakes to report. Under `Ward number` they show it is no id.
            needed = 0.8 if each.words <= _NUMBER_WORDS else 1
            if each.is_filled and is_short and has_digits and each.distinct >= needed * len(each.cells):
                yield each.distinct / len(each.cells) + (each.words <= _NUMBER_WORDS | _NAME_WORDS), each
        elif field == "classification":
            if each.cells and all(text_of(cell).casefold() in ("capex", "opex") for cell in each.cells):
                yield len(each.cells), each
        elif field == "description" and each.words & _NAME_WORDS and each.is_filled and not each.is_numeric:
            yield each.distinct * (1.5 if each.words <= _NAME_WORDS else 1), each
        elif field == "area" and each.words.intersection(_AREA_WORDS) and each.is_filled and not each.is_numeric:
            yield -min(_AREA_WORDS.index(word) for word in each.words.intersection(_AREA_WORDS)), each
        elif field == "risk" and each.words & _SCORE_WORDS and each.is_numeric:
            yield -len(each.words - _SCORE_WORDS), each
        elif field == "cost" and each.words & COST_WORDS and not each.words & PAST_WORDS and each.is_numeric:
            yield bool(each.words & {"cost", "custo", "coste", "costo"}) + bool(each.words & {"total", "project"}), each
