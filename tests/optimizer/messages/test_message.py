import json

import numpy as np
import pytest

from optimizer.messages import Template, YearMonth, text_from_data, text_to_data

STATE = Template("test.state", "starts in {month:month}")
REPORT = Template(
    "test.report",
    "{count:whole} need {amount:money} for {years:count year}: {projects:projects}, which {states:list}.",
    one="One needs {amount:money}.",
)


def report(count):
    states = [STATE(month=YearMonth(2027, 3)), "{waits}"]
    return REPORT(count=count, amount=np.int64(4_120_050), years=1, projects=map(str, range(40, 0, -1)), states=states)


def test_arguments_are_put_into_the_sentence_and_users_text_stays_text():
    assert str(report(1200)) == (
        "1,200 need 41,200.50 for 1 year: projects 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 and 30 more, "
        "which starts in Mar 2027 and {waits}."
    )
    assert str(report(1)) == "One needs 41,200.50."


def test_it_is_stored_as_a_code_and_arguments_beside_finished_text():
    stored = json.dumps(text_to_data([report(2), "As release 1.0 stored it."]))
    assert "need" not in stored
    assert text_from_data(json.loads(stored)) == (report(2), "As release 1.0 stored it.")


def test_a_code_from_a_later_release_still_shows():
    assert str(text_from_data({"code": "later.rule", "arguments": {"project": "7"}})) == "later.rule project=7"


def test_a_code_has_one_meaning_and_its_own_arguments():
    with pytest.raises(ValueError, match=r"test\.state"):
        Template("test.state", "something else")
    with pytest.raises(TypeError, match="takes month"):
        STATE(year=2027)
