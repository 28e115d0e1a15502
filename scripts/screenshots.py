"""Redraw the pictures in docs/images from the synthetic demos: `python -m scripts.screenshots`."""

from playwright.sync_api import Page

from benchmarks.site import temporary_site
from pps_site.paths import ASSETS


def save(page: Page, name: str, height: int = 800) -> None:
    page.set_viewport_size({"width": 1280, "height": height})
    page.mouse.move(0, 0)
    page.wait_for_load_state("networkidle")
    page.wait_for_timeout(500)
    page.screenshot(path=ASSETS / "docs" / "images" / f"{name}.png")


def follow(page: Page, name: str) -> None:
    page.get_by_role("link", name=name, exact=True).click()


def tour_the_city(page: Page) -> None:
    page.goto("/")
    page.get_by_role("button", name="Load the city demo").click()
    follow(page, "Projects")
    save(page, "projects", 520)


def tour_the_utility(page: Page) -> None:
    page.goto("/")
    page.get_by_text("New", exact=True).click()
    page.get_by_role("button", name="Load the demo").click()
    follow(page, "What money buys")
    page.get_by_role("button", name="Draw the frontier").click()
    page.wait_for_selector("#frontier:not([data-refresh])", timeout=180_000)
    save(page, "frontier", 720)
    follow(page, "Optimize")
    save(page, "optimize", 720)
    page.get_by_role("button", name="Start optimizing").click()
    page.wait_for_selector("#proof", timeout=60_000)
    save(page, "overview")
    follow(page, "Schedule")
    save(page, "schedule")


if __name__ == "__main__":
    with temporary_site() as site, site.page() as opened:
        tour_the_city(opened)
        tour_the_utility(opened)
