"""The pages on which a planner says what they want."""

from dataclasses import replace

from playwright.sync_api import expect

from optimizer import Problem, Project
from optimizer.analysis import from_ranks
from portfolios.models import Portfolio, Run
from portfolios.services import storage
from portfolios.services.optimizing.run_inputs import frozen_problem
from tests.browser.actions import HOSTILE, press


def test_assumptions_are_changed_in_place_and_switched(page, portfolio, assert_accessible):
    page.goto(portfolio.get_absolute_url())
    press(page, "Assumptions")
    page.get_by_label("Most months late").fill("6")
    expect(page.get_by_label("Currency")).to_be_hidden()
    page.get_by_text("Budget years, currency and units").click()
    page.get_by_label("Month in which the year starts").select_option("April")
    press(page, "Save")
    page.get_by_label("The dates.").check()
    assert_accessible(page)
    press(page, "Save")
    expect(page.locator(".heading")).to_contain_text("2027/28–2028/29")
    press(page, "Use the paper's model")
    expect(page.get_by_label("Most months late")).to_have_value("")
    press(page, "Leave the paper's model")
    expect(page.get_by_label("Most months late")).to_have_value("6")


def test_scoring_shows_its_effect_as_it_is_typed(page, store, tiny, assert_accessible):
    projects = [replace(p, extra={HOSTILE: HOSTILE if p.number == "1" else "Repair"}) for p in tiny.projects]
    page.goto(f"{store(replace(tiny, projects=projects)).get_absolute_url()}scoring/")
    page.get_by_label("Column to add").select_option(label=HOSTILE)
    press(page, "Add a criterion")
    points = page.get_by_label(f"Points for {HOSTILE}")
    points.fill("many")
    expect(points).to_have_attribute("aria-invalid", "true")
    points.fill("200")
    expect(page.get_by_role("region", name="Rising")).to_contain_text("200.0")
    assert_accessible(page)
    with page.expect_navigation():
        points.press("Enter")
    assert not Portfolio.objects.get().criteria
    press(page, "Save")
    assert storage.load(Portfolio.objects.get()).risks.tolist() == [200, 100, 100, 100, 100, 100]


def test_the_city_opens_on_its_cut(page, assert_accessible):
    page.goto("/")
    press(page, "Load the city demo")
    press(page, "Optimize")
    expect(page.get_by_label("Fit a smaller budget")).to_be_checked()
    for jargon in "Seed", "Method", "Stop within":
        expect(page.get_by_label(jargon)).to_be_hidden()
    page.get_by_label("CAPEX 2027").fill("100M")
    press(page, "Fill")
    expect(page.get_by_label("CAPEX 2032")).to_have_value("100,000,000")
    page.get_by_label("Change all by").fill("-20")
    page.keyboard.press("Enter")
    expect(page.locator("[data-total]").first).to_have_text("$480,000,000")
    expect(page.locator("tfoot")).to_be_hidden()  # with one class it would only repeat that row
    page.get_by_label("Cut every budget").fill("50")
    expect(page.locator("#outlay")).to_contain_text("$240.00")
    assert_accessible(page)
    page.get_by_label("Get more from this money").check()
    expect(page.get_by_label("Cut every budget")).to_be_hidden()
    expect(page.locator("#outlay")).to_contain_text("$480.00")


def test_lowering_the_grid_withdraws_the_proposed_percentage(page, store, tiny):
    page.goto(f"{store(replace(tiny, score='priority', budgets={})).get_absolute_url()}optimize/")
    expect(page.get_by_label("Cut every budget")).to_have_value("10")
    page.get_by_label("CAPEX 2027").fill("100k")
    expect(page.get_by_label("Cut every budget")).to_have_value("")


def test_a_ranked_list_needs_one_amount(page, store, assert_accessible):
    projects = [Project(number=str(rank), risk=rank, costs=(100_000,)) for rank in range(1, 5)]
    plan = store(from_ranks(Problem(projects=projects, first_year=2027, years=1, units=1000)))
    page.goto(f"{plan.get_absolute_url()}optimize/")
    expect(page.get_by_role("radio").first).to_be_checked()
    expect(page.get_by_label("CAPEX 2027")).to_be_hidden()
    page.get_by_label("Budget for each year").fill("2M")
    expect(page.locator("#outlay")).to_contain_text("The whole list costs 4.00")
    assert_accessible(page)
    press(page, "Start optimizing")
    asked = Run.objects.get(kind="plan").submission
    assert (asked.options["method"], frozen_problem(asked).budgets) == ("ranked", {"CAPEX": (200_000,)})
