from dataclasses import replace

import pytest
from django.urls import reverse
from hypothesis import example, given, settings
from hypothesis import strategies as st

from optimizer import Dependency, Problem, Project
from portfolios.models import Portfolio
from portfolios.services import editing, storage
from portfolios.services.refusals import ConflictError
from portfolios.templatetags.pps import project_url
from tests.optimizer.plans import random_plan, seeds
from tests.site.forms import errors_of, fields_of, submit


def projects(portfolio):
    return {project.number: project for project in storage.load(Portfolio.objects.get(pk=portfolio.pk)).projects}


def edit(client, portfolio, which, /, **changes):
    return submit(client, project_url(portfolio, which, "project_edit"), **changes)


def bulk(client, portfolio, action, value="", query="", **chosen):
    version = Portfolio.objects.get(pk=portfolio.pk).version
    data = {"version": version, "action": action, "value": value, **chosen}
    return client.post(f"{reverse('projects_edit', args=[portfolio.pk])}?{query}", data)


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ("q=AGUA+governor", "6"),
        ("area=Rio+Claro&sort=-risk", "32"),
        ("class=OPEX&sort=cost", "154"),
        ("show=mandatory", "4"),
        ("year=2028&sort=start", "31"),
        ("sort=nonsense&page=x&show=nonsense", "123456"),
    ],
)
def test_filters_and_order(client, portfolio, query, numbers):
    listed = client.get(f"{reverse('projects', args=[portfolio.pk])}?{query}").context["listed"]
    assert "".join(row.project.number for row in listed.rows) == numbers
    assert listed.selected == sum(projects(portfolio)[number].selected for number in numbers)


@settings(max_examples=20)
@given(seed=seeds)
def test_saving_a_form_untouched_changes_nothing(client, store, seed):
    plan = random_plan(seed, further=True)
    awkward = replace(plan.projects[-1], number="a/b?c=\n#", description="two\nlines", risk=1 / 3, extra={"Note": "x"})
    portfolio = store(replace(plan, projects=[*plan.projects[:-1], awkward]))
    one_line = {"number": "a/b?c=#", "description": "twolines"}
    assert edit(client, portfolio, awkward.number, **one_line).status_code == 302
    assert portfolio.changes.count() == 1


@settings(max_examples=20)
@given(text=st.text('aA;,"- \t\n\r\x0b\u2028<', min_size=1, max_size=6))
@example(text="Crane; big")
@example(text="\0")
def test_no_text_in_any_field_is_changed_by_saving(client, store, text):
    names = ("classification", "area", "description", "exclusive_group", "together_group", "synergy_group")
    label = f"{text}x{text}".replace("\0", "")
    project = Project(
        number="1", resources=(text, "b"), extra={"Note": text, "None": ""}, **dict.fromkeys(names, label)
    )
    other_case = Project(number="2", area=label.swapcase(), resources=("B",), depends_on=(Dependency("1"),))
    portfolio = store(Problem(projects=[project, other_case], first_year=2027))
    for number in "12":
        assert edit(client, portfolio, number, risk="5").status_code == 302
    assert list(projects(portfolio).values()) == [replace(project, risk=5), replace(other_case, risk=5)]


def test_a_resource_with_a_semicolon_survives_an_edit_of_the_list(client, store):
    portfolio = store(Problem(projects=[Project(number="1", resources=("Crane; big",))], first_year=2027))
    (shown,) = fields_of(client.get(project_url(portfolio, "1", "project_edit")))["resources"]
    edit(client, portfolio, "1", resources=f"{shown}; Divers")
    assert projects(portfolio)["1"].resources == ("Crane; big", "Divers")


def test_work_that_is_free_has_a_duration(client, portfolio):
    submit(client, reverse("project_add", args=[portfolio.pk]), cost=["", "0", "", "0", ""])
    edit(client, portfolio, "7", risk="2")
    storage._problems.clear()
    assert projects(portfolio)["7"] == Project(number="7", risk=2, start=2, costs=(0, 0, 0))
    assert "lasts 3 months" in client.get(project_url(portfolio, "7")).text


@pytest.mark.parametrize(("start", "labels"), [("12/2027", ["Dec 2027", "Jan 2028"]), ("soon", []), ("", [])])
def test_the_cost_editor_is_told_its_months(client, portfolio, start, labels):
    assert client.get(reverse("project_months", args=[portfolio.pk]), {"start": start}).json()["labels"][:2] == labels


def test_a_new_project_takes_a_pasted_row_and_every_rule(client, portfolio):
    typed = {"risk": "0,125", "start": "2027-03", "lead_time": "Feb 2027", "deadline": "Jun 2028", "resources": "A; B;"}
    rows = {
        "cost": ["", "1.234,56", "$-", "(5)", ""],
        "predecessor": ["1", "2"],
        "lag": ["", "-3"],
        "blocked_months": [1],
    }
    submit(client, reverse("project_add", args=[portfolio.pk]), **typed, **rows)
    assert projects(portfolio)["7"] == Project(
        number="7",
        risk=0.125,
        start=4,
        costs=(123_456, 0, -500),
        lead_time=2,
        deadline=18,
        depends_on=(Dependency("1"), Dependency("2", -3)),
        resources=("A", "B"),
        blocked_months=(1,),
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"predecessor": "3", "lag": "0"}, "cycle: 2 → 3 → 2"),
        ({"number": "1"}, "number 1 is used 2 times"),
        ({"cost": ["1", "abc"]}, "Cost of month 2: “abc”"),
        ({"start": "Dec 2026"}, "begins in Jan 2027"),
        ({"risk": "nan"}, "Enter a number"),
        ({"start": "", "override": "pinned"}, "pinned but has no start"),
    ],
)
def test_bad_input_is_named_and_stores_nothing(client, portfolio, tiny, changes, message):
    assert message in errors_of(edit(client, portfolio, "2", **changes))
    assert tuple(projects(portfolio).values()) == tiny.projects


def test_dependents_follow_a_new_number(client, portfolio):
    edit(client, portfolio, "2", number="road")
    assert projects(portfolio)["3"].depends_on == (Dependency("road", -3),)
    assert portfolio.changes.first().differences[0] == ["road", "Project number", "2", "road"]


def test_a_synergy_risk_is_one_figure_for_its_group(client, store):
    group = [Project(number=number, synergy_group="S", synergy_risk=5) for number in "12"]
    portfolio = store(Problem(projects=group, first_year=2027))
    edit(client, portfolio, "1", synergy_risk="8")
    assert [project.synergy_risk for project in projects(portfolio).values()] == [8, 8]


def test_only_an_edit_of_the_same_project_is_a_conflict(client, portfolio):
    urls = [project_url(portfolio, number, "project_edit") for number in "12"]
    forms = [fields_of(client.get(url)) | {"risk": 77} for url in urls]
    edit(client, portfolio, "1", area="Theirs")
    assert "changed this portfolio" in errors_of(client.post(urls[0], forms[0]))
    client.post(urls[1], forms[1])
    assert [(p.area, p.risk) for p in projects(portfolio).values()][:2] == [("Theirs", 21.6), ("Rio Claro", 77)]


def test_deleting_a_predecessor_says_what_depends_on_it(client, portfolio):
    url = project_url(portfolio, "2", "project_delete")
    assert "Replace step-up transformer" in client.get(url).text
    assert "project 3" in errors_of(submit(client, url))
    submit(client, url, release="on")
    assert (list(projects(portfolio)), projects(portfolio)["3"].depends_on) == (list("13456"), ())
    assert "Build access road" in portfolio.changes.first().differences[-1][2]


@pytest.mark.parametrize(
    ("action", "value", "changes"),
    [
        ("risk", "+10", {"risk": 13.2}),
        ("cost", "-0.00001", {"costs": (3_000_000, 2_999_999, 3_000_000)}),
        ("cost", "-100", {"costs": (0, 0, 0)}),
        ("shift", "3", {"start": 5}),
        ("leave", "", {"selected": False}),
        ("pin", "", {"override": "pinned"}),
        ("pin", "Jan 2028", {"override": "pinned", "start": 13}),
        ("in", "", {"override": "in"}),
        ("out", "", {"override": "out", "selected": False}),
        ("class", "OPEX", {"classification": "OPEX"}),
    ],
)
def test_bulk_actions(client, portfolio, tiny, action, value, changes):
    bulk(client, portfolio, action, value, project=["6"])
    assert tuple(projects(portfolio).values()) == (*tiny.projects[:5], replace(tiny.projects[5], **changes))


def test_a_bulk_edit_of_all_that_match_is_whole_or_nothing(client, portfolio, tiny):
    assert "Project 6" in errors_of(bulk(client, portfolio, "shift", "-2", "class=CAPEX", everything="on"))
    assert tuple(projects(portfolio).values()) == tiny.projects
    bulk(client, portfolio, "mandatory", query="class=CAPEX", everything="on")
    assert [number for number, project in projects(portfolio).items() if project.mandatory] == list("2346")


def test_a_bulk_delete_asks_first(client, portfolio):
    asked = bulk(client, portfolio, "delete", project=["2", "3"])
    assert (len(projects(portfolio)), "Delete projects 2 and 3?" in asked.text) == (6, True)
    client.post(reverse("project_delete", args=[portfolio.pk]), fields_of(asked))
    assert list(projects(portfolio)) == list("1456")


def test_a_projects_page_gives_its_reason(client, portfolio):
    assert "Is mandatory in Mar 2027." in client.get(project_url(portfolio, "4")).text
    assert client.get(project_url(portfolio, "missing")).status_code == 404


def test_typed_labels_take_the_plans_spelling(client, portfolio):
    edit(client, portfolio, "1", classification="capex", area="rio  claro")
    bulk(client, portfolio, "class", "Opex", project=["6"])
    found = projects(portfolio)
    assert (found["1"].classification, found["1"].area, found["6"].classification) == ("CAPEX", "Rio Claro", "OPEX")
    assert "Choose another class" in errors_of(edit(client, portfolio, "1", classification="Total"))


def test_a_new_class_is_said_to_have_no_budget(client, portfolio):
    edit(client, portfolio, "1", classification="R&D")
    for route in ("portfolio", "optimize"):
        assert "R&amp;D has no budget" in client.get(reverse(route, args=[portfolio.pk])).text


@pytest.mark.parametrize(
    ("action", "value", "message"), [("leave", "", "Project 4 is mandatory"), ("pin", "2050-01", "ends in Dec 2028")]
)
def test_a_bulk_edit_that_would_not_do_what_it_says_is_refused(client, portfolio, action, value, message):
    assert message in errors_of(bulk(client, portfolio, action, value, project=["4"]))


def test_a_save_that_loses_a_race_to_another_project_goes_round_again(analyst, portfolio, tiny):
    stale, (first, second, *_) = Portfolio.objects.get(), tiny.projects
    storage.load(stale)
    editing.replace_project(analyst, portfolio, first, replace(first, risk=1))
    editing.replace_project(analyst, stale, second, replace(second, risk=2))
    assert [project.risk for project in projects(portfolio).values()][:2] == [1, 2]
    with pytest.raises(ConflictError):
        editing.replace_project(analyst, stale, first, replace(first, risk=3))
