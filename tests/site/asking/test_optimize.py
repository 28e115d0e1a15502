from dataclasses import replace

import pytest
from django.urls import reverse

from optimizer import Problem, Project, evaluate
from portfolios.models import Portfolio, Run
from portfolios.services import storage
from portfolios.services.optimizing.run_inputs import frozen_problem
from portfolios.spreadsheets import read_plan
from tests.site.forms import errors_of, fields_of, submit


@pytest.fixture
def url(portfolio):
    return reverse("optimize", args=[portfolio.pk])


def submitted():
    return frozen_problem(Run.objects.get(kind="plan").submission)


def result():
    return Run.objects.get(kind="plan").result


def test_the_form_as_it_opens_finds_the_optimum(client, url, portfolio, tiny, work):
    response = submit(client, url)
    assert response.url == Run.objects.get().get_absolute_url()
    work()
    assert (result().value, result().source, result().created_by) == (1499.58, portfolio, portfolio.created_by)
    assert storage.load(portfolio) == tiny
    page = client.get(result().get_absolute_url()).text
    assert "Proven to be the best possible" in page
    assert "of budgets of 360,000" in page


def test_submitting_twice_makes_one_run(client, url):
    fields = fields_of(client.get(url))
    assert client.post(url, fields).url == client.post(url, fields).url
    assert Run.objects.count() == 1


def test_without_stored_budgets_it_offers_todays_spend(client, store, tiny):
    fields = fields_of(client.get(reverse("optimize", args=[store(replace(tiny, budgets={})).pk])))
    assert (fields["budget_0"], fields["budget_1"]) == (["114,000.50", "100,000"], ["95,000", "40,000"])


def test_without_a_schedule_it_asks_for_budgets(client, store):
    plan = store(Problem(projects=[Project(number="1", costs=(5,))], first_year=2027, years=1))
    url = reverse("optimize", args=[plan.pk])
    assert "Give the amount that each year may spend" in errors_of(submit(client, url))
    assert "Give budgets for 2027" in errors_of(submit(client, url, question=None))


def test_added_years_need_budgets(client, url):
    assert "Give budgets for 2029" in errors_of(submit(client, url, years=3))
    submit(client, url, years=3, budget_0=["1", "2", "none"])
    assert submitted().budgets == {"CAPEX": (100, 200, None), "OPEX": (10_000_000, 4_000_000, None)}


def test_amounts_are_read_as_in_files(client, url):
    submit(client, url, budget_0=["R$ 1.234,56", "0"], budget_1=["", "1 000"])
    assert submitted().budgets == {"CAPEX": (123_456, 0), "OPEX": (None, 100_000)}


def test_a_bad_amount_is_named_and_nothing_typed_is_lost(client, url):
    response = submit(client, url, name="Mine", budget_1=["7", "lots"])
    assert "OPEX 2028: “lots”" in errors_of(response)
    assert (fields_of(response)["budget_1"], fields_of(response)["name"]) == (["7", "lots"], ["Mine"])
    assert not Run.objects.exists()


def test_further_limits_and_options_reach_the_problem(client, store, tiny):
    crewed = replace(tiny, projects=[replace(project, resources=("Crane",)) for project in tiny.projects])
    rows = {"budget_row": ["CAPEX", "OPEX", "TOTAL", "Area: Rio Claro"], "budget_2": ["9", "8"], "budget_3": ["", ""]}
    options = {"carry_over": "on", "benefit_years": 3, "resource_0": 2, "freeze_before": "Mar 2027"}
    submit(client, reverse("optimize", args=[store(crewed).pk]), **rows, **options)
    budgets = {**tiny.budgets, "TOTAL": (900, 800)}
    wanted = {"carry_over": True, "benefit_years": 3, "resource_limits": {"Crane": 2}, "freeze_before": 3}
    assert submitted() == replace(crewed, budgets=budgets, **wanted)


def test_the_fill_is_the_papers(client):
    grid = {"years": 3, "budget_row": ["CAPEX", "TOTAL"], "budget_0": ["457,926,056"], "budget_1": ["", "5", "x"]}
    answer = client.post(reverse("budget_sums"), grid | {"reduction": 5}).json()
    assert answer["rows"][0] == answer["yearTotals"][:3] == ["457,926,056", "435,029,753", "412,133,450"]
    assert answer["rowTotals"] == ["1,305,089,259", ""]
    assert [error[:2] for error in answer["errors"]] == [[1, 2]]


def test_a_reserve_stays_unplanned_and_the_budgets_stay_whole(client, url, tiny, work):
    submit(client, url, reserve="30")
    work()
    planned = storage.load(result())
    assert planned.budgets == tiny.budgets
    assert evaluate(planned).yearly_spend["CAPEX"][0] <= 0.7 * tiny.budgets["CAPEX"][0]
    assert "could start" not in client.get(reverse("export_csv", args=[result().pk])).text


def test_conflicts_are_named_before_the_run(client, store, tiny):
    overrides = {"2": "out", "3": "in"}
    plan = store(replace(tiny, projects=[replace(p, override=overrides.get(p.number, "")) for p in tiny.projects]))
    url, text = (
        reverse("optimize", args=[plan.pk]),
        "Project 3 is required and depends on project 2, which is forced out.",
    )
    assert text in client.get(url).text
    checked = client.post(f"{url}checks/", fields_of(client.get(url)) | {"budget_1": ["1", "1"]}).text
    assert text in checked
    assert "OPEX 2027 is 49,999 over budget with required work alone: project 4." in checked


def test_the_result_says_what_overrides_cost(client, store, tiny, work):
    plan = store(replace(tiny, projects=[replace(p, override="out" * (p.number == "1")) for p in tiny.projects]))
    submit(client, reverse("optimize", args=[plan.pk]))
    work()
    cost = 1499.58 - result().value
    assert f"The overrides cost {cost:,.2f} of value" in client.get(result().get_absolute_url()).text
    assert Portfolio.objects.count() == 2


def test_long_programmes_are_named_on_both_sides_and_can_be_kept(client, store, work):
    plan = store(Problem(projects=[Project(number="dam", risk=1, costs=(1,) * 12, start=1)], first_year=2027, years=1))
    url = reverse("optimize", args=[plan.pk])
    assert "project dam" in client.get(url).text
    submit(client, url)
    submit(client, f"{url}?keep_long=on")
    work()
    kept, dropped = (run.result for run in Run.objects.filter(kind="plan"))
    assert (kept.selected_count, dropped.selected_count) == (1, 0)
    assert "keeping the long projects in place" in client.get(dropped.get_absolute_url()).text


def test_calm_replanning_keeps_frozen_work_and_counts_the_moves(client, url, tiny, work):
    submit(client, url, freeze_before="2027-08", calm="on", calm_percent="100")
    work()
    planned = storage.load(result())
    moves = [(old, new) for old, new in zip(tiny.schedule, planned.schedule, strict=True) if old != new]
    assert all(old >= 8 and (new or 8) >= 8 for old, new in moves)
    assert len(client.get(result().get_absolute_url()).context["report"].money.changes) == len(moves)


def test_a_cancelled_run_stores_nothing(client, url, work):
    page = submit(client, url).url
    client.post(f"{page}cancel/")
    work()
    assert "Cancelled" in client.get(page).text
    assert Portfolio.objects.count() == 1


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_an_exported_result_imports_back(client, url, work, extension):
    submit(client, url, method="kcrgh")
    work()
    response = client.get(reverse(f"export_{extension}", args=[result().pk]))
    assert response["Content-Disposition"] == f'attachment; filename="plan-optimized.{extension}"'
    assert read_plan(response.content).problem.projects == storage.load(result()).projects


def test_a_form_changed_after_going_back_is_a_new_run(client, url):
    fields = fields_of(client.get(url))
    assert client.post(url, fields).url != client.post(url, fields | {"budget_0": ["1", "2"]}).url


def test_default_names_do_not_repeat(client, url, store, tiny):
    second = store(tiny, "Plan, optimized")
    for address in (url, reverse("optimize", args=[second.pk])):
        assert fields_of(client.get(address))["name"] == ["Plan, optimized 2"]


def test_the_gain_is_stated_on_one_footing(client, url, work):
    submit(client, url, years=1, benefit_years=5)
    work()
    overview = client.get(result().get_absolute_url())
    assert "of budgets of 225,000" in overview.text
    report = client.get(reverse("report", args=[result().pk])).context["report"]
    assert report.source_value == overview.context["report"].source_value == result().run.submission.baseline["value"]
    submit(client, reverse("budgets", args=[result().pk]), benefit_years=0)
    assert client.get(result().get_absolute_url()).context["report"].source_value == pytest.approx(
        12 * 8 + 5.68 * 9 + 0.25 * 2 + 5.68 * 2
    )
