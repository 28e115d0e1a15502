import doctest

from pps_site.paths import ASSETS


def test_the_python_api_page_runs_as_written():
    results = doctest.testfile(str(ASSETS / "docs/python-api.md"), module_relative=False, encoding="utf-8")
    assert (results.failed, results.attempted > 0) == (0, True)
