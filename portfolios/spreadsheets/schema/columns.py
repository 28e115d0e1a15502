"""One entry per column of the standard layout: its names, and how it is read and written.

The columns of the further rules follow from their fields' declarations on `Project`, and need no entry.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, repeat
from operator import attrgetter
from typing import Any, Literal

from optimizer import Project
from optimizer.model import RULE_FIELDS, Calendar, RuleField
from portfolios.spreadsheets.cells import Value, fold
from portfolios.spreadsheets.schema import codecs
from portfolios.spreadsheets.schema.codecs import Codec
from portfolios.spreadsheets.values import readers


@dataclass(frozen=True)
class Column:
    field: str
    header: str
    help: str
    codec: Codec
    value_of: Callable[[Project], Any] | None = None
    """What is written, if that is not the attribute called `field`."""
    synonyms: str = ""
    """Other headers that surely mean this column, between commas."""
    exported: Literal["always", "if used", "never"] = "if used"
    literal: bool = False
    """Whether `-` or `n/a` is read as it stands, rather than as a way to leave the cell blank."""
    taken: Literal["by any name", "by its header", "if asked"] = "by any name"
    """When a column is read as this without being chosen. Files have long used the newer names for their own text."""

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(fold(name) for name in [self.header, *self.synonyms.split(",")] if name)

    def cells(self, projects: Iterable[Project], calendar: Calendar) -> Iterator[Value]:
        return map(self.codec.write, self._values(projects), repeat(calendar))

    def is_used(self, projects: Iterable[Project], calendar: Calendar) -> bool:
        """Whether any of its cells would be filled."""
        return any(self.codec.write(value, calendar) is not None for value, _ in groupby(self._values(projects)))

    def _values(self, projects: Iterable[Project]) -> Iterator[Any]:
        return map(self.value_of or attrgetter(self.field), projects)


def _write_lags(months: list[int], _: Calendar) -> Value:
    """One figure where all are the same."""
    if not months:
        return None
    return "; ".join(map(str, months)) if len(set(months)) > 1 else months[0]


def _of_rule(rule: RuleField) -> Column:
    """Without synonyms it is read only under its header, which older files may use for their own text."""
    return Column(
        rule.name,
        rule.header,
        rule.help,
        codecs.of_rule(rule),
        synonyms=rule.synonyms,
        taken="by any name" if rule.synonyms else "by its header",
    )


COLUMNS = (
    Column(
        "number", "Project number", "A unique id, kept as text.", Codec(readers.project_number),
        synonyms="proj number, project no, project id, proj id, proj no, project #, project code, project num,"
        "numero do projeto, numero projeto, no projeto, no do projeto, codigo do projeto, id do projeto,"
        "numero de proyecto, numero del proyecto, no proyecto, no de proyecto, codigo de proyecto, codigo del proyecto,"
        "numero du projet, no du projet, code projet, projektnummer, projekt nr, projekt id, codice progetto",
        exported="always", literal=True,
    ),
    Column(
        "classification", "Classification", "CAPEX, OPEX or any other label. Each has its own budget.",
        codecs.label("class"),
        synonyms="class, classif, capex/opex, opex/capex, classificacao, classe, clasificacion, clase",
        exported="always", literal=True,
    ),
    Column(
        "area", "Area", "The plant, region or department.", codecs.label("area"), exported="always", literal=True,
    ),
    Column(
        "description", "Description", "What the project is.", codecs.TEXT,
        synonyms="descr, desc, project description, descricao, descricao do projeto, descripcion, beschreibung,"
        "descrizione",
        exported="always", literal=True,
    ),
    Column(
        "risk", "Total controlled risk", "The risk that the finished project controls: 0 or more.", codecs.RISK,
        synonyms="risk, controlled risk, total risk, risk controlled, risk score, risco, risco controlado, risco total,"
        "risco total controlado, risco controlado total, total de risco controlado, riesgo, riesgo controlado,"
        "riesgo total, riesgo total controlado, riesgo controlado total, risque, risiko, rischio",
        exported="always", literal=True,
    ),
    Column(
        "depends_on", "Dependency identifier", "The projects that must finish first, such as 2; 7.", codecs.ITEMS,
        lambda project: project.depends_on and [link.number for link in project.depends_on],
        synonyms="dep id, dependency, dependency id, dependencies, depends on, predecessor, predecessors, dependencia,"
        "identificador de dependencia, identificador da dependencia, id dependencia, id de dependencia,"
        "id da dependencia, depende de, predecessora, predecesor, predecesora",
        exported="always",
    ),
    Column(
        "dependency_months", "Dependency months", "Months to wait after them, or to overlap if negative.",
        Codec(readers.lags, _write_lags),
        lambda project: project.depends_on and [link.months for link in project.depends_on],
        synonyms="dep month, dep months, dependency month, lag, lag months, meses de dependencia, meses dependencia,"
        "meses da dependencia, mes de dependencia, mes dependencia, dep mes, dep meses, defasagem, desfase",
        exported="always",
    ),
    Column(
        "lead_time", "Lead time", "The earliest month of the plan in which it can start.", Codec(readers.lead_time),
        synonyms="lead, lead time months, tempo de espera, tempo de preparacao, prazo de entrega, antecedencia,"
        "prazo de antecedencia, tiempo de espera, tiempo de entrega, plazo de entrega, tiempo de preparacion",
        exported="always",
    ),
    Column(
        "mandatory", "Mandatory", "yes keeps it in its start month, whatever the budgets.", codecs.YES_NO,
        synonyms="mand, is mandatory, must do, compulsory, obrigatorio, obrigatoria, mandatorio, obligatorio,"
        "obligatoria",
        exported="always",
    ),
    Column(
        "start", "Start", "A month such as 2028-03: the costs are moved to begin there.", codecs.START,
        synonyms="start month, inicio, mes de inicio", exported="always",
    ),
    Column(
        "requested_start", "Requested start", "The start that was asked for, which limits on moves count from.",
        codecs.REQUESTED, lambda project: project.requested, taken="by its header",
    ),
    Column(
        "selected", "Selected", "no leaves it out of the current plan, and keeps its costs.", codecs.YES_NO,
        lambda project: project.mandatory or (project.selected and project.start),
        synonyms="selecionado, seleccionado", exported="always",
    ),
    Column(
        "override", "Override", "Your decision: pinned (to its start), in (at any start) or out.",
        Codec(readers.override), exported="always",
    ),
    Column(
        "kept_in_place", "Kept in place", "yes says that it is pinned for being too long to count, and not by hand.",
        codecs.YES_OR_BLANK,
    ),
    *map(_of_rule, RULE_FIELDS),
    # Not `Duration`: an export may hold the user's own column of that name, as kept text.
    Column(
        "free_months", "Months without cost", "How long a project lasts that costs nothing.",
        Codec(readers.duration_in_months), lambda project: 0 if any(project.costs) else len(project.costs),
    ),
    Column(
        "cost", "Cost", "The whole cost, in a file that has no month or year columns.", Codec(readers.amount),
        synonyms="project cost, total cost, total project cost, custo, custo total,"
        "coste, costo, coste total, costo total, cout, cout total, kosten, gesamtkosten, costo totale",
        exported="never", literal=True,
    ),
    Column(
        "duration", "Duration", "The months over which that whole cost is spread.", Codec(readers.duration),
        synonyms="duration months, months, duracao, duracion, meses, duree, dauer, durata", exported="never",
    ),
    Column(
        "finish", "End date", "The last month of that whole cost, in place of a duration.", Codec(readers.finish_month),
        exported="never",
    ),
    Column(
        "fund", "Fund", "What pays, where a project has a row for each fund.", codecs.label("fund"),
        taken="if asked", literal=True,
    ),
    Column(
        "work_status", "Work status", "done, under way, not started or cancelled.", Codec(readers.work_status),
        exported="never", taken="by its header",
    ),
    Column("spent", "Spent", "Of work under way.", Codec(readers.amount), exported="never", taken="if asked"),
    Column(
        "remaining_cost", "Remaining cost", "Of work under way.", Codec(readers.amount), exported="never",
        taken="if asked",
    ),
    Column("period", "Year of the row", "Or its month.", codecs.TEXT, exported="never", taken="if asked"),
    Column("reported", "Report date", "The latest report counts.", codecs.TEXT, exported="never", taken="if asked"),
    Column("rank", "Rank", "1 is the most urgent.", codecs.RANK, exported="never", taken="if asked"),
)  # fmt: skip
BY_FIELD = {column.field: column for column in COLUMNS}
NAMED = tuple(column for column in COLUMNS if column.taken == "by any name")
BY_HEADER = {fold(column.header): column for column in NAMED if column.exported != "never"}

FINISH, TOTAL_COST, REASON = COMPUTED = ("Finish", "Total cost", "Reason")
"""Written for the reader's sake, and ignored on the way in."""


def is_computed(header: str) -> bool:
    return fold(header) in map(fold, COMPUTED)
