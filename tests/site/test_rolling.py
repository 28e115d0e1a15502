"""Rolling forward on the site, and what becomes of its record."""

import json
from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from optimizer import Problem, Project
from optimizer.rolling import Actual
from portfolios.models import Portfolio, Roll
from portfolios.services import editing, lifecycle, storage
from portfolios.services.roles import Role
from portfolios.services.rolling import roll_forward, year_to_review
from tests.site.forms import fields_of

TOKEN = "0" * 31 + "1"


@pytest.fixture
def portfolio(store):
    starts = {"1": 3, "2": 12, "3": 30}
    projects = [Project(number=n, area="North", risk=1, start=at, costs=(10_000,) * 2) for n, at in starts.items()]
    return store(Problem(projects=projects, first_year=2027, years=3, budgets={"CAPEX": [90_000] * 3}))


def typed(number, /, **texts):
    """A step of the grid."""
    return [[f"p:{number}", column, text, None] for column, text in texts.items()]


def send(client, portfolio, route, *steps, **data):
    draft = {"revision": portfolio.revision, "steps": SimpleUploadedFile("steps", json.dumps(steps).encode())}
    return client.post(reverse(f"roll_{route}", args=[portfolio.pk]), draft | {"name": "Next"} | data).json()


def returned(rows):
    return SimpleUploadedFile("north.csv", f"Project number,Work status,Spent,Finish\n{rows}\n".encode())


def test_copies_of_the_workbook_and_the_grid_add_up_and_make_one_portfolio(client, portfolio):
    copies = [returned("1,done,200\n2,under way,40.50,2028-02"), returned("2,under way,100\n3,cancelled,")]
    earlier = typed(3, status="u", remaining="9")
    taken = send(client, portfolio, "take", earlier, workbooks=copies)
    assert [note for note in taken["notes"] if "replaces" in note] == ["That replaces other figures for project 3."]
    steps = earlier, taken["step"], typed(1, status="under way", spent="150", finish="Feb 2028")
    assert "190.50" in send(client, portfolio, "outcome", *steps)["html"]
    assert Portfolio.objects.count() == 1

    first, again = (send(client, portfolio, "make", *steps, token=TOKEN) for _ in range(2))
    following = Portfolio.objects.get(source=portfolio)
    assert first == again == {"url": following.get_absolute_url()}
    assert [each.costs for each in storage.load(following).projects] == [(2500, 2500), (7975, 7975)]
    assert (Roll.objects.get(), year_to_review(following)) == (following.last_roll, "2030")
    assert send(client, portfolio, "make", taken["step"], token=TOKEN) != first


def test_a_new_project_does_not_take_the_number_of_one_that_has_ended(client, portfolio):
    send(client, portfolio, "make", typed(3, status="cancelled"), token=TOKEN)
    following = Portfolio.objects.get(source=portfolio)
    assert "3" not in storage.load(following).position
    assert fields_of(client.get(reverse("project_add", args=[following.pk])))["number"] == ["4"]


def test_a_workbook_with_a_bad_cell_gives_nothing(client, portfolio):
    taken = send(client, portfolio, "take", workbooks=[returned("3,cancelled,\n1,done,lots"), returned("2,done,7")])
    assert "C3 (row 3, Spent)" in taken["faults"][1]
    assert {row for row, *_cell in taken["step"]} == {"p:2"}


@pytest.mark.parametrize(
    ("steps", "cells"),
    [
        ([typed(2, status="N")], ["Not started", None, None, None]),
        ([typed(2, status="n"), typed(2, status="")], ["Under way", 10_000, None, None]),
        ([typed(2, status="cancelled")], ["Cancelled", None, None, None]),
        ([typed(2, status="cancelled", spent="100")], ["Cancelled", 10_000, None, None]),
        ([typed(2, spent="0", remaining="0", finish="2028-06")], ["Under way", 0, 0, "Jun 2028"]),
        ([typed(2, spent="lots"), typed(2, spent="1.234,50 €")], ["Under way", 123_450, None, None]),
        ([typed(2, number="2", spent="5"), typed(2, spent="")], ["Under way", 10_000, None, None]),
        ([typed(3, status="do")], ["Done", 20_000, None, None]),
    ],
)
def test_what_a_cell_does_to_its_row(client, portfolio, steps, cells):
    answer = send(client, portfolio, "check", *steps)
    assert ([row[3:7] for row in answer["rows"].values()], answer["faults"]) == ([cells], [])


def test_a_status_is_read_in_the_users_language_and_as_the_workbook_has_it(client, portfolio):
    client.cookies["django_language"] = "pt-br"
    answer = send(client, portfolio, "check", typed(1, status="nao") + typed(2, status="done") + typed(3, status="c"))
    assert [answer["rows"][row][3] for row in ("p:1", "p:2")] == ["Não iniciado", "Concluído"]
    assert [fault["row"] for fault in answer["faults"]] == ["p:3"]


def test_the_grid_shows_whose_place_a_rival_took(client, store):
    main = Project(number="1", start=1, costs=(500,))
    rivals = store(Problem(projects=[replace(main, number="2", alternative_to="1", start=None), main], first_year=2027))
    data = client.get(reverse("roll", args=[rivals.pk])).context["data"]
    assert (data["cells"][0], data["due"]) == (("1", "2"), 1)
    rows = send(client, rivals, "check", typed(2, status="done"))["rows"]
    assert [(row[3], row[-1]) for row in rows.values()] == [("Done", "news"), ("Not started", "news")]


@pytest.mark.parametrize(
    ("step", "column", "cause"),
    [
        (typed(1, spent="lots"), "spent", "“lots”"),
        (typed(1, status="late", remaining="5"), "status", "expected one of Done, Under way"),
        (typed(1, finish="soon"), "finish", "“soon”"),
        (typed(1, status="not started", spent="200"), "spent", "has spent nothing"),
        (typed(1, number="2", spent="5"), "number", "not project “2”"),
        (typed("gone", spent="5"), "spent", "deleted or renumbered"),
    ],
)
def test_a_bad_cell_is_named_and_nothing_is_stored(client, portfolio, step, column, cause):
    steps = typed(2, status="done") + step
    (fault,) = send(client, portfolio, "check", steps)["faults"]
    assert (fault["row"], fault["column"], cause in fault["message"]) == (step[0][0], column, True)
    assert "Correct the marked cells" in send(client, portfolio, "outcome", steps)["html"]
    assert "Nothing was saved" in send(client, portfolio, "make", steps)["refusal"]
    assert (Portfolio.objects.count(), Roll.objects.count()) == (1, 0)


def test_a_plan_that_has_changed_since_the_page_opened_is_not_rolled(client, analyst, portfolio):
    assert send(client, portfolio, "make", name=" ") == {"refusal": "Give the next plan a name."}
    editing.edit_projects(analyst, Portfolio.objects.get(), 1, ["1"], lambda project: replace(project, area="South"))
    assert "changed this portfolio after you opened it" in send(client, portfolio, "make")["refusal"]
    assert not Roll.objects.exists()


def test_a_check_asks_the_database_nothing_by_row(client, portfolio, django_assert_max_num_queries):
    with django_assert_max_num_queries(6):
        assert len(send(client, portfolio, "check", *(typed(n, status="c") for n in "123"))["rows"]) == 3


def test_the_record_spans_rolls_and_lives_as_long_as_a_descendant(
    client, analyst, make_user, portfolio, django_assert_max_num_queries
):
    first = roll_forward(analyst, portfolio, 1, {"2": Actual("under way", 4000)}, name="2028")
    copy = lifecycle.duplicate(analyst, first, "Copy")
    second = roll_forward(analyst, copy, 1, {"2": Actual("done", 19_000)}, name="2029")
    admin = make_user(Role.ADMIN)

    def purge(doomed):
        lifecycle.move_to_bin(admin, doomed)
        lifecycle.purge(admin, doomed)

    for doomed in (portfolio, first, copy):
        purge(doomed)
    with django_assert_max_num_queries(8):
        assert "2028" in client.get(f"/portfolios/{second.pk}/actuals/").text
    book = openpyxl.load_workbook(BytesIO(client.get(f"/portfolios/{second.pk}/actuals.xlsx").content))
    assert list(book["By year"].values)[1:] == [("2027", 300, 240, -60), ("2028", 160, 190, 30)]
    assert list(book["By area"].values)[1:] == [("North", 460, 430, -30)]
    assert [row[3:] for row in book["Completed"].values][1:] == [("Jan 2028", 200, 230), ("Apr 2027", 200, 200)]
    purge(Portfolio.objects.get())
    assert not Roll.objects.exists()


def test_a_reports_baseline_is_the_imported_or_approved_plan(client, analyst, portfolio):
    def baseline(of):
        return client.get(f"/portfolios/{of.pk}/report/").context["baseline"]

    draft = lifecycle.duplicate(analyst, portfolio, "Draft")
    last = lifecycle.duplicate(analyst, lifecycle.duplicate(analyst, draft, "Second draft"), "Last")
    assert (baseline(portfolio), baseline(last)) == (None, portfolio)
    lifecycle.approve(analyst, draft, 1, "Agreed")
    assert (baseline(draft), baseline(last)) == (portfolio, draft)


def test_work_that_was_completed_early_is_not_dropped(client, analyst, portfolio):
    following = roll_forward(analyst, portfolio, 1, {"3": Actual("done")}, name="Next")
    assert client.get(f"/portfolios/{following.pk}/report/").context["report"].money.changes == []
    moves = client.get("/compare/", {"p": [portfolio.pk, following.pk]}).context["page"]
    assert [(move.project.number, move.kind) for move in moves] == [("3", "completed")]
