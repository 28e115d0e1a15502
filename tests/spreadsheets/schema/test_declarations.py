from dataclasses import replace

import pytest

from optimizer.model import RULE_FIELDS, SETTING_FIELDS, Calendar, Kind
from portfolios.spreadsheets.schema import codecs
from portfolios.spreadsheets.schema.settings import SETTINGS
from portfolios.spreadsheets.values.readers import Context

UNUSED_AND_USED = {
    Kind.FLAG: (False, True),
    Kind.SCORE: (0.0, 2.5),
    Kind.PERCENT: (0.0, -2.5),
    Kind.PROJECT: ("", "-"),
    Kind.SHARES: ((), (("101", 100), ("5% levy; old", 33.5), ("Bond", 100))),
    Kind.MONTH: (None, 0),
    Kind.GROUP: ("", "-"),
    Kind.NAMES: ((), ("Crane; big", "Divers")),
    Kind.CALENDAR_MONTHS: ((), (12, 1)),
}


@pytest.mark.parametrize("kind", Kind)
def test_a_rule_of_any_kind_is_blank_when_unused_and_comes_back_when_used(kind):
    codec, calendar = codecs.of_rule(replace(RULE_FIELDS[0], kind=kind)), Calendar(2027)
    unused, used = UNUSED_AND_USED[kind]
    assert codec.write(unused, calendar) is None
    assert codec.read(codec.write(used, calendar), Context(calendar)) == used


def test_every_setting_of_a_plan_has_a_row():
    elsewhere = {"first_year", "years", "budgets", "all_years", "criteria"}
    assert set(SETTING_FIELDS) - {setting.field for setting in SETTINGS} - {"only_cuts"} == elsewhere
