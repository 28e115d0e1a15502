"""One entry per column of the standard layout: its names, and how it is read and written.

A new rule's column is one more entry, whose `field` is the name of its attribute on `Project`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from optimizer import Project
from optimizer.messages import words
from portfolios.spreadsheets.cells import Cell, fold
from portfolios.spreadsheets.values import fields as values
from portfolios.spreadsheets.write.tables import Value

Reader = Callable[[Cell, values.Context], Any]
Writer = Callable[[Project, int], Value]


@dataclass(frozen=True)
class Column:
    field: str
    header: str
    help: str
    read: Reader
    write: Writer | None = None
    """From the project and the plan's first year. None writes the attribute as it is."""
    synonyms: str = ""
    """Other headers that surely mean this column, between commas."""
    exported: Literal["always", "if used", "never"] = "if used"
    literal: bool = False
    """Whether `-` or `n/a` is read as it stands, rather than as a way to leave the cell blank."""

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(fold(name) for name in [self.header, *self.synonyms.split(",")] if name)

    def cell(self, project: Project, first_year: int) -> Value:
        return self.write(project, first_year) if self.write else getattr(project, self.field) or None


def _label(kind: str) -> Reader:
    return lambda cell, context: context.spelled(kind, values.text(cell, context))


def _group(kind: str) -> Reader:
    """Many rows marked `-` must not become one group. A group really called that is exported in quotation marks."""
    return lambda cell, context: context.spelled(kind, _unquoted(values.text(cell, context)))


def _unquoted(name: str) -> str:
    return name[1:-1] if name[0] == name[-1] == '"' and values.is_nothing(name.strip('"')) else name


def _group_name(field: str) -> Writer:
    def write(project: Project, _: int) -> Value:
        name: str = getattr(project, field)
        return f'"{name}"' if values.is_nothing(name.strip('"')) else name or None

    return write


def _resources(cell: Cell, context: values.Context) -> tuple[str, ...]:
    return tuple(dict.fromkeys(context.spelled("resource", name) for name in values.items(cell, context)))


def _month(field: str) -> Writer:
    return lambda project, year: None if (month := getattr(project, field)) is None else words.iso_month(year, month)


def _lags(project: Project, _: int) -> Value:
    months = [link.months for link in project.depends_on]
    return "; ".join(map(str, months)) if len(set(months)) > 1 else next(iter(months), None)


def _yes_no(answer: object) -> str:
    return "yes" if answer else "no"


COLUMNS = (
    Column(
        "number", "Project number", "A unique id, kept as text.", values.project_number,
        synonyms="proj number, project no, project id, proj id, proj no, project #, project code, project num,"
        "numero do projeto, numero projeto, no projeto, no do projeto, codigo do projeto, id do projeto,"
        "numero de proyecto, numero del proyecto, no proyecto, no de proyecto, codigo de proyecto, codigo del proyecto",
        exported="always", literal=True,
    ),
    Column(
        "classification", "Classification", "CAPEX, OPEX or any other label. Each has its own budget.", _label("class"),
        synonyms="class, classif, capex/opex, opex/capex, classificacao, classe, clasificacion, clase",
        exported="always", literal=True,
    ),
    Column("area", "Area", "The plant, region or department.", _label("area"), exported="always", literal=True),
    Column(
        "description", "Description", "What the project is.", values.text,
        synonyms="descr, desc, project description, descricao, descricao do projeto, descripcion",
        exported="always", literal=True,
    ),
    Column(
        "risk", "Total controlled risk", "The risk that the finished project controls: 0 or more.", values.score,
        lambda project, _: project.risk,
        synonyms="risk, controlled risk, total risk, risk controlled, risk score, risco, risco controlado, risco total,"
        "risco total controlado, risco controlado total, total de risco controlado, riesgo, riesgo controlado,"
        "riesgo total, riesgo total controlado, riesgo controlado total",
        exported="always", literal=True,
    ),
    Column(
        "depends_on", "Dependency identifier", "The projects that must finish first, such as 2; 7.", values.items,
        lambda project, _: values.listed(link.number for link in project.depends_on) or None,
        synonyms="dep id, dependency, dependency id, dependencies, depends on, predecessor, predecessors, dependencia,"
        "identificador de dependencia, identificador da dependencia, id dependencia, id de dependencia,"
        "id da dependencia, depende de, predecessora, predecesor, predecesora",
        exported="always",
    ),
    Column(
        "dependency_months", "Dependency months", "Months to wait after them, or to overlap if negative.", values.lags,
        _lags,
        synonyms="dep month, dep months, dependency month, lag, lag months, meses de dependencia, meses dependencia,"
        "meses da dependencia, mes de dependencia, mes dependencia, dep mes, dep meses, defasagem, desfase",
        exported="always",
    ),
    Column(
        "lead_time", "Lead time", "The earliest month of the plan in which it can start.", values.whole_months,
        synonyms="lead, lead time months, tempo de espera, tempo de preparacao, prazo de entrega, antecedencia,"
        "prazo de antecedencia, tiempo de espera, tiempo de entrega, plazo de entrega, tiempo de preparacion",
        exported="always",
    ),
    Column(
        "mandatory", "Mandatory", "yes keeps it in its start month, whatever the budgets.", values.flag,
        lambda project, _: _yes_no(project.mandatory),
        synonyms="mand, is mandatory, must do, compulsory, obrigatorio, obrigatoria, mandatorio, obligatorio,"
        "obligatoria",
        exported="always",
    ),
    Column(
        "start", "Start", "A month such as 2028-03: the costs are moved to begin there.", values.start_month,
        _month("start"), synonyms="start month, inicio, mes de inicio", exported="always",
    ),
    Column(
        "selected", "Selected", "no leaves it out of the current plan, and keeps its costs.", values.flag,
        lambda project, _: _yes_no(project.mandatory or (project.selected and project.start)),
        synonyms="selecionado, seleccionado", exported="always",
    ),
    Column(
        "override", "Override", "Your decision: pinned (to its start), in (at any start) or out.", values.override,
        exported="always",
    ),
    Column(
        "deadline", "Deadline", "It is required, and must finish in or before this month.", values.month,
        _month("deadline"), synonyms="data limite, prazo final, fecha limite",
    ),
    Column(
        "exclusive_group", "Exclusive group", "At most one project of the group is selected.", _group("exclusive"),
        _group_name("exclusive_group"), synonyms="grupo exclusivo, grupo excluyente",
    ),
    Column(
        "together_group", "Together group", "All of the group or none, starting in the same month.", _group("together"),
        _group_name("together_group"), synonyms="grupo conjunto",
    ),
    Column(
        "synergy_group", "Synergy group", "Projects that control an extra risk once all are done.", _group("synergy"),
        _group_name("synergy_group"), synonyms="grupo de sinergia",
    ),
    Column(
        "synergy_risk", "Synergy risk", "That extra risk: one figure for the group.", values.score,
        synonyms="risco de sinergia, riesgo de sinergia",
    ),
    Column(
        "resources", "Resource", "The crews, cranes or units that it occupies, such as Crane; Divers.", _resources,
        lambda project, _: values.listed(project.resources) or None, synonyms="resources",
    ),
    Column(
        "blocked_months", "Blocked months", "Calendar months in which it may not be active, such as 12; 1; 2.",
        values.calendar_months, lambda project, _: "; ".join(map(str, project.blocked_months)) or None,
        synonyms="meses bloqueados",
    ),
    Column(
        "cost", "Cost", "The whole cost, in a file that has no month or year columns.", values.amount,
        synonyms="project cost, total cost, total project cost, custo, custo total,"
        "coste, costo, coste total, costo total",
        exported="never", literal=True,
    ),
    Column(
        "duration", "Duration", "The months over which that whole cost is spread.", values.duration,
        synonyms="duration months, months, duracao, duracion, meses", exported="never",
    ),
    Column(
        "finish", "End date", "The last month of that whole cost, in place of a duration.", values.month,
        exported="never",
    ),
)  # fmt: skip
BY_FIELD = {column.field: column for column in COLUMNS}
BY_HEADER = {fold(column.header): column for column in COLUMNS if column.exported != "never"}

COMPUTED = ("Finish", "Total cost", "Reason")
"""Written for the reader's sake, and ignored on the way in."""
