"""The files that a command reads and writes."""

from pathlib import Path

from portfolios.spreadsheets.formats import MAX_BYTES
from pps_site.cli.errors import BadInput, reported
from pps_site.files import probe_folder


def contents(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(MAX_BYTES + 1)  # enough for the reader to see that it is too large


def check_writable(out: Path, inputs: list[Path]) -> None:
    if out.suffix.lower() not in (".xlsx", ".csv"):
        raise BadInput(f"--out must end in .xlsx or .csv, unlike {out}.")
    with reported(out):
        if out.exists() and any(map(out.samefile, inputs)):
            raise BadInput(f"--out would overwrite the input {out}. Choose another name.")
        if out.exists():
            out.open("ab").close()
        else:
            probe_folder(out.parent)
