"""A flag beats the Settings sheet, and the sheet beats `--practical` unless it holds the default."""

from dataclasses import replace

import pytest

from optimizer import Problem, Project
from portfolios.spreadsheets import write_xlsx

NAMES = ("score", "benefit_years", "no_spill", "step", "max_advance", "max_delay", "max_active")
PLAN = Problem(
    projects=[Project(number=str(start), risk=1, costs=(100, 100), start=start) for start in (1, 2, 14)],
    first_year=2027,
    years=2,
)


@pytest.fixture
def settings(pps_json, tmp_path):
    def of(*flags, command="optimize", **in_the_sheet):
        (tmp_path / "plan.xlsx").write_bytes(write_xlsx(replace(PLAN, **in_the_sheet)))
        found = pps_json(command, tmp_path / "plan.xlsx", *flags)["settings"]
        return tuple(found[name] for name in NAMES)

    return of


def test_without_flags_the_model_is_the_papers(settings):
    assert settings() == ("risk", 0, False, 1, None, None, None)


def test_practical_fills_in_what_the_sheet_leaves_at_its_default(settings):
    assert settings("--practical") == ("risk", 10, True, 1, 12, None, 2)
    assert settings("--practical", benefit_years=3, max_advance=0, max_active=5) == ("risk", 3, True, 1, 0, None, 5)


@pytest.mark.parametrize("command", ["optimize", "frontier"])
def test_a_flag_beats_both_even_with_the_default(settings, command):
    flags = "--practical --benefit-years 0 --spill --step 1 --max-advance none --max-delay 6 --max-active None"
    in_the_sheet = {"benefit_years": 3, "step": 3, "max_advance": 0, "max_delay": 24, "score": "priority"}
    found = settings(*flags.split(), "--score", "risk", command=command, **in_the_sheet)
    assert found == ("risk", 0, False, 1, None, 6, None)


def test_a_yearly_file_without_scores_moves_by_years_at_equal_priority(pps_json, written):
    found = pps_json("optimize", written("ID,2027,2028\n1,12,\n2,,12\n"), "--practical")["settings"]
    assert (found["score"], found["step"]) == ("priority", 12)


def test_spill_cannot_be_had_under_a_priority_score(pps_json, tiny):
    assert "--spill has no effect" in pps_json("check", tiny, "--score", "priority", "--spill")["warnings"][-1]


def test_the_settings_travel_with_the_workbook(pps_json, tiny, tmp_path):
    first = pps_json("optimize", tiny, "--practical", "--score", "priority", "--out", tmp_path / "out.xlsx")
    again = pps_json("optimize", tmp_path / "out.xlsx")
    assert (again["settings"], again["initial_value"], again["changes"]) == (first["settings"], first["value"], [])
