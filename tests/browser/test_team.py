"""A colleague is invited, comments on an approved plan, and an earlier state comes back with the comment."""

from dataclasses import replace

from playwright.sync_api import expect

from portfolios.models import Portfolio
from portfolios.services import editing, storage
from portfolios.services.roles import Role
from tests.browser.actions import HOSTILE, more, press


def test_invite_approve_comment_restore_and_resolve(open_page, make_user, portfolio, tiny, assert_accessible):
    editing.save_project(None, portfolio, portfolio.version, replace(tiny.projects[0], number="1a", risk=1), "1")
    page, guest = open_page(make_user(Role.ADMIN)), open_page(None)
    page.goto("/")
    press(page, "People")
    page.get_by_label("Username").fill("council")
    press(page, "Make an invitation link")
    press(page, "Copy the link")
    expect(page.locator("#copied")).not_to_be_empty()
    assert_accessible(page)
    guest.goto(page.get_by_label("Link").input_value())
    press(page, "Back to People")
    expect(page.get_by_role("row", name="council")).to_contain_text("Invited")
    assert_accessible(page)
    for box in guest.locator("[type=password]").all():
        box.fill("one of their own")
    assert_accessible(guest)
    press(guest, "Save it and log in")

    page.goto(portfolio.get_absolute_url())
    more(page, "Approve and freeze")
    expect(page.locator("form .note")).to_contain_text("freezes this portfolio for everybody")
    assert_accessible(page)
    page.get_by_label("Decision on record").fill("Agreed")
    press(page, "Approve and freeze")

    guest.goto(f"{portfolio.get_absolute_url()}project/?number=1a")
    guest.get_by_label("Add a comment").fill(f"Why so late?\n{HOSTILE}")
    press(guest, "Comment")
    expect(guest.locator(".comment")).to_contain_text(HOSTILE)
    assert_accessible(guest)

    press(page, "History")
    page.get_by_role("link", name="Restore this state").last.click()
    expect(page.get_by_role("row", name="Project number")).to_contain_text("1a")
    assert_accessible(page)
    press(page, "Restore as a new portfolio")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Plan, as on")
    assert storage.load(Portfolio.objects.get(source=portfolio)) == tiny
    press(page, "Comments 1")
    expect(page.locator(".comment")).to_contain_text("written in “Plan”")
    assert_accessible(page)
    press(page, "Resolve")
    expect(page.get_by_text("There are no open comments.")).to_be_visible()
    guest.reload()
    expect(guest.locator(".comment")).to_contain_text("Resolved by admin")
