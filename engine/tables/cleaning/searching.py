"""Find and replace, within the rows that are shown."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Mask
from engine.tables.cleaning.arranging import RowOrder
from engine.tables.cleaning.levels import Levels, recoded
from engine.tables.cleaning.steps import Merging
from engine.tables.table import Cell, Table


@dataclass(frozen=True)
class Search:
    """Case is ignored. A number is matched only whole, so that 5 is not found in 1,250.

    An empty `text` finds the blank cells. `parse` turns what is typed into a cell.
    """

    text: str
    parse: Callable[[str], Cell]
    whole_cells: bool = False

    def matches(self, levels: Levels) -> list[Cell]:
        number, wanted = self.parse(self.text), self.text.casefold()

        def is_match(cell: Cell) -> bool:
            if not (isinstance(cell, str) and wanted):
                return cell == number
            return wanted == cell.casefold() if self.whole_cells else wanted in cell.casefold()

        return list(filter(is_match, levels.cells))

    def found(self, table: Table, order: RowOrder, positions: Sequence[int]) -> Mask:
        """By row shown, and by each of these columns."""
        rows = order.shown
        levels = (Levels.of(table.columns[at]) for at in positions)
        found = np.column_stack([one.having(set(self.matches(one)))[rows] for one in levels])
        return found & ~table.blank_rows[rows, None]

    def next_after(
        self, table: Table, order: RowOrder, positions: Sequence[int], row: int, column: int
    ) -> tuple[int, int, int] | None:
        """The next match's row as shown and its column, going round; and the count of matches."""
        rows, places = np.nonzero(self.found(table, order, positions))
        if not len(rows):
            return None
        columns = np.array(positions)[places]
        first = int(np.argmax((rows > row) | ((rows == row) & (columns > column))))
        return int(rows[first]), int(columns[first]), len(rows)

    def replaced(
        self, table: Table, order: RowOrder, positions: Sequence[int], by: str
    ) -> tuple[Table, int]:
        """The table after it, and how many cells matched."""
        found, rows = self.found(table, order, positions), order.shown
        for place, position in enumerate(positions):
            if found[:, place].any():
                column = table.columns[position]
                changes = {one: self._changed(one, by) for one in self.matches(Levels.of(column))}
                table = table.with_column(recoded(column, changes, rows[found[:, place]]))
        return table, int(found.sum())

    def mergings(self, table: Table, positions: Sequence[int], by: str) -> list[Merging]:
        """What replacing does to texts. A number that was corrected may be right next time."""
        steps = []
        for column in (table.columns[at] for at in positions):
            if texts := [one for one in self.matches(Levels.of(column)) if isinstance(one, str)]:
                steps.append(
                    Merging.of(column.name, {one: self._changed(one, by) for one in texts})
                )
        return steps

    def _changed(self, cell: Cell, by: str) -> Cell:
        if isinstance(cell, str) and not self.whole_cells:
            by = re.sub(re.escape(self.text), by.replace("\\", r"\\"), cell, flags=re.IGNORECASE)
        return self.parse(by)
