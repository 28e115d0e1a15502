"""Beam search: the quick way to fill the budgets to the last cent.

A core becomes a list of `decisions`, each with a few options. `search` takes them in turn, and keeps the partial
schedules for which the `outlook` is best. It knows only trees of links and plan-wide limits, so `safe_options`
first takes away whatever could break another rule. `mending` brings a near miss within the limits.
"""

from optimizer.methods.best.beam.decisions import Decisions
from optimizer.methods.best.beam.mending import mended
from optimizer.methods.best.beam.search import beam_search

__all__ = ["Decisions", "beam_search", "mended"]
