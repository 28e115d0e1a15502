"""A team at work, on SQLite and on PostgreSQL: python -m benchmarks.load [--seconds 60] [--analysts 20]

It starts its own servers on loopback, and exits 1 if a request fails or a confirmed edit is missing.
"""

import argparse
import json
import random
import shlex
import shutil
import sqlite3
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from statistics import median, quantiles
from typing import Any

import yaml

from pps_site.paths import ASSETS
from tests.operations.processes import free_port, pps, running, serving, wait_until
from tests.operations.servers import postgresql_server, redis_server
from tests.operations.visitor import PASSWORD, Page, Visitor
from tests.site.forms import fields_of

PLAN = "/portfolios/1/"
PAGES = ("/", PLAN, f"{PLAN}projects/", f"{PLAN}projects/?q=transformer", f"{PLAN}history/", "/runs/")
RUNS_IN_BATCH = 8
MOST_SAVES = 50
PREPARE = """
from django.contrib.auth.hashers import make_password
from optimizer.synthetic import BENCHMARK_PLANS, synthetic_plan
from portfolios.services import accounts
from portfolios.services import lifecycle
from portfolios.services import roles

lifecycle.create(None, synthetic_plan(**BENCHMARK_PLANS["utility"]), name="Utility", origin="demo")
password = make_password({password!r})
for number in range({analysts}):
    accounts.set_role(User(username=f"analyst{{number}}", password=password), roles.Role.ANALYST)
"""


@dataclass
class Site:
    url: str
    query: Callable[[str], list[tuple]]

    def log_in(self, number: int) -> Visitor:
        visitor = Visitor(self.url)
        visitor.log_in(f"analyst{number}")
        return visitor


@dataclass
class Analyst:
    """Browses, rewrites the descriptions of projects of their own, and adds 1 to the risk of one that all share."""

    name: str
    visitor: Visitor
    own: list[str]
    shared: str
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    counts: Counter[str] = field(default_factory=Counter)
    confirmed: dict[str, str] = field(default_factory=dict)

    def work(self, duration: float, pause: float) -> None:
        draw, end = random.Random(self.name), time.monotonic() + duration
        while time.sleep(draw.uniform(0, 2 * pause)) or time.monotonic() < end:
            try:
                if (choice := draw.random()) < 0.7 or not self.own:
                    self._timed("Page", self.visitor.open, draw.choice(PAGES))
                elif choice < 0.9:
                    self._describe(self.own.pop(), partial(time.sleep, draw.uniform(0, 2 * pause)))
                else:
                    self._add_risk(partial(time.sleep, draw.uniform(0, 2 * pause)))
            except OSError as error:
                print(f"{self.name}: {error}", file=sys.stderr)
                self.counts["errors"] += 1

    def _describe(self, number: str, think: Callable[[], None]) -> None:
        page, text = self._form(number), f"Project {number}, as {self.name} has it"
        think()
        for _ in range(MOST_SAVES):
            if self._is_saved(page := self._timed("Save", self.visitor.send, page, description=text)):
                self.confirmed[number] = text
                return
        raise OSError("every save met a conflict")

    def _add_risk(self, think: Callable[[], None]) -> None:
        """After a conflict message the sum is out of date, so this one is given up and not sent again."""
        page = self._form(self.shared)
        think()
        risk = float(fields_of(page)["risk"][0]) + 1
        self.counts["added"] += self._is_saved(self._timed("Save", self.visitor.send, page, risk=risk))

    def _form(self, number: str) -> Page:
        return self._timed("Page", self.visitor.open, f"{PLAN}project/edit/?number={number}")

    def _is_saved(self, page: Page) -> bool:
        if "changed this portfolio after you opened it" in page.text:
            self.counts["conflicts"] += 1
            return False
        if "is saved" not in page.text:
            raise OSError(f"{page.url} neither saved nor told of a conflict")
        return True

    def _timed(self, kind: str, request: Callable[..., Page], *args: Any, **kwargs: Any) -> Page:
        began, page = time.perf_counter(), request(*args, **kwargs)
        self.seconds[kind].append(time.perf_counter() - began)
        if page.status != 200 or "/login/" in page.url:
            raise OSError(f"{page.url} answered {page.status}")
        return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, choices=range(5, 601), metavar="5..600")
    parser.add_argument("--analysts", type=int, default=20, choices=range(2, 51), metavar="2..50")
    parser.add_argument("--pause", type=float, default=2, help="mean seconds between an analyst's requests")
    options = parser.parse_args()
    columns = {}
    with tempfile.TemporaryDirectory() as folder:
        seed = Path(folder, "seed")
        script = PREPARE.format(password=PASSWORD, analysts=options.analysts)
        for command in (["migrate"], ["manage", "shell", "-c", script], ["backup", seed / "backup.zip"]):
            pps(*command, PPS_DATA_DIR=seed).check_returncode()
        for name, start in (("SQLite, `pps serve`", on_sqlite), ("PostgreSQL, gunicorn, Celery", on_postgresql)):
            with start(seed, 2) as site:
                columns[name] = team_at_work(site, options.analysts, options.seconds, options.pause)
            for workers, label in ((1, "one worker"), (2, "two workers")):
                with start(seed, workers) as site:
                    columns[name] |= {f"{what}, {label}": figure for what, figure in throughput(site).items()}
    print(f"| {options.analysts} analysts for {options.seconds} s |", " | ".join(columns), "|\n|---|--:|--:|")
    for row in columns[name]:
        print(f"| {row} |", " | ".join(str(column[row]) for column in columns.values()), "|")
    sys.exit(any(column["Errors"] or column["Edits lost"] for column in columns.values()))


@contextmanager
def on_sqlite(seed: Path, workers: int) -> Iterator[Site]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(seed, folder, dirs_exist_ok=True)
        with (
            serving("--workers", workers, PPS_DATA_DIR=folder, PPS_RUN_LIMIT=RUNS_IN_BATCH) as server,
            closing(sqlite3.connect(Path(folder, "pps.sqlite3"))) as database,
        ):
            yield ready(Site(server.url, lambda sql: database.execute(sql).fetchall()), workers)


@contextmanager
def on_postgresql(seed: Path, workers: int) -> Iterator[Site]:
    """With the commands of docker-compose.yml."""
    services, port = yaml.safe_load((ASSETS / "docker-compose.yml").read_text())["services"], free_port()
    with ExitStack() as stack:
        database, redis = stack.enter_context(postgresql_server()), stack.enter_context(redis_server())
        variables = {"DATABASE_URL": database.create("pps"), "REDIS_URL": redis.url, "PPS_DATA_DIR": seed}
        variables |= {"PPS_RUN_LIMIT": RUNS_IN_BATCH, "GUNICORN_CMD_ARGS": f"--bind 127.0.0.1:{port}", "HOME": seed}
        pps("restore", seed / "backup.zip", **variables).check_returncode()
        for name in ["web"] + ["worker"] * workers:
            stack.enter_context(running(sys.executable, "-m", *shlex.split(services[name]["command"]), **variables))
        yield ready(Site(f"http://127.0.0.1:{port}", partial(database.query, "pps")), workers)


def ready(site: Site, workers: int) -> Site:
    def answers() -> bool:
        with suppress(OSError):
            return Visitor(site.url).open("/healthz").status == 200
        return False

    wait_until(lambda: answers() and site.query("SELECT count(*) FROM portfolios_worker") == [(workers,)])
    return site


def team_at_work(site: Site, analysts: int, seconds: int, pause: float) -> dict[str, Any]:
    """All edit the same portfolio, while two searches go on; one that ends is replaced."""
    projects = "SELECT number, description, risk FROM portfolios_storedproject WHERE portfolio_id = 1 ORDER BY id"
    (shared, _, first_risk), *others = site.query(projects)
    numbers = [number for number, *_ in others]
    team = [Analyst(f"analyst{n}", site.log_in(n), numbers[n::analysts], shared) for n in range(analysts)]
    planner = site.log_in(0)
    search = partial(planner.optimize, PLAN, gap=0, time_limit=seconds + 120)
    runs = [search(seed=seed) for seed in (1, 2)]
    wait_until(lambda: all(planner.status(run)["fraction"] for run in runs))
    with ThreadPoolExecutor(analysts) as pool:
        shifts = [pool.submit(analyst.work, seconds, pause) for analyst in team]
        while wait(shifts, timeout=1).not_done:
            runs = [run if planner.status(run)["active"] else search() for run in runs]
    for shift in shifts:
        shift.result()
    for run in runs:
        planner.send(planner.open(run), "cancel/")

    stored = {number: (description, risk) for number, description, risk in site.query(projects)}
    changes = site.query("SELECT author, differences FROM portfolios_change WHERE portfolio_id = 1")
    history = [(author, number, after) for author, rows in changes for number, _, _, after in json.loads(rows)]
    edits = [(analyst.name, *edit) for analyst in team for edit in analyst.confirmed.items()]
    counts = sum((analyst.counts for analyst in team), Counter())
    lost = sum(stored[number][0] != text or (name, number, text) not in history for name, number, text in edits)
    added = (round(stored[shared][1] - first_risk), sum(number == shared for _, number, _ in history))
    figures: dict[str, Any] = {"Requests": sum(len(times) for one in team for times in one.seconds.values())}
    for kind in ("Page", "Save"):
        times = [1000 * elapsed for analyst in team for elapsed in analyst.seconds[kind]]
        figures[f"{kind}, p50 / p95"] = f"{median(times):,.0f} / {quantiles(times, n=20)[-1]:,.0f} ms"
    return figures | {
        "Edits confirmed": len(edits) + counts["added"],
        "Conflict messages": counts["conflicts"],
        "Edits lost": lost + max(abs(counts["added"] - found) for found in added),
        "Errors": counts["errors"],
        "Afterwards, from “Stop” to the stored result": f"{seconds_to_stop(planner, search()):.2f} s",
    }


def seconds_to_stop(planner: Visitor, run: str) -> float:
    wait_until(lambda: planner.status(run)["fraction"])
    page, began = planner.open(run), time.perf_counter()
    planner.send(page, "stop/")
    wait_until(lambda: planner.status(run)["result"])
    return time.perf_counter() - began


def throughput(site: Site) -> dict[str, str]:
    """Optimizations of the plan with the form's defaults, and then its frontier."""

    def until_done(began: float, kinds: str = "%") -> float:
        runs = f"FROM portfolios_run WHERE kind LIKE '{kinds}'"
        wait_until(lambda: not site.query(f"SELECT 1 {runs} AND finished_at IS NULL"), 600)
        assert site.query(f"SELECT DISTINCT state {runs}") == [("done",)]
        return time.perf_counter() - began

    planner, began = site.log_in(0), time.perf_counter()
    for seed in range(RUNS_IN_BATCH):
        planner.optimize(PLAN, seed=seed)
    rate = 60 * RUNS_IN_BATCH / until_done(began)
    page, began = planner.open(f"{PLAN}frontier/"), time.perf_counter()
    planner.send(page, "start/")
    frontier = " / ".join(f"{until_done(began, kind):.1f}" for kind in ("point", "break_even", "cut"))
    return {"Runs a minute": f"{rate:.0f}", "A frontier's points / today's value / cuts": f"{frontier} s"}


if __name__ == "__main__":
    main()
