import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from optimizer.synthetic.further_rules import with_further_rules
from optimizer.synthetic.utility import synthetic_plan
from portfolios.models import Portfolio
from portfolios.services import storage
from portfolios.services.roles import Role
from tests.browser.actions import PASTE, more, press


def test_the_papers_what_if(page, portfolio, worker):
    page.goto(portfolio.get_absolute_url())
    more(page, "Duplicate")
    press(page, "Duplicate")
    page.get_by_label("6", exact=True).check()
    page.get_by_label("New value").fill("+400")
    press(page, "Apply")
    expect(page.get_by_role("row", name="Upgrade governor")).to_contain_text("60.00")
    press(page, "Optimize")
    press(page, "Start optimizing")
    expect(page.locator("#proof")).to_contain_text("best possible")

    press(page, "Portfolios")
    page.get_by_label("Plan", exact=True).check()
    page.get_by_label("Plan, what if, optimized", exact=True).check()
    press(page, "Compare the ticked")
    expect(page.locator("#caveats")).to_contain_text("another risk or cost for project 6")
    expect(page.locator(".plot svg")).to_have_count(3)
    page.get_by_role("link", name=re.compile("^Advanced")).click()
    expect(page).to_have_url(re.compile("kind=advanced"))
    with page.expect_download() as download:
        press(page, "Export")
    assert download.value.suggested_filename == "comparison.xlsx"


def test_a_project_is_typed_pasted_linked_and_deleted(page, portfolio):
    page.goto(f"{portfolio.get_absolute_url()}projects/")
    press(page, "Add a project")
    page.get_by_label("Start", exact=True).fill("Nov 2027")
    page.get_by_text("Month by month").click()
    expect(page.locator("#costs label").first).to_have_text("Nov 2027")
    page.get_by_label("Dec 2027").evaluate(PASTE, "\t".join(["1.000,50"] * 14) + "\r\n")
    expect(page.locator("#cost-total")).to_have_text("14,007")
    expect(page.get_by_label("Jan 2029")).to_have_value("1.000,50")
    page.get_by_label("Find a project").fill("agua SPILLWAY")
    page.get_by_role("button", name="1 · Inspect").click()
    page.get_by_label("Months after its end").fill("-2")
    press(page, "Save")
    expect(page.get_by_text("Project 7 must wait for project 1")).to_be_visible()
    added = storage.load(Portfolio.objects.get()).projects[-1]
    assert (added.start, added.duration, added.depends_on[0].months) == (12, 14, -2)

    press(page, "1")
    press(page, "Edit")
    page.get_by_label("Find a project").fill("7")
    page.get_by_role("button", name="7 ·").click()
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("cycle: 1 → 7 → 1")
    press(page, "Cancel")
    press(page, "Delete")
    page.get_by_label("Remove these dependencies too").check()
    press(page, "Delete")
    expect(page.locator(".totals")).to_contain_text("6 projects")
    press(page, "History")
    expect(page.get_by_role("heading", name="Deleted project 1")).to_be_visible()


def test_the_budget_grid(page, portfolio):
    page.goto(f"{portfolio.get_absolute_url()}budgets/")
    page.get_by_label("Years", exact=True).fill("3")
    page.get_by_label("CAPEX 2027").evaluate(PASTE, "457,926,056\t1\n1,383,163,881\t2\n")
    page.get_by_label("From the first year on").select_option("falling in equal steps")
    page.get_by_label("% a year").fill("5")
    press(page, "Fill")
    expect(page.get_by_label("CAPEX 2029")).to_have_value("412,133,450")
    expect(page.locator("tfoot")).to_contain_text("1,749,035,439")
    page.get_by_label("Add a further limit").select_option("Area: Rio Claro")
    page.get_by_label("Area: Rio Claro 2028").fill("lots")
    page.keyboard.press("Tab")
    expect(page.locator("[data-errors]")).to_contain_text("Area: Rio Claro 2028: “lots”")
    page.get_by_label("Area: Rio Claro 2028").fill("5")
    press(page, "Save")
    expect(page.locator("#warnings")).to_contain_text("Area: Rio Claro 2028 is 99,995 over budget.")


def test_filters_live_in_the_address(page, open_page, make_user, portfolio):
    page.goto(f"{portfolio.get_absolute_url()}projects/")
    page.get_by_label("All classes").select_option("CAPEX")
    expect(page.locator(".totals")).to_contain_text("3 projects")
    press(page, "Risk")
    colleague = open_page(make_user(Role.VIEWER))
    colleague.goto(page.url)
    expect(colleague.locator("a.name")).to_have_text(["3", "6", "2"])
    expect(colleague.get_by_role("link", name="Optimize")).to_have_count(0)


def test_create_rename_bin_restore_and_approve(page):
    page.goto("/")
    press(page, "Or type projects into an empty portfolio")
    page.get_by_label("Name").fill("Draft")
    press(page, "Create")
    more(page, "Rename")
    page.get_by_label("Name").fill("Final")
    press(page, "Save")
    more(page, "Move to the bin")
    press(page, "Bin (1)")
    press(page, "Restore")
    more(page, "Approve and freeze")
    page.get_by_label("Decision on record").fill("Agreed")
    page.get_by_role("button", name="Approve and freeze").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Final Approved")


@pytest.fixture
def ruled(store):
    plan = with_further_rules(synthetic_plan(projects=30, budget=0.8), groups=2, resources=2)
    return store(replace(plan, carry_over=True))


def test_pages_are_accessible_and_fit_a_phone(page, portfolio, ruled, assert_accessible):
    tabs = [
        "",
        "projects/",
        "project/?number=1",
        "project/edit/?number=1",
        "details/",
        "optimize/",
        "assumptions/",
        "scoring/",
        "budgets/",
        "outlook/",
        "report/",
    ]
    for url in ["/", f"/compare/?p={portfolio.pk}&p={ruled.pk}", *(ruled.get_absolute_url() + tab for tab in tabs)]:
        page.set_viewport_size({"width": 390, "height": 800})
        page.goto(url)
        assert page.evaluate("document.documentElement.scrollWidth") == 390, url
        page.set_viewport_size({"width": 1280, "height": 800})
        assert_accessible(page)


def test_going_back_keeps_the_typed_budgets(page, portfolio):
    page.goto(f"{portfolio.get_absolute_url()}optimize/")
    page.get_by_label("CAPEX 2027").fill("111,111")
    press(page, "Start optimizing")
    expect(page.get_by_role("status")).to_contain_text("No worker is running")
    page.go_back()
    expect(page.locator("tfoot")).to_contain_text("211,111")
