from dataclasses import replace

import pytest

from portfolios.models import Run


def test_a_run_from_start_to_result(api, at, work):
    run = api("POST", f"{at}/runs", {"gap": 0, "version": 1}, status=202)
    assert (run["state"], run["value"]) == ("queued", None)
    assert "No worker is running" in run["waiting_for"]
    work()
    run = api("GET", f"runs/{run['id']}")
    assert (run["state"], run["value"], run["bound"], run["gap"]) == ("done", 1499.58, 1499.58, 0)
    assert run["baselines"]
    assert max(run["baselines"].values()) <= run["value"]
    assert api("GET", f"portfolios/{run['result_id']}")["value"] == 1499.58
    assert [row["id"] for row in api.rows(f"runs?state=done&source_id={run['source_id']}")] == [run["id"]]


def test_a_cut_states_its_question(api, at):
    run = api("POST", f"{at}/runs", {"cut": 12.5}, status=202)
    question = run["question"]
    assert (run["name"], question["cut"], question["only_cuts"]) == ("Plan, cut by 12.5%", 12.5, True)
    assert question["calm"] > 0
    assert float(question["budget"]) == 0.875 * float(question["budget_before"])


def test_a_concern_comes_with_its_remedy(api, store, tiny, work):
    ranked = [replace(project, risk=rank) for rank, project in enumerate(tiny.projects, 1)]
    run = api("POST", f"portfolios/{store(replace(tiny, projects=ranked)).pk}/runs", {"method": "kcrgh"}, status=202)
    work()
    concern = api("GET", f"runs/{run['id']}")["concerns"][0]
    assert (concern["code"], concern["can_be_applied"]) == ("rank_as_score", True)
    assert "as ranks" in api("POST", f"runs/{run['id']}/remedy", {"concern": concern["code"]}, status=202)["name"]


def test_the_limit_holds_and_runs_can_be_ended(api, at, settings):
    settings.RUN_LIMIT = 1
    run = api("POST", f"{at}/runs", {}, status=202)
    assert "which is the limit" in api("POST", f"{at}/runs", {}, status=409)["message"]
    api("POST", f"runs/{run['id']}/stop")
    assert Run.objects.get().stop_requested
    assert api("POST", f"runs/{run['id']}/cancel")["state"] == "cancelled"


@pytest.mark.parametrize("order", [{"time_limit": 3601}, {"method": "ranked", "calm": 0.1}, {"cut": "10"}])
def test_a_bad_order_starts_nothing(api, at, order):
    api("POST", f"{at}/runs", order, status=422)
    assert api.rows("runs") == []


def test_a_list_without_budgets_is_not_optimized_against_nothing(api, store, tiny):
    wishes = replace(tiny, budgets={}, projects=[replace(p, start=None, mandatory=False) for p in tiny.projects])
    assert api("POST", f"portfolios/{store(wishes).pk}/runs", {}, status=422)["faults"][0]["field"] == "budgets"
