"""Moving projects in the schedule panel."""

from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.actions import press
from tests.browser.panel import Panel


def test_click_drag_and_keys_move_a_project_and_undo_takes_it_back(page, portfolio):
    panel = Panel(page, portfolio)
    saved = panel.value.inner_text()
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()

    page.mouse.click(*panel.point(1, 10))
    panel.expect_row(1, "Oct 2027 to Nov 2027")
    expect(page.locator("#value-change")).to_have_text("+108.00")
    expect(panel.rules).to_contain_text("OPEX 2027 is 35,000 over budget.")
    expect(page.locator("#budget-use .over")).to_have_text(["−5 k", "−35 k"])

    panel.hold(1, 11, to=15)
    expect(page.locator("#value-change")).to_have_text("+21.60")
    page.keyboard.press("Escape")
    page.mouse.up()
    panel.expect_row(1, "Oct 2027")
    panel.hold(1, 11, to=15)
    page.mouse.up()
    panel.expect_row(1, "Feb 2028 to")
    expect(panel.rules).not_to_contain_text("OPEX")

    for key, text in [
        ("ArrowRight", "Mar 2028 to"),
        ("Shift+ArrowLeft", "Mar 2027 to"),
        ("Shift+ArrowLeft", "Jan 2027 to"),
        ("Delete", "left out"),
        ("Space", "Jan 2027 to"),
        ("Control+z", "left out"),
        ("Control+y", "Jan 2027 to"),
    ]:
        page.keyboard.press(key)
        panel.expect_row(1, text)

    press(page, "Discard")
    expect(panel.value).to_have_text(saved)
    press(page, "Undo")
    panel.expect_row(1, "Jan 2027 to")
    for _ in range(7):
        page.keyboard.press("Control+z")
    expect(panel.value).to_have_text(saved)
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    press(page, "Redo")
    panel.expect_row(1, "Oct 2027 to")


def test_a_finger_selects_a_row_before_it_moves_it(page, portfolio):
    panel, screen = Panel(page, portfolio), page.context.new_cdp_session(page)

    def touch(*months):
        for place, (x, y) in enumerate(panel.point(1, month) for month in months):
            kind = "touchMove" if place else "touchStart"
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    touch(5)
    expect(panel.row(1)).to_have_attribute("aria-selected", "true")
    panel.expect_row(1, "Mar 2028 to")
    touch(5)
    panel.expect_row(1, "May 2027 to")
    touch(5, 7, 9, 11)
    panel.expect_row(1, "Nov 2027 to")


def test_dependents_and_a_together_group_move_along_in_one_step(page, store, tiny, assert_accessible):
    projects = [replace(p, together_group="T", start=7) if p.number in "25" else p for p in tiny.projects]
    panel = Panel(page, store(replace(tiny, projects=projects, budgets={})), "?show=breaking&project=2")
    expect(panel.rules).to_contain_text("All rules are kept")
    panel.choose(2, "Shift+ArrowRight")
    expect(panel.rules).to_contain_text("Projects that follow 2: 3 to Aug 2028, 5 to Jul 2028.")
    panel.expect_rows("2", "3", "5")
    panel.expect_row(3, "Breaks a rule")
    assert_accessible(page)

    press(page, "Move them along")
    expect(panel.rules).to_contain_text("All rules are kept")
    panel.expect_row(3, "Aug 2028 to")
    press(page, "Undo")
    press(page, "Project 3 must wait for project 2 until Aug 2028, but starts in Jan 2028.")
    expect(page.locator("#project h2")).to_have_text("3 · Replace step-up transformer")
    press(page, "Leave out")
    press(page, "Show project 2")
    press(page, "Leave out")
    panel.choose(3)
    expect(page.locator("#reason")).to_have_text("Left out: waits for project 2, which is left out.")
    press(page, "Bring back")
    panel.expect_row(3, "Jan 2028 to")


def test_a_mandatory_project_moves_only_after_a_confirmation(page, portfolio, assert_accessible):
    panel = Panel(page, portfolio)
    panel.choose(4, "Delete")
    expect(page.get_by_role("alert")).to_contain_text("Project 4 is mandatory, so it cannot be left out.")
    expect(page.get_by_role("button", name="Leave out")).to_be_disabled()
    page.get_by_label("Start", exact=True).select_option(label="May 2027")
    expect(page.get_by_role("dialog")).to_contain_text("mandatory in Mar 2027. If you move it to May 2027")
    assert_accessible(page)
    press(page, "Keep it where it is")
    expect(page.get_by_label("Start", exact=True)).to_have_value("3")

    panel.hold(4, 3, to=6)
    page.mouse.up()
    panel.expect_row(4, "Mar 2027")
    press(page, "Move it")
    expect(panel.rules).to_contain_text("Project 4 is mandatory in Mar 2027, but starts in Jun 2027.")
    press(page, "Save (1)")
    expect(panel.rules).not_to_contain_text("mandatory")
    panel.expect_row(4, "Jun 2027")


def test_an_overtaken_answer_is_dropped_and_a_failed_one_is_shown(page, portfolio, console_errors):
    panel, held = Panel(page, portfolio, "?project=5"), []
    page.route("**/check/", lambda route: held.append(route))
    panel.grid.focus()
    with page.expect_request("**/check/"):
        page.keyboard.press("Shift+ArrowLeft")
    page.keyboard.press("ArrowRight")
    panel.expect_row(5, "Feb 2027 to")
    with page.expect_request("**/check/"):
        held.pop().continue_()
    expect(panel.rules).to_have_attribute("aria-busy", "true")
    expect(panel.rules).not_to_contain_text("Jan 2027")

    held.pop().abort()
    expect(panel.rules).to_contain_text("The rules are not checked")
    page.unroute("**/check/")
    press(page, "Try again")
    expect(panel.rules).to_contain_text("but starts in Feb 2027")

    page.route("**/save/", lambda route: route.abort())
    press(page, "Save (1)")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was saved.")
    panel.expect_row(5, "not saved")
    assert console_errors == ["Failed to load resource: net::ERR_FAILED"] * 2
    console_errors.clear()
