from tests.spreadsheets.files import projects, read, refused, warned

STATUSES = """ID,Risk,Cost,Duration,Start,Work status,Spent,Remaining cost,Depends on,Lag,Exclusive group
1,1,60,6,2026-07,done,,,,,g
2,1,120,12,2026-07,under way,100,,,,
3,1,120,12,2026-07,under way,100,90,,,
4,1,30,3,2026-10,not started,,,1,4,
5,1,10,1,2027-03,cancelled,,,,,
6,1,10,1,2027-05,,,,5,,
7,1,7,1,2027-05,,,,,,g
"""


def test_work_under_way_keeps_what_remains():
    reading = read("ID,Risk,Cost,Duration,Start\n1,1,240,24,2026-01\n", first_year=2027)
    (project,) = reading.problem.projects
    assert (project.start, project.mandatory, project.costs) == (1, True, (1000,) * 12)
    assert reading.money_in_file == 24000


def test_columns_by_year_already_hold_only_what_remains():
    (project,) = projects("ID,Risk,Start,2027,2028\n1,1,2025-04,12,12\n")
    assert (project.start, project.mandatory, project.total_cost) == (1, True, 2400)


def test_each_work_status():
    reading = read(STATUSES, first_year=2027)
    found = {each.number: (each.total_cost, each.duration, each.mandatory) for each in reading.problem.projects}
    assert found == {"2": (2000, 6, True), "3": (9000, 6, True), "4": (3000, 3, False), "6": (1000, 1, False)}
    _, _, follower, orphan = reading.problem.projects
    assert (follower.start, follower.lead_time, follower.depends_on, orphan.override) == (1, 5, (), "out")
    assert warned(reading, "Forced out", "6")
    assert reading.money_in_file == 35700


def test_a_stray_date_is_its_rows_fault_alone():
    data = "ID,Risk,Cost,Start\n1,1,5,2027-03\n2,1,5,2007-03\n3,1,5,2028-01\n"
    assert [fault.cell for fault in refused(data, duration=6).faults] == ["D3"]


def test_an_end_before_the_start_gives_way_to_a_chosen_duration():
    data = "ID,Risk,Cost,Start date,End date\n1,1,5,2027-03,2027-01\n2,1,5,2027-03,2027-04\n"
    assert refused(data).faults[0].option == "duration"
    assert [project.duration for project in projects(data, duration=5)] == [5, 2]
