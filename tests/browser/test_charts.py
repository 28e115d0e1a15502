"""Both chart adapters, with names that would run as HTML."""

from playwright.sync_api import expect

from tests.browser.actions import HOSTILE, press


def test_charts_draw_save_and_keep_names_as_text(library, page, hostile):
    page.goto(hostile.get_absolute_url())
    assert page.evaluate(f"typeof {library}") == "object"
    for chart, figure in (("#chart-cumulative", "23.61"), ("#chart-cost", "114,001")):
        plot = page.locator(f"{chart} .plot")
        expect(plot.locator("svg").first).to_contain_text(HOSTILE)
        for x in range(200, 291, 10):  # as a hand would: Highcharts takes a few moves to find its points
            plot.hover(position={"x": x, "y": 100})
        expect(plot.locator(".chart-tooltip")).to_contain_text(HOSTILE)
        expect(plot.locator(".chart-tooltip")).to_contain_text(figure)
    expect(page.locator("main img")).to_have_count(0)

    press(page, "Details")
    page.get_by_label("Area").select_option("Rio Claro")
    expect(page.get_by_text("2 selected")).to_be_visible()
    press(page, "Monthly")
    expect(page.get_by_role("row", name="Oct 2027")).to_contain_text("6,000.50")
    with page.expect_download() as image:
        press(page, "Save image")
    assert image.value.path().read_bytes().startswith(b"\x89PNG")
    with page.expect_download() as table:
        press(page, "Save table")
    assert "Oct 2027,0.00,6000.50" in table.value.path().read_text()

    press(page, "Will it hold?")
    expect(page.locator(".plot svg").first).to_contain_text("P90")


def test_names_are_inert_on_every_page(page, hostile, portfolio):
    tabs = ["projects/", f"project/?number={HOSTILE}", f"project/delete/?number={HOSTILE}", "optimize/", "report/"]
    for url in ["/", f"/compare/?p={portfolio.pk}&p={hostile.pk}", *(hostile.get_absolute_url() + tab for tab in tabs)]:
        page.goto(url)
        expect(page.locator("main")).to_contain_text(HOSTILE)
        expect(page.locator("main img")).to_have_count(0)
    page.goto(f"{hostile.get_absolute_url()}project/edit/?number=2")
    page.get_by_label("Find a project").fill("onerror")
    page.get_by_role("button", name=HOSTILE).click()
    expect(page.locator("#links")).to_contain_text(HOSTILE)
    expect(page.locator("main img")).to_have_count(0)
