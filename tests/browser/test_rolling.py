"""From the end of a year to the next plan."""

from dataclasses import replace

import openpyxl
from playwright.sync_api import expect

from optimizer import Problem, Project
from tests.browser.actions import HOSTILE, more, press


def test_send_round_correct_preview_roll_and_look_back(page, store, tmp_path, assert_accessible):
    projects = [Project(number=f"p{n}", risk=1, start=12, costs=(10_000,) * 2) for n in range(1, 53)]
    projects[0] = replace(projects[0], description=HOSTILE, area=HOSTILE)
    plan = Problem(projects=projects, first_year=2027, years=2, budgets={"CAPEX": [10**6] * 2}, currency="$")
    page.goto(store(plan).get_absolute_url())
    more(page, "Roll forward a year")
    with page.expect_download() as download:
        press(page, "Download the actuals workbook")
    download.value.save_as(file := tmp_path / "returned.xlsx")
    book = openpyxl.load_workbook(file)
    for spent, answer in ("lots", "Actuals!E2 (row 2, Spent)"), (230, "where it differs from the plan: 1."):
        book.active["D2"], book.active["E2"] = "done", spent
        book.save(file)
        page.get_by_label("Returned workbooks").set_input_files(file)
        expect(page.locator("#roll")).to_contain_text(answer)
    page.wait_for_load_state()

    page.get_by_role("combobox", name="Work status p2", exact=True).select_option("not started")
    page.get_by_role("textbox", name="Spent in 2027 p2", exact=True).press("Enter")
    page.keyboard.type("some")
    press(page, "Next")
    expect(page.locator("[aria-invalid]")).to_be_focused()
    assert_accessible(page)
    page.locator("[aria-invalid]").fill("60")
    press(page, "Next")
    expect(page.locator("#actuals tbody th")).to_have_text(["p51", "p52"])
    expect(page.locator("#reconciliation td")).to_have_text(["$10,400", "−$5,190", "+$30", "$5,240"])

    press(page, "Make the next plan")
    expect(page.locator("h1")).to_have_text("Plan 2028–2029")
    press(page, "Actuals")
    expect(page.locator("#years tbody")).to_contain_text("$5,190")
    press(page, "Completed work")
    expect(page.locator("#projects tbody tr")).to_contain_text([HOSTILE])
    assert_accessible(page)
    more(page, "Edit budgets")
    expect(page.locator("#review")).to_contain_text("2029")
