"""Further limits in the budget grid, and a family of alternatives in the panel."""

from django.urls import reverse
from playwright.sync_api import expect

from portfolios.models import Portfolio
from portfolios.services import storage
from tests.browser.actions import press
from tests.browser.panel import Panel
from tests.site.money import town


def test_adding_limits_and_choosing_an_alternative(page, store, assert_accessible):
    portfolio = store(town())
    page.goto(reverse("budgets", args=[portfolio.pk]))
    expect(page.get_by_label("CAPEX all years")).to_be_hidden()
    for menu, row in ("A cap by Ward…", "Ward: 12"), ("A target to deliver…", "Target: Km"):
        page.get_by_label("Add a further limit").select_option(label=menu)
        page.get_by_label("Which one").select_option(row)
        page.get_by_label(f"{row} 2028").fill("200" if "Ward" in row else "2.5")
    page.get_by_label("Add a further limit").select_option(label="An amount for all years together")
    page.get_by_label("CAPEX all years").fill("1k")
    page.get_by_label("Change all by").fill("100")
    press(page, "Scale")
    expect(page.get_by_label("CAPEX all years")).to_have_value("2,000")
    assert_accessible(page)
    press(page, "Save")
    expect(page.locator("#floors")).to_contain_text("The target for “Km”")
    assert_accessible(page)
    saved = storage.load(Portfolio.objects.get())
    assert (saved.budgets["Ward: 12"], saved.budgets["Target: Km"]) == ((None, 40_000), (None, 250))

    panel = Panel(page, portfolio)
    grant = page.locator("#budget-use .fund td").nth(1)
    panel.expect_rows("1", "2", "3", "4")
    panel.choose("1")
    page.get_by_label("Way to do it").select_option(label="1a · Patch · 300")
    panel.expect_rows("1a", "2", "3", "4")
    expect(page.locator("#spend")).to_have_attribute("title", "1,050")
    expect(grant).to_have_attribute("title", "Fund: Grant 2028: 198 of 1,000")
    expect(page.locator("#project-rules")).to_contain_text("waited for by2")
    expect(panel.rules).to_have_attribute("data-state", "kept")
    page.keyboard.press("Control+z")
    panel.expect_rows("1", "2", "3", "4")
    page.keyboard.press("Control+y")
    page.locator("#save").click()
    expect(page.locator("#spend-change")).to_have_text("as saved")
    assert storage.load(Portfolio.objects.get()).schedule == (None, 13, 15, 1, None)
