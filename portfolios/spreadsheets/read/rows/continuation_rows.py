"""One project over several rows: one for each funding source, or for each phase."""

from portfolios.spreadsheets.cells import Row, word_set, words_of
from portfolios.spreadsheets.detect.layout import Layout

_PART_WORDS = word_set("fund funds funding source financing phase stage fonte fuente financiacion fase etapa")


class Continuations:
    def __init__(self, layout: Layout) -> None:
        named = (at for at, name in layout.kept.items() if _PART_WORDS.intersection(words_of(name)))
        self.columns = [] if layout.header.is_export or layout.adds_repeats else list(named)
        self._money = set(layout.money)
        self._shared = [at for at in layout.columns.values() if at not in self._money]
        self._number, self._description = layout.columns.get("number"), layout.columns.get("description")

    def names(self, row: Row) -> list[str]:
        """Which part the row is, such as `Grant`."""
        return [cell for at in self.columns if isinstance(cell := row.cells.get(at), str)]

    def continues(self, project: list[Row], row: Row) -> bool:
        """Whether the row is one more part of the project. Without numbers, a repeated name does not show that."""
        is_unnamed = self._description is not None and self._description not in row.cells
        is_heading = row.cells.keys() == {min(project[0].cells)}
        return (self._number is not None or is_unnamed) and not is_heading and self.resembles(project, row)

    def resembles(self, project: list[Row], row: Row) -> bool:
        """Whether it names a new part, and says nothing else that the project's first row does not."""
        first = project[0]
        if not (names := self.names(row)) or len(project) > 100 or names in map(self.names, project):
            return False
        holds_the_whole = not self.names(first) and not self._money.isdisjoint(first.cells)
        return not holds_the_whole and all(
            row.cells[at] == first.cells.get(at) for at in self._shared if at in row.cells
        )
