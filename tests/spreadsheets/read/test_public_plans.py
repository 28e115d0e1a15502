import pytest

from portfolios.spreadsheets import write_csv
from tests.spreadsheets.files import read


@pytest.mark.parametrize(
    ("name", "options", "count", "cents"),
    [
        ("toronto_2024.xlsx", {"equal_risk": True}, 4473, 49_845_657_74),
        ("madrid_2025.csv", {"equal_risk": True}, 198, 2_006_124_642_23),
        ("ny_srf_multiyear.csv", {"columns": {"risk": "Score"}, "duration": 12}, 1088, 10_208_622_180_00),
        ("minnesota_srf_2023.xlsx", {"columns": {"risk": "MDH 2023 PPL Points"}, "duration": 12}, 216, 932_517_425_00),
    ],
)
def test_published_plans(public_data, name, options, count, cents):
    problem = read((public_data / "plans" / name).read_bytes(), **options).problem
    assert (len(problem.projects), sum(project.total_cost for project in problem.projects)) == (count, cents)
    assert read(write_csv(problem)).problem == problem
