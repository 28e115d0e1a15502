"""How fast a workbook is read and stored, how that scales, and how fast a file past a limit is refused.

python -m benchmarks.importing
"""

import gc
import io
import os
import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import openpyxl

from optimizer.model.problem import MAX_PROJECTS
from optimizer.synthetic.utility import synthetic_plan
from portfolios.spreadsheets import read_plan, tables_xlsx
from portfolios.spreadsheets.write.project_rows import project_rows
from pps_site import bootstrap

PROJECTS, REPEATS = 2349, 5
MEMORY_CAP = 2**30


def standard_workbook(projects: int) -> bytes:
    """A synthetic plan with two years of months and five yearly totals."""
    plan = synthetic_plan(projects=projects)
    header, *rows = project_rows(plan)
    late = {plan.calendar.iso_month(month) for month in range(25, plan.months + 1)}
    kept = [
        at
        for at, name in enumerate(header)
        if name not in {*late, "Start", "Selected", "Override", "Finish", "Total cost"}
    ]
    return tables_xlsx({"Projects": [[row[at] for at in kept] for row in (header, *rows)]})


def iterate(data: bytes) -> None:
    for _ in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).active.iter_rows(
        values_only=True
    ):
        pass


def read_and_store(data: bytes) -> None:
    from portfolios.services import lifecycle

    lifecycle.create(None, read_plan(data).problem, name="Plan", origin="imported")


def seconds(work: Callable[[bytes], None], data: bytes) -> float:
    gc.collect()
    began = time.perf_counter()
    work(data)
    return time.perf_counter() - began


def peak_megabytes(data: bytes) -> float:
    tracemalloc.start()
    read_and_store(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def speed() -> Iterator[tuple[str, str, str]]:
    small, large = standard_workbook(PROJECTS), standard_workbook(10 * PROJECTS)
    # In turns, so that a busy machine slows all three alike.
    rounds = [
        (seconds(iterate, small), seconds(read_and_store, small), seconds(read_and_store, large))
        for _ in range(REPEATS)
    ]
    peer, once, tenfold = map(min, zip(*rounds, strict=True))
    yield f"openpyxl iterates {PROJECTS:,} projects (read-only, values only)", f"{peer:.3f} s", ""
    yield (
        f"Read and store {PROJECTS:,} projects in SQLite",
        f"{once:.3f} s, {once / peer:.2f} × openpyxl",
        "at most 2 ×",
    )
    yield "Ten times the rows: time", f"{tenfold:.2f} s, {tenfold / once:.1f} ×", "at most 12 ×"
    once, tenfold = peak_megabytes(small), peak_megabytes(large)
    yield (
        "Ten times the rows: peak of Python's allocations",
        f"{tenfold:.0f} MB, {tenfold / once:.1f} ×",
        "at most 12 ×",
    )


def with_rows(path: Path, rows: Iterable[bytes]) -> None:
    """A workbook with a header and then `rows` of raw XML."""
    with (
        zipfile.ZipFile(io.BytesIO(tables_xlsx({"Plan": [["Risk", "2027"]]}))) as model,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name in model.namelist():
            before, end, after = model.read(name).partition(b"</sheetData>")
            with archive.open(name, "w", force_zip64=True) as part:
                part.write(before)
                part.writelines(rows if end else ())
                part.write(end + after)


def refusals(folder: Path) -> Iterator[tuple[str, str, str]]:
    cells = b"<c><v>1</v></c>" * 30
    files: dict[str, tuple[str, Callable[[Path], object]]] = {
        "a 51 MB csv": ("50 MB", lambda path: path.write_bytes(b"Risk,2027\n" + b"1,1\n" * (51 * 2**18))),
        "an xlsx that unpacks to 1.1 GB": ("1 GB", lambda path: with_rows(path, [b" " * 2**20] * 1126)),
        "a csv of 200,001 projects": (
            "200,000",
            lambda path: path.write_bytes(b"Risk,2027\n" + b"1,1\n" * (MAX_PROJECTS + 1)),
        ),
        "a 49 MB csv of 12 million rows": (
            "200,000",
            lambda path: path.write_bytes(b"Risk,2027\n" + b"1,1\n" * (49 * 2**18)),
        ),
        "an xlsx of 200,001 projects": (
            "200,000",
            lambda path: with_rows(path, [b"<row>%s</row>" % cells] * (MAX_PROJECTS + 1)),
        ),
        "a 49 MB csv that is one row": (
            "columns",
            lambda path: path.write_bytes(b"Risk,2027\n" + b"12," * (49 * 2**20 // 3)),
        ),
    }
    for name, (limit, write) in files.items():
        write(path := folder / "file")
        began = time.perf_counter()
        result = subprocess.run(
            [sys.executable, "-m", "pps_site", "check", path],
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
        )
        is_clear = result.returncode == 2 and limit in result.stderr
        outcome = f"{time.perf_counter() - began:.1f} s" if is_clear else f"FAILED: {result.stderr[-100:]!r}"
        yield f"`pps check` refuses {name}, under a 1 GB cap", outcome, "seconds"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PPS_DATA_DIR=folder, DATABASE_URL="", REDIS_URL="")
        bootstrap.setup()
        print("| Measure | Result | Target |\n|---|---|---|")
        for rows in (speed(), refusals(Path(folder))):
            for row in rows:
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
