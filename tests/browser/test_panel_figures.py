"""What the browser sums for itself agrees with the server's evaluator."""

import json
import random
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from optimizer import Problem, Project, evaluate
from optimizer.model import Calendar
from optimizer.rules import peak_under_way
from optimizer.synthetic.further_rules import with_further_rules
from optimizer.synthetic.utility import synthetic_plan
from portfolios.reports.projects.panel import plan_data
from portfolios.reports.results.overview import budget_rows
from tests.browser.panel import Panel
from tests.optimizer.plans import random_plan, with_money_rules

REPLAY = """async (cases) => {
  const { Figures } = await import("/static/js/panel/figures.js");
  const results = JSON.parse(cases).map(([data, moves]) => {
    const figures = new Figures(data);
    return moves.map(([index, start]) => {
      figures.move(index, start);
      const caps = figures.accounts.filter(({ isFund }) => !isFund);
      const budgets = caps.map((account) => [account.name, [...account.spend], figures.available(account)]);
      return { ...figures.totals(), own: figures.valueOf(index), peak: Math.max(...figures.underWay()), budgets };
    });
  });
  return JSON.stringify(results, (_, value) => (typeof value === "bigint" ? String(value) : value));
}"""

# Its yearly sums are beyond the whole numbers that a float holds.
ENORMOUS = Problem(
    projects=[Project(number=str(n), costs=(10**15 - 1 - n,) * 7, start=1, risk=0.1) for n in range(40)],
    first_year=2027,
    years=2,
    budgets={"CAPEX": [10**17 + 1] * 2},
    carry_over=True,
)


def with_wide_gains(plan):
    """An objective that the script cannot know but from the server."""
    plan = replace(plan)
    gains = np.arange(3.0 * len(plan.projects)).reshape(-1, 3) % 4
    vars(plan)["objective"] = replace(plan.objective, gains=gains, delay=plan.durations // 2)
    return plan


def test_random_moves_in_random_plans(page, portfolio):
    rng = random.Random(1)
    plans = [random_plan(seed, projects=8, years=1 + seed % 3, further=True) for seed in range(60)]
    plans += [ENORMOUS, replace(with_further_rules(synthetic_plan(projects=400)), benefit_years=3)]
    plans += [replace(plan, score="priority", benefit_years=10) for plan in plans[:10]]
    plans += [with_money_rules(plan, seed) for seed, plan in enumerate(plans[:40])]
    plans += [with_wide_gains(plan) for plan in plans[:5]]
    plans.append(Problem(projects=[Project(number="free", risk=1, costs=(0,) * 5, start=1)], first_year=2027))
    moves = [[(rng.randrange(len(p.projects)), rng.randint(0, p.months)) for _ in range(15)] for p in plans]
    Panel(page, portfolio)
    replayed = json.loads(page.evaluate(REPLAY, json.dumps(list(zip(map(plan_data, plans), moves, strict=True)))))

    for problem, its_moves, results in zip(plans, moves, replayed, strict=True):
        schedule = list(problem.schedule)
        for (index, start), result in zip(its_moves, results, strict=True):
            schedule[index] = start or None
            judged = evaluate(problem, schedule)
            assert result == {
                "value": pytest.approx(judged.value, rel=1e-13, abs=1e-9),
                "own": pytest.approx(judged.project_values[index], rel=1e-13),
                "peak": peak_under_way(problem, judged.starts),
                "curve": pytest.approx(judged.cumulative_risk, rel=1e-12, abs=1e-9),
                "spend": str(judged.spend),
                "selected": judged.selected,
                "budgets": [
                    [row.name, [str(use.spend) for use in row.years], [text(use.available) for use in row.years]]
                    for row in budget_rows(judged)
                ],
            }


def text(cents):
    return None if cents is None else str(cents)


def test_the_page_follows_the_servers_calendar(page, store, tiny, monkeypatch):
    monkeypatch.setattr(
        Problem, "calendar", property(lambda plan: Calendar(plan.first_year, plan.years, year_starts=7))
    )
    panel = Panel(page, store(replace(tiny, projects=[replace(p, blocked_months=(7,)) for p in tiny.projects])))
    expect(page.locator("#calendar .year")).to_have_text(["2027/28JASONDJFMAMJ", "2028/29JASONDJFMAMJ"])
    panel.expect_row(4, "Sep 2027 to")
    assert "right, var(--blocked) 0" in panel.row(4).locator(".blocked_months").get_attribute("style")


def test_the_page_shows_those_figures(page, portfolio, tiny):
    panel = Panel(page, portfolio)
    panel.choose(2, "Shift+ArrowRight")
    panel.choose(6, "Delete")
    now, saved = evaluate(tiny, [15, 19, 13, 3, 8, None]), evaluate(tiny)
    expect(panel.value).to_have_text(f"{now.value:,.2f}")
    assert panel.table("cost") == [
        ["Year", "CAPEX", "CAPEX budget", "OPEX", "OPEX budget", "Total", "Budget"],
        ["2027", "0", "125,000", "95,000", "100,000", "95,000", "225,000"],
        ["2028", "124,000.50", "95,000", "40,000", "40,000", "164,000.50", "135,000"],
    ]
    curves = zip(now.cumulative_risk, saved.cumulative_risk, strict=True)
    assert [row[1:] for row in panel.table("cumulative")[1:]] == [[f"{a:.2f}", f"{b:.2f}"] for a, b in curves]
