import pytest

from tests.spreadsheets.files import as_xlsx, projects, read, refused, warned

ROADS = [["Project ID", "Project", "Risk", 2027], [1, "Ring road", 1, 10], [2, "Bridge", 1, 20], [3, "Ford", 1, 30]]


def test_rival_costs_are_offered_with_their_totals():
    data = "ID,Risk,Requested amount,Approved amount\n1,1,9,5\n2,1,3,4\nTotal,,12,9\n"
    (question,) = refused(data, duration=1).faults
    assert [(each.label, each.cents) for each in question.choices] == [
        ("Requested amount", 1200),
        ("Approved amount", 900),
    ]


def test_a_cost_that_is_mostly_the_sum_of_the_others_is_offered_first():
    data = "ID,Risk,Building cost,Support cost,Estimated cost\n1,1,9,5,14\n2,1,3,4,7\n3,1,2,1,3\n4,1,6,1,9\n"
    (question,) = refused(data, duration=1).faults
    assert question.choices[0].label == "Estimated cost"
    assert "“Estimated cost” is the sum of “Building cost” and “Support cost”" in question.cause


def test_a_total_that_includes_past_spending_is_asked_about():
    data = "ID,Risk,Prior,Request,Total\n1,1,2,5,7\n2,1,1,4,5\n"
    assert refused(data, duration=1).faults[0].option == "cost"


@pytest.mark.parametrize(
    "data",
    [
        "Titel,Gesamtkosten\nBrücke,7\nSchule,5\n",
        "Titolo,Importo\nPonte,7 euro\nScuola,5 euro\n",
        "Name,Investment no.,Budget,Budget change\nA,101,7,1\nB,102,5,2\n",
        "Name,Budget forecast,Total budget changes\nA,7,1\nB,5,2\n",
        "Name,Cost,Total\nA,7,415\nB,5,12\n",
    ],
)
def test_the_cost_is_found(data):
    assert [project.total_cost for project in projects(data, equal_risk=True, duration=1)] == [700, 500]


def test_subtotals_below_their_parts_need_no_label():
    data = "Name,2027\nA,101\nB,202\nNorth,303\nC,411\nD,57\nSouth,468\nCity,771\n"
    reading = read(data, equal_risk=True)
    assert [project.description for project in reading.problem.projects] == list("ABCD")
    assert reading.money_in_file == 231300


def test_round_amounts_that_add_up_by_chance_are_projects():
    assert len(projects("Name,2027\nA,100\nB,100\nC,200\nD,300\nE,100\nF,400\n", equal_risk=True)) == 6


def test_a_budget_and_its_variance_are_no_projects():
    data = "Name,2027\nA,10\nB,25\nC,7\nTotal,42\nCouncil's limit,40\nOver,2\n"
    assert [project.description for project in projects(data, equal_risk=True)] == list("ABC")


def test_a_one_row_sheet_does_not_beat_the_list():
    data = as_xlsx(Example=[["ID", "Class", "Area", "Risk", 2027, 2028], [1, "a", "b", 1, 5, 5]], Roads=ROADS)
    reading = read(data)
    assert reading.layout.sheet == "Roads"
    assert warned(reading, "“Example”")


def test_sheets_are_matched_by_header_and_faults_name_their_own_cell():
    parks = [["Parks"], [2027, "Risk", "Project ID", "Project"], [5, 1, 1, "Pond"], ["?", 1, 2, "Lawn"]]
    data = as_xlsx(Roads=ROADS, Parks=parks)
    reading = read(data, sheets=["Roads", "Parks"], skip_bad_rows=True)
    assert [(each.number, each.area, each.total_cost) for each in reading.problem.projects][-1] == (
        "Parks-1",
        "Parks",
        500,
    )
    assert [(fault.sheet, fault.cell) for fault in reading.faults] == [("Parks", "A4")]


def test_a_sheet_whose_costs_stand_elsewhere_is_not_read_as_free():
    data = as_xlsx(Roads=ROADS, Parks=[["Project ID", "Project", "Risk", "Price"], [7, "Pond", 1, 5]])
    assert "“Parks” has no amounts" in str(refused(data, sheets=["Roads", "Parks"]))


def test_a_summary_under_the_table_is_no_projects():
    data = "Name,Opens,Cost\nA,2027-01-05,10\nB,2027-02-05,25\nC,2027-02-05,1\n,Funded this year,30\n"
    assert [project.description for project in projects(data, equal_risk=True, duration=1)] == list("ABC")
