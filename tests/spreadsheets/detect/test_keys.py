from tests.spreadsheets.files import as_csv, projects, refused


def first_answer(data):
    return refused(data, equal_risk=True, duration=1).faults[0].choices[0]


def test_an_id_beats_a_description_that_is_reworded():
    rows = [
        [day, number, f"Mend {work}{' soon' * (number == 7 and day > '2027-02')}", cost]
        for number, work in ((7, "the pier"), (8, "the dam"), (9, "the ford"))
        for day, cost in (("2027-01-31", 10), ("2027-02-28", 12))
    ]
    answer = first_answer(as_csv([["Reported", "PID", "Description", "Cost"], *rows]))
    assert answer.options == {"columns": {"number": "PID", "reported": "Reported"}}
    assert answer.cents == 3600


def test_a_code_with_placeholders_does_not_join_projects():
    works = [("Pier", "51.1"), ("Dam", "52.7"), ("Ford", "Not specified"), ("Lock", "Not specified")]
    rows = [
        [f"New {name}", code, "north", year, year - 2020, f"new-{name.lower()}"]
        for name, code in works
        for year in (2027, 2028)
    ]
    data = as_csv([["Name", "GPS code", "Side", "Year", "Amount", "Link"], *rows])
    assert first_answer(data).options == {"columns": {"number": "Link", "period": "Year"}}
    assert [each.total_cost for each in projects(data, equal_risk=True, columns={"period": "Year"})] == [1500] * 4
