"""The model written out plainly, sharing no rule with the product, and a brute-force search on it."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import accumulate, combinations, pairwise


def latest_finish(plan, project):
    if not (plan.no_spill or plan.score != "risk"):
        return plan.months
    return max(plan.months, (project.requested or 1) + project.duration - 1)


def worth(plan, first, growth=0):
    """Of all months from `first` on."""
    rate = (1 + growth / 100) / (1 + plan.discount / 100)
    return sum(rate ** ((month - 1) / 12) for month in range(first, plan.months + 12 * plan.benefit_years + 1))


def main_of(plan, project):
    return plan.projects[plan.position[project.alternative_to]] if project.alternative_to else project


def family_of(plan, project):
    main = project.alternative_to or project.number
    return [other for other in plan.projects if main in (other.number, other.alternative_to)]


def own_value(plan, project, start):
    if plan.score == "npv":
        return project.risk / (1 + plan.discount / 100) ** ((start - 1) / 12)
    if plan.score == "risk":
        end = start + project.duration - 1
        return project.risk * worth(plan, end + 1, project.risk_growth) if end <= latest_finish(plan, project) else 0
    spending, net = [max(cents, 0) for cents in project.costs], max(0, sum(main_of(plan, project).costs))
    months = [(month, c) for month, c in enumerate(spending, start) if month <= plan.months and sum(project.costs) > 0]
    return project.risk * sum(cents * net / sum(spending) / 100 * worth(plan, month) for month, cents in months)


def value(plan, schedule):
    chosen = [(project, start) for project, start in zip(plan.projects, schedule, strict=True) if start]
    total = sum(own_value(plan, project, start) for project, start in chosen)
    for group in {project.synergy_group for project in plan.projects if plan.score == "risk"} - {""}:
        members = [project for project in plan.projects if project.synergy_group == group]
        ends = [start + project.duration - 1 for project, start in chosen if project.synergy_group == group]
        if len(ends) == len(members) and max(ends) <= plan.months:
            total += max(project.synergy_risk for project in members) * worth(plan, max(ends) + 1)
    return total


def in_year(plan, costs, start, year):
    """With inflation, rounded half away from zero."""
    cents = sum(cents for month, cents in enumerate(costs if start else (), start or 0) if (month - 1) // 12 == year)
    if not plan.inflation:
        return cents
    exact = abs(cents) * (1 + Fraction(str(plan.inflation)) / 100) ** year
    return math.floor(exact + Fraction(1, 2)) * (1 if cents > 0 else -1)


def spend_by_row(plan, schedule):
    spend = defaultdict(int)
    for project, start in zip(plan.projects, schedule, strict=True):
        kept = (f"{column}: {text}" for column, text in project.extra.items())
        for name in (project.classification, "TOTAL", f"Area: {project.area}", *kept) if start else ():
            for year in range(plan.years):
                spend[name, year] += in_year(plan, project.costs, start, year)
    return spend


def fixed_draws(plan, project, start, year):
    """By fund, each a difference of rounded running totals. Nothing where there is a choice."""
    totals = {}
    for count, fund in enumerate(project.fund_costs, 1):
        rows = list(project.fund_costs.values())[:count]
        totals[fund] = in_year(plan, [sum(month) for month in zip(*rows, strict=True)], start, year)
    if sum(percent for _, percent in project.funding_shares) == 100:
        percents = accumulate(percent for _, percent in project.funding_shares)
        for (fund, _), percent in zip(project.funding_shares, percents, strict=True):
            totals[fund] = in_year(plan, project.costs, start, year) * percent // 100
    return {fund: now - before for fund, (before, now) in zip(totals, pairwise([0, *totals.values()]), strict=True)}


def unpaid(plan, schedule, year):
    """The most by which any set of funds lacks what it alone can pay, where projects have a choice of funds."""
    limits = {
        name[6:]: row[year] for name, row in plan.budgets.items() if name[:6] == "Fund: " and row[year] is not None
    }
    most = 0
    for funds in (set(some) for size in range(1, len(limits) + 1) for some in combinations(limits, size)):
        need = 0
        for project, start in zip(plan.projects, schedule, strict=True):
            need += sum(cents for fund, cents in fixed_draws(plan, project, start, year).items() if fund in funds)
            if sum(percent for _, percent in project.funding_shares) > 100:
                due = max(0, in_year(plan, project.costs, start, year))
                others = (-(-due * percent // 100) for fund, percent in project.funding_shares if fund not in funds)
                need += max(0, due - sum(others))
        most = max(most, need - sum(limits[fund] for fund in funds))
    return most


def overspend(plan, schedule):
    """Cents over budget, by budget row and year."""
    spend, over = spend_by_row(plan, schedule), {}
    has_choice = any(sum(percent for _, percent in project.funding_shares) > 100 for project in plan.projects)
    for year in range(plan.years) if any(name.startswith("Fund: ") for name in plan.budgets) else ():
        over["funds", year] = unpaid(plan, schedule, year) if has_choice else 0
        for project, start in zip(plan.projects, schedule, strict=True):
            for fund, cents in fixed_draws(plan, project, start, year).items():
                spend[f"Fund: {fund}", year] += cents
    for name, row in plan.budgets.items():
        if name.startswith(("Min: ", "Target: ")) or (has_choice and name.startswith("Fund: ")):
            continue
        for year in range(plan.years):
            span = range(year + 1) if plan.carry_over else [year]
            if all(row[y] is not None for y in span):
                over[name, year] = sum(spend[name, y] - row[y] for y in span)
        if name in plan.all_years:
            over[name, "all"] = sum(spend[name, year] for year in range(plan.years)) - plan.all_years[name]
    return {row: cents for row, cents in over.items() if cents > 0}


def shortfall(plan, schedule):
    """The sum of the shares by which minimums and targets are missed."""
    rows = {name: row for name, row in plan.budgets.items() if name.startswith(("Min: ", "Target: "))}
    spend, total = spend_by_row(plan, schedule) if rows else {}, Fraction(0)
    for name, row in rows.items():
        kind, _, subject = name.partition(": ")
        for year, wanted in enumerate(row):
            pairs = zip(plan.projects, schedule, strict=True)
            done = [project for project, start in pairs if start and start + project.duration - 1 <= 12 * year + 12]
            got = spend[subject, year] if kind == "Min" else sum(100 * int(p.extra.get(subject, 0)) for p in done)
            total += Fraction(max(0, wanted - got), max(wanted, 1)) if wanted is not None else 0
    return total


def start_today(plan, project):
    others = (other.start_within(plan.months) for other in family_of(plan, project) if other is not project)
    return None if not project.selected and any(others) else project.start_within(plan.months)


def stays_as_it_is(plan, project):
    if len(family_of(plan, project)) > 1:
        return False
    total = sum(project.costs)
    is_needed = any(link.number == project.number for other in plan.projects for link in other.depends_on)
    if project.override or total > 0 or plan.score != "priority":
        return total < 0 and not project.override
    if total < 0:
        return bool(project.start_within(plan.months)) or not is_needed
    return not (is_needed or project.depends_on or project.together_group or project.deadline is not None)


def guidelines_broken(plan, project, start):
    """The limits on moves. Work that is fixed to a month is not under them; deadlines are left to the caller."""
    today, wish = start_today(plan, project), project.requested
    is_alone = len(family_of(plan, project)) == 1
    is_fixed = (project.mandatory and is_alone) or project.override == "pinned" or stays_as_it_is(plan, project)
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
    months, today, main = plan.months, start_today(plan, project), main_of(plan, project)
    is_alone = len(family_of(plan, project)) == 1
    is_frozen = today is not None and today < plan.freeze_before
    active = range(start, start + project.duration) if start else ()
    pin = project.start or 1
    overrides = {"": False, "in": not start, "out": start, "pinned": start != (pin if pin <= months else None)}
    checks = {
        "mandatory": main.mandatory
        and (start != today if is_alone else start and start != (project.start or main.start)),
        "income": stays_as_it_is(plan, project) and start != today,
        "override": overrides[project.override],
        "freeze": start != today if is_frozen else start and start < plan.freeze_before,
        "lead_time": start and start < project.lead_time,
        "deadline": main.deadline is not None and (active[-1] > main.deadline if start else is_alone),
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
                ways = [pair for pair in placed.values() if link.number in (pair[0].number, pair[0].alternative_to)]
                if not any(begins and start >= begins + before.duration + link.months for before, begins in ways):
                    broken.add("dependency")
        ways = [placed[other.number][1] for other in family_of(plan, project) if other.number in placed]
        is_required = project.deadline is not None or (project.mandatory and project.start_within(plan.months))
        if len(ways) == len(family_of(plan, project)) > 1 and not bool(is_required) <= sum(map(bool, ways)) <= 1:
            broken.add("alternative")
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


def rank(plan, schedule):
    return sum(overspend(plan, schedule).values()), shortfall(plan, schedule), -value(plan, schedule)


def optimum(plan):
    """The least overspend and the most value with it; None where rules other than budgets contradict each other."""
    best = min((rank(plan, schedule) for schedule in schedules(plan)), default=None)
    return best and (best[0], -best[2])
