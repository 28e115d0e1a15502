"""Keeping what was done in the schedule panel."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from portfolios.models import Portfolio
from portfolios.services import editing, lifecycle, storage
from portfolios.services.roles import Role
from tests.browser.actions import press
from tests.browser.panel import Panel


def stored(portfolio):
    portfolio.refresh_from_db()
    return storage.load(portfolio)


def reoptimize(page, how):
    page.locator("summary", has_text="Re-optimize").click()
    press(page, how)


def test_unsaved_edits_survive_a_reload_for_their_user_and_portfolio(
    page, open_page, portfolio, store, tiny, make_user
):
    panel = Panel(page, portfolio)
    panel.choose(1, "ArrowLeft", "ArrowLeft")
    Panel(page, store(tiny)).expect_row(1, "Mar 2028 to")
    own = page.context.cookies()
    page.context.add_cookies(open_page(make_user(Role.ANALYST, "other")).context.cookies())
    Panel(page, portfolio).expect_row(1, "Mar 2028 to")
    page.context.add_cookies(own)

    panel = Panel(page, portfolio)
    panel.expect_row(1, "Jan 2028 to")
    second_tab = Panel(page.context.new_page(), portfolio)
    press(page, "Undo")
    second_tab.expect_row(1, "Feb 2028 to")
    page.keyboard.press("Control+s")
    expect(page.locator("#value-change")).to_have_text("as saved")
    assert stored(portfolio).schedule[0] == 14
    assert page.evaluate("localStorage.length") == 0
    expect(second_tab.page.get_by_role("alert")).to_contain_text("Somebody has saved this portfolio")

    press(page, "Undo")
    press(page, "Save (1)")
    expect(page.locator("#value-change")).to_have_text("as saved")
    assert stored(portfolio).schedule == tiny.schedule


def test_the_second_editor_is_told_and_loses_nothing(page, open_page, make_user, portfolio, assert_accessible):
    mine, theirs = Panel(page, portfolio), Panel(open_page(make_user(Role.ANALYST, "ana")), portfolio)
    for number in (1, 2, 5):
        mine.choose(number, "ArrowRight")
    mine.wait_for_rules()
    for number in (1, 2, 6):
        theirs.choose(number, "ArrowLeft")
    press(theirs.page, "Save (3)")
    expect(theirs.page.locator("#value-change")).to_have_text("as saved")

    press(page, "Save (3)")
    note = page.get_by_role("alert")
    expect(note).to_contain_text("ana changed this portfolio while you were editing it")
    expect(note.get_by_role("listitem")).to_have_count(2)
    expect(note).to_contain_text("Theirs: starts in Feb 2028. Yours, shown here: starts in Apr 2028.")
    assert_accessible(page)
    press(page, "Use theirs")
    press(page, "Save (2)")
    expect(note).to_have_count(0)
    assert stored(portfolio).schedule == (14, 8, 13, 3, 9, 1)


def test_edits_that_no_longer_have_a_place_are_named(page, analyst, portfolio):
    panel = Panel(page, portfolio)
    for number, key in ((1, "ArrowRight"), (2, "ArrowLeft"), (5, "Delete"), (6, "Shift+ArrowRight")):
        panel.choose(number, key)

    def change(problem):
        kept = [replace(project, mandatory=project.number in "45") for project in problem.projects[1:]]
        return replace(problem, projects=kept, years=1, budgets={})

    editing.edit(analyst, portfolio, portfolio.version, change, "Cut down")
    panel.choose(3)
    press(page, "Load the new version")
    expect(page.locator("#carried li")).to_have_text(
        [re.compile(text) for text in ("1 was removed.*Apr 2028", "5 is now mandatory", "shorter.*project 6")]
    )
    panel.expect_row(2, "Jun 2027 to")


def test_an_approved_portfolio_is_saved_as_a_new_one(page, analyst, portfolio, tiny):
    lifecycle.approve(analyst, portfolio, portfolio.version, "Agreed")
    panel = Panel(page, portfolio)
    panel.choose(6, "Delete")
    expect(page.locator("#save")).to_have_count(0)
    press(page, "Save as new")
    page.get_by_label("Name").fill("Without the governor")
    page.get_by_role("button", name="Save the new portfolio").dblclick()
    expect(page.get_by_role("heading", level=1)).to_have_text("Without the governor")
    panel.expect_row(6, "left out")
    assert stored(Portfolio.objects.get(source=portfolio)).schedule[5] is None
    assert stored(portfolio) == tiny

    Panel(page, portfolio).choose(6, "p")
    panel.expect_row(6, "Feb 2027 to")
    reoptimize(page, "Re-optimize the rest")
    expect(page.locator("#from-draft")).to_be_visible()
    expect(page.get_by_text("One override is kept.")).to_be_visible()
    assert Portfolio.objects.count() == 2


def test_overrides_are_undone_and_saved_with_the_moves(page, portfolio, tiny):
    panel, override = Panel(page, portfolio), page.get_by_label("Override")
    panel.choose(1, "p", "ArrowLeft")
    expect(page.locator("#reason")).to_have_text("Timing: is pinned to Feb 2028.")
    panel.choose(6)
    override.select_option("out")
    panel.expect_row(6, "left out (Forced out)")
    panel.choose(5, "Delete")
    override.select_option("in")
    panel.expect_row(5, "Aug 2027 to Oct 2027, OPEX, Forced in")
    override.select_option("")
    press(page, "Undo")
    expect(override).to_have_value("in")
    panel.choose(2, "p", "Delete")
    expect(override).to_have_value("")

    reoptimize(page, "The same, changing as little as possible")
    page.wait_for_url("**/optimize/?calm=on&draft=*")
    assert stored(portfolio) == tiny
    press(page, "Back to the schedule")
    press(page, "Save (4)")
    expect(page.locator("#value-change")).to_have_text("as saved")
    assert [project.override for project in stored(portfolio).projects] == ["pinned", "", "", "", "in", "out"]
    assert stored(portfolio).schedule == (14, None, 13, 3, 8, None)
