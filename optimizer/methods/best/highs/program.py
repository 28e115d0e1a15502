"""A thin layer over HiGHS: maximize over non-negative columns, with every status checked."""

from collections.abc import Callable

import highspy
import numpy as np

from optimizer.methods.best.clock import Checkpoint, Stopped
from optimizer.methods.best.tables.sparse import Entries
from optimizer.model import Bools, Floats, Ints


class Program:
    def __init__(self, checkpoint: Checkpoint, lower: Floats, upper: Floats | Ints, scale: Floats) -> None:
        """Rows with these bounds and no columns yet. HiGHS sees each row divided by its `scale`."""
        self.highs, self.checkpoint, self.scale = highspy.Highs(), checkpoint, scale
        self.set(output_flag=False, threads=1)
        none = np.zeros(0, dtype=np.int32)
        checked(self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize))
        checked(self.highs.addRows(len(scale), lower / scale, upper / scale, 0, none, none, np.zeros(0)))

    def set(self, **options: bool | float | str) -> None:
        """Options that this version of HiGHS lacks are passed over: the newer ones only save time."""
        for name, value in options.items():
            if self.highs.getOptionType(name)[0] == highspy.HighsStatus.kOk:
                checked(self.highs.setOptionValue(name, value))

    def add_columns(self, gains: Floats, entries: Entries, upper: float | Floats = np.inf) -> None:
        """`entries` must be sorted by column."""
        count = len(gains)
        heads = np.searchsorted(entries.column, np.arange(count)).astype(np.int32)
        matrix = len(entries.row), heads, entries.row.astype(np.int32), entries.amount / self.scale[entries.row]
        checked(self.highs.addCols(count, gains, np.zeros(count), np.full(count, upper), *matrix))

    def add_row(self, weights: Floats, upper: float) -> None:
        """`weights` are by column."""
        columns, scale = np.flatnonzero(weights).astype(np.int32), np.abs(weights).max(initial=1)
        checked(self.highs.addRow(-np.inf, upper / scale, len(columns), columns, weights[columns] / scale))

    def change_gains(self, gains: Floats) -> None:
        checked(self.highs.changeColsCost(len(gains), np.arange(len(gains), dtype=np.int32), gains))

    def solve_whole(
        self, start: Bools | Ints, on_solution: Callable[[Floats], None], go_on: Callable[[float], bool]
    ) -> bool:
        """Solve with the first columns whole: as many as `start` has, a first guess that need not be feasible.

        `go_on` is told HiGHS's bound every so often.
        """

        def interrupt(event: highspy.highs.HighsCallbackEvent) -> None:
            try:
                self.checkpoint()
                bound = event.data_out.mip_dual_bound
                event.interrupt(not go_on(bound if np.isfinite(bound) else np.inf))
            except Stopped:
                event.interrupt()

        count, columns = len(start), np.arange(len(start), dtype=np.int32)
        checked(self.highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8)))
        checked(self.highs.setSolution(count, columns, start.astype(np.float64)))
        self.highs.cbMipInterrupt.subscribe(interrupt)
        self.highs.cbMipImprovingSolution.subscribe(lambda event: on_solution(np.array(event.data_out.mip_solution)))
        try:
            is_optimal = self.solve()
        finally:
            self.highs.clearCallbacks()
        if self.highs.getSolution().value_valid:
            on_solution(self.solution)
        return is_optimal

    def solve(self) -> bool:
        """Whether it ended at an optimum."""
        self.set(time_limit=self.highs.getRunTime() + self.checkpoint())
        status = self.highs.run()
        self.checkpoint()
        return status != highspy.HighsStatus.kError and self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    @property
    def objective(self) -> float:
        return self.highs.getObjectiveValue()

    @property
    def dual_bound(self) -> float:
        return self.highs.getInfo().mip_dual_bound

    @property
    def basic(self) -> Ints:
        """The basic variables, with rows numbered after the columns."""
        found = self.highs.getBasicVariables()[1]  # type: ignore[attr-defined]
        return np.where(found < 0, self.highs.getNumCol() - 1 - found, found)

    def set_basis(self, is_basic: Bools) -> None:
        """By column and then row. HiGHS mends a basis that is singular or of the wrong size."""
        status, basis, columns = highspy.HighsBasisStatus, highspy.HighsBasis(), self.highs.getNumCol()
        basis.col_status = [status.kBasic if basic else status.kLower for basic in is_basic[:columns].tolist()]
        basis.row_status = [status.kBasic if basic else status.kUpper for basic in is_basic[columns:].tolist()]
        checked(self.highs.setBasis(basis))

    @property
    def iterations(self) -> int:
        return self.highs.getInfo().simplex_iteration_count

    @property
    def work(self) -> int:
        """Of a search in whole numbers, in the units of `Parameters`."""
        return 1_500_000 + 4000 * self.highs.getNumCol() + self.iterations * self.work_per_iteration

    @property
    def work_per_iteration(self) -> int:
        return 12_000 + 5 * self.highs.getNumRow()

    @property
    def solution(self) -> Floats:
        return np.array(self.highs.getSolution().col_value)

    @property
    def duals(self) -> Floats:
        return np.array(self.highs.getSolution().row_dual) / self.scale


def checked(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to its model or options.")
