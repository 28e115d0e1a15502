"""What a portfolio descends from."""

from optimizer import Problem
from optimizer.analysis import has_schedule
from optimizer.rolling import as_of
from portfolios.models import Portfolio
from portfolios.services import storage

_BEGINNINGS = {
    Portfolio.Origin.IMPORTED,
    Portfolio.Origin.REIMPORTED,
    Portfolio.Origin.DEMO,
    Portfolio.Origin.ROLLED,
}


def usual_baseline(portfolio: Portfolio) -> Portfolio | None:
    """The nearest ancestor that was approved, or that began a round of planning. Failing that, the oldest.

    Drafts in between are passed over, so that a report tells of all that changed since people last saw the plan.
    A mere list has no schedule to set it against, so the first plan made from that list stands in for it.
    """
    if not portfolio.source_id:
        return None
    rows = Portfolio.objects.filter(pk__lt=portfolio.pk).only("source", "origin", "approved_at", "deleted_at")
    earlier, ancestors, pk = {row.pk: row for row in rows}, [], portfolio.source_id
    while ancestor := earlier.pop(pk, None):
        if not ancestor.deleted_at:
            ancestors.append(ancestor)
        pk = ancestor.source_id or 0
    known = (each for each in ancestors if each.approved_at or each.origin in _BEGINNINGS)
    found = next(known, ancestors[-1] if ancestors else None)
    if not found or found.pk == portfolio.source_id:
        return portfolio.source
    baseline = Portfolio.objects.get(pk=found.pk)
    if found is not ancestors[0] and not has_schedule(storage.load(baseline)):
        return Portfolio.objects.get(pk=ancestors[ancestors.index(found) - 1].pk)
    return baseline


def completed_numbers(portfolio: Portfolio) -> set[str]:
    """Of the projects that were done in the years before its own."""
    rolls = portfolio.last_roll.and_earlier() if portfolio.last_roll else ()
    return {entry.number for roll in rolls for entry in roll.entries if entry.status == "done"}


def left_of(baseline: Problem, *, by: Portfolio) -> Problem:
    """An earlier year's plan when the portfolio begins. Work that was completed early is not dropped, but gone."""
    if baseline.year_starts != by.year_starts or not 0 < by.first_year - baseline.first_year < baseline.years:
        return baseline
    return as_of(baseline, by.first_year, done=completed_numbers(by))
