from tests.spreadsheets.files import as_xlsx, read, refused, warned

HEADER = ["ID", "Description", "Risk", 2027, "Depends on"]


def sheet(name, cost, depends_on=None):
    return [
        HEADER,
        [1, f"{name} hall", 1, cost],
        [2, f"{name} pier", 1, cost, depends_on],
        ["Total", None, None, 2 * cost],
    ]


def test_ids_that_restart_on_each_sheet_gain_its_name():
    data = as_xlsx(North=sheet("North", 5, 1), South=sheet("South", 7, "1; North-2"))
    reading = read(data, all_sheets=True)
    assert {each.number: [first.number for first in each.depends_on] for each in reading.problem.projects} == {
        "North-1": [],
        "North-2": ["North-1"],
        "South-1": [],
        "South-2": ["South-1", "North-2"],
    }
    assert warned(reading, "begins with its sheet", "North-1")


def test_the_same_projects_on_two_sheets_are_asked_about():
    data = as_xlsx(Draft=sheet("Town", 5), Final=sheet("Town", 7))
    assert refused(data, all_sheets=True).faults[0].option == "repeats"


def test_the_wizard_asks_which_sheets_and_the_command_line_counts_the_rest():
    data = as_xlsx(North=sheet("North", 5), South=sheet("South", 7))
    (question,) = refused(data, proposes=True).faults
    assert [(each.options, each.cents) for each in question.choices] == [
        ({"all_sheets": True}, 2400),
        ({"sheet": "North"}, 1000),
        ({"sheet": "South"}, 1400),
    ]
    for reading in (read(data), read(data, proposes=True, sheet="North")):
        assert (str(reading.set_aside[-1].reason), reading.set_aside[-1].cents) == (
            "The sheet “South”, which was not read",
            1400,
        )


def test_a_sliver_of_the_money_is_not_read_without_asking():
    data = as_xlsx(Isle=sheet("Isle", 1), North=sheet("North", 50), South=sheet("South", 70))
    assert refused(data).faults[0].choices[0].cents == 24200
    assert read(data, sheet="Isle").money_planned == 200


def test_larger_versions_of_one_list_do_not_stop_the_command_line():
    data = as_xlsx(Lean=sheet("Town", 1), Full=sheet("Town", 50), Dream=sheet("Town", 70))
    assert read(data).money_planned == 200


def test_rows_follow_a_header_that_comes_again_with_its_columns_moved():
    rows = [
        ["ID", "Description", "Risk", "Loan request", "People"],
        [1, "Well", 1, 10, 300],
        [2, "Tank", 1, 20, 400],
        [None, None, None, None, "Loan"],
        ["ID", "Description", "Risk", "People", "request", "Grant"],
        [3, "Main", 1, 500, 30, 7],
        [4, "Pump", 1, 600, "?"],
    ]
    reading = read(as_xlsx(rows), header_row=1, duration=1, skip_bad_rows=True)
    assert [each.total_cost for each in reading.problem.projects] == [1000, 2000, 3000]
    assert [fault.cell for fault in reading.faults] == ["E7"]
    assert warned(reading, "Row 5 repeats the header")
    assert warned(reading, "only row 5", "“Grant”")


def test_a_table_above_a_wider_header_is_named():
    data = "ID,Description,Risk,Cost\n1,Well,1,10\nID,Description,Area,Risk,Cost\n3,Main,North,1,30\n"
    assert warned(read(data, duration=1), "Row 1 heads a similar table")
    assert read(data, duration=1, header_row=1).money_planned == 4000
