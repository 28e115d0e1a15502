"""A newcomer's first visit, from the one-time link to an exported plan."""

from playwright.sync_api import expect

from optimizer import evaluate
from optimizer.analysis import practical
from portfolios.services.accounts import setup_path
from portfolios.spreadsheets import read_plan
from tests.browser.actions import PASTE, press
from tests.conftest import PASSWORD


def test_import_optimize_and_export(open_page, worker, samples, tiny):
    page = open_page(None)
    page.goto(setup_path())
    page.get_by_label("Username").fill("planner")
    for box in page.locator("[type=password]").all():
        box.fill(PASSWORD)
    press(page, "Create the account")
    with page.expect_download() as template:
        press(page, "Download a template")
    assert read_plan(template.value.path().read_bytes()).problem.projects

    press(page, "Import a spreadsheet")
    page.locator("[type=file]").set_input_files(samples / "tiny.csv")
    press(page, "Import")
    expect(page.locator("#value")).to_have_text(f"{evaluate(practical(tiny)).value:,.0f}")

    press(page, "Optimize")
    expect(page.get_by_label("CAPEX 2027")).to_have_value("114,000.50")
    page.get_by_label("CAPEX 2027").evaluate(PASTE, "125000\t95000\n100000\t40000")
    expect(page.locator("tfoot")).to_contain_text("360,000")
    page.get_by_text("More options").click()
    page.get_by_label("Method").select_option("kcrgh")
    page.get_by_label("k", exact=True).fill("1")
    page.get_by_label("Name of the new portfolio").fill("First try")
    press(page, "Start optimizing")

    expect(page.locator("#verdict")).to_contain_text("of budgets of 360,000")
    expect(page.locator("#value .gain")).to_contain_text("+")
    expect(page.locator("#chart-cumulative svg [stroke-dasharray]").first).to_be_attached()
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as export:
        press(page, "Excel workbook (.xlsx)")
    exported = read_plan(export.value.path().read_bytes()).problem
    assert (exported.budgets, evaluate(exported).breaches) == (tiny.budgets, ())
    expect(page.locator("#value")).to_contain_text(f"{evaluate(exported).value:,.0f}")


def test_the_demo_loads(page):
    page.goto("/")
    press(page, "Load the demo")
    expect(page.get_by_text("of 2,349 candidates")).to_be_visible()
