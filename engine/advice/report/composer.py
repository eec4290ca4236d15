"""Collects a report's blocks, numbering its sections, figures and tables."""

from collections import Counter
from collections.abc import Sequence

from engine.advice.report.blocks import GUTTER, TEXT_WIDTH, Block, Picture, Pictures, Style, Text
from engine.advice.report.cells import entered_cells, result_cells
from engine.advice.report.grids import grids
from engine.chart import Bubbles, Chart, Heatmap
from engine.result import INTERVAL_LABEL, Estimate, Result, ResultTable
from engine.wording import counted, titled

MOST_ROWS = 150
_ROWS_OF_A_LONG_TABLE = 30
_MOST_PARTS = 8
_HALF, _HALF_HEIGHT, _FULL_HEIGHT = (TEXT_WIDTH - GUTTER) // 2, 215, 250


class Composer:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self._counts: Counter[str] = Counter()

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]

    def section(self, title: str) -> None:
        self.text(f"{self._next('section')}. {title}", "heading")

    def text(self, text: str, style: Style = "body") -> None:
        if text:
            self.blocks.append(Text(text, style))

    def result(self, result: Result) -> None:
        """All of it but its notes, which stand together with the others."""
        self.text(result.summary)
        self.estimates(result.estimates)
        self.charts(result.charts)
        for table in result.tables:
            self.table(table)

    def charts(self, charts: Sequence[Chart]) -> None:
        waiting = list(charts)
        while waiting:
            pair = len(waiting) > 1 and not any(map(_needs_width, waiting[:2]))
            row, waiting = waiting[: 1 + pair], waiting[1 + pair :]
            pictures = tuple(
                Picture(one, f"Figure {self._next('figure')}. {one.title}", one.caption)
                for one in row
            )
            size = (_HALF, _HALF_HEIGHT) if pair else (TEXT_WIDTH, _FULL_HEIGHT)
            self.blocks.append(Pictures(pictures, *size))

    def estimates(self, estimates: Sequence[Estimate]) -> None:
        if estimates:
            columns = 3 if any(one.has_interval for one in estimates) else 2
            rows = [
                (titled(one.label, one.unit), one.shown(), one.shown_interval())[:columns]
                for one in estimates
            ]
            headings = ("Quantity", "Estimate", INTERVAL_LABEL)[:columns]
            self._grids("Estimates", headings, rows, (False, True, True))

    def table(self, table: ResultTable, as_entered: bool = False) -> None:
        """Data are printed `as_entered`, and results to four digits."""
        if not len(table):
            return
        shown = range(len(table) if len(table) <= MOST_ROWS else _ROWS_OF_A_LONG_TABLE)
        series = any(one.whole for one in table.columns[:2])
        cells = [
            entered_cells(one, shown) if as_entered else result_cells(one, shown, series)
            for one in table.columns
        ]
        rows = list(zip(*cells, strict=True))
        numeric = [not (one.display or one.cells.is_text.any()) for one in table.columns]
        # Years and ages that name the rows stand at the left.
        numeric[0] = numeric[0] and not table.columns[0].whole
        self._grids(table.title, [one.heading for one in table.columns], rows, numeric)
        cut = f"These are the first {len(shown)} of {len(table):,} rows. The workbook has them all."
        self.text(f"{table.caption} {cut if len(shown) < len(table) else ''}".strip(), "caption")

    def _grids(
        self,
        title: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        numeric: Sequence[bool],
    ) -> None:
        title, parts = f"Table {self._next('table')}. {title}", grids(headings, rows, numeric)
        for number, part in enumerate(parts[:_MOST_PARTS], start=1):
            of = f" (part {number} of {min(len(parts), _MOST_PARTS)})" if len(parts) > 1 else ""
            self.text(title + of, "label")
            self.blocks.append(part)
        if rest := sum(len(part.headings) - 1 for part in parts[_MOST_PARTS:]):
            self.text(f"The workbook has {counted(rest, 'more column')}.", "caption")


def _needs_width(chart: Chart) -> bool:
    labels = {layer.label for layer in chart.layers}
    crowded = sum(len(label) + 5 for label in labels) > 170
    has_grid = any(
        isinstance(layer, Bubbles | Heatmap) and len(set(layer.x.tolist())) > 22
        for layer in chart.layers
    )
    return crowded or has_grid or sum(len(name) + 2 for name in chart.x.categories) > 70
