"""A search that the clock ended before it had an answer to rely on. Its remedy is more time, not another problem."""

from dataclasses import replace

from optimizer import Settings
from optimizer.methods import relative_gap
from portfolios.models import Run

UNFINISHED = "unfinished"
"""Its code, beside those of the optimizer's concerns."""
REASSURING_GAP = 0.01
LONGEST_RUN_SECONDS = 3600
_TIMES_LONGER = 6


def is_unfinished(run: Run) -> bool:
    """Far from its bound; or asked to change little, which is the last thing that a search sees to."""
    outcome, options = run.outcome, run.submission.options
    if run.kind != Run.Kind.PLAN or outcome.get("stopped_by") != "time" or options["time_limit"] >= LONGEST_RUN_SECONDS:
        return False
    return run.calm is not None or relative_gap(outcome["value"], outcome["bound"]) > REASSURING_GAP


def with_more_time(settings: Settings) -> Settings:
    return replace(settings, time_limit=min(_TIMES_LONGER * settings.time_limit, LONGEST_RUN_SECONDS))
