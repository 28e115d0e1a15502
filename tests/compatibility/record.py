"""Freeze the release in this checkout: `python -m tests.compatibility.record`. It needs redis-server.

It writes `frozen/VERSION/`, with the plans of the release before unless that folder holds plans already:

    plans/            the files that the questions name
    answers.jsonl     each question, and what the release promises of its answer
    database.sql.gz   an installation in use
    site.json         what that installation showed and queued

Check every proof independently before committing the folder: a wrong answer that is frozen becomes a promise.
"""

import shutil
import sys

from click.testing import CliRunner

from pps_site.cli import main
from tests.compatibility.answers import answer
from tests.compatibility.comparing import ANY
from tests.compatibility.questions import QUESTIONS
from tests.compatibility.record_site import record_site
from tests.compatibility.releases import FROZEN, RELEASES, write_lines

OF_ONE_PLAN_AMONG_EQUALS = (
    *("spend", "yearly_spend", "funding", "prices", "concerns", "why"),
    *("moved", "delayed", "advanced", "added", "dropped", "swapped", "amounts", "changes"),
)


def promised(question, said):
    """The answer, with `ANY` for what may change from run to run."""
    kind, *arguments = question
    if kind == "result":
        _loosen(said, "seconds", "prices", "progress")
        if said["method"] == "best":
            _require_proof(said)
            _loosen(said, "schedule")
            said["evaluation"] = {name: said["evaluation"][name] for name in ("value", "overspend")}
    elif kind == "command" and (output := said["output"]):
        if "points" in output:
            _loosen_frontier(output)
        elif "method" in output:
            _loosen_optimization(output, arguments[0])
    return said


def _loosen_optimization(output, line):
    _loosen(output, "seconds")
    if output["method"] == "best":
        _loosen(output, *OF_ONE_PLAN_AMONG_EQUALS)
        for entry in output["schedule"]:
            _loosen(entry, "start", "reason", "standing")
        if any(flag in line for flag in ("--calm", "--practical", "--cut")) and not line.endswith("--calm 0"):
            _loosen(output, "value", "gap")  # any plan within the share will do
        else:
            _require_proof(output)


def _loosen_frontier(output):
    for point in output["points"]:
        if not _is_proven(point):  # a frontier has no --gap
            _loosen(point, "value")
        _loosen(point, "bound", "spend", "selected", "concerns")


def _loosen(said, *names):
    said.update({name: ANY for name in names if name in said})


def _is_proven(said):
    return said["bound"] - said["value"] <= 1e-6 * said["value"]


def _require_proof(said):
    if not _is_proven(said):
        sys.exit(f"Only proven values are frozen, and {said['value']} has the bound {said['bound']}.")


def record():
    release = FROZEN / CliRunner().invoke(main, ["--version"]).stdout.split()[-1]
    if (release / "answers.jsonl").exists():
        sys.exit(f"{release} is frozen. Raise the version first.")
    if not (plans := release / "plans").exists():
        shutil.copytree(max(RELEASES, key=lambda folder: [*map(int, folder.name.split("."))]) / "plans", plans)
    answers = [{"question": question, "answer": promised(question, answer(question, plans))} for question in QUESTIONS]
    record_site(release)
    write_lines(release / "answers.jsonl", answers)
    print(f"Froze {len(answers)} answers and an installation in {release}.")


if __name__ == "__main__":
    record()
