"""The folders that releases have left."""

import json
from pathlib import Path

FROZEN = Path(__file__).parent / "frozen"
RELEASES = sorted(folder for folder in FROZEN.iterdir() if folder.is_dir())


def read_lines(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def write_lines(path, records):
    lines = (json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n" for record in records)
    path.write_text("".join(lines), encoding="utf-8", newline="\n")
