"""The colours, pens and fonts of a chart. Sizes are in the chart's own pixels on any device."""

from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPen

from engine.core.chart import Colour, Stroke
from engine.files.printable import printable, words_of
from engine.text.language import translated
from gui.charts.fonts import print_font
from gui.theme import Theme

_DASHES = {"dashed": (6.0, 4.0), "dotted": (1.6, 3.0)}
# Each further round of the palette takes another shade, so that no two series look the same.
_SHADES = (100, 170, 68)


@dataclass(frozen=True)
class Look:
    """A chart that is `printed` leaves the screen, so it must stay sharp at any scale."""

    theme: Theme
    family: str
    text_size: int = 11
    printed: bool = False

    def colour(self, colour: Colour, opacity: float = 1.0) -> QColor:
        if isinstance(colour, str):
            chosen = QColor(getattr(self.theme, colour))
        else:
            lap, place = divmod(int(colour), len(self.theme.series))
            chosen = QColor(self.theme.series[place]).darker(_SHADES[lap % len(_SHADES)])
        chosen.setAlphaF(opacity)
        return chosen

    def pen(
        self, colour: Colour, width: float = 1.0, stroke: Stroke = "solid", opacity: float = 1.0
    ) -> QPen:
        pen = QPen(self.colour(colour, opacity), width)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        if stroke in _DASHES:
            pen.setDashPattern([length / width for length in _DASHES[stroke]])
        return pen

    @cached_property
    def font(self) -> QFont:
        if self.printed:
            return print_font(self.family, self.text_size)
        font = QFont(self.family)
        font.setPixelSize(self.text_size)
        return font

    @cached_property
    def title_font(self) -> QFont:
        font = QFont(self.font)
        font.setPixelSize(self.text_size + 2)
        font.setBold(True)
        return font

    @cached_property
    def metrics(self) -> QFontMetricsF:
        return QFontMetricsF(self.font)

    @cached_property
    def line_height(self) -> float:
        return round(self.text_size * 1.3)

    def width(self, text: str) -> float:
        return self.metrics.horizontalAdvance(text)

    def shortened(self, text: str, width: float) -> str:
        """Cuts the middle, since names in a series often differ only at their ends."""
        line = " ".join(words_of(printable(translated(text))))
        return self.metrics.elidedText(line, Qt.TextElideMode.ElideMiddle, width)

    def wrapped(self, text: str, width: float, most: int = 2) -> list[str]:
        lines: list[str] = []
        for word in words_of(text):
            if lines and (len(lines) == most or self.width(f"{lines[-1]} {word}") <= width):
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return [self.shortened(line, width + 1) for line in lines]
