"""Rolling forward on the site, and what becomes of its record."""

from io import BytesIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from optimizer import Problem, Project
from optimizer.rolling import Actual
from portfolios.models import Portfolio, Roll
from portfolios.services import lifecycle, storage
from portfolios.services.roles import Role
from portfolios.services.rolling import roll_forward, year_to_review

ONE = b"1".hex()


@pytest.fixture
def portfolio(store):
    starts = {"1": 3, "2": 12, "3": 30}
    projects = [Project(number=n, area="North", risk=1, start=at, costs=(10_000,) * 2) for n, at in starts.items()]
    return store(Problem(projects=projects, first_year=2027, years=3, budgets={"CAPEX": [90_000] * 3}))


def send(client, portfolio, page=None, **data):
    """On from an earlier `page`, if given."""
    entered = page.context["form"]["entered"].value() if page else ""
    return client.post(f"/portfolios/{portfolio.pk}/roll/", {"version": 1, "name": "Next", "entered": entered} | data)


def returned(rows):
    return SimpleUploadedFile("north.csv", f"Project number,Work status,Spent\n{rows}\n".encode())


def test_copies_of_the_workbook_and_the_grid_add_up_and_make_one_portfolio(client, portfolio):
    copies = [returned("1,done,200\n2,under way,40"), returned("2,under way,100\n3,cancelled,")]
    page = send(client, portfolio, workbooks=copies, make="")
    assert Portfolio.objects.count() == 1
    typed = {f"status-{ONE}": "under way", f"spent-{ONE}": "150", f"finish-{ONE}": "Feb 2028"}
    for _ in range(2):
        send(client, portfolio, page, make="", token="0" * 31 + "1", **typed)
    following = Portfolio.objects.get(source=portfolio)
    assert [each.costs for each in storage.load(following).projects] == [(2500, 2500), (16_000,)]
    assert (Roll.objects.get(), year_to_review(following)) == (following.last_roll, "2030")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: {"workbooks": returned("3,cancelled,\n1,done,lots")}, "C3 (row 3, Spent)"),
        (lambda: {f"status-{ONE}": "done", f"spent-{ONE}": "lots"}, 'value="lots"'),
        (lambda: {f"status-{ONE}": "not started", f"spent-{ONE}": "200"}, "has spent nothing"),
        (lambda: {"version": 0}, "changed this portfolio after you opened it"),
    ],
)
def test_bad_input_stores_nothing_and_keeps_what_was_entered(client, portfolio, data, cause):
    page = send(client, portfolio, send(client, portfolio, workbooks=returned("2,done,7")), make="", **data())
    assert cause in page.text
    assert page.context["form"].actuals == {"2": Actual("done", 700)}
    assert (Portfolio.objects.count(), Roll.objects.count()) == (1, 0)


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
