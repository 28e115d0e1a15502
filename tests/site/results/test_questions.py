from django.urls import reverse

from optimizer import Problem, Project, evaluate
from optimizer.synthetic.utility import synthetic_plan
from portfolios.jobs.execute import execute_next
from portfolios.jobs.finishing import finish
from portfolios.jobs.solver import figures
from portfolios.models import Portfolio, Run
from portfolios.services import editing, storage
from portfolios.services.optimizing.run_inputs import frozen_problem
from tests.site.forms import errors_of, fields_of


def draw(client, portfolio, lowest=90, highest=100, step=10):
    return client.post(
        reverse("frontier_start", args=[portfolio.pk]), {"lowest": lowest, "highest": highest, "step": step}
    )


def test_every_point_is_a_plan_that_opens_once(client, store, work):
    plan = synthetic_plan(projects=30, seed=2)
    portfolio = store(plan)
    url = draw(client, portfolio).url
    work()
    frontier = client.get(url).context["frontier"]
    values = [run.outcome["value"] for run in frontier.points]
    assert values == sorted(values)

    cheapest = frontier.saving.point
    assert (
        client.post(reverse("run_open", args=[cheapest.pk])).url
        == client.post(reverse("run_open", args=[cheapest.pk])).url
    )
    opened, today = evaluate(storage.load(portfolio.derived.get())), evaluate(plan)
    assert opened.value >= today.value
    assert opened.spend <= today.spend * (1 - frontier.saving.percent / 100)

    editing.delete_projects(None, portfolio, 1, ["1"], release=True)
    assert "has changed since" in client.get(url).text


def test_a_point_takes_the_better_plan_of_a_cheaper_one_that_finishes_later(client, portfolio, tiny):
    draw(client, portfolio)
    Run.objects.update(state="running")
    only_mandatory, more = [None, None, None, 3, None, None], [1, None, None, 3, None, None]
    for percent, schedule in ((100, only_mandatory), (90, more)):
        outcome = figures(evaluate(tiny, schedule)) | {"schedule": schedule, "bound": 2000}
        finish(Run.objects.get(kind="point", percent=percent), tiny, outcome)
    full = Run.objects.get(kind="point", percent=100)
    assert (full.schedule, full.outcome["value"]) == (more, evaluate(tiny, more).value)


def test_the_findings_follow_the_runs_and_the_language_and_todays_value_does_not_wait_for_the_cuts(client, store):
    plan = synthetic_plan(projects=12, seed=2)
    url = draw(client, store(plan)).url
    assert 'id="saving"' not in client.get(url).text

    while Run.objects.active().exclude(kind="cut").exists():
        execute_next()
    page = client.get(url).text
    assert "1 of 4 optimizations to go" in page
    assert "plan needs" in page
    assert 'id="cut"' not in page

    execute_next()
    assert "What gives way at a cut of 10%" in client.get(url).text
    assert "ran out of time" not in client.get(url).text
    assert "What gives way" not in client.get(url, headers={"Accept-Language": "pt-BR"}).text


def test_a_cut_that_ran_out_of_time_says_so(client, store, work):
    url = draw(client, store(synthetic_plan(projects=12, seed=2))).url
    work()
    cut = Run.objects.get(kind="cut")
    Run.objects.filter(pk=cut.pk).update(outcome=cut.outcome | {"stopped_by": "time"})
    assert "ran out of time, so this plan may change more projects" in client.get(url).text


def test_what_gives_way_comes_with_the_concerns_about_it(client, store, work):
    projects = [Project(number=str(n), risk=1, costs=(100,), start=2) for n in range(5)]
    url = draw(client, store(Problem(projects=projects, first_year=2027, years=1))).url
    work()
    assert "All scores are equal" in client.get(url).text.partition('id="cut"')[2]


def test_too_many_points_are_refused(client, portfolio):
    assert "101 points" in errors_of(draw(client, portfolio, 0, 100, 1))
    assert not Run.objects.exists()


def test_a_run_without_a_plan_cannot_be_opened(client, portfolio):
    draw(client, portfolio)
    assert client.post(reverse("run_open", args=[Run.objects.first().pk])).status_code == 409
    assert Portfolio.objects.count() == 1


def test_the_outlook_follows_its_assumptions(client, portfolio):
    url, certain = reverse("outlook", args=[portfolio.pk]), {"spread": 0, "delay_chance": 0}
    page = client.get(url, certain | {"overrun": 8})
    assert [[one.chance for one in row] for _, row in page.context["exposures"]] == [[0, 1], [1, 1]]
    assert page.context["reserve"] == 8  # 253,800 against 235,000
    assert "less than or equal to 100" in errors_of(client.get(url, {"delay_chance": 101}))


def test_long_programmes_do_not_pass_for_a_saving(client, store):
    portfolio = store(
        Problem(projects=[Project(number="dam", risk=1, costs=(1,) * 12, start=1)], first_year=2027, years=1)
    )
    url = reverse("frontier", args=[portfolio.pk])
    client.post(reverse("frontier_start", args=[portfolio.pk]), fields_of(client.get(url)))
    assert frozen_problem(portfolio.submissions.get()).projects[0].override == "pinned"
