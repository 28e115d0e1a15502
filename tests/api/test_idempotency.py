from django.utils import timezone

from portfolios.api.idempotency import GIVEN_UP_AFTER, KEPT_FOR
from portfolios.models import RememberedAnswer, Run, Upload
from portfolios.services.roles import Role


def test_a_repeated_post_gets_the_first_answer(api, at, samples):
    posts = {f"{at}/runs": ({}, 202), f"{at}/projects": ({"version": 1, "number": "7"}, 201)}
    for route, (body, status) in posts.items():
        assert api("POST", route, body, status, key=route) == api("POST", route, body, status, key=route)
    content = (samples / "tiny.csv").read_bytes()
    assert api.send(content, key="file") == api.send(content, key="file")
    assert api.send(content + b"\n", status=422, key="file")["code"] == "key_reused"
    assert (Run.objects.count(), Upload.objects.count(), api("GET", at)["project_count"]) == (1, 1, 7)


def test_a_key_belongs_to_one_user_for_a_day_and_a_refusal_frees_it(api, at, caller_for, make_user):
    api("POST", f"{at}/runs", {"cut": -1}, 422, key="k")
    api("POST", f"{at}/runs", {}, 202, key="k")
    caller_for(make_user(Role.ADMIN))("POST", f"{at}/runs", {}, 202, key="k")
    RememberedAnswer.objects.update(begun_at=timezone.now() - KEPT_FOR)
    api("POST", f"{at}/runs", {}, 202, key="k")
    assert Run.objects.count() == 3


def test_a_request_that_died_before_answering_makes_nothing_twice(api, at):
    first = api("POST", f"{at}/runs", {}, 202, key="k")
    RememberedAnswer.objects.update(status=None, body="")
    assert api("POST", f"{at}/runs", {}, 409, key="k")["code"] == "in_progress"
    RememberedAnswer.objects.update(begun_at=timezone.now() - GIVEN_UP_AFTER)
    assert api("POST", f"{at}/runs", {}, 202, key="k")["id"] == first["id"] == Run.objects.get().pk
