"""The first promise: a program written against a release keeps working."""

import pytest

from tests.compatibility.answers import answer
from tests.compatibility.comparing import ANY, differences
from tests.compatibility.releases import RELEASES, read_lines

CASES = [
    pytest.param(release, case["question"], case["answer"], id=" ".join(map(str, [release.name, *case["question"]])))
    for release in RELEASES
    for case in read_lines(release / "answers.jsonl")
]

# Wrong results that a release gave, each with the exact differences that its correction makes.
CORRECTED = {
    # An earliest start of June 2027 is not June 2028 in a plan that begins a year later.
    ("1.0.0", "check tiny.csv --first-year 2028"): ["output/projects/4/lead_time was 6, and is 0"],
}


@pytest.mark.parametrize(("release", "question", "frozen"), CASES)
def test_all_that_a_release_answered_is_answered_still(release, question, frozen):
    corrections = CORRECTED.get((release.name, str(question[-1])), [])
    assert list(differences(frozen, answer(question, release / "plans"))) == corrections


SAID = {"value": 10.0, "seconds": ANY, "warnings": ["Late."], "schedule": [{"start": 1}, {"start": None}]}


def test_a_later_release_may_say_more():
    more = {"seconds": 3, "warnings": ["New.", "Late."], "schedule": [{"start": 1, "end": 2}, {"start": None}], "to": 1}
    assert list(differences(SAID, SAID | more)) == []


@pytest.mark.parametrize(
    ("today", "difference"),
    [
        (SAID | {"value": 10.000001}, "value was 10.0, and is 10.000001"),
        (SAID | {"value": "10.0"}, "value was 10.0, and is '10.0'"),
        (SAID | {"warnings": ["Later."]}, "warnings has lost 'Late.'"),
        (SAID | {"schedule": [{"start": 1}]}, "schedule had 2 items, and has 1"),
        (SAID | {"schedule": [{"start": True}, {"start": None}]}, "schedule/0/start was 1, and is True"),
        ({name: value for name, value in SAID.items() if name != "seconds"}, "/seconds is gone"),
    ],
)
def test_it_may_not_say_less_or_otherwise(today, difference):
    assert list(differences(SAID, today)) == [difference]
