import gc

import pytest

from pps_site.collector import collecting_afterwards


def test_the_collector_rests_until_the_request_that_paused_it_ends():
    overlapping = collecting_afterwards(lambda _request: gc.isenabled())
    first = collecting_afterwards(lambda request: [gc.isenabled(), overlapping(request), gc.isenabled()])
    assert (first(None), gc.isenabled()) == ([False] * 3, True)


def test_it_resumes_after_a_request_that_fails():
    with pytest.raises(ZeroDivisionError):
        collecting_afterwards(lambda _request: 1 / 0)(None)
    assert gc.isenabled()
