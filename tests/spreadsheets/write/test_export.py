import csv
import io
import zipfile
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examples.every_rule import WORKBOOK, every_rule
from optimizer import Dependency, Problem, Project, Share, evaluate, solve
from optimizer.model import RULE_FIELDS
from portfolios.spreadsheets import is_budget_name, table_csv, tables_xlsx, write_csv, write_template, write_xlsx
from portfolios.spreadsheets.cells import clean, label_key
from portfolios.spreadsheets.schema.columns import BY_FIELD
from portfolios.spreadsheets.schema.kept_columns import kept_name
from tests.spreadsheets.files import read, tiny

FROZEN = Path(__file__).parent.parent / "frozen"
HOSTILE = [
    *("=1+1", "+1", "-", "@SUM(A1)", "'=1", "''-1", "'", '="007"', "#REF!", "'#N/A", "<r>x</r>", "<b>&amp;", "_x0041_"),
    *("a\x01\x1bb", 'say "a;b", c', "line\nbreak", "Total", "007", "17.0", "1E5", "0", "n/a", "2027-01", "sep=;", "😀"),
    *("http://example.com", "Project number", "2; 7", "{=A1}", '"-"', "TRUE"),
]
TEXT = (st.sampled_from(HOSTILE) | st.text(max_size=8)).map(clean).filter(bool)
HEADER = (TEXT | st.sampled_from(["Score", "Cost", "Qty 2027", "Start", "Reason", "Risk", "2028", "May"])).map(
    lambda name: kept_name(" ".join(name.split()))
)
CENTS = st.integers(-(10**13), 10**13) | st.integers(0, 500)
FREE = st.lists(st.just(0), max_size=30)
RISK = st.floats(0, 1e12)


@st.composite
def portfolios(draw):
    numbers = draw(st.lists(TEXT, min_size=1, max_size=5, unique=True))
    labels = draw(
        st.lists(TEXT.filter(lambda text: not is_budget_name(text)), min_size=1, max_size=3, unique_by=label_key)
    )
    label, optional = st.sampled_from(labels), st.sampled_from(["", "", *labels])
    headers = draw(st.lists(HEADER, min_size=1, max_size=3, unique=True))
    synergy, projects = draw(RISK), []
    for index, number in enumerate(numbers):
        costs = draw(st.lists(CENTS, max_size=30).filter(lambda costs: not costs or (costs[0] and costs[-1])) | FREE)
        start, group = draw(st.none() | st.integers(1, 50)), draw(optional)
        mandatory = start is not None and draw(st.booleans())
        before = draw(st.lists(st.sampled_from(numbers[:index]), unique=True)) if index else []
        project = Project(
            number=number,
            classification=draw(label),
            area=draw(optional),
            description=draw(TEXT | st.just("")),
            risk=draw(RISK),
            costs=tuple(costs),
            start=start,
            selected=mandatory or (start is not None and draw(st.booleans())),
            mandatory=mandatory,
            lead_time=draw(st.integers(0, 30)),
            depends_on=tuple(Dependency(other, draw(st.integers(-3, 3))) for other in before),
            override=draw(st.sampled_from(["", "in", "out", *["pinned"] * bool(start)])),
            kept_in_place=draw(st.booleans()),
            deadline=draw(st.none() | st.integers(-3, 60)),
            exclusive_group=draw(optional),
            together_group=draw(optional),
            synergy_group=group,
            synergy_risk=synergy if group else 0,
            resources=tuple(draw(st.lists(label, unique=True))),
            blocked_months=tuple(draw(st.lists(st.integers(1, 12), unique=True, max_size=3))),
            extra=draw(st.dictionaries(st.sampled_from(headers), TEXT)),
        )
        projects.append(project)
    years = draw(st.integers(1, 3))
    rows = st.sampled_from(
        ["TOTAL", *(p.classification for p in projects), *(f"Area: {p.area}" for p in projects if p.area)]
    )
    return Problem(
        projects=projects,
        first_year=draw(st.integers(1990, 2100)),
        years=years,
        budgets=draw(st.dictionaries(rows, st.lists(st.none() | CENTS, min_size=years, max_size=years))),
        carry_over=draw(st.booleans()),
        benefit_years=draw(st.integers(0, 5)),
        resource_limits=draw(st.dictionaries(label, st.integers(0, 3))),
        freeze_before=draw(st.integers(1, 13)),
    )


def without_sheets(problem):
    return Problem(projects=problem.projects, first_year=problem.first_year, years=problem.years)


@given(portfolios(), TEXT)
@settings(max_examples=40)
def test_any_portfolio_comes_back_the_same(problem, text):
    reasons = [text] * len(problem.projects)
    assert read(write_csv(problem, reasons=reasons)).problem == without_sheets(problem)
    assert read(write_xlsx(problem, title=text, reasons=reasons, baseline=problem, notes=[text])).problem == problem


def test_every_attribute_of_a_project_has_a_column():
    assert set(Project.__dataclass_fields__) - set(BY_FIELD) == {"costs", "fund_costs", "may_be_negative", "extra"}


def test_user_text_is_never_a_formula():
    projects = [Project(number=text, description=text, area=text, risk=1, extra={"=A1": text}) for text in HOSTILE]
    problem = Problem(projects=projects, first_year=2027, budgets={"=cmd": [1] * 5})
    data = write_xlsx(problem, title="=1+1", reasons=HOSTILE, notes=HOSTILE)
    kinds = {cell.data_type for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet for cell in row}
    assert kinds == {"s", "n"}
    cells = [cell for row in csv.reader(io.StringIO(write_csv(problem).decode("utf-8-sig"))) for cell in row]
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_characters_that_no_file_can_hold_do_not_crash():
    problem = Problem(projects=[Project(number="1", description="a\0b\ud800\uffff" + "x" * 40_000)], first_year=2027)
    assert read(write_xlsx(problem)).problem.projects[0].description.startswith("ab?\uffffx")
    assert write_csv(problem).count(b"ab?") == 1


def test_columns_cover_the_horizon_and_every_later_cost():
    problem = Problem(projects=[Project(number="1", start=12, costs=(5, 0, 0, 7))], first_year=2027, years=1)
    (row,) = csv.DictReader(io.StringIO(write_csv(problem).decode("utf-8-sig")))
    assert [name for name in row if name[0] == "2"] == [
        "2027",
        *(f"2027-{month:02}" for month in range(1, 13)),
        "2028-03",
    ]
    assert (row["2027"], row["2028-03"], row["Start"], row["Finish"]) == ("0.05", "0.07", "2027-12", "2028-03")


def test_the_workbook_is_ready_to_read():
    before = tiny()
    after = replace(before, years=3, budgets={"CAPEX": [10**7] * 3}).rescheduled([1, 1, 2, 3, 6, None])
    data = write_xlsx(after, title="Plan B", reasons=["too dear"] * 6, baseline=before, bound=evaluate(after).value)
    book = openpyxl.load_workbook(io.BytesIO(data))
    projects = book["Projects"]
    assert (projects.freeze_panes, projects.auto_filter.ref[:3], book.active.title) == ("B2", "A1:", "Summary")
    assert projects["N2"].number_format == "#,##0.00"
    assert sum("charts/chart" in name for name in zipfile.ZipFile(io.BytesIO(data)).namelist()) == 2
    rows = {row[0]: row[1:4] for row in book["Summary"].iter_rows(values_only=True)}
    assert rows["Value"][:2] == (evaluate(after).value, evaluate(replace(before, years=3)).value)
    assert rows["6  Upgrade governor"] == (12, 90000, "too dear")
    assert all(any(part in text for text in filter(None, rows)) for part in ("funds 5 of 6", "best possible"))


def test_a_portfolio_without_projects_exports():
    assert "Summary" in openpyxl.load_workbook(io.BytesIO(write_xlsx(Problem(projects=[], first_year=2027))))


@pytest.mark.parametrize("name", ["1.0.xlsx", "1.0.csv"])
def test_exports_of_earlier_releases_still_open(name):
    problem = read((FROZEN / name).read_bytes()).problem
    assert (len(problem.projects), problem.first_year, problem.years) == (19, 2027, 3)
    assert problem.schedule == (2, 4, 7, 14, 15, 10, None, 20, 20, 25, 28, 26, 28, 30, 30, 33, 34, None, 1)
    assert sum(project.total_cost for project in problem.projects) == 119_900_000
    assert problem.projects[3].depends_on == (Dependency("2", 0), Dependency("3", 1))
    assert (problem.projects[4].deadline, problem.projects[14].blocked_months) == (18, (12, 1, 2))
    assert (problem.projects[0].description, problem.projects[0].extra.keys()) == ("=1+1", {"Shows"})
    if name.endswith("xlsx"):
        assert (problem.carry_over, problem.benefit_years, problem.resource_limits) == (True, 2, {"Crane": 2})
        assert problem.budgets["Area: Lower dam"] == (13_000_000, 17_000_000, 13_000_000)


@pytest.mark.parametrize("name", [f"1.{minor}.{kind}" for minor in range(1, 5) for kind in ("xlsx", "csv")])
def test_exports_with_funds_and_criteria_still_open(name):
    problem = read((FROZEN / name).read_bytes()).problem
    projects = {project.number: project for project in problem.projects}
    assert (len(projects), problem.first_year, problem.years) == (292, 2027, 6)
    assert sum(project.total_cost for project in problem.projects) == 60_982_400_000
    assert (projects["104"].start, projects["104"].risk, projects["104"].extra["Ward"]) == (49, 45.16, "2")
    assert projects["179"].funding_shares == (Share("Water rates", 70), Share("Water bond", 30))
    assert sum(bool(project.alternative_to) for project in problem.projects) == 3
    if name.endswith("xlsx"):
        assert (problem.score, [criterion.weight for criterion in problem.criteria]) == ("priority", [60, 30, 10])
        assert (problem.step, problem.max_delay, problem.max_active, problem.inflation) == (3, 24, 75, 3)
        assert problem.all_years == {"Fund: Water bond": 7_800_000_000, "Target: Main replaced, km": 4100}


def test_the_example_workbook_shows_every_rule_and_can_be_solved():
    reading = read(WORKBOOK.read_bytes())
    assert (reading.problem, reading.warnings) == (every_rule(), [])
    for rule in RULE_FIELDS:
        assert any(map(rule.is_set, reading.problem.projects))
    for column in (column for column in BY_FIELD.values() if column.exported == "always"):
        assert any(column.cells(reading.problem.projects, reading.problem.calendar))
    result = solve(reading.problem)
    assert not result.evaluation.breaches
    assert result.value > evaluate(reading.problem).value


def test_the_template_imports_cleanly():
    reading = read(write_template(2031))
    assert (reading.problem.first_year, reading.problem.years, len(reading.problem.projects)) == (2031, 5, 4)
    assert (reading.warnings, evaluate(reading.problem).breaches) == ([], ())


def test_plain_tables():
    rows = [["Name", "Amount"], ["=1+1", Decimal("-1.50")], [None, 3]]
    assert table_csv(rows).decode("utf-8-sig") == "Name,Amount\r\n'=1+1,-1.50\r\n,3\r\n"
    book = openpyxl.load_workbook(io.BytesIO(tables_xlsx({"a/b: c": rows, "A b  c": [], "x" * 40: rows})))
    assert len(book.sheetnames) == 3
    assert list(book.active.values) == [("Name", "Amount"), ("=1+1", -1.5), (None, 3)]


def test_a_long_description_in_capitals_gets_its_lines_in_the_summary():
    project = Project(
        number="1", description="CONSTRUCTION OF A NEIGHBOURHOOD COMMUNITY CENTRE " * 2, risk=1, costs=(1,)
    )
    sheet = openpyxl.load_workbook(io.BytesIO(write_xlsx(Problem(projects=[project], first_year=2027))))["Summary"]
    (row,) = (cell.row for cell in sheet["A"] if "CONSTRUCTION" in str(cell.value))
    assert sheet.row_dimensions[row].height >= 4 * 15
