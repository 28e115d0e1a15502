from portfolios.models import Portfolio, Upload
from portfolios.services.roles import Role

LONG_TABLE = "Title,Risk,Year,Amount\nPump,5,2027,100\nGate,3,2027,100\nPump,5,2028,200\n"


def test_a_file_is_stored_only_when_confirmed_and_only_once(api, samples, caller_for, make_user):
    sent = api.send((samples / "tiny.csv").read_bytes())
    assert (sent["state"], sent["preview"]["cost"], sent["preview"]["project_count"]) == ("ready", "349000.50", 6)
    assert not Portfolio.objects.exists()
    at = f"imports/{sent['id']}"
    caller_for(make_user(Role.ADMIN))("GET", at, status=404)
    first, second = (api("POST", f"{at}/confirm", {"attempt": 1, "name": "Mine"}) for _ in range(2))
    assert first == second
    assert (first["state"], Portfolio.objects.get().name) == ("stored", "Mine")
    assert first["portfolio_id"] == Portfolio.objects.get().pk


def test_a_question_comes_with_choices_that_answer_it(api):
    sent = api.send(LONG_TABLE)
    at, [question] = f"imports/{sent['id']}", sent["questions"]
    assert (sent["state"], sent["preview"]) == ("needs_answer", None)
    api("POST", f"{at}/confirm", {"attempt": 1}, status=409)
    choice = question["choices"][0]
    answered = api("POST", f"{at}/answer", {"attempt": 1, "options": choice["options"]})
    assert (answered["state"], answered["preview"]["cost"], choice["cost"]) == ("ready", "400.00", "400.00")
    assert api("POST", f"{at}/confirm", {"attempt": 1}, status=409)["code"] == "conflict"
    assert api("POST", f"{at}/answer", {"attempt": 2, "options": {}, "start_over": True})["questions"] == [question]
    api("DELETE", at, status=204)
    assert not Upload.objects.exists()


def test_bad_rows_are_named_and_left_out_only_on_request(api, samples):
    sent = api.send((samples / "tiny.csv").read_text().replace("21.6", "high"))
    assert (sent["state"], sent["bad_cells"][0]["cell"], sent["bad_cells"][0]["value"]) == (
        "has_bad_rows",
        "E2",
        "high",
    )
    api("POST", f"imports/{sent['id']}/confirm", {"attempt": 1}, status=409)
    api("POST", f"imports/{sent['id']}/confirm", {"attempt": 1, "skip_bad_rows": True})
    assert Portfolio.objects.get().project_count == 5
    assert api.send(b"", status=422)["faults"][0]["field"] == "file"


def test_a_newer_file_keeps_the_portfolios_budgets(api, samples, portfolio, tiny):
    sent = api.send((samples / "tiny.csv").read_bytes(), source_id=portfolio.pk)
    newer = Portfolio.objects.get(pk=api("POST", f"imports/{sent['id']}/confirm", {"attempt": 1})["portfolio_id"])
    assert (newer.source, newer.budgets) == (portfolio, {name: list(row) for name, row in tiny.budgets.items()})
