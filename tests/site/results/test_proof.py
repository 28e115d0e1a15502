"""A proof never stands without what it takes as given, and its figures are the same everywhere."""

from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest
from click.testing import CliRunner
from django.urls import reverse

from optimizer import Problem, Project
from portfolios.models import Run, Submission
from portfolios.services import storage
from portfolios.spreadsheets import read_plan
from portfolios.templatetags.pps import project_url
from pps_site.cli import main
from tests.site.forms import submit


def get(client, route, portfolio):
    return client.get(reverse(route, args=[portfolio.pk]))


def summary_rows(content):
    rows = openpyxl.load_workbook(BytesIO(content))["Summary"].values
    return [tuple(cell for cell in row if cell is not None) for row in rows]


@pytest.fixture
def optimized(client, work):
    def optimize(portfolio, **changes):
        submit(client, reverse("optimize", args=[portfolio.pk]), **changes)
        work()
        return Run.objects.filter(kind="plan").first()

    return optimize


@pytest.mark.parametrize("stored_by", ["this release", "1.0"])
def test_every_page_with_a_proof_says_what_it_assumes(client, store, tiny, optimized, stored_by):
    source = store(replace(tiny, projects=[replace(p, override="out" * (p.number == "1")) for p in tiny.projects]))
    run = optimized(source, reserve=60, carry_over="on")
    if stored_by == "1.0":
        Submission.objects.update(baseline={k: v for k, v in run.submission.baseline.items() if k != "assumptions"})
    given = "60% of each budget is held in reserve. Unspent budget carries over. Forced out: project 1."
    raised = "The budgets count as raised by the 10,000 that required work overspends."
    for page in (run.get_absolute_url(), run.result.get_absolute_url(), reverse("report", args=[run.result_id])):
        assert f"{given} {raised}" in client.get(page).text
    assert (f"{given} {raised}",) in summary_rows(get(client, "export_xlsx", run.result).content)
    assert given in client.get("/compare/", {"p": [source.pk, run.result_id]}).text
    assert "Forced out" not in client.get(Run.objects.get(kind="free").get_absolute_url()).text

    submit(client, reverse("budgets", args=[run.result_id]), carry_over=None)
    assert given in get(client, "portfolio", run.result).text  # of the proof as it was then


def test_the_frontier_says_what_it_assumes(client, store, tiny, work):
    portfolio = store(replace(tiny, freeze_before=2))
    page = client.post(reverse("frontier_start", args=[portfolio.pk]), {"lowest": 10, "highest": 10, "step": 1}).url
    work()
    assert "before Feb 2027 is frozen. At 10%, the budgets count as raised" in client.get(page).text


def test_the_site_and_the_command_line_export_the_same_reserve(client, portfolio, tiny, optimized, samples, tmp_path):
    out = tmp_path / "out.xlsx"
    arguments = [samples / "tiny.csv", "--budgets", samples / "tiny.budgets.csv", "--reserve", 10, "--out", out]
    CliRunner().invoke(main, ["optimize", *map(str, arguments)], catch_exceptions=False)
    for content in (out.read_bytes(), get(client, "export_xlsx", optimized(portfolio, reserve=10).result).content):
        rows = summary_rows(content)
        header = next(place for place, row in enumerate(rows) if row[:2] == ("CAPEX", "Spend"))
        assert ("10% of each budget is held in reserve.",) in rows
        assert [row[2:5] for row in rows[header : header + 4]] == [
            ("Budget", "Reserve", "Plannable"),
            (125_000, 12_500, 112_500),
            (95_000, 9_500, 85_500),
            (220_000, 22_000, 198_000),
        ]
        assert read_plan(content).problem.budgets == tiny.budgets


def test_the_overall_budget_under_carry_over_is_the_same_everywhere(client, store, optimized):
    project = Project(number="1", risk=1, costs=(20_000,), start=13)
    budgets = {"CAPEX": [10_000, 10_000], "TOTAL": [5_000, 20_000]}
    source = store(Problem(projects=[project], first_year=2027, years=2, budgets=budgets, carry_over=True))
    result = optimized(source).result
    overview = get(client, "portfolio", result)
    assert ("of 200 budgeted" in overview.text, overview.text.count("of budgets of 200.")) == (True, 1)
    assert overview.context["charts"][0].series[-1].values == [5_000, 20_000]
    assert get(client, "panel", result).context["plan"]["overallBudget"] == ["5000", "15000"]
    assert "of 200 budgeted" in get(client, "report", result).text
    compared = client.get("/compare/", {"p": [source.pk, result.pk]}).context["comparison"]
    assert [side.budget for side in compared.sides] == [20_000] * 2
    chart = openpyxl.load_workbook(BytesIO(get(client, "export_xlsx", result).content))["Chart data"]
    assert [row[-1] for row in chart.values][:3] == ["Available", 50, 200]


def test_warnings_are_stored_as_codes_and_old_sentences_still_show(client, portfolio, optimized):
    run = optimized(portfolio, budget_1=["1", "1"])
    assert [warning["code"] for warning in run.outcome["warnings"]] == ["breach.overspent"]
    assert "OPEX 2027 is 49,999 over budget." in get(client, "portfolio", run.result).context["warnings"]
    Run.objects.update(outcome=run.outcome | {"warnings": ["As it was put then."]})
    assert "As it was put then." in get(client, "portfolio", run.result).text


@pytest.fixture
def kept(store, optimized):
    dam = Project(number="dam", risk=1, costs=(1,) * 12, start=1)
    source = store(Problem(projects=[dam], first_year=2027, years=1))
    return optimized(source, keep_long="on").result


def test_work_kept_in_place_is_no_override(client, kept):
    assert not Run.objects.filter(kind="free").exists()
    report = get(client, "report", kept).text
    assert "Overruled by hand: 0." in report
    assert "One project that is too long to count is kept in place" in report
    assert "override is kept" not in get(client, "optimize", kept).text
    listed = (client.get(reverse("projects", args=[kept.pk]), {"show": view}) for view in ("overridden", "kept"))
    assert [len(page.context["listed"].rows) for page in listed] == [0, 1]
    for extension in ("csv", "xlsx"):
        (dam,) = read_plan(get(client, f"export_{extension}", kept).content).problem.projects
        assert (dam.override, dam.kept_in_place) == ("pinned", True)


@pytest.mark.parametrize(
    ("route", "sent", "stays"),
    [
        ("project_edit", {"description": "Dam"}, True),
        ("project_edit", {"start": "Feb 2027"}, False),
        ("project_edit", {"override": "in"}, False),
        ("projects_edit", {"action": "shift", "value": 1}, False),
        ("projects_edit", {"action": "pin"}, False),
        ("panel_save", {"edits": '[["dam", 2, "pinned"]]'}, False),
    ],
)
def test_placing_it_by_hand_makes_it_an_override(client, kept, route, sent, stays):
    if route == "project_edit":
        submit(client, project_url(kept, "dam", route), **sent)
    else:
        client.post(reverse(route, args=[kept.pk]), {"version": 1, "revision": kept.revision, "project": "dam"} | sent)
    kept.refresh_from_db()
    (dam,) = storage.load(kept).projects
    assert (kept.version, dam.kept_in_place, dam.is_overruled) == (2, stays, not stays)


def test_the_frontier_says_where_its_curve_may_lie_too_low(client, portfolio, work):
    asked = {"lowest": 90, "highest": 100, "step": 10}
    page = client.post(reverse("frontier_start", args=[portfolio.pk]), asked).url
    work()
    assert "may lie too low" not in client.get(page).text
    for percent, room in (90, 1.02), (100, 1.005):
        run = Run.objects.get(kind=Run.Kind.POINT, percent=percent)
        run.outcome["bound"] = room * run.outcome["value"]
        run.save()
    assert "The curve may lie too low at 90% of the budgets" in client.get(page).text


def test_the_tile_sets_two_shares_apart_in_points(client, store, optimized):
    projects = [Project(number=str(risk), risk=risk, costs=(10_000,), start=1) for risk in (1, 3)]
    plan = Problem(projects=projects, first_year=2027, years=1, score="priority", budgets={"CAPEX": [10_000]})
    page = get(client, "portfolio", optimized(store(plan), question="more").result)
    assert ">−25.0 points</span>" in page.text


def test_the_grid_says_whose_prices_it_shows(client, store, tiny):
    said = "Amounts are in 2027 prices."
    assert said in get(client, "projects", store(replace(tiny, inflation=3))).text
    assert said not in get(client, "projects", store(tiny)).text


def test_the_form_for_a_cut_does_not_say_that_work_may_start_earlier(client, store, tiny):
    page = client.get(reverse("optimize", args=[store(replace(tiny, max_advance=12)).pk]), {"question": "cut"}).text
    assert ("Work is only delayed or dropped" in page, "before its requested start" in page) == (True, False)


def test_the_report_of_a_later_plan_from_a_mere_list_is_against_the_first_plan(client, store, optimized):
    projects = [Project(number=str(n), risk=1.5 * n, costs=(10_000,)) for n in range(1, 5)]
    listed = store(Problem(projects=projects, first_year=2027, years=1, budgets={"CAPEX": [30_000]}))
    first = optimized(listed).result
    later = optimized(first, reserve=40).result
    assert get(client, "report", later).context["baseline"] == first
    assert "One other project costing 100 stays unfunded" in get(client, "report", later).text
