"""From a doubtful result to one that is adopted, and the panel under the practical settings."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from optimizer import Problem, Project, Settings
from portfolios.services.optimizing import runs
from tests.browser.actions import press
from tests.browser.panel import Panel


def test_remedy_displace_adopt_and_print(page, analyst, store, worker, assert_accessible):
    projects = [Project(number=f"r{rank}", area="North", risk=rank, costs=(100,)) for rank in range(1, 5)]
    plan = Problem(projects=projects, first_year=2027, years=1, budgets={"CAPEX": [200]}, currency="$", units=1000)
    page.goto(runs.submit_optimization(analyst, store(plan), plan, Settings(), name="Result").get_absolute_url())
    expect(page.locator(".concerns")).to_contain_text("The scores look like ranks")
    assert_accessible(page)
    press(page, "Read them as ranks")
    expect(page.locator("#value")).to_have_text("70.0%")
    expect(page.locator("#chart-cost svg")).to_contain_text("$2 k")

    page.locator("#open-risks").get_by_role("link", name="r3").click()
    press(page, "What would funding it displace?")
    expect(page.locator("#displacement")).to_contain_text("One other project, costing $1,000, would give way.")
    assert_accessible(page)
    press(page, "Adopt that plan as a new portfolio")
    expect(page.locator("#changes tbody tr")).to_have_text([re.compile("Dropped"), re.compile("Added")])

    press(page, "Report")
    press(page, "Table to adopt")
    expect(page.locator("#funded tbody a")).to_have_text(["r1", "r3"])
    assert_accessible(page)
    width, height = re.search(rb"/MediaBox \[0 0 (\S+) (\S+)\]", page.pdf(prefer_css_page_size=True)).groups()
    assert float(width) > float(height)


def test_long_names_fit_a_phone(page, analyst, store, worker):
    name = "Waterfront trunk sewer and combined overflow works"
    projects = [
        Project(number=str(n), description=name, risk=n, costs=(10**10,), start=1, extra={name: name}) for n in (1, 2)
    ]
    plan = Problem(projects=projects, first_year=2027, years=1, budgets={"CAPEX": [10**10]}, currency="$")
    source = store(plan)
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(runs.submit_optimization(analyst, source, plan, Settings(), name="Result").get_absolute_url())
    box = page.locator("#changes").get_by_text(name).bounding_box()
    assert box["x"] + box["width"] <= 390
    page.goto(f"{source.get_absolute_url()}optimize/")
    expect(page.get_by_label("Add a further limit")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_the_panel_moves_by_the_step_and_counts_what_is_under_way(page, store, tiny, assert_accessible):
    plan = replace(tiny, score="priority", step=12, max_advance=12, max_active=2, currency="€", units=1000)
    panel = Panel(page, store(plan))
    expect(page.locator("#spend")).to_have_text("€349 M")
    expect(panel.value).to_have_text(re.compile(r"^\d\d\.\d\d%$"))
    expect(page.locator("#peak")).to_have_text("Under way at once: 2, of 2 allowed")
    panel.choose(1, "ArrowLeft")
    panel.expect_row(1, "Mar 2027 to")
    expect(page.locator("#peak")).to_have_text("Under way at once: 3, of 2 allowed")
    expect(page.locator("#project-rules")).to_contain_text("requested for Mar 2028")
    expect(page.locator("#reason")).to_contain_text("It may be moved between Mar 2027 and Mar 2028.")
    page.mouse.click(*panel.point(1, 20))
    panel.expect_row(1, "Mar 2028 to")
    assert_accessible(page)


def test_a_plain_plan_shows_none_of_that(page, portfolio):
    Panel(page, portfolio).choose(1)
    expect(page.locator("#reason")).to_contain_text("Timing")
    expect(page.locator("#peak, #chart-pace, .requested, .range")).to_have_count(0)
