"""Concerns, each with its remedy as the flags to run again with."""

import shlex
from collections.abc import Sequence

from optimizer.analysis import Concern
from optimizer.messages import words
from pps_site.cli import output
from pps_site.cli.loading import Plan
from pps_site.cli.options import SETTINGS, setting_flag

_BY_HAND = {
    "remedy.give_scores": "--column risk=HEADER, --column rank=HEADER or --criteria FILE",
    "remedy.pin_rows": "--cover-credits",
    "remedy.review_budgets": "--years N, --budgets FILE",
}


def say_concerns(plan: Plan, concerns: Sequence[Concern], *, title: str = "", only_cuts: str) -> None:
    """`only_cuts` is how the command at hand is told to do nothing but delay and drop."""
    if not concerns:
        return
    output.say()
    output.say(f"{words.count(len(concerns), 'concern')}{title}:", bold=True)
    for concern in concerns:
        flags = _flags(plan, concern, only_cuts)
        output.say(f"  {concern.message}")
        output.say(f"    {concern.remedy.label}{': ' if flags else '.'}{flags}")
    if not plan.is_practical:
        output.say("  --practical sets what suits most real plans: work ends in time, moves little and keeps its pace.")


def _flags(plan: Plan, concern: Concern, only_cuts: str) -> str:
    if concern.code == "no_scores" and plan.unused_scores:
        flags = (f"--column {shlex.quote(f'risk={header}')}" for header in plan.unused_scores[:3])
        return f"{' or '.join(flags)}; write rank= in place of risk= if 1 is the most urgent"
    if not concern.remedy.apply or concern.remedy.label.code in _BY_HAND:
        return _BY_HAND.get(concern.remedy.label.code, "")
    before, after = plan.problem, concern.remedy.apply(plan.problem)
    if after.from_ranks != before.from_ranks:
        return f"--column {shlex.quote(f'rank={plan.score_header}')} in place of the risk column"
    if after.only_cuts != before.only_cuts:
        return only_cuts
    changed = (name for name in SETTINGS if getattr(after, name) != getattr(before, name))
    return " ".join(setting_flag(name, getattr(after, name)) for name in changed)
