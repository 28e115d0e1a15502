"""Finding one's way around the schedule panel."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from optimizer.synthetic.further_rules import with_further_rules
from optimizer.synthetic.utility import synthetic_plan
from portfolios.services.roles import Role
from tests.browser.actions import HOSTILE, press
from tests.browser.panel import Panel


def test_filters_live_in_the_address(page, portfolio):
    panel = Panel(page, portfolio, "?area=Nowhere&sort=nonsense&project=99")
    panel.expect_rows(*"123456")
    page.get_by_label("Search projects").fill("AGUA fría")
    page.get_by_label("Sort").select_option("start")
    panel.expect_rows("6", "1")
    page.get_by_label("Class").select_option("OPEX")
    panel.choose(1)
    page.wait_for_url(re.compile(r"\?q=AGUA\+fr%C3%ADa&class=OPEX&sort=start&project=1$"))
    page.reload()
    panel.expect_rows("1")
    expect(panel.row(1)).to_have_attribute("aria-selected", "true")

    page.get_by_label("Area").select_option("Rio Claro")
    press(page, "Clear the filters")
    panel.expect_rows(*"642531")
    panel.choose(2, "Shift+ArrowRight")
    panel.expect_rows(*"642531")
    page.get_by_label("Show", exact=True).select_option("linked")
    panel.expect_rows("3", "2")
    page.get_by_label("Show", exact=True).select_option("changed")
    panel.expect_rows("2")


def test_a_full_plan_draws_only_the_rows_in_view_and_works_by_keyboard(page, store, assert_accessible):
    plan = replace(with_further_rules(synthetic_plan()), years=30, budgets={"TOTAL": [10**10] * 30}, freeze_before=3)
    free = next(p for p in plan.projects[1500:] if not p.mandatory and p.start > 3)
    panel = Panel(page, store(plan), f"?project={free.number}")
    expect(panel.row(free.number)).to_be_in_viewport()
    expect(panel.grid).to_have_attribute("aria-rowcount", "2350")
    unused = ["Funds", "Alternative", "Kept in place", "Pinned", "Forced in", "Forced out"]
    expect(page.locator("#legend li[hidden]")).to_have_text(unused)
    assert page.locator("#rows .row").count() < 40
    assert_accessible(page)

    panel.grid.focus()
    for _ in range(30):
        page.keyboard.press("Shift+ArrowRight")
    expect(page.locator("#announcement")).to_contain_text(f"Project {free.number}: starts in Dec 2056. The value is")
    expect(panel.row(free.number).locator(".bar")).to_be_in_viewport()
    panel.grid.evaluate("grid => grid.scrollTo(0, 0)")
    expect(panel.row(1)).to_be_in_viewport()
    expect(page.locator(f"#{panel.grid.get_attribute('aria-activedescendant')}")).to_contain_text("Dec 2056 to")

    for key, number in (("End", 2349), ("ArrowUp", 2348), ("Home", 1), ("ArrowDown", 2)):
        page.keyboard.press(key)
        expect(page.get_by_role("row", selected=True)).to_have_attribute("aria-rowindex", str(number + 1))
        expect(panel.row(number)).to_be_in_viewport()
    page.get_by_label("Width of a month").select_option("all")
    assert panel.grid.evaluate("grid => grid.scrollWidth <= grid.clientWidth")


def test_a_viewer_on_a_phone_can_look_but_not_edit(open_page, make_user, portfolio, assert_accessible):
    page = open_page(make_user(Role.VIEWER))
    page.set_viewport_size({"width": 390, "height": 800})
    panel = Panel(page, portfolio)
    page.mouse.click(*panel.point(5, 15))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Delete")
    expect(page.locator("#reason")).to_contain_text("could start in Jun 2027")
    panel.expect_row(5, "Aug 2027 to")
    expect(page.get_by_role("button", name=re.compile("Save as|Undo|Leave out"))).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert_accessible(page)


def test_names_are_inert_in_the_grid_the_messages_and_the_charts(library, page, hostile):
    page.set_viewport_size({"width": 1600, "height": 1100})
    panel = Panel(page, hostile, f"?area={HOSTILE}&class={HOSTILE}&project={HOSTILE}")
    assert page.evaluate(f"typeof {library}") == "object"
    panel.expect_rows(HOSTILE)
    panel.choose(HOSTILE, "Shift+ArrowLeft")
    expect(panel.rules).to_contain_text(f"{HOSTILE} 2027 is 39,999.99 over budget.")
    expect(page.locator("#project")).to_contain_text(f"{HOSTILE} · {HOSTILE}")
    plot = page.locator("#chart-cost .plot")
    plot.hover(position={"x": 130, "y": 120})
    plot.hover(position={"x": 140, "y": 130})
    expect(plot.locator(".chart-tooltip")).to_contain_text(f"{HOSTILE}40,000")
    page.locator("#budget-use").get_by_role("button", name=HOSTILE).click()
    expect(plot.locator("svg").first).not_to_contain_text("CAPEX")
    assert panel.table("cost") == [["Year", HOSTILE, "Budget"], ["2027", "40,000", "0.01"], ["2028", "0", "0.01"]]
    expect(page.locator("main img")).to_have_count(0)
