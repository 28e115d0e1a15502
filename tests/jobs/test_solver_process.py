"""The process that solves a run, while it waits for one."""

import os

import psutil
import pytest

from portfolios.jobs.process import SolverProcess
from tests.operations.processes import wait_until


@pytest.mark.long
def test_an_idle_spare_loads_the_annealing_kernel_at_a_low_priority():
    with SolverProcess() as spare:
        process = psutil.Process(spare._process.pid)
        wait_until(lambda: any("llvmlite" in mapped.path for mapped in process.memory_maps()))
        assert process.nice() == min(os.nice(0) + 10, 19)
