import pytest
from hypothesis import given
from hypothesis import strategies as st

from optimizer import Dependency, Problem, Project
from portfolios.spreadsheets import join_list, split_list, write_csv, write_xlsx
from tests.spreadsheets.files import projects


@pytest.mark.parametrize(
    ("text", "items"),
    [
        (" Crane ;Divers;; ", ("Crane", "Divers")),
        ('"Crane; big" ; Divers', ("Crane; big", "Divers")),
        ('12" pump; 6" pump', ('12" pump', '6" pump')),
        ('"never closed; Divers', ('"never closed', "Divers")),
        ("", ()),
    ],
)
def test_lists_as_people_type_them(text, items):
    assert split_list(text) == items


@given(st.lists(st.text(';" \na-', max_size=6).map(str.strip).filter(bool)))
def test_any_items_come_back(items):
    assert split_list(join_list(items)) == tuple(items)


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_items_with_a_semicolon_survive_an_export(write):
    first = [Project(number=number, selected=False) for number in ("A", "1", "A; 1")]
    last = Project(number="B", selected=False, resources=("Crane; big",), depends_on=(Dependency("A; 1"),))
    assert projects(write(Problem(projects=[*first, last], first_year=2027))) == (*first, last)


def test_a_predecessor_with_a_semicolon_needs_no_quotation_marks_where_it_can_mean_nothing_else():
    assert projects("ID,Risk,2027,Depends on\nA;1,1,12,\nB,1,12,A;1\n")[1].depends_on == (Dependency("A;1"),)
