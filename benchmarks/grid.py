"""How quickly the project grid opens, scrolls and checks an edit: python -m benchmarks.grid"""

import os
import time
from collections.abc import Callable

from playwright.sync_api import Page

from benchmarks.panel import FRAMES, OPENINGS, SCROLL, WATCH, middle, open_panel, spread, timed
from benchmarks.site import Site, temporary_site
from optimizer import Problem
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan

PASTED_ROWS = 1000
READY = """
  window.ready = new Promise((done) => new MutationObserver(() => {
    requestAnimationFrame(() => setTimeout(() => done(performance.now())));
  }).observe(document, { subtree: true, attributeFilter: ["data-ready"] }));
"""
PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
}"""


def main() -> None:
    plans = [synthetic_plan(**BENCHMARK_PLANS[name]) for name in ("utility", "x10")]
    with temporary_site() as site, site.page() as page:
        page.set_default_timeout(120_000)
        page.add_init_script(WATCH + READY)
        open_grid(page, site.store(synthetic_plan(projects=10)))  # so that no figure holds the server's own start
        columns = [measure(site, page, plan) for plan in plans]
    print(f"| Milliseconds: median (95th percentile) | {' | '.join(f'{len(p.projects):,} projects' for p in plans)} |")
    print(f"|---|{'---:|' * len(plans)}")
    for name in columns[0]:
        print(f"| {name} | {' | '.join(column[name] for column in columns)} |")
    print(f"\nLoad average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores.")


def measure(site: Site, page: Page, plan: Problem) -> dict[str, str]:
    copies = [site.store(plan) for _ in range(OPENINGS)]
    cold, pk = [open_grid(page, copy)[1] for copy in copies], copies[-1]
    panel = [open_panel(page, pk)[1] for _ in range(OPENINGS)]
    answers, painted = zip(*(open_grid(page, pk) for _ in range(OPENINGS)), strict=True)
    opening = browser_cpu(page, lambda: (page.reload(), page.evaluate("ready")))
    page.click("#cell-0-6")
    edits = [timed(lambda text=text: paste(page, text)) for text in ("100", "200", "300")]
    block = timed(lambda: paste(page, "1,234.50\n" * PASTED_ROWS))
    page.evaluate("window.grid = sheet, null")
    frames: list[float] = []
    scrolling = browser_cpu(page, lambda: frames.extend(page.evaluate(SCROLL, [FRAMES, 112])))
    return {
        "The server answers, warm cache": middle(answers),
        "The grid is painted, cold cache": middle(cold),
        "The grid is painted, warm cache": middle(painted),
        "Peer: the schedule panel is painted, warm cache": middle(panel),
        "An edit is checked": middle(edits),
        f"A paste of {PASTED_ROWS:,} rows is checked (once)": middle([block]),
        "A frame, scrolling 4 rows in each": spread(frames),
        "Peer: a frame at rest": spread(page.evaluate(SCROLL, [FRAMES // 3, 0])),
        "CPU: the server answers, cold cache": middle([server_cpu(site, pk, is_cold=True)]),
        "CPU: the server answers, warm cache": middle([server_cpu(site, pk, is_cold=False)]),
        "CPU: the browser's main thread opens the grid": middle([opening]),
        "CPU: that thread for a frame of scrolling, mean": middle([scrolling / FRAMES]),
    }


def browser_cpu(page: Page, action: Callable[[], object]) -> float:
    """Processor time says more than the clock does on a busy machine."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def used() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return 1000 * next(each["value"] for each in metrics if each["name"] == "ThreadTime")

    before = used()
    action()
    return used() - before


def server_cpu(site: Site, pk: int, *, is_cold: bool) -> float:
    """Of the same request, answered in this process."""
    from django.test import Client

    from portfolios.services import storage

    client = Client(SERVER_NAME="localhost", headers={"accept-encoding": "gzip"})
    client.force_login(site.user)
    client.get("/")
    if is_cold:
        storage._problems.clear()
    began = time.process_time()
    assert client.get(f"/portfolios/{pk}/projects/").status_code == 200
    return 1000 * (time.process_time() - began)


def open_grid(page: Page, pk: int) -> tuple[float, float]:
    """From the request to the last byte, and to the first frame with the rows."""
    page.goto("about:blank")
    page.goto(f"/portfolios/{pk}/projects/")
    return page.evaluate("performance.getEntriesByType('navigation')[0].responseEnd"), page.evaluate("ready")


def paste(page: Page, text: str) -> None:
    page.evaluate(PASTE, text)
    page.wait_for_function("() => sheet.ariaBusy === 'false'")


if __name__ == "__main__":
    main()
