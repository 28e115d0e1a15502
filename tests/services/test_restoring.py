"""Every state that a history has passed through comes back exactly."""

import gzip
import json
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

from optimizer import Dependency, Problem, Project
from optimizer.model import Criterion, Share, problem_from_data, problem_to_data
from portfolios.models import Change, Portfolio
from portfolios.services import editing, lifecycle, storage
from portfolios.services.refusals import RefusalError
from portfolios.services.restoring import states
from pps_site.backup.restoring import restore_backup

FIRST_RELEASE = Path(__file__).parent / "first_release"


def edit(portfolio, change):
    editing.edit(None, portfolio, portfolio.version, change, "Edited")


def test_every_state_comes_back_exactly(portfolio, django_assert_num_queries):
    odd = Project(
        number="odd; one",
        description="a\nStart: b",
        risk=0.1 + 0.2,
        costs=(3, 4),
        fund_costs={"Bond": (1, 4), "": (2, 0)},
        start=np.int64(3),
        requested_start=None,
        depends_on=(Dependency("2", -1),),
        extra={"Grade": "7", "z": "\0"},
    )
    shared = replace(odd, number="9", fund_costs={}, funding_shares=(Share("Grant", 60), Share("Bond")), start=5)
    steps = [
        lambda: editing.save_project(None, portfolio, portfolio.version, odd, None),
        lambda: editing.save_project(None, portfolio, portfolio.version, shared, odd.number),
        lambda: edit(portfolio, lambda plan: plan.rescheduled([None, *plan.schedule[1:-1], 8])),
        lambda: lifecycle.rename(None, portfolio, portfolio.version, "Other", ""),
        lambda: edit(portfolio, lambda plan: replace(plan, criteria=[Criterion(column="Grade", weight=1)])),
        lambda: edit(portfolio, lambda plan: replace(plan, years=3, budgets={"Total": (1, None, 2)}, units=1000)),
        lambda: editing.delete_projects(None, portfolio, portfolio.version, ["1", "3", "9"], release=True),
    ]
    seen = {}
    for step in (lambda: None, *steps):
        step()
        seen[portfolio.changes.first()] = problem_to_data(storage.load(portfolio))
    assert len(seen) == len(steps) + 1
    for entry, expected in seen.items():
        with django_assert_num_queries(2):
            earlier = states.state_after(portfolio, entry)
        assert (problem_to_data(earlier.problem), earlier.doubts) == (expected, []), entry


def test_an_entry_stores_only_what_it_replaced(portfolio, tiny):
    editing.save_project(None, portfolio, portfolio.version, replace(tiny.projects[0], area="New"), "1")
    assert portfolio.changes.first().undo == {"changed": {"1": {"area": tiny.projects[0].area}}}


def test_an_entry_that_cannot_be_read_is_named_and_later_states_still_open(portfolio, tiny):
    first = portfolio.changes.get()
    damaged = Change.objects.create(portfolio=portfolio, summary="Odd", differences=[["1", "Start", "soon", ""]])
    with pytest.raises(RefusalError, match="“Odd” cannot be read back"):
        states.state_after(portfolio, first)
    assert states.state_after(portfolio, damaged).problem == tiny


@pytest.mark.django_db(transaction=True)
def test_what_the_first_release_recorded_is_read_back_or_said_to_be_in_doubt():
    with (FIRST_RELEASE / "backup.zip").open("rb") as file:
        restore_backup(file, replace=True)
    recorded = json.loads(gzip.decompress((FIRST_RELEASE / "states.json.gz").read_bytes()))
    plain, unclear = Portfolio.objects.order_by("pk")
    entries = list(plain.changes.all())
    assert len(entries) > 60
    edit(plain, lambda plan: replace(plan.rescheduled([2] * len(plan.projects)), year_starts=7, units=1000))
    for entry in entries:
        earlier, expected = states.state_after(plain, entry), problem_from_data(recorded[str(entry.pk)])
        for each in fields(Problem):
            assert getattr(earlier.problem, each.name) == getattr(expected, each.name), (entry.pk, each.name)
        assert earlier.doubts == []

    first = unclear.changes.last()
    earlier = states.state_after(unclear, first)
    doubted = {doubt.project for doubt in earlier.doubts}
    assert (doubted, earlier.is_order_unknown) == ({"links", "cells", "score", "lines", "twice"}, True)
    restored = states.restore_as_new(None, unclear, first, "Back", None)
    assert {row[0] for row in restored.changes.get().differences} == doubted
