"""Plans that do not have the standard headers."""

from datetime import date

import pytest

from tests.spreadsheets.files import as_csv, as_xlsx, projects, read, refused, tiny, tiny_rows, warned

HEADERS = {
    "paper": "Proj. number,Classification,Area,Descr.,Risk,Dep. Id,Dep. Month,Lead Time,MANDATORY?",
    "portuguese": "Nº do projeto,Classificação,Área,Descrição,Risco controlado,Dependência,Meses de dependência,"
    "Tempo de espera,Obrigatório",
    "spanish": "Número de proyecto,Clasificación,Área,Descripción,Riesgo,Depende de,Desfase,"
    "Tiempo de espera,Obligatorio",
    "programmer": "project_id,class,area,description,risk_score,dependsOn,lag,Lead time (months),is_mandatory",
}


@pytest.mark.parametrize("language", HEADERS)
def test_headers_in_other_words(language):
    rows, names = tiny_rows(), HEADERS[language].split(",")
    rows[0][:8], rows[0][-1] = names[:8], names[8]
    assert read(as_csv(rows)).problem == tiny()


@pytest.mark.parametrize(
    "headers",
    [
        ["Jan-27", "Feb-27", "Mar-27"],
        ["jan/2027", "fev/2027", "mar/2027"],
        ["01/01/2027", "01/02/2027", "01/03/2027"],
        ["1/1/2027", "2/1/2027", "3/1/2027"],
        ["Month 1", "Month 2", "Month 3"],
        ["Jan", "Feb", "Mar"],
    ],
)
def test_monthly_headers(headers):
    (project,) = projects(as_csv([["Risk", *headers], [1, "", 5, 7]]), first_year=2027)
    assert (project.start, project.costs) == (2, (500, 700))


@pytest.mark.parametrize(
    "headers",
    [
        ["FY2027", "Notes", "FY2028"],
        ["2027/28", "2027-2031", "2028/29"],
        ["Importe 2027", "Gasto ejecutado 2027", "Importe 2028"],
        ["2027 Budget", "2020 Population", "2028 Plan"],
        ["Year 1", "Total", "Year 2"],
        ["Year 0", "Total", "Year 1"],
        ["Year 1 (2027)", "Spend through 2026", "Year 2 (FY28)"],
        ["2027 (1)", "Budget after 2028", "2028²"],
        ["31/12/2027", "Total", "31/12/2028"],
    ],
)
def test_yearly_headers(headers):
    problem = read(as_csv([["Risk", *headers], [1, 12, 99, 24]]), first_year=2027).problem
    assert (problem.years, problem.projects[0].costs) == (2, (100,) * 12 + (200,) * 12)
    assert problem.projects[0].extra == {headers[1]: "99"}


def test_quarters_are_spread_over_their_months():
    (project,) = projects("Risk,Q1 2027,Q2 2027,2027\n1,,30,30\n")
    assert (project.start, project.costs) == (4, (1000,) * 3)


@pytest.mark.parametrize("names_on_top", [True, False])
def test_a_merged_year_above_month_names(names_on_top):
    names, blanks = ["ID", "Risk"], [None, None]
    upper, lower = (names, blanks) if names_on_top else (blanks, names)
    rows = [
        [*upper, 2027, None, None, 2028, None],
        [*lower, "Nov", "Dec", "Total", "Jan", "Total"],
        [1, 5, 1, 2, 3, 4, 4],
    ]
    reading = read(as_xlsx(rows, lambda sheet: sheet.merge_cells("C1:E1")))
    (project,) = reading.problem.projects
    assert (reading.problem.first_year, project.risk, project.start, project.costs) == (2027, 5, 11, (100, 200, 400))
    assert not project.extra


def test_names_merged_down_beside_a_row_of_years():
    rows = [["ID", "Risk", "Planned spend", None], [None, None, 2027, 2028], [1, 5, 12, 24]]
    assert [(project.risk, project.total_cost) for project in projects(as_xlsx(rows))] == [(5, 3600)]


def test_months_that_excel_took_for_days():
    headers = [date(2026, month, year) for year in (27, 28) for month in range(1, 13)]
    problem = read(as_xlsx([["Risk", *headers], [1, *[None] * 23, 5]])).problem
    assert (problem.first_year, problem.years, problem.schedule) == (2027, 2, (24,))


@pytest.mark.parametrize(
    "header",
    [
        [["Risk", "Qty 2027", "Qty 2028", "Cost 2027", "Cost 2028"]],
        [["", "Qty", "", "Cost", ""], ["Risk", "2027", "2028", "2027", "2028"]],
        [["Risk", "2027", "2028", "2027", "2028"]],
    ],
)
def test_two_series_for_the_same_years_are_a_question(header):
    data = as_csv([*header, [1, 3, 3, 120, 240]])
    error = refused(data)
    assert [fault.option for fault in error.faults] == ["periods"]
    assert [projects(data, periods=series.name)[0].total_cost for series in error.layout.series] == [600, 36000]


def test_a_series_is_chosen_by_part_of_its_name_and_the_other_is_kept():
    (project,) = projects("Risk,Qty 2027,Cost 2027,Qty 2028,Cost 2028\n1,3,120,4,240\n", periods="cost")
    assert (project.total_cost, project.extra) == (36000, {"Qty 2027": "3", "Qty 2028": "4"})


def test_one_cost_column_is_spread_and_has_no_schedule():
    data = 'Name,Risk,Estimated cost\nPump,1,"$1,000"\n'
    assert [fault.option for fault in refused(data).faults] == ["duration"]
    reading = read(data, duration=3, first_year=2030)
    assert reading.problem.projects[0].costs == (33334, 33333, 33333)
    assert (reading.problem.schedule, reading.problem.first_year, reading.problem.years) == ((None,), 2030, 5)


@pytest.mark.parametrize(("header", "value", "months"), [("Duration", "4 months", 4), ("Duration (years)", 1.5, 18)])
def test_a_duration_column(header, value, months):
    data = as_csv([["Name", "Risk", "Cost", header], ["Pump", 1, 900, value], ["Gate", 1, 900, ""]])
    assert [fault.cell for fault in refused(data).faults] == ["D3"]
    assert [project.duration for project in projects(data, duration=2)] == [months, 2]


def test_one_cost_column_with_starts_has_a_schedule():
    problem = read("Name,Risk,Cost,Start\nPump,1,900,2031-03\nGate,1,900,2030-12\n", duration=2).problem
    assert (problem.first_year, problem.schedule) == (2030, (15, 12))


def test_missing_columns_get_defaults_and_say_so():
    reading = read("Title\nName,Risk,2027\nPump,1,12\nGate,2,12\n")
    assert [(p.number, p.classification, p.area) for p in reading.problem.projects] == [
        ("1", "CAPEX", ""),
        ("2", "CAPEX", ""),
    ]
    assert all(warned(reading, part) for part in ("numbered in order", "CAPEX", "area"))


def test_the_risk_is_never_guessed():
    data = "Name,Priority score,2027\nPump,7,12\n"
    error = refused(data)
    assert ([fault.option for fault in error.faults], error.layout.scores) == (["risk"], ["Priority score"])
    assert projects(data, columns={"risk": "priority SCORE"})[0].risk == 7
    assert (projects(data, equal_risk=True)[0].risk, projects(data, equal_risk=True)[0].extra) == (
        1,
        {"Priority score": "7"},
    )


def test_guesses_look_at_the_contents():
    data = "Ward number,Asset code,Type,Project,Project title,Risk,2027\n"
    data += "4,A1,opex,Pumps,Pump 1,1,12\n4,A2,Capex,Pumps,Pump 2,1,12\n"
    assert [(p.number, p.classification, p.description) for p in projects(data)] == [
        ("A1", "OPEX", "Pump 1"),
        ("A2", "CAPEX", "Pump 2"),
    ]


def test_a_guess_can_be_overruled_or_undone():
    (project,) = projects("ID,Start,Name,Risk,2027\n9,soon,Pump,1,12\n", columns={"number": "Name", "start": ""})
    assert (project.number, project.extra) == ("Pump", {"ID": "9", "Start (kept)": "soon"})


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": {"risk": "Nope"}}, "No column is headed “Nope”"),
        ({"columns": {"colour": "Area"}}, "no field called"),
        ({"sheet": "Nope"}, "only “Plan”"),
        ({"header_row": 99}, "Row 99 is empty"),
        ({"periods": "Nope"}, "not one of the file's series"),
        ({"years": 31}, "from 1 to 30"),
        ({"first_year": 2040}, "All the costs lie before 2040"),
    ],
)
def test_options_that_do_not_fit_the_file(options, cause):
    assert cause in str(refused(as_xlsx(tiny_rows()), **options))


def test_two_columns_with_one_meaning_are_a_question():
    assert "“Risk” and “Risk (2)”" in str(refused("Risk,Risk,2027\n1,2,12\n"))


def test_a_second_sheet_of_projects_is_mentioned_and_can_be_chosen():
    data = as_xlsx(North=[["ID", "Risk", 2027], [1, 1, 12]], South=[["ID", "Risk", 2027], [2, 1, 12]])
    assert warned(read(data), "“North” was read", "“South”")
    assert projects(data, sheet="south")[0].number == "2"


def test_years_before_the_first_are_history():
    reading = read("Risk,2026,2027\n1,99,12\n", first_year=2027)
    assert (reading.problem.projects[0].total_cost, reading.problem.projects[0].extra) == (1200, {"2026 (kept)": "99"})
    assert warned(reading, "“2026” do not count")


def test_a_gap_in_the_periods_is_mentioned():
    assert warned(read("Risk,2027,2O28,2029\n1,12,12,12\n"), "no column for 2028")


def test_past_spend_beside_the_plan_is_no_question():
    (project,) = projects("Risk,Actual 2025,Actual 2026,Budget 2027,Budget 2028\n1,5,5,12,12\n")
    assert (project.total_cost, len(project.extra)) == (2400, 2)


def test_money_without_a_year_is_mentioned():
    assert warned(read("Risk,2027,2028,Future years\n1,12,12,500\n1,12,12,\n"), "“Future years” holds 500")


def test_a_column_that_never_fits_is_the_first_thing_said():
    first = refused("Name,Risk,2027\nPump,High,12\nGate,Low,12\n").faults[0]
    assert ("“Risk” is not what it was taken for" in first.cause, first.option) == (True, "risk")


def test_numbered_months_beside_named_years():
    problem = read("Risk,Month 1,Month 2,2031,2032\n1,,5,5,12\n").problem
    assert (problem.first_year, problem.years, problem.schedule, problem.projects[0].total_cost) == (
        2031,
        2,
        (2,),
        1700,
    )
