from playwright.sync_api import expect

from optimizer import Problem, Project
from portfolios.services.roles import Role
from tests.browser.actions import HOSTILE, PASTE, press
from tests.site.projects.test_projects import projects

DESCRIPTION, AREA, START, COST, FIRST_YEAR = 1, 3, 4, 6, 8


def open_grid(page, portfolio, query=""):
    page.goto(f"{portfolio.get_absolute_url()}projects/?{query}")
    page.wait_for_selector("#sheet[data-ready]")


def cell(page, row, column):
    return page.locator(f"#cell-{row}-{column}")


def save(page):
    with page.expect_navigation():
        page.keyboard.press("Control+s")
    page.wait_for_selector("#sheet[data-ready]")


def test_typing_pasting_filling_undoing_and_a_conflict(page, open_page, make_user, portfolio, assert_accessible):
    open_grid(page, portfolio)
    cell(page, 0, COST).click()
    page.keyboard.type("many\n2")
    expect(page.locator("#remarks")).to_contain_text("“many”")  # this paints the grid again, under the open editor
    page.keyboard.type(",400\n")
    expect(cell(page, 1, COST)).to_have_text("2,400")
    cell(page, 0, COST).click()
    page.keyboard.type("80k\n")
    expect(cell(page, 0, FIRST_YEAR + 1)).to_have_text("80,000")
    cell(page, 0, AREA).click()
    for keys in "Shift+ArrowDown", "Shift+ArrowDown", "Control+d":
        page.keyboard.press(keys)
    expect(cell(page, 2, AREA)).to_have_text("Água Fria")
    page.keyboard.press("Control+z")
    expect(cell(page, 2, AREA)).to_have_text("Rio Claro")

    cell(page, 5, DESCRIPTION).click()
    block = 'Governor\tCAPEX\tNorth\tFeb 2027\t3\t"$1,200.00"\r\n"A ""big""\nroof"\topex\t\t2028-03\t2\tlots\r\n'
    page.locator("#sheet").evaluate(PASTE, block)
    expect(page.locator("#remarks li")).to_contain_text(["New row 1, Cost:“lots”"])
    assert_accessible(page)
    page.keyboard.press("Control+s")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was saved")
    press(page, "New row 1, Cost:")
    page.keyboard.type("500\n")
    press(page, "Add a row")
    for *texts, last in ["Gate", "", "", "May 2027", "4", "400"], ["Fence", "", "", "", "", "9"]:
        for text in texts:
            page.keyboard.type(text)
            page.keyboard.press("Tab")
        page.keyboard.type(f"{last}\n")
    expect(cell(page, 8, 0)).to_have_text("9")

    colleague = open_page(make_user(Role.ADMIN))
    open_grid(colleague, portfolio)
    cell(colleague, 5, AREA).click()
    colleague.keyboard.type("South")
    save(colleague)

    save(page)
    expect(page.locator("#carried")).to_contain_text("Edited project 6")
    expect(page.locator("#remarks")).to_contain_text("You typed “North”, and somebody else saved “South”.")
    press(page, "Take theirs")
    save(page)
    expect(page.locator(".totals")).to_contain_text("9 projects")
    saved = projects(portfolio)
    assert [(saved[n].description, saved[n].start, saved[n].costs) for n in "6789"] == [
        ("Governor", 2, (40_000,) * 3),
        ('A "big"\nroof', 15, (25_000,) * 2),
        ("Gate", 5, (10_000,) * 4),
        ("Fence", 1, (900,)),
    ]
    assert (saved["1"].total_cost, saved["2"].area, saved["6"].area) == (8_000_000, "Rio Claro", "South")
    assert portfolio.changes.count() == 3


def test_a_viewer_groups_by_an_own_column_and_reads_on_a_phone(open_page, make_user, hostile, assert_accessible):
    page = open_page(make_user(Role.VIEWER))
    open_grid(page, hostile)
    page.get_by_text("Columns and groups").click()
    page.get_by_role("checkbox", name=HOSTILE).check()
    page.get_by_label("Group by").select_option(label=HOSTILE)
    expect(page.locator(".group")).to_contain_text([f"{HOSTILE} (1)", "(blank) (5)"])
    expect(cell(page, 2, COST)).to_have_text("309,001")
    expect(page.get_by_role("columnheader", name=HOSTILE)).to_be_visible()
    expect(page.locator("#sheet img")).to_have_count(0)
    assert_accessible(page)
    cell(page, 1, COST).dblclick()
    page.keyboard.type("1")
    expect(page.locator("#sheet-frame textarea")).to_have_count(0)
    expect(cell(page, 5, START)).to_have_text("Mar 2027")
    cell(page, 5, START).hover()
    expect(cell(page, 5, START)).to_have_attribute("title", "Is mandatory in Mar 2027")
    cell(page, 2, DESCRIPTION).click()
    expect(page.locator("a.name")).to_have_count(1)

    page.set_viewport_size({"width": 390, "height": 800})
    expect(page.get_by_role("columnheader")).to_contain_text(["Description", "Start", "Cost"])
    expect(page.get_by_role("columnheader")).to_have_count(3)
    page.wait_for_function("() => document.documentElement.scrollWidth === 390")


def test_a_long_list_has_only_the_cells_in_view_and_keeps_its_cursor(page, store):
    listed = [Project(number=str(n), start=1, costs=(100 * n,)) for n in range(1, 2001)]
    open_grid(page, store(Problem(projects=listed, first_year=2027)), "costs=months")
    cell(page, 0, COST).click()
    page.locator("#sheet").evaluate("(sheet) => (sheet.scrollTop = 1000 * 28)")
    expect(cell(page, 1000, COST)).to_be_in_viewport()
    assert page.get_by_role("gridcell").count() < 40 * 25
    page.keyboard.type("7\n")
    expect(cell(page, 0, FIRST_YEAR)).to_have_text("7")
    page.keyboard.press("Space")
    expect(page.locator(".bulk-bar")).to_contain_text("Ticked: 1")
    page.keyboard.press("Control+End")
    expect(page.locator(".cursor")).to_be_in_viewport(ratio=1)
    expect(cell(page, 1999, 0)).to_be_in_viewport(ratio=1)
    last_month = page.get_by_role("columnheader", name="Dec 2031")
    assert cell(page, 1999, FIRST_YEAR + 59).bounding_box()["x"] == last_month.bounding_box()["x"]

    heading = page.get_by_role("columnheader", name="Description")
    edge = heading.bounding_box()
    heading.locator(".grip").hover()
    page.mouse.down()
    page.mouse.move(edge["x"] + 400, edge["y"])
    page.mouse.up()
    page.keyboard.press("Control+Home")
    assert cell(page, 0, DESCRIPTION).bounding_box()["width"] == heading.bounding_box()["width"] > edge["width"]


def test_paper_gets_a_plain_table(page, portfolio):
    open_grid(page, portfolio)
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.get_by_role("table").get_by_role("row")).to_have_count(7)
    expect(page.get_by_role("grid")).to_have_count(0)
