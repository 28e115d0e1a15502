"""A result: money first, then the value, the concerns with their remedies, and the trade behind a reason."""

import csv
import re
import uuid
from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils.html import strip_tags

from optimizer import Problem, Project, Settings, evaluate
from optimizer.analysis import CALM, from_ranks, practical, with_cut
from optimizer.synthetic import synthetic_plan
from portfolios.models import Portfolio, Run, Submission
from portfolios.reports.display import formats
from portfolios.services import editing, storage
from portfolios.services.optimizing import run_inputs, runs
from portfolios.templatetags.pps import project_url


def city():
    """In thousands of dollars, with years from July. A cut of 25% drops the pool."""
    rows = [("bridge", "Roads", 9, 5000, 1), ("pool", "Parks", 1, 3000, 1), ("mains", "Water", 7, 4000, 13)]
    projects = [
        Project(number=name, area=area, risk=score, costs=(100 * cost,), start=start, extra={"Ward": name[0]})
        for name, area, score, cost, start in rows
    ]
    shown = {"currency": "$", "units": 1000, "year_starts": 7}
    budgets = {"CAPEX": [800_000, 600_000]}
    return practical(Problem(projects=projects, first_year=2027, years=2, score="priority", budgets=budgets, **shown))


def ranking(*costs, budget):
    projects = [Project(number=f"r{n}", risk=n, costs=(100 * cost,)) for n, cost in enumerate(costs, 1)]
    return Problem(projects=projects, first_year=2027, years=1, budgets={"CAPEX": [100 * budget]})


def text_of(response):
    without_data = re.sub(r"<script.*?</script>", "", response.text, flags=re.DOTALL)
    return " ".join(strip_tags(without_data).split())


@pytest.fixture
def optimize(analyst, store, work):
    def result_of(source, asked=None, **settings):
        run = runs.submit_optimization(analyst, store(source), asked or source, Settings(**settings), name="Result")
        work()
        return Run.objects.get(pk=run.pk).result

    return result_of


@pytest.fixture
def cut(optimize):
    return optimize(city(), with_cut(city(), 25), calm=CALM)


def test_a_cut_reads_in_money_on_every_page(client, cut):
    pages = [cut.get_absolute_url(), reverse("report", args=[cut.pk]), f"/compare/?p={cut.source_id}&p={cut.pk}"]
    for page in map(client.get, pages):
        shown = text_of(page)
        assert "It spends $3.00 M less than “Plan”. It drops 1 project ($3.00 M)." in shown
        assert "Work is only delayed or dropped" in shown
        assert "2027/28" in shown
    overview = client.get(pages[0])
    money = overview.context["report"].money
    assert [(row.name, row.more, row.tallies) for row in money.by_year.rows] == [
        ("2027/28", -300_000, [(1, 300_000)]),
        ("2028/29", 0, [(0, 0)]),
    ]
    assert money.by_group.rows[0].name == "Parks"
    assert 'class="note success" id="proof"' in overview.text
    assert "Going down the list, by score or by value for money, does as well as this plan." in text_of(overview)


def test_a_cuts_reasons_are_those_of_its_input_until_it_is_edited(client, cut):
    assert "Is not brought forward in a cut." in client.get(project_url(cut, "mains")).text
    editing.delete_projects(None, cut, cut.version, ["pool"])
    assert "in a cut" not in client.get(project_url(cut, "mains")).text
    assert 'class="note" id="proof"' in client.get(cut.get_absolute_url()).text


def test_no_page_shows_the_raw_value_of_a_priority_or_calls_it_risk(client, cut, work):
    client.post(reverse("frontier_start", args=[cut.pk]), {"lowest": 90, "highest": 100, "step": 10})
    work()
    routes = ["portfolio", "projects", "details", "report", "panel", "frontier", "outlook", "council_table"]
    pages = [reverse(route, args=[cut.pk]) for route in routes]
    pages += ["/", "/runs/", cut.run.get_absolute_url(), f"/compare/?p={cut.source_id}&p={cut.pk}"]
    for page in [*pages, project_url(cut, "bridge")]:
        shown = text_of(client.get(page))
        assert (formats.headline(cut.value) in shown, "risk" in shown.lower()) == (False, False), page
    assert f"{100 * cut.value / cut.full_value:.2f}%" in text_of(client.get("/"))

    saved = client.get(reverse("details", args=[cut.pk]), {"measure": "cumulative", "csv": "cumulative"})
    *_, last = csv.reader(saved.content.decode("utf-8-sig").splitlines())
    assert (last[0], float(last[1])) == ("2028/29", pytest.approx(100 * 73 / 76))


def test_a_cut_that_ran_out_of_time_says_so_and_one_click_gives_it_more(client, cut, work):
    url, click = reverse("run_remedy", args=[cut.run.pk]), {"concern": "unfinished"}
    assert client.post(url, click).status_code == 409
    Run.objects.update(outcome=cut.run.outcome | {"stopped_by": "time"})
    for route in ("portfolio", "report", "council_table"):
        assert "may change more projects than it has to" in client.get(reverse(route, args=[cut.pk])).text
    client.post(url, click)
    work()
    longer = Portfolio.objects.first()
    assert (longer.name, longer.run.submission.options["time_limit"]) == ("Result: search for longer", 60)
    assert storage.load(longer).schedule == storage.load(cut).schedule == (1, None, 13)


@pytest.mark.parametrize("stored_by", ["this release", "1.0"])
def test_a_concern_stands_above_the_proof_and_one_click_remedies_it(client, optimize, work, stored_by):
    doubtful = optimize(ranking(1, 1, 1, 1, budget=2))
    if stored_by == "1.0":
        new = {"concerns", "baselines", "only_cuts", "calm"}
        Run.objects.update(outcome={name: kept for name, kept in doubtful.run.outcome.items() if name not in new})
    else:
        assert doubtful.run.outcome["concerns"][0]["words"][0]["code"] == "concern.rank_as_score"
    page = client.get(doubtful.get_absolute_url()).text
    assert page.index("The scores look like ranks") < page.index('class="note" id="proof"')
    for route in ("report", "council_table", "approve"):
        assert "The scores look like ranks" in client.get(reverse(route, args=[doubtful.pk])).text
    assert "look like ranks" in client.get("/compare/", {"p": [doubtful.source_id, doubtful.pk]}).text
    book = openpyxl.load_workbook(BytesIO(client.get(reverse("export_xlsx", args=[doubtful.pk])).content))
    assert "look like ranks" in str(list(book["Summary"].values))

    url, click = reverse("run_remedy", args=[doubtful.run.pk]), {"concern": "rank_as_score", "token": uuid.uuid4()}
    assert client.post(url, click).url == client.post(url, click).url
    work()
    mended = Portfolio.objects.first()
    assert (mended.name, mended.source) == ("Result: read them as ranks", doubtful.source)
    assert storage.load(mended).schedule == (1, 1, None, None)
    assert 'class="note success" id="proof"' in client.get(mended.get_absolute_url()).text


def test_a_concern_outlasts_an_edit_until_one_settles_it(client, optimize, analyst):
    doubtful = optimize(ranking(1, 1, 1, 1, budget=2))

    def edit(**fields):
        doubtful.refresh_from_db()
        editing.edit_projects(analyst, doubtful, doubtful.version, ["r1"], lambda project: replace(project, **fields))
        return client.get(doubtful.get_absolute_url()).text

    page = edit(description="Renamed")
    assert "Edited since it was optimized" in page
    assert "The scores look like ranks" in page
    assert 'name="concern"' not in page
    book = openpyxl.load_workbook(BytesIO(client.get(reverse("export_xlsx", args=[doubtful.pk])).content))
    assert "look like ranks" in str(list(book["Summary"].values))
    assert "The scores look like ranks" not in edit(risk=37.5)


def test_what_only_the_planner_can_supply_is_a_link(client, optimize):
    plan = ranking(1, 2, budget=2)
    result = optimize(replace(plan, projects=[replace(project, risk=1) for project in plan.projects]))
    link = f'href="{reverse("scoring", args=[result.pk])}">Give the projects scores'
    assert link in client.get(result.get_absolute_url()).text
    for code in ("no_scores", "spill", ""):
        assert client.post(reverse("run_remedy", args=[result.run.pk]), {"concern": code}).status_code == 409
    assert Submission.objects.count() == 1


def test_a_strict_order_says_what_optimizing_would_add(client, optimize):
    strict = optimize(from_ranks(ranking(6, 10, 5, budget=10)), method="ranked")
    assert storage.load(strict).schedule == (1, None, None)
    shown = text_of(client.get(strict.get_absolute_url()))
    assert "Optimizing would raise the value from 41.86% to 46.51%. It spends 4 more than this plan." in shown
    client.post(reverse("run_open", args=[strict.run.submission.runs.get(kind="optimized").pk]))
    assert storage.load(Portfolio.objects.first()).schedule == (None, 1, None)


def test_what_funding_a_project_would_displace_can_be_adopted(client, optimize, work):
    result = optimize(from_ranks(ranking(4, 4, 4, budget=8)))
    page = project_url(result, "r3")
    assert "The last one funded in 2027, project r2, is number 2." in client.get(page).text
    assert "displace" not in client.get(project_url(result, "r1")).text

    assert client.post(project_url(result, "r3", "project_displace")).url == page
    assert "Planning again" in client.get(page).text
    work()
    answer = client.get(page).context["displaced"]
    assert [(change.project.number, change.kind) for change in answer.others] == [("r2", "dropped")]
    assert Portfolio.objects.count() == 2

    adopted = client.get(client.post(reverse("run_open", args=[answer.run.pk])).url)
    assert "Forced in: project r3." in adopted.text
    assert storage.load(adopted.context["portfolio"]).schedule == (1, None, 1)
    editing.delete_projects(None, result, result.version, ["r1"])
    assert client.get(page).context["displaced"] is None


def test_a_displacement_may_give_up_what_its_plan_could_and_says_when_time_ran_out(client, optimize, work):
    result = optimize(city(), with_cut(city(), 25), calm=0.3)
    client.post(project_url(result, "pool", "project_displace"))
    work()
    run = Run.objects.get(kind="displacement")
    assert run.calm == 0.3
    assert "as few projects as it can" in client.get(project_url(result, "pool")).text

    Run.objects.filter(pk=run.pk).update(outcome=run.outcome | {"stopped_by": "time"})
    shown = client.get(project_url(result, "pool")).text
    assert "ran out of time" in shown
    assert "as few projects as it can" not in shown


def test_a_list_that_is_worth_more_is_said_to_change_more(client, optimize):
    rows = {"big": (5, 400), "a": (1, 100), "b": (1, 100), "c": (1, 100), "d": (1, 100)}
    projects = [Project(number=n, risk=risk, costs=(cost,), start=1) for n, (risk, cost) in rows.items()]
    plan = Problem(projects=projects, first_year=2027, years=1, budgets={"CAPEX": [400]}, only_cuts=True)
    result = optimize(plan, calm=0.5)
    shown = text_of(client.get(reverse("report", args=[result.pk])))
    assert "25% more. But that would change 4 projects, where this plan changes 1." in shown


def test_a_dropped_project_costs_the_same_in_every_table(client, optimize):
    plan = replace(city().rescheduled([1, 13, 1]), inflation=10, budgets={"CAPEX": [900_000, 0]}, only_cuts=True)
    page = client.get(optimize(plan).get_absolute_url())
    (dropped,), (left_out,) = page.context["report"].money.changes, page.context["open_risks"].largest
    assert dropped.amount == left_out.cost == page.context["open_risks"].cost == 330_000
    assert "$3,000,000" not in page.text


def test_every_page_names_the_reserve_and_what_required_work_takes_of_it(client, analyst, store, work):
    plan = replace(city(), projects=[replace(city().projects[0], mandatory=True, override="pinned")])
    run = runs.submit_optimization(analyst, store(plan), plan, Settings(), name="Result", reserve=60)
    work()
    result = Run.objects.get(pk=run.pk).result
    overview, report, table = (
        text_of(client.get(reverse(route, args=[result.pk]))) for route in ("portfolio", "report", "council_table")
    )
    for shown in overview, report, table:
        assert "held in reserve, which leaves $5.60 M to plan with." in shown
        assert "the plan uses $1.80 M of the reserve." in shown
    for shown in overview, report:
        assert "Rules Reserve used $1.80 M taken from the reserve" in shown
        assert "Warnings, for the budgets less the reserve" in shown
        assert "raised by the $1,800,000 that required work overspends" in shown


def test_starting_sooner_counts_among_the_adopted_changes(client, optimize, work):
    plan = replace(from_ranks(ranking(4, 4, budget=4)), years=2, step=12, budgets={"CAPEX": [400, 400]})
    result = optimize(plan)
    client.post(project_url(result, "r2", "project_displace"))
    work()
    adopted = client.get(client.post(reverse("run_open", args=[Run.objects.first().pk])).url)
    changes = adopted.context["report"].money.changes
    assert [(change.project.number, change.kind) for change in changes] == [("r1", "delayed"), ("r2", "advanced")]


def test_a_project_that_no_budget_can_hold_is_said_to_break_it(client, optimize, work):
    result = optimize(from_ranks(ranking(4, 9, budget=8)))
    client.post(project_url(result, "r2", "project_displace"))
    work()
    assert client.get(project_url(result, "r2")).context["displaced"].new_breaches == ["CAPEX 2027 is 1 over budget."]


def test_the_frontiers_cut_brings_nothing_forward(client, store, work):
    plan = synthetic_plan(projects=30, seed=2)
    portfolio = store(plan)
    url = client.post(reverse("frontier_start", args=[portfolio.pk]), {"lowest": 90, "highest": 100, "step": 10}).url
    work()
    page = client.get(url)
    frontier = page.context["frontier"]
    assert {change.kind for change in frontier.cut.changes} in ({"dropped"}, {"delayed"}, {"dropped", "delayed"})
    (cut,) = frontier.cuts
    assert cut.outcome["value"] < evaluate(plan).value
    assert "so it is a new plan and not a cut" in page.text
    assert "only delayed or dropped" in client.get(client.post(reverse("run_open", args=[cut.pk])).url).text


def test_a_results_query_counts_do_not_grow_with_its_projects(client, optimize):
    def counts(projects):
        result, found = optimize(practical(synthetic_plan(projects=projects)), method="ranked"), []
        pages = [reverse(route, args=[result.pk]) for route in ("portfolio", "report", "council_table", "projects")]
        for url in [*pages, project_url(result, "1"), f"/compare/?p={result.source_id}&p={result.pk}"]:
            storage._problems.clear()
            run_inputs._frozen.clear()
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            found.append(len(queries))
        return found

    few = counts(5)
    assert counts(60) == few
    assert max(few) <= 11


@pytest.mark.parametrize(
    ("cents", "currency", "units", "texts"),
    [
        (4_984_565_800, "$", 1000, ("$49,845,658,000", "$49,845,658,000", "$49.85\xa0bn")),
        (-1_234_567, "CHF", 1, ("−CHF\xa012,345.67", "−CHF\xa012,346", "−CHF\xa012,346")),
        (1250, "", 1, ("12.50", "12.50", "12.50")),
    ],
)
def test_cents_show_only_where_they_matter(cents, currency, units, texts):
    plan = Portfolio(currency=currency, units=units)
    assert tuple(form(cents, plan) for form in (formats.money, formats.rounded_money, formats.short_money)) == texts
