"""The table that a council adopts, on its page and in its files."""

import csv
from io import BytesIO

import openpyxl
from django.urls import reverse

from optimizer import Problem, Project
from portfolios.views.results import council


def plan():
    rows = [("a", "North", "1", 1), ("b", "North", "2", 13), ("c", "North", "1", 24), ("=d", "South", "2", 1)]
    projects = [
        Project(number=number, area=area, risk=1, costs=(100_000, 50_000), start=start, extra={"Ward": ward})
        for number, area, ward, start in [*rows, ("e", "South", "1", None)]
    ]
    budgets = {"CAPEX": [300_000, 300_000]}
    return Problem(projects=projects, first_year=2027, years=2, budgets=budgets, currency="$", units=1000)


def get(client, portfolio, **query):
    return client.get(reverse("council_table", args=[portfolio.pk]), query)


def test_its_workbook_is_not_named_as_the_export_is(client, store):
    url = reverse("export_xlsx", args=[store(plan()).pk])
    assert client.get(url)["Content-Disposition"] == 'attachment; filename="plan.xlsx"'
    assert client.get(url, {"by": ""})["Content-Disposition"] == 'attachment; filename="plan-table-to-adopt.xlsx"'


def test_subtotals_follow_any_kept_column(client, store):
    portfolio = store(plan())
    page = get(client, portfolio, by="Ward")
    shown = page.context["council"]
    assert shown.headings == ["2027", "2028", "In the horizon", "Later", "Total"]
    assert [(line.name, line.cells) for line in (*shown.subtotals, shown.total, *shown.against_budget())] == [
        ("1", ["1,500", "1,000", "2,500", "500", "3,000"]),
        ("2", ["1,500", "1,500", "3,000", "–", "3,000"]),
        ("Total", ["3,000", "2,500", "5,500", "500", "6,000"]),
        ("Budget", ["3,000", "3,000", "6,000", "", ""]),
        ("Budget less spend", ["–", "500", "500", "", ""]),
    ]
    assert "thousands of $" in page.text
    assert [row.project.number for row, *_ in page.context["unfunded"]] == ["e"]
    assert get(client, portfolio, by="Gone").context["council"].table.by == "Area"


def test_a_long_table_comes_in_pages_that_leave_nothing_out(client, store, monkeypatch):
    monkeypatch.setattr(council, "PAGE_SIZE", 2)
    portfolio = store(plan())

    def listed(**query):
        context = get(client, portfolio, **query).context
        funded = [
            ([project.number for project, *_ in one.rows], one.is_continued, one.is_complete)
            for one in context["sections"]
        ]
        return funded, len(context["unfunded"])

    assert listed() == ([(["a", "b"], False, False)], 0)
    assert listed(page=2) == ([(["c"], True, True), (["=d"], False, True)], 0)
    assert listed(part="unfunded") == ([], 1)
    assert listed(part="all") == ([(["a", "b", "c"], False, True), (["=d"], False, True)], 1)


def test_it_downloads(client, store):
    portfolio = store(plan())
    header, *rows = csv.reader(get(client, portfolio, csv=1).content.decode("utf-8-sig").splitlines())
    assert header[7:12] == ["2027 ($)", "2028 ($)", "In the horizon ($)", "Later ($)", "Total ($)"]
    assert [(row[4], float(row[11])) for row in rows] == [*[("Funded", 1_500_000)] * 4, ("Unfunded", 1_500_000)]
    assert {row[3] for row in rows} == {"1"}
    assert not rows[3][1].startswith("=")
    book = openpyxl.load_workbook(
        BytesIO(client.get(reverse("export_xlsx", args=[portfolio.pk]), {"by": "Ward"}).content)
    )
    assert "Ward" in str(list(book["Summary"].values))
