import platform
import subprocess
import sys

import pytest

FAULTS_OF_A_SECOND_TABLE = """
import resource, sys
from pps_site.cli.allocator import keep_freed_memory
if sys.argv[1] == "kept":
    keep_freed_memory()
for _ in range(2):
    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    len(b"x" * 50_000_000)
print(resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before)
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc has the setting")
def test_a_large_table_takes_the_pages_of_the_one_before():
    faults = {
        way: int(subprocess.check_output([sys.executable, "-c", FAULTS_OF_A_SECOND_TABLE, way]))
        for way in ("usual", "kept")
    }
    assert 5 * faults["kept"] < faults["usual"]
