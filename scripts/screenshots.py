"""Redraw the pictures in docs/images from the synthetic demo: `python -m scripts.screenshots`."""

from playwright.sync_api import Page

from benchmarks.site import temporary_site
from pps_site.paths import ASSETS


def save(page: Page, name: str, height: int = 800) -> None:
    page.set_viewport_size({"width": 1280, "height": height})
    page.mouse.move(0, 0)
    page.wait_for_load_state("networkidle")
    page.wait_for_timeout(500)
    page.screenshot(path=ASSETS / "docs" / "images" / f"{name}.png")


def tour(page: Page) -> None:
    def follow(name: str) -> None:
        page.get_by_role("link", name=name, exact=True).click()

    page.goto("/")
    page.get_by_role("button", name="Load the demo").click()
    follow("What money buys")
    page.get_by_role("button", name="Draw the frontier").click()
    page.wait_for_selector("#saving", timeout=120_000)
    save(page, "frontier", 830)
    follow("Optimize")
    save(page, "optimize", 1000)
    page.get_by_role("button", name="Start optimizing").click()
    page.wait_for_selector("#proof")
    save(page, "overview", 755)
    for tab, name, height in (
        ("Projects", "projects", 560),
        ("Will it hold?", "outlook", 970),
        ("Schedule", "schedule", 800),
    ):
        follow(tab)
        save(page, name, height)
    follow("Compare")
    save(page, "compare", 880)


if __name__ == "__main__":
    with temporary_site() as site, site.page() as opened:
        tour(opened)
