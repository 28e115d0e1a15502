"""The model written out plainly, sharing no rule with the product, and a brute-force search on it."""

from collections import Counter, defaultdict


def latest_finish(plan, project):
    if not (plan.no_spill or plan.score != "risk"):
        return plan.months
    return max(plan.months, (project.requested or 1) + project.duration - 1)


def own_value(plan, project, start):
    last = plan.months + 12 * plan.benefit_years
    if plan.score == "risk":
        end = start + project.duration - 1
        return project.risk * len(range(end, last)) if end <= latest_finish(plan, project) else 0
    spending, net = [max(cents, 0) for cents in project.costs], sum(project.costs)
    months = [(month, cents) for month, cents in enumerate(spending, start) if month <= plan.months and net > 0]
    return project.risk * sum(cents * net / sum(spending) / 100 * (last - month + 1) for month, cents in months)


def value(plan, schedule):
    chosen = [(project, start) for project, start in zip(plan.projects, schedule, strict=True) if start]
    total = sum(own_value(plan, project, start) for project, start in chosen)
    for group in {project.synergy_group for project in plan.projects if plan.score == "risk"} - {""}:
        members = [project for project in plan.projects if project.synergy_group == group]
        ends = [start + project.duration - 1 for project, start in chosen if project.synergy_group == group]
        if len(ends) == len(members) and max(ends) <= plan.months:
            risk = max(project.synergy_risk for project in members)
            total += risk * (plan.months + 12 * plan.benefit_years - max(ends))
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


def stays_as_it_is(plan, project):
    total = sum(project.costs)
    is_needed = any(link.number == project.number for other in plan.projects for link in other.depends_on)
    if project.override or total > 0 or plan.score != "priority":
        return total < 0 and not project.override
    if total < 0:
        return bool(project.start_within(plan.months)) or not is_needed
    return not (is_needed or project.depends_on or project.together_group or project.deadline is not None)


def guidelines_broken(plan, project, start):
    """The limits on moves. Work that is fixed to a month is not under them; deadlines are left to the caller."""
    today, wish = project.start_within(plan.months), project.requested
    is_fixed = project.mandatory or project.override == "pinned" or stays_as_it_is(plan, project)
    if not start or (start == today and today < plan.freeze_before) or (is_fixed and start == (project.start or 1)):
        return set()
    spills = start + project.duration - 1 > latest_finish(plan, project)
    checks = {
        "no_spill": (plan.no_spill or plan.score != "risk") and spills,
        "step": (start - (wish or 1)) % plan.step,
        "max_advance": wish and plan.max_advance is not None and start < wish - plan.max_advance,
        "max_delay": wish and plan.max_delay is not None and start > wish + plan.max_delay,
        "only_cuts": plan.only_cuts and (not today or start < today),
    }
    return {rule for rule, is_broken in checks.items() if is_broken}


def own_rules_broken(plan, project, start):
    """The rules about one project alone."""
    months, today = plan.months, project.start_within(plan.months)
    is_frozen = today is not None and today < plan.freeze_before
    active = range(start, start + project.duration) if start else ()
    pin = project.start or 1
    overrides = {"": False, "in": not start, "out": start, "pinned": start != (pin if pin <= months else None)}
    checks = {
        "mandatory": project.mandatory and start != today,
        "income": stays_as_it_is(plan, project) and start != today,
        "override": overrides[project.override],
        "freeze": start != today if is_frozen else start and start < plan.freeze_before,
        "lead_time": start and start < project.lead_time,
        "deadline": project.deadline is not None and (not start or active[-1] > project.deadline),
        "blocked_months": any((month - 1) % 12 + 1 in project.blocked_months for month in active),
    }
    return {rule for rule, is_broken in checks.items() if is_broken} | guidelines_broken(plan, project, start)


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
    active = Counter(start + month for project, start in placed.values() if start for month in range(project.duration))
    if plan.max_active and any(count > plan.max_active for count in active.values()):
        broken.add("pace")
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
