"""Amounts are read many projects at a time, which must not show."""

from portfolios.spreadsheets.read.projects.cost_profile import BATCH
from tests.spreadsheets.files import read, refused

COUNT = 2 * BATCH + 3


def plan(**odd_cells):
    rows = (f"{n},1,{n},{odd_cells.get(f'row{n}', f'{n}.5')}" for n in range(1, COUNT + 1))
    return "\n".join(["ID,Risk,2027,2028", *rows])


def test_each_project_has_its_own_amounts_whichever_way_its_batch_was_read():
    found = read(plan(**{f"row{BATCH + 1}": f"${BATCH + 1}.50"})).problem.projects
    years = [(int(project.number), sum(project.costs[:12]), sum(project.costs[12:])) for project in found]
    assert years == [(n, 100 * n, 100 * n + 50) for n in range(1, COUNT + 1)]


def test_bad_cells_at_the_ends_of_batches_are_named():
    numbers = BATCH, BATCH + 1, COUNT
    error = refused(plan(**{f"row{n}": "soon" for n in numbers}))
    assert [fault.cell for fault in error.faults] == [f"D{n + 1}" for n in numbers]


def test_rows_whose_sum_would_overflow_are_refused():
    rows = ["1,1,2027-01,9999999999999"] * 18_447  # about 2⁶⁴ cents
    error = refused("\n".join(["ID,Risk,Period,Cost", *rows, "2,1,2027-02,5"]), columns={"period": "Period"})
    assert "add up to 10¹⁶ or more" in str(error)
