"""How soon each page answers with a plan of 2,349 projects: `python -m benchmarks.pages`.

The peer is Django's own admin list of the same projects. Times are whole HTTP responses on loopback.
"""

import json
import statistics
import time
from collections.abc import Callable
from urllib.request import Request, urlopen

from benchmarks.site import Site, temporary_site
from optimizer import Settings, solve
from optimizer.analysis.questions.frontier import DEFAULT_PERCENTS
from optimizer.synthetic.utility import BENCHMARK_PLANS, synthetic_plan

REPEATS = 9
FRONTIER_PARTS = {"point": "seven points", "break_even": "today's value", "cut": "three cuts"}
PAGES = {
    "Portfolios": "/",
    "Overview": "/portfolios/{new}/",
    "Overview of a result": "/portfolios/{result}/",
    "Projects": "/portfolios/{new}/projects/",
    "Projects, searched and sorted": "/portfolios/{new}/projects/?q=pumps&sort=-risk",
    "One project": "/portfolios/{new}/project/?number=406",
    "Project form": "/portfolios/{new}/project/edit/?number=406",
    "Schedule": "/portfolios/{new}/schedule/",
    "Details, monthly": "/portfolios/{new}/details/?by=month",
    "Optimization form": "/portfolios/{new}/optimize/",
    "Will it hold?": "/portfolios/{new}/outlook/",
    "Report": "/portfolios/{new}/report/?baseline={old}",
    "Table to adopt": "/portfolios/{new}/table/",
    "History": "/portfolios/{new}/history/",
    "Comparison of two": "/compare/?p={old}&p={new}",
    "Comparison of six": "/compare/?{six}",
    "What money buys": "/portfolios/{old}/frontier/",
    "Peer: Django's admin list": "/admin/portfolios/storedproject/",
}


def fetch(site: Site, path: str) -> bytes:
    cookies = "; ".join(f"{name}={value}" for name, value in site.cookies.items())
    with urlopen(Request(site.url + path, headers={"Cookie": cookies})) as response:
        return response.read()


def seconds(action: Callable[..., object], *arguments: object) -> float:
    began = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - began


def wait_until(is_done: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    while not is_done():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.02)


def measure(site: Site) -> None:
    from portfolios.models import Portfolio, Run
    from portfolios.services.optimizing import runs

    plan = synthetic_plan(**BENCHMARK_PLANS["utility"])
    old, optimized = site.store(plan), plan.rescheduled(solve(plan).schedule)
    source = Portfolio.objects.get(pk=old)

    began = time.perf_counter()
    runs.submit_frontier(site.user, source, plan, DEFAULT_PERCENTS)
    for kind, name in FRONTIER_PARTS.items():
        wait_until(lambda kind=kind: not Run.objects.active().filter(kind=kind).exists())
        print(f"Frontier: {name} after {time.perf_counter() - began:.1f} s.")

    run = runs.submit_optimization(site.user, source, plan, Settings(gap=0, time_limit=100), name="Stopped")
    wait_until(lambda: json.loads(fetch(site, f"/runs/{run.pk}/status/"))["chart"]["x"][-1:] > [1])
    runs.stop(site.user, run)
    stopped = seconds(wait_until, lambda: json.loads(fetch(site, f"/runs/{run.pk}/status/"))["result"])
    print(f"Stop and keep the best so far: stored after {stopped:.2f} s.\n")

    run.refresh_from_db()
    six = "&".join(f"p={pk}" for pk in (old, *(site.store(optimized) for _ in range(5))))
    warm = site.store(optimized)
    print("| Page | First view, s | Later, median s |\n|---|--:|--:|")
    for name, path in PAGES.items():
        fetch(site, path.format(old=old, new=warm, result=warm, six=f"p={old}&p={warm}"))  # compiles the templates
        address = path.format(old=old, new=site.store(optimized), result=run.result_id, six=six)
        first, *later = (seconds(fetch, site, address) for _ in range(REPEATS + 1))
        print(f"| {name} | {first:.2f} | {statistics.median(later):.2f} |")


if __name__ == "__main__":
    with temporary_site() as served:
        measure(served)
