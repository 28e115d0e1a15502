"""A Redis that is down, silent, emptied or unwilling, or that delivers a task twice."""

import json
import signal
import socket
import time

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone
from redis import Redis

from portfolios import broker
from portfolios.jobs.housekeeping import Housekeeper
from portfolios.models import Portfolio, Run, Worker
from portfolios.services.optimizing import runs
from portfolios.services.optimizing.run_queue import why_waiting
from tests.operations.processes import wait_until

pytestmark = pytest.mark.servers


@pytest.fixture
def tickets(redis, settings):
    return lambda: Redis.from_url(redis.url).lrange(settings.CELERY_TASK_DEFAULT_QUEUE, 0, -1)


def done(run):
    return wait_until(Run.objects.filter(pk=run.pk, state="done").first)


@pytest.mark.parametrize("fault", ["down", "silent"])
def test_a_run_waits_for_redis_says_why_and_then_goes_ahead(fault, redis, start_worker, submit_quick):
    start_worker()
    done(submit_quick())
    redis.stop() if fault == "down" else redis.process.send_signal(signal.SIGSTOP)

    began = time.monotonic()
    run = submit_quick()
    assert time.monotonic() - began < 5
    wait_until(lambda: why_waiting(run).startswith("Redis does not answer"))
    assert Run.objects.waiting().get() == run

    redis.start() if fault == "down" else redis.process.send_signal(signal.SIGCONT)
    assert done(run).attempts == 1
    assert Portfolio.objects.count() == 3


def test_a_worker_that_lost_redis_in_mid_run_finishes_and_takes_the_next(
    redis, start_worker, submit_long, submit_quick, analyst
):
    start_worker()
    run = submit_long()
    wait_until(Run.objects.filter(state="running").exists)
    redis.stop()
    runs.stop(analyst, run)
    assert done(run).result
    following = submit_quick()
    time.sleep(0.5)  # the worker's acknowledgement fails
    redis.start()
    assert done(following).result


def test_tasks_that_redis_has_lost_are_published_again(redis, tickets, start_worker, submit_quick):
    waiting = [submit_quick(), submit_quick()]
    assert broker.top_up(2) is None
    assert len(tickets()) == 2
    Redis.from_url(redis.url).flushall()
    start_worker()
    assert [done(run).attempts for run in waiting] == [1, 1]

    Redis.from_url(redis.url).flushall()  # and now under a worker that is listening
    assert done(submit_quick()).attempts == 1


def test_the_task_has_the_name_and_arguments_that_release_1_0_queued(tickets, submit_quick):
    submit_quick()
    [headers] = [json.loads(ticket)["headers"] for ticket in tickets()]
    assert (headers["task"], headers["argsrepr"]) == ("pps.execute_next", "()")


def test_a_task_delivered_to_two_workers_gives_one_result(redis, tickets, settings, start_worker, submit_quick):
    run = submit_quick()
    Redis.from_url(redis.url).lpush(settings.CELERY_TASK_DEFAULT_QUEUE, *tickets() * 5)
    start_worker()
    start_worker()
    wait_until(lambda: Worker.objects.count() == 2 and not tickets())
    assert (done(run).attempts, Portfolio.objects.count()) == (1, 2)


PASSWORD = ("--requirepass", "right")


@pytest.mark.parametrize(
    ("options", "login", "database", "said"),
    [
        (PASSWORD, ":hunter2@", 0, "Redis does not accept the user name or password"),
        (PASSWORD, "nobody:right@", 0, "Redis does not accept the user name or password"),
        (PASSWORD, "", 0, "Redis does not accept the user name or password"),
        ((), "", 99, "Redis refuses the work"),
        (("--maxmemory", 1), "", 0, "Redis refuses the work"),
        (("--user", "default", "on", "nopass", "~other*", "+@all"), "", 0, "Redis refuses the work"),
    ],
)
def test_a_redis_that_refuses_is_told_from_one_that_is_down(
    options, login, database, said, start_redis, use_redis, submit_quick, caplog
):
    use_redis(f"redis://{login}127.0.0.1:{start_redis(*options).port}/{database}")
    Worker.objects.create(host=socket.gethostname(), process=1, seen_at=timezone.now())
    assert why_waiting(submit_quick()).startswith(said)
    with pytest.raises(CommandError, match=said):
        call_command("check_worker")
    Housekeeper().make_round()
    assert said in caplog.text
    assert "hunter2" not in caplog.text


def test_a_worker_with_the_wrong_password_does_not_count_as_alive(
    start_redis, use_redis, start_worker, submit_quick, capfd
):
    place = f"127.0.0.1:{start_redis(*PASSWORD).port}"
    use_redis(f"redis://:hunter2@{place}")
    start_worker()
    wait_until(lambda: "invalid username-password pair" in capfd.readouterr().err)
    use_redis(f"redis://:right@{place}")
    run = submit_quick()
    assert why_waiting(run).startswith("No worker is running")
    start_worker()
    assert done(run).result
