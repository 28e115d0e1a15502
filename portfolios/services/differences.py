"""What differs between two versions of a problem, in the words that the pages use."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.model import PROJECT_FIELDS, RULE_FIELDS, SETTING_FIELDS, Criterion, Kind, RowKind, row_kind
from portfolios.models import Portfolio, StoredProject
from portfolios.spreadsheets import join_list, shares_text

_RULES = {rule.name: rule for rule in RULE_FIELDS}


class Difference(NamedTuple):
    project: str
    """Its number; blank for the portfolio's own fields."""
    field: str
    before: str
    after: str


def differences(old: Problem, new: Problem, renamed: Mapping[str, str] | None = None) -> Iterator[Difference]:
    found = _all_differences(old, new, renamed)
    # In another calendar, the same date is another month of the plan.
    return found if old.calendar == new.calendar else (each for each in found if each.before != each.after)


def _all_differences(old: Problem, new: Problem, renamed: Mapping[str, str] | None) -> Iterator[Difference]:
    yield from _budget_differences(old, new)
    for name in SETTING_FIELDS:
        if name not in ("budgets", "all_years") and getattr(old, name) != getattr(new, name):
            yield Difference("", field_label(name, Portfolio), field_text(old, old, name), field_text(new, new, name))

    labels = {name: field_label(name) for name in PROJECT_FIELDS}
    labels["risk"] = score_label(new.score)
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
                if name == "extra":
                    yield from _cell_differences(before, after)
                elif name == "costs" and before.costs != after.costs:
                    yield Difference(after.number, _("Cost"), *_cost_texts((old, before), (new, after)))
                elif _differs(before, after, name):
                    texts = field_text(old, before, name), field_text(new, after, name)
                    yield Difference(after.number, labels[name], *texts)
    for before in before_by_number.values():
        yield Difference(before.number, removed, all_fields(old, before), "")


def _cell_differences(before: Project, after: Project) -> Iterator[Difference]:
    for header in {**before.extra, **after.extra}:
        if before.extra.get(header) != after.extra.get(header):
            yield Difference(after.number, header, before.extra.get(header, ""), after.extra.get(header, ""))


def _cost_texts(*sides: tuple[Problem, Project]) -> list[str]:
    """The total, and then the years that differ. The months show only where nothing else tells the two apart."""
    before, after = yearly = [_cost_by_year(*side) for side in sides]
    changed = [year for year in before | after if before.get(year, 0) != after.get(year, 0)]
    texts = []
    for (problem, project), cents in zip(sides, yearly, strict=True):
        whole = ngettext("%(total)s in %(months)d month", "%(total)s over %(months)d months", len(project.costs))
        lines = [whole % {"total": problem.amount(project.total_cost), "months": len(project.costs)}]
        if len(before | after) > 1:
            lines += [f"{year}: {problem.amount(cents.get(year, 0))}" for year in changed]
        texts.append("\n".join(lines))
    return texts if texts[0] != texts[1] else [f"{texts[0]}\n{field_text(*side, 'costs')}" for side in sides]


def _cost_by_year(problem: Problem, project: Project) -> dict[str, int]:
    """Work without a start has only its own first, second and later years."""
    calendar, found = problem.calendar, Counter[str]()
    for month, cents in enumerate(project.costs, project.start or 1):
        year = calendar.year_of(month)
        found[calendar.year_label(year) if project.start else _("Year %d") % (year + 1)] += cents
    return dict(found)


def _differs(before: Project, after: Project, name: str) -> bool:
    if name == "requested_start":  # where it only follows the start, that one line says it all
        return before.requested != after.requested and before.requested_start != after.requested_start
    return bool(getattr(before, name) != getattr(after, name))


def field_label(name: str, model: type[Portfolio | StoredProject] = StoredProject) -> str:
    return str(capfirst(getattr(model, name).field.verbose_name))


def score_label(score: str) -> str:
    """What the field `risk` is called."""
    return {"priority": _("Priority"), "npv": _("Net present value")}.get(score) or field_label("risk")


def field_text(problem: Problem, owner: Problem | Project, name: str) -> str:
    """A field of a project or of the problem itself; blank where it is not set."""
    value: Any = getattr(owner, name)
    if rule := _RULES.get(name):
        return _rule_text(problem, rule.kind, value) if rule.is_set(owner) else ""
    match name, value:
        case "max_advance" | "max_delay" | "max_active", None:
            return _("no limit")
        case (
            (_, None | "" | ())
            | ("lead_time" | "requested_start", 0)
            | ("kept_in_place", False)
            | ("may_be_negative", _)
            | ("freeze_before", 1)
        ):
            return ""
        case "start" | "requested_start" | "freeze_before", month:
            return problem.month_label(month)
        case "lead_time", month:
            return _("earliest start %s") % problem.month_label(month)
        case "costs", costs:
            runs = ((str(problem.amount(cents)), len(list(run))) for cents, run in groupby(costs))
            return "; ".join(text if length == 1 else f"{length} × {text}" for text, length in runs)
        case "fund_costs", funds:
            return "; ".join(f"{fund or _('no fund')}: {problem.amount(sum(row))}" for fund, row in funds.items())
        case "inflation" | "discount", rate:
            return _yearly_rate(rate)
        case "score", "npv":
            return _("net present value")
        case "criteria", criteria:
            return "\n".join(map(_criterion_text, criteria))
        case "year_starts", month:
            return words.month_name(month)
        case "depends_on", links:
            return "; ".join(link.number + (_(" (lag %+d)") % link.months if link.months else "") for link in links)
        case "override", choice:
            return str(StoredProject.Override(choice).label)
    return _plain(value)


def _criterion_text(criterion: Criterion) -> str:
    text = _("%(column)s, weight %(weight)s") % {"column": criterion.column, "weight": _plain(criterion.weight)}
    if criterion.points:
        return f"{text}: " + "; ".join(f"{label} = {_plain(points)}" for label, points in criterion.points.items())
    scale = {"worst": _plain(criterion.worst), "best": _plain(criterion.best)}
    return text if criterion.worst is None else f"{text}: " + _("worst %(worst)s, best %(best)s") % scale


def _rule_text(problem: Problem, kind: Kind, value: Any) -> str:
    match kind:
        case Kind.MONTH:
            return problem.month_label(value)
        case Kind.CALENDAR_MONTHS:
            return ", ".join(words.month_name(month) for month in value)
        case Kind.PERCENT:
            return _yearly_rate(value)
        case Kind.SHARES:
            return shares_text(value)
        case Kind.NAMES:
            return join_list(value)
    return _plain(value)


def _yearly_rate(percent: float) -> str:
    return _("%s a year") % words.percent(percent / 100)


def _plain(value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return words.figure(value, ",.15g")
    if isinstance(value, Mapping):
        return "; ".join(f"{key}: {text}" for key, text in value.items())
    return str(value)


def _budget_differences(old: Problem, new: Problem) -> Iterator[Difference]:
    same_years = old.first_year == new.first_year or old.year_starts != new.year_starts
    if (old.budgets, old.all_years) == (new.budgets, new.all_years) and same_years:
        return  # the same money, though its years or units may be called otherwise
    before, after = _budget_cells(old), _budget_cells(new)
    for name, year in sorted(before | after):
        if before.get((name, year)) != after.get((name, year)):
            is_floor = row_kind(name, new.classes)[0].is_floor
            label = _("%(name)s %(year)s") if is_floor else _("%(name)s budget %(year)s")
            blank = _("none") if is_floor else _("no limit")
            texts = before.get((name, year), blank), after.get((name, year), blank)
            yield Difference("", label % {"name": name, "year": year}, *texts)


def _budget_cells(problem: Problem) -> dict[tuple[str, str], str]:
    """By row and year. A target's amounts are no money."""
    years, targets = [*problem.calendar.year_labels, _("for all years")], problem.rows_of(RowKind.TARGET)
    return {
        (name, year): words.money(amount) if name in targets else str(problem.amount(amount))
        for name, row in problem.budgets.items()
        for year, amount in zip(years, [*row, problem.all_years.get(name)], strict=True)
        if amount is not None
    }
