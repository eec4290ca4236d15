"""Collects a report's blocks, numbering its sections, figures and tables."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from engine.core.chart import Bubbles, Chart, Heatmap
from engine.core.result import INTERVAL_LABEL, Estimate, Note, ResultTable
from engine.report.blocks import GUTTER, TEXT_WIDTH, Block, Notice, Picture, Pictures, Style, Text
from engine.report.cells import Printed, printed_columns, with_unit_in_title
from engine.report.grids import grids
from engine.text.message import _, plural
from engine.text.wording import joined, sentences, titled

MOST_ROWS = 150
_ROWS_OF_A_LONG_TABLE = 30
_MOST_PARTS = 8
_HALF, _HALF_HEIGHT, _FULL_HEIGHT = (TEXT_WIDTH - GUTTER) // 2, 215, 230


class Composer:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self._counts: Counter[str] = Counter()
        self._shown: set[int] = set()

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]

    def section(self, title: str) -> None:
        self.text(joined(". ", (str(self._next("section")), title)), "heading")

    def text(self, text: str, style: Style = "body") -> None:
        if text:
            self.blocks.append(Text(text, style))

    def notices(self, notes: Iterable[Note]) -> None:
        self.blocks += [Notice(note.level, note.text) for note in notes]

    def not_shown(self, charts: Iterable[Chart]) -> list[Chart]:
        """A chart that was only given another title counts as the same."""
        return [one for one in charts if id(one.layers) not in self._shown]

    def charts(self, charts: Sequence[Chart], lone_height: int = _FULL_HEIGHT) -> None:
        """A caption that a series of charts shares is printed under the first."""
        caption_before = ""
        self._shown |= {id(one.layers) for one in charts}
        for row in _rows_of(charts):
            pictures = []
            for chart in row:
                caption = "" if chart.caption == caption_before else chart.caption
                title = sentences(_("Figure {number}.", number=self._next("figure")), chart.title)
                pictures.append(Picture(chart, title, caption))
                caption_before = chart.caption
            size = (_HALF, _HALF_HEIGHT) if len(row) > 1 else (TEXT_WIDTH, lone_height)
            self.blocks.append(Pictures(tuple(pictures), *size))

    def estimates(self, estimates: Sequence[Estimate], title: str = _("Estimates")) -> None:
        if estimates:
            columns = [
                Printed(_("Quantity"), tuple(one.heading for one in estimates), False),
                Printed(_("Estimate"), tuple(one.shown() for one in estimates), True),
                Printed(
                    INTERVAL_LABEL,
                    tuple(one.shown_interval() for one in estimates),
                    True,
                    "interval",
                ),
            ]
            self._grids(title, [one for one in columns if any(one.cells)])

    def table(self, table: ResultTable, as_entered: bool = False) -> None:
        """Data are printed `as_entered`, and results to four digits."""
        if len(table):
            table = with_unit_in_title(table)
            count = len(table) if len(table) <= MOST_ROWS else _ROWS_OF_A_LONG_TABLE
            cut = _(
                "These are the first {count} of {total:,} rows. The workbook has them all.",
                count=count,
                total=len(table),
            )
            caption = sentences(table.caption, cut if count < len(table) else "")
            columns = printed_columns(table, count, as_entered)
            # A row of a survey is known by the survey's name and the year.
            keys = 2 if len(columns) > 2 and columns[1].name == "year" else 1
            self._grids(table.title, columns, caption, keys)

    def _grids(self, title: str, columns: list[Printed], caption: str = "", keys: int = 1) -> None:
        title, parts = (
            sentences(_("Table {number}.", number=self._next("table")), title),
            grids(columns, keys),
        )
        parts, unprinted = parts[:_MOST_PARTS], parts[_MOST_PARTS:]
        if rest := sum(len(part.headings) - keys for part in unprinted):
            caption = sentences(
                caption,
                plural(
                    "The workbook has {count:,} more column.",
                    "The workbook has {count:,} more columns.",
                    rest,
                ),
            )
        parts[-1] = replace(parts[-1], caption=caption)
        for number, part in enumerate(parts, start=1):
            which = (
                _("part {number} of {count}", number=number, count=len(parts))
                if len(parts) > 1
                else ""
            )
            self.blocks.append(replace(part, title=titled(title, which)))


def by_group(charts: Sequence[Chart]) -> list[Chart]:
    """In the order in which the window shows them."""
    groups = list(dict.fromkeys(one.group for one in charts))
    return sorted(charts, key=lambda one: groups.index(one.group))


def _rows_of(charts: Sequence[Chart]) -> Iterator[list[Chart]]:
    """A narrow chart takes the next narrow one beside it."""
    waiting = by_group(charts)
    while waiting:
        row = [waiting.pop(0)]
        narrow = [place for place, one in enumerate(waiting[:3]) if not _needs_width(one)]
        if narrow and not _needs_width(row[0]):
            row.append(waiting.pop(narrow[0]))
        yield row


def _needs_width(chart: Chart) -> bool:
    labels = {layer.label for layer in chart.layers}
    crowded = sum(len(label) + 5 for label in labels) > 170
    has_grid = any(
        isinstance(layer, Bubbles | Heatmap) and len(set(layer.x.tolist())) > 32
        for layer in chart.layers
    )
    return crowded or has_grid or sum(len(name) + 2 for name in chart.x.categories) > 70
