"""Just enough of a sparse matrix to state linear programs."""

from typing import NamedTuple, Self

import numpy as np

from optimizer.model import Ints


class Entries(NamedTuple):
    """The non-zeros of a matrix of whole numbers."""

    column: Ints
    row: Ints
    amount: Ints

    @classmethod
    def of(cls, by_column_and_row: Ints) -> Self:
        column, row = by_column_and_row.nonzero()
        return cls(column, row, by_column_and_row[column, row])

    @classmethod
    def joined(cls, *parts: "Entries") -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def where(self, kept: np.ndarray | slice) -> "Entries":
        return Entries(self.column[kept], self.row[kept], self.amount[kept])

    def merged(self) -> "Entries":
        """Sorted by column and row, with the entries of each cell added up."""
        cell = self.column * (self.row.max(initial=0) + 1) + self.row
        order = np.argsort(cell, kind="stable")
        heads = run_heads(cell[order])
        sums = self.where(order[heads])._replace(amount=np.add.reduceat(self.amount[order], heads))
        return sums.where(sums.amount != 0)

    def row_sums(self, rows: int) -> Ints:
        sums = np.zeros(rows, dtype=np.int64)
        np.add.at(sums, self.row, self.amount)
        return sums


def run_heads(keys: Ints) -> Ints:
    """Where each run of equal keys begins."""
    return np.flatnonzero(np.diff(keys, prepend=-1))


def spans(begin: Ints, end: Ints) -> tuple[Ints, Ints]:
    """Every number of every range, after the position of its range: [4, 7], [6, 8] gives [0, 0, 1], [4, 5, 7]."""
    lengths = end - begin
    owner = np.repeat(np.arange(len(begin)), lengths)
    return owner, np.arange(len(owner)) + (end - lengths.cumsum())[owner]
