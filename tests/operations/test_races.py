"""Requests that arrive at the same moment, each on a database connection of its own."""

import threading
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client

from optimizer import Settings
from portfolios.jobs import attempts
from portfolios.models import Portfolio, Run
from portfolios.services import accounts, editing, lifecycle, storage
from portfolios.services.optimizing import runs
from portfolios.services.refusals import RefusalError

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(action, count=8):
    """What each call returned, or the refusal that it raised."""
    start = threading.Barrier(count)

    def call(number):
        try:
            connection.ensure_connection()
            start.wait()
            return action(number)
        except RefusalError as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(call, range(count)))


def test_the_one_time_link_makes_one_admin():
    link, passwords = accounts.setup_path(), dict.fromkeys(("password1", "password2"), "a good one 99")
    answers = at_once(lambda number: Client().post(link, {"username": f"first{number}", **passwords}).status_code)
    assert (sorted(answers), User.objects.count()) == ([302] + [404] * 7, 1)


def test_the_limit_on_runs_holds(analyst, portfolio, tiny, settings):
    settings.RUN_LIMIT = 3
    answers = at_once(lambda _: runs.submit_optimization(analyst, portfolio, tiny, Settings(), name="Result"))
    assert sum(isinstance(answer, RefusalError) for answer in answers) == 5
    assert Run.objects.count() == 3


def test_a_form_sent_several_times_has_one_effect(analyst, portfolio, tiny):
    token = uuid.uuid4()
    asked = at_once(lambda _: runs.submit_optimization(analyst, portfolio, tiny, Settings(), name="R", token=token))
    copies = at_once(lambda _: lifecycle.duplicate(analyst, portfolio, "Copy", token))
    assert (set(asked), set(copies)) == ({Run.objects.get()}, {Portfolio.objects.get(name="Copy")})


def test_one_worker_gets_a_run(submit_quick):
    run = submit_quick()
    assert [claimed.attempts for claimed in at_once(lambda _: attempts.claim(run.pk)) if claimed] == [1]


def test_of_several_saves_one_is_stored_and_the_others_are_told(analyst, portfolio, tiny):
    def save(number):
        project = replace(tiny.projects[0], risk=1000 + number)
        editing.save_project(analyst, Portfolio.objects.get(), portfolio.version, project, project.number)
        return project.risk

    [stored] = [answer for answer in at_once(save) if not isinstance(answer, RefusalError)]
    assert storage.load(Portfolio.objects.get()).projects[0].risk == portfolio.projects.earliest("pk").risk == stored
    assert portfolio.changes.count() == 2
