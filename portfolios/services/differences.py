"""What differs between two versions of a problem, in the words that the pages use."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.model import PROJECT_FIELDS, RULE_FIELDS, SETTING_FIELDS, Kind
from portfolios.models import Portfolio, StoredProject
from portfolios.spreadsheets import join_list

_RULES = {rule.name: rule for rule in RULE_FIELDS}


class Difference(NamedTuple):
    project: str
    """Its number; blank for the portfolio's own fields."""
    field: str
    before: str
    after: str


def differences(old: Problem, new: Problem, renamed: Mapping[str, str] | None = None) -> Iterator[Difference]:
    yield from _budget_differences(old, new)
    for name in SETTING_FIELDS:
        if name != "budgets" and getattr(old, name) != getattr(new, name):
            yield Difference("", field_label(name, Portfolio), field_text(old, old, name), field_text(new, new, name))

    labels = {name: field_label(name) for name in PROJECT_FIELDS}
    added, removed = _("Added"), _("Removed")

    def all_fields(problem: Problem, project: Project) -> str:
        texts = ((name, field_text(problem, project, name)) for name in PROJECT_FIELDS if name != "number")
        return "\n".join(f"{labels[name]}: {text}" for name, text in texts if text)

    before_by_number = {(renamed or {}).get(project.number, project.number): project for project in old.projects}
    for after in new.projects:
        before = before_by_number.pop(after.number, None)
        if before is None:
            yield Difference(after.number, added, "", all_fields(new, after))
        elif not before.matches(after):
            for name in PROJECT_FIELDS:
                if _differs(before, after, name):
                    texts = field_text(old, before, name), field_text(new, after, name)
                    yield Difference(after.number, labels[name], *texts)
    for before in before_by_number.values():
        yield Difference(before.number, removed, all_fields(old, before), "")


def _differs(before: Project, after: Project, name: str) -> bool:
    if name == "requested_start":  # where it only follows the start, that one line says it all
        return before.requested != after.requested and before.requested_start != after.requested_start
    return bool(getattr(before, name) != getattr(after, name))


def field_label(name: str, model: type[Portfolio | StoredProject] = StoredProject) -> str:
    return str(capfirst(getattr(model, name).field.verbose_name))


def field_text(problem: Problem, owner: Problem | Project, name: str) -> str:
    """A field of a project or of the problem itself; blank where it is not set."""
    value: Any = getattr(owner, name)
    if rule := _RULES.get(name):
        return _rule_text(problem, rule.kind, value) if rule.is_set(owner) else ""
    match name, value:
        case (
            (_, None | "" | ()) | ("lead_time" | "requested_start", 0) | ("kept_in_place", False) | ("freeze_before", 1)
        ):
            return ""
        case "start" | "requested_start" | "freeze_before", month:
            return problem.month_label(month)
        case "lead_time", month:
            return _("earliest start %s") % problem.month_label(month)
        case "costs", costs:
            runs = ((words.money(cents), len(list(run))) for cents, run in groupby(costs))
            return "; ".join(text if length == 1 else f"{length} × {text}" for text, length in runs)
        case "fund_costs", funds:
            return "; ".join(f"{fund or _('no fund')}: {problem.amount(sum(row))}" for fund, row in funds.items())
        case "year_starts", month:
            return words.MONTH_NAMES[month - 1]
        case "depends_on", links:
            return "; ".join(link.number + (_(" (lag %+d)") % link.months if link.months else "") for link in links)
        case "override", choice:
            return str(StoredProject.Override(choice).label)
    return _plain(value)


def _rule_text(problem: Problem, kind: Kind, value: Any) -> str:
    match kind:
        case Kind.MONTH:
            return problem.month_label(value)
        case Kind.CALENDAR_MONTHS:
            return ", ".join(words.MONTH_NAMES[month - 1] for month in value)
        case Kind.NAMES:
            return join_list(value)
    return _plain(value)


def _plain(value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return f"{value:,.15g}"
    if isinstance(value, Mapping):
        return "; ".join(f"{key}: {text}" for key, text in value.items())
    return str(value)


def _budget_differences(old: Problem, new: Problem) -> Iterator[Difference]:
    def cells(problem: Problem) -> dict[tuple[str, str], str]:
        rows = ((name, zip(problem.calendar.year_labels, row, strict=True)) for name, row in problem.budgets.items())
        return {(name, year): words.money(cents) for name, row in rows for year, cents in row if cents is not None}

    before, after, no_limit = cells(old), cells(new), _("no limit")
    for name, year in sorted(before | after):
        if before.get((name, year)) != after.get((name, year)):
            label = _("%(name)s budget %(year)s") % {"name": name, "year": year}
            yield Difference("", label, before.get((name, year), no_limit), after.get((name, year), no_limit))
