"""Use a new installation as a planner would, then freeze its database and what it showed."""

import base64
import gzip
import json
import re
import tempfile
from contextlib import suppress
from pathlib import Path
from urllib.parse import urljoin, urlsplit
from urllib.request import Request

import redis
from django.conf import settings
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.compatibility.installation import (
    DUMP,
    connect,
    exported,
    finish_upload,
    result_of,
    run_pps,
    text_of,
    variables,
)
from tests.operations.processes import serving, setup_link, wait_until
from tests.operations.servers import redis_server
from tests.operations.visitor import Visitor
from tests.site.forms import fields_of

TABS = ("", "details/", "projects/", "schedule/", "budgets/", "history/", "report/")
NOT_KEPT = ("django_session", "portfolios_worker", "axes_accesslog")
"""Logins, and the name of this machine."""


def record_site(release):
    with tempfile.TemporaryDirectory() as name:
        folder, plans = Path(name), release / "plans"
        with serving(**variables(folder)) as server:
            visitor = Visitor(server.url)
            visitor.create_admin(setup_link(server))
            portfolios, pages = _work(visitor, folder, plans)
            upload = _upload(visitor, plans / "european.csv")
            pages += [upload, _upload(visitor, plans / "bad-rows.csv")]
        with redis_server() as broker, serving("--workers", 0, REDIS_URL=broker.url, **variables(folder)) as server:
            visitor = _logged_in(server)
            # kCRGH's, so that its schedule is known; and then one that proves, with a reserve.
            queued = [
                _path(visitor.optimize(portfolios[0], name="Waiting, drawn", method="kcrgh", k=3, seed=7)),
                _path(visitor.optimize(portfolios[0], name="Waiting, proven", gap=0, reserve=10)),
            ]
            shown = [text_of(visitor.open(page)) for page in pages]
            finished = [f"/runs/{pk}/" for pk in _keys(folder, "portfolios_run WHERE state = 'done'")]
            site = {
                "tasks": _tasks(broker.url),
                "pages": pages,
                "texts": sorted(text for text in _stored_texts(folder) if any(text in page for page in shown)),
                "values": {run: _value(visitor, run) for run in finished},
                "exports": {portfolio: exported(visitor, portfolio) for portfolio in portfolios},
            }
        _dump(folder, release / DUMP)
        # What the release itself makes of the work that the dump leaves unfinished.
        with serving(**variables(folder)) as server:
            visitor = _logged_in(server)
            drawn, _ = (result_of(visitor, run) for run in queued)
            site["queued"] = [
                {"run": queued[0], "value": _value(visitor, queued[0]), "export": exported(visitor, drawn)},
                {"run": queued[1], "value": _value(visitor, queued[1]), "export": None},
            ]
            site["upload"] = {"address": upload, "export": exported(visitor, finish_upload(visitor, upload))}
    (release / "site.json").write_text(json.dumps(site, ensure_ascii=False) + "\n", encoding="utf-8", newline="\n")


def _work(visitor, folder, plans):
    """The addresses of the portfolios, and of the pages worth opening."""

    def store(file, name, *options):
        return run_pps(folder, "import", plans / file, "--name", name, *options).split()[-1]

    def send(address, action="", **typed):
        page = visitor.send(visitor.open(address), action, **typed)
        assert page.status == 200, page.text
        assert page.url != urljoin(visitor.url, address) or action, text_of(page)
        return _path(page.url)

    tiny = store("tiny.csv", "Tiny <plan> & co", "--budgets", plans / "tiny.budgets.csv")
    rules = store("every-rule.xlsx", "Every rule")
    overspent = store("overspent.csv", "Overspent work", "--budgets", plans / "overspent.budgets.csv")
    yearly = store("yearly.csv", "Long programmes")
    send(f"{tiny}project/edit/?number=5", risk="7.5", description="Overhaul “drainage” pumps, São Bento")
    send(f"{tiny}rename/", description="As agreed with the plant managers")
    runs = [
        _path(visitor.optimize(rules, gap=0, reserve=5)),
        _path(visitor.optimize(overspent, gap=0)),
        _path(visitor.optimize(yearly, gap=0)),
        _path(visitor.optimize(overspent, name="The paper's way", method="kcrgh")),
    ]
    results = [result_of(visitor, run) for run in runs]
    send(f"{tiny}frontier/", "start/", lowest=80, highest=120, step=20)
    wait_until(lambda: not _keys(folder, "portfolios_run WHERE state IN ('queued', 'running')"))
    send(f"{results[0]}approve/", comment="Agreed at the budget meeting")
    send(send(f"{tiny}duplicate/", name="Thrown away"), "../delete/")

    portfolios = [tiny, rules, overspent, yearly, *results]
    changes = _keys(folder, f"portfolios_change WHERE portfolio_id = {tiny.split('/')[2]}")
    pages = [
        *("/", "/bin/", "/runs/", *runs, *(f"{tiny}history/{pk}/" for pk in changes)),
        *(portfolio + tab for portfolio in (tiny, results[0]) for tab in TABS),
        *(portfolio + tab for portfolio in results[1:] for tab in TABS[:2]),
        *(tiny + tab for tab in ("frontier/", "outlook/", "optimize/", "project/?number=5")),
        f"/compare/?p={rules.split('/')[2]}&p={results[0].split('/')[2]}",
    ]
    return portfolios, pages


def _upload(visitor, path):
    """Take the wizard's first step."""
    if not settings.configured:
        settings.configure()  # the encoder asks for the character set
    with path.open("rb") as file:
        body = encode_multipart(BOUNDARY, fields_of(visitor.open("/import/")) | {"file": file})
    request = Request(f"{visitor.url}/import/", body, {"Content-Type": MULTIPART_CONTENT})
    with visitor._opener.open(request, timeout=60) as response:
        return _path(response.url)


def _tasks(url):
    """The messages that wait in Redis, each kind once."""
    found = []
    with redis.Redis.from_url(url) as client:
        for queue in client.scan_iter(_type="list"):
            for message in map(json.loads, client.lrange(queue, 0, -1)):
                args, kwargs, _ = json.loads(base64.b64decode(message["body"]))
                task = {"queue": queue.decode(), "name": message["headers"]["task"], "args": args, "kwargs": kwargs}
                if task not in found:
                    found.append(task)
    assert found
    return found


def _stored_texts(folder):
    """Every text of several words that PPS has stored, those inside JSON included."""

    def texts(value):
        if isinstance(value, str) and value.startswith(("{", "[")):
            with suppress(ValueError):
                value = json.loads(value)
        if isinstance(value, dict | list | tuple):
            for item in value.values() if isinstance(value, dict) else value:
                yield from texts(item)
        elif isinstance(value, str) and len(value.split()) > 1:
            yield " ".join(value.split())

    with connect(folder) as database:
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND name LIKE 'portfolios_%'")
        return set(texts([database.execute(f"SELECT * FROM {name}").fetchall() for (name,) in tables.fetchall()]))


def _value(visitor, run):
    return re.search(r"\d[\d,]*\.\d\d", visitor.status(run)["message"])[0]


def _dump(folder, path):
    with connect(folder) as database:
        for table in NOT_KEPT:
            database.execute(f"DELETE FROM {table}")
        path.write_bytes(gzip.compress("\n".join(database.iterdump()).encode(), mtime=0))


def _keys(folder, rows):
    with connect(folder) as database:
        return [pk for (pk,) in database.execute(f"SELECT id FROM {rows} ORDER BY id")]


def _logged_in(server):
    visitor = Visitor(server.url)
    visitor.log_in("admin")
    return visitor


def _path(url):
    return urlsplit(url).path
