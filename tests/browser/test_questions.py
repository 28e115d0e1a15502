import re

from playwright.sync_api import expect

from optimizer.synthetic.utility import synthetic_plan
from tests.browser.actions import more, press


def optimize(page):
    press(page, "Start optimizing")
    expect(page.locator("#proof")).to_be_visible()


def test_why_overrule_and_replan(page, portfolio, worker):
    page.goto(f"{portfolio.get_absolute_url()}projects/")
    page.get_by_label("1", exact=True).check()
    page.get_by_label("Action").select_option("Force out")
    press(page, "Apply")
    press(page, "Optimize")
    optimize(page)
    expect(page.locator("#override-cost")).to_contain_text("without them the plan would be worth 1,499.58")
    page.locator("#open-risks").get_by_role("link", name="1", exact=True).click()
    expect(page.locator("#reason")).to_contain_text("Why left out? Is forced out.")

    more(page, "Re-plan calmly")
    expect(page.get_by_label("Give up at most")).to_have_value("0.5")
    page.get_by_label("Freeze everything").fill("Jun 2027")
    optimize(page)
    expect(page.locator("#verdict")).to_contain_text("No project is added, dropped or moved.")


def test_the_frontier_fills_in_and_its_points_open(page, store, worker, assert_accessible):
    page.goto(store(synthetic_plan(projects=40, seed=2)).get_absolute_url())
    press(page, "What money buys")
    page.get_by_label("in steps of").fill("60")
    press(page, "Draw the frontier")
    page.wait_for_selector("#frontier:not([data-refresh])", timeout=60_000)
    expect(page.locator("#saving")).to_contain_text(re.compile(r"today's plan needs \d+% less money"))
    expect(page.locator("#chart-frontier svg")).to_contain_text("Today's plan")
    expect(page.locator("#prices")).to_contain_text("estimate")
    expect(page.locator("#cut")).to_contain_text("nothing starts earlier")
    assert_accessible(page)
    page.locator("#points").get_by_role("row", name=re.compile("^130%")).get_by_role("button").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Plan at 130%")


def test_from_the_outlook_to_a_reserve_and_the_boards_page(page, store, worker):
    page.goto(store(synthetic_plan(projects=40, seed=2)).get_absolute_url())
    press(page, "Will it hold?")
    page.get_by_label("Typical cost overrun").fill("10")
    press(page, "Simulate")
    expect(page.locator("#assumptions")).to_contain_text("10% over on average")
    press(page, "Optimize with this reserve")
    page.get_by_label("Time limit").fill("1")
    optimize(page)
    press(page, "Report")
    for text in ("The money", "Largest changes", "Largest risks left out"):
        expect(page.get_by_text(text)).to_be_visible()
    for part in ("#verdict", "#assumptions"):
        expect(page.locator(part).get_by_text("held in reserve")).to_be_visible()
    assert re.search(rb"/Count 1\b", page.pdf(format="A4"))
