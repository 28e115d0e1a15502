"""From the end of a year to the next plan."""

from dataclasses import replace

import openpyxl
from playwright.sync_api import expect

from optimizer import Problem, Project
from tests.browser.actions import HOSTILE, PASTE, more, press
from tests.browser.test_grid import cell

STATUS, SPENT, REMAINING = 3, 4, 5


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
        expect(page.locator("#actuals")).to_contain_text(answer)
    expect(cell(page, 0, SPENT)).to_have_text("$230")
    page.get_by_role("searchbox").fill("P2")
    cell(page, 0, STATUS).click()
    page.keyboard.type("n\n")
    expect(cell(page, 0, SPENT)).to_be_empty()
    page.get_by_role("searchbox").clear()
    cell(page, 2, SPENT).click()
    page.keyboard.type("some\n")
    expect(cell(page, 2, SPENT)).to_have_attribute("aria-invalid", "true")
    press(page, "Make the next plan")
    expect(page.locator("#not-made")).to_contain_text("Nothing was saved")
    assert_accessible(page)
    press(page, "Project p3, Spent in 2027:")
    page.keyboard.type("60\n")
    page.reload()
    page.get_by_label("Rows").select_option("Not as planned")
    expect(page.locator("a.name")).to_have_text(["p1", "p2", "p3"])
    expect(page.locator("#reconciliation td")).to_have_text(["$10,400", "−$5,190", "+$30", "$5,240"])
    expect(page.locator("#sheet img")).to_have_count(0)

    press(page, "Make the next plan")
    expect(page.locator("h1")).to_have_text("Plan 2028–2029")
    press(page, "Actuals")
    expect(page.locator("#years tbody")).to_contain_text("$5,190")
    press(page, "Completed work")
    expect(page.locator("#projects tbody tr")).to_contain_text([HOSTILE])
    assert_accessible(page)
    more(page, "Edit budgets")
    expect(page.locator("#review")).to_contain_text("2029")


def test_pasting_filling_down_and_undoing_actuals(page, store):
    projects = [Project(number=str(n), start=12, costs=(10_000,) * 2) for n in range(1, 5)]
    page.goto(f"{store(Problem(projects=projects, first_year=2027)).get_absolute_url()}roll/")
    sheet, spent = page.locator("#sheet"), page.get_by_role("columnheader", name="Spent in 2027")
    cell(page, 0, STATUS).click()
    sheet.evaluate(PASTE, "done\t1\n" * 5)
    expect(page.locator("#refusal")).to_contain_text("the block has 5 rows, and there is room for 4")
    sheet.evaluate(PASTE, 'done\t"1,250.50"\r\nnot started\t100\r\nunder way\t0\t300\tMay 2028\r\n')
    expect(page.locator("#remarks li")).to_contain_text(["Project 2, Spent in 2027:Work that has not started"])
    expect(page.locator("#outcome")).to_contain_text("Correct the marked cells")
    press(page, "Drop this change")
    expect(page.locator("#year-spent")).to_have_text("1,350.50")

    cell(page, 2, SPENT).click()
    for keys in "Shift+ArrowRight", "Shift+ArrowDown", "Control+d":
        page.keyboard.press(keys)
    expect(cell(page, 3, REMAINING)).to_have_text("300")
    expect(spent).to_contain_text("1,250.50")
    for _ in range(3):
        page.keyboard.press("Control+z")
    expect(cell(page, 0, STATUS)).to_have_text("Under way")
    expect(page.locator("#year-spent")).to_have_text("400")
