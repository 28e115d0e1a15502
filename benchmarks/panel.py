"""How quickly the schedule panel opens, redraws and scrolls: python -m benchmarks.panel"""

import time
from collections.abc import Callable, Iterable
from statistics import median, quantiles

from playwright.sync_api import Page

from benchmarks.site import Site, temporary_site
from optimizer import Problem
from optimizer.synthetic.further_rules import with_further_rules
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan

OPENINGS, MOVES, FRAMES = 3, 30, 180

# A task that is queued from an animation frame runs once that frame is painted.
WATCH = """
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
  const judged = () => new Promise((done) => {
    const observer = new MutationObserver(() => rules.ariaBusy === "false" && (observer.disconnect(), done()));
    observer.observe(rules, { attributes: true });
  });
  addEventListener("DOMContentLoaded", () => (window.opened = painted()));
  addEventListener("keydown", ({ timeStamp }) => {
    window.moved = Promise.all([painted(), judged().then(painted)]).then((times) => times.map((at) => at - timeStamp));
  });
"""
SCROLL = """async ([frames, pixels]) => {
  const times = [];
  while (times.length <= frames) {
    times.push(await new Promise(requestAnimationFrame));
    grid.scrollTop += pixels;
  }
  return times.slice(1).map((time, frame) => time - times[frame]);
}"""


def main() -> None:
    demo = synthetic_plan(**BENCHMARK_PLANS["utility"])
    plans = {
        "2,349 projects": demo,
        "2,349 with further rules": with_further_rules(demo),
        "23,490 projects": synthetic_plan(**BENCHMARK_PLANS["x10"]),
    }
    with temporary_site() as site, site.page() as page:
        page.add_init_script(WATCH)
        open_panel(page, site.store(synthetic_plan(projects=10)))  # so that no figure holds the server's own start
        columns = [measure(site, page, plan) for plan in plans.values()]
    print(f"| Milliseconds: median (95th percentile) | {' | '.join(plans)} |")
    print(f"|---|{'---:|' * len(plans)}")
    for name in columns[0]:
        print(f"| {name} | {' | '.join(column[name] for column in columns)} |")


def measure(site: Site, page: Page, plan: Problem) -> dict[str, str]:
    copies = [site.store(plan) for _ in range(OPENINGS)]
    cold, warm = zip(*((open_panel(page, pk), open_panel(page, pk)) for pk in copies), strict=True)
    listed = [timed(lambda: page.request.get(f"/portfolios/{copies[-1]}/projects/")) for _ in range(OPENINGS)]

    needed = {link.number for project in plan.projects for link in project.depends_on}
    moved = next(p for p in plan.projects if p.number in needed and not p.mandatory and 1 < (p.start or 0) < 24)
    open_panel(page, copies[-1], f"?project={moved.number}")
    page.focus("#grid")
    redraws, verdicts = zip(*(move(page) for _ in range(MOVES)), strict=True)
    return {
        "The server answers, cold cache": middle(answer for answer, _ in cold),
        "The server answers, warm cache": middle(answer for answer, _ in warm),
        "Peer: it answers for the project list": middle(listed),
        "Grid and charts are painted, cold cache": middle(painted for _, painted in cold),
        "Grid and charts are painted, warm cache": middle(painted for _, painted in warm),
        "A move is painted": spread(redraws),
        "Its broken rules are painted": spread(verdicts),
        "A frame, scrolling 4 rows in each": spread(page.evaluate(SCROLL, [FRAMES, 104])),
        "Peer: a frame at rest": spread(page.evaluate(SCROLL, [FRAMES // 3, 0])),
    }


def open_panel(page: Page, pk: int, query: str = "") -> tuple[float, float]:
    """From the request to the last byte, and to the first frame with the rows and the charts."""
    page.goto("about:blank")
    page.goto(f"/portfolios/{pk}/schedule/{query}")
    page.wait_for_selector("#rules[data-state]")
    return page.evaluate("performance.getEntriesByType('navigation')[0].responseEnd"), page.evaluate("opened")


def move(page: Page) -> list[float]:
    page.keyboard.press("ArrowRight")
    return page.evaluate("moved")


def timed(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - began)


def middle(times: Iterable[float]) -> str:
    return f"{median(times):,.0f}"


def spread(times: Iterable[float]) -> str:
    found = list(times)
    return f"{middle(found)} ({quantiles(found, n=20, method='inclusive')[-1]:,.0f})"


if __name__ == "__main__":
    main()
