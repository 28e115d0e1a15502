"""An installation on SQLite: its database as a file, and what its site shows."""

import csv
import gzip
import html
import io
import re
import sqlite3
from contextlib import closing

from tests.operations.processes import pps, wait_until
from tests.site.forms import fields_of

DUMP = "database.sql.gz"


def variables(folder):
    return {"PPS_DATA_DIR": folder, "DATABASE_URL": f"sqlite:///{folder / 'pps.sqlite3'}"}


def connect(folder):
    return closing(sqlite3.connect(folder / "pps.sqlite3", isolation_level=None))


def install(release, folder):
    """Put the release's database into `folder`, not yet migrated."""
    with connect(folder) as database:
        database.executescript(gzip.decompress((release / DUMP).read_bytes()).decode())
        # Uploads are kept for a day, so this is an upgrade on the day of the last one.
        database.execute("UPDATE portfolios_upload SET updated_at = datetime('now')")


def run_pps(folder, *arguments):
    done = pps(*arguments, **variables(folder))
    assert done.returncode == 0, done.stderr
    return done.stdout


def text_of(page):
    """What a reader sees, on one line."""
    assert page.status == 200, f"{page.url} answers {page.status}"
    assert "/login/" not in page.url
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page.text)).split())


def exported(visitor, portfolio):
    """The portfolio's rows, without the reasons, which are worked out anew."""
    rows = csv.DictReader(io.StringIO(visitor.open(f"{portfolio}export.csv").text.removeprefix("\ufeff")))
    return [{header: cell for header, cell in row.items() if header != "Reason"} for row in rows]


def result_of(visitor, run):
    """The address of the portfolio that the run stores, once it has."""
    wait_until(lambda: not visitor.status(run)["active"])
    status = visitor.status(run)
    assert status["result"], status["message"]
    return status["result"]


def finish_upload(visitor, upload):
    """Take the wizard's last step. The address of the new portfolio."""
    page = visitor.open(upload, fields_of(visitor.open(upload)) | {"action": "store"})
    assert "/portfolios/" in page.url, text_of(page)
    return page.url
