"""The model written out plainly, sharing no rule with the product, and a brute-force search on it."""

from collections import Counter, defaultdict


def value(plan, schedule):
    def counted(controlled_from):
        left = plan.months + 1 - controlled_from
        return left + 12 * plan.benefit_years if left >= 0 else 0

    ends = [start and start + project.duration for project, start in zip(plan.projects, schedule, strict=True)]
    total = sum(project.risk * counted(end) for project, end in zip(plan.projects, ends, strict=True) if end)
    for group in {project.synergy_group for project in plan.projects} - {""}:
        members = [i for i, project in enumerate(plan.projects) if project.synergy_group == group]
        if all(ends[i] for i in members):
            total += max(plan.projects[i].synergy_risk for i in members) * counted(max(ends[i] for i in members))
    return total


def overspend(plan, schedule):
    """Cents over budget, by budget row and year."""
    spend = defaultdict(int)
    for project, start in zip(plan.projects, schedule, strict=True):
        for offset, cents in enumerate(project.costs if start else ()):
            for name in (project.classification, "TOTAL", f"Area: {project.area}"):
                spend[name, (start - 1 + offset) // 12] += cents
    over = {}
    for name, row in plan.budgets.items():
        for year in range(plan.years):
            span = range(year + 1) if plan.carry_over else [year]
            if all(row[y] is not None for y in span) and (excess := sum(spend[name, y] - row[y] for y in span)) > 0:
                over[name, year] = excess
    return over


def own_rules_broken(plan, project, start):
    """The rules about one project alone."""
    months, today = plan.months, project.start_within(plan.months)
    is_frozen = today is not None and today < plan.freeze_before
    active = range(start, start + project.duration) if start else ()
    pin = project.start or 1
    overrides = {"": False, "in": not start, "out": start, "pinned": start != (pin if pin <= months else None)}
    checks = {
        "mandatory": project.mandatory and start != today,
        "income": sum(project.costs) < 0 and not project.override and start != today,
        "override": overrides[project.override],
        "freeze": start != today if is_frozen else start and start < plan.freeze_before,
        "lead_time": start and start < project.lead_time,
        "deadline": project.deadline is not None and (not start or active[-1] > project.deadline),
        "blocked_months": any((month - 1) % 12 + 1 in project.blocked_months for month in active),
    }
    return {rule for rule, is_broken in checks.items() if is_broken}


def shared_rules_broken(plan, schedule):
    """The rules between projects, budgets aside. A schedule may cover only the first projects."""
    placed = {project.number: (project, start) for project, start in zip(plan.projects, schedule, strict=False)}
    broken, busy, chosen, together = set(), Counter(), Counter(), defaultdict(set)
    for project, start in placed.values():
        together[project.together_group].add(start)
        if start:
            chosen[project.exclusive_group] += 1
            busy.update((name, start + month) for name in project.resources for month in range(project.duration))
            for link in project.depends_on:
                before, begins = placed[link.number]
                if not begins or start < begins + before.duration + link.months:
                    broken.add("dependency")
    if any(count > plan.resource_limits.get(name, 1) for (name, _), count in busy.items()):
        broken.add("resource")
    if any(group and count > 1 for group, count in chosen.items()):
        broken.add("exclusive")
    if any(group and len(starts) > 1 for group, starts in together.items()):
        broken.add("together")
    return broken


def broken_rules(plan, schedule):
    own = [own_rules_broken(plan, project, start) for project, start in zip(plan.projects, schedule, strict=True)]
    return shared_rules_broken(plan, schedule).union(*own, ["budget"] if overspend(plan, schedule) else [])


def schedules(plan):
    """Every schedule that keeps all rules, budgets aside. Predecessors must be listed first."""
    found = [()]
    for project in plan.projects:
        starts = [s for s in (None, *range(1, plan.months + 1)) if not own_rules_broken(plan, project, s)]
        found = [(*so_far, s) for so_far in found for s in starts if not shared_rules_broken(plan, (*so_far, s))]
    return found


def optimum(plan):
    """The least overspend and the most value with it; None where rules other than budgets contradict each other."""
    ranks = [(sum(overspend(plan, schedule).values()), -value(plan, schedule)) for schedule in schedules(plan)]
    return (min(ranks)[0], -min(ranks)[1]) if ranks else None
