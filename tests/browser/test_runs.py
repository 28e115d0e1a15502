import pytest
from playwright.sync_api import expect

from optimizer.synthetic.utility import synthetic_plan
from portfolios.models import Portfolio
from tests.browser.actions import press


@pytest.fixture
def running(page, store, worker):
    """The page of a run that has no reason to end by itself."""
    page.goto(f"{store(synthetic_plan(projects=1500, correlated=True, budget=0.7)).get_absolute_url()}optimize/")
    page.get_by_text("More options").click()
    page.get_by_label("Time limit").fill("120")
    page.get_by_label("Stop within").fill("0")
    press(page, "Start optimizing")
    expect(page.get_by_role("status")).to_contain_text("below the best possible")
    return page


def test_progress_survives_a_reload_and_stopping_keeps_the_best(running, assert_accessible):
    running.reload()
    expect(running.locator("#chart-convergence svg")).to_contain_text("No plan can beat")
    press(running, "Stop and keep the best so far")
    expect(running.locator("#proof")).to_contain_text("stopped by hand")
    running.get_by_role("link", name="See the run").click()
    assert_accessible(running)


def test_cancelling_stores_nothing(running):
    press(running, "Cancel")
    expect(running.get_by_role("status")).to_contain_text("Cancelled")
    assert Portfolio.objects.count() == 1
