"""The colours of a heat map."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from engine.core.arrays import Floats
from engine.core.chart import Heatmap
from gui.charts.look import Look
from gui.charts.scale import LARGEST
from gui.theme import DARK

# Lightness runs one way, which suits colour-blind readers and grey printers. Neither end is so
# near the theme's ink that a line drawn over it is lost.
_RISING_LIGHT = ("#fbfbdc", "#c3e6b6", "#62bfc2", "#2e8bc0", "#2b62ad")
_RISING_DARK = ("#242c4f", "#2b5585", "#23808d", "#35a57f", "#a6c64c")


@dataclass(frozen=True)
class Shading:
    low: float
    high: float
    stops: tuple[str, ...]

    @staticmethod
    def of(layer: Heatmap, look: Look) -> "Shading":
        """Values on both sides of zero get a colour for each sign."""
        values = layer.value[np.abs(layer.value) < LARGEST]
        least, most = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
        low = least if layer.low is None else layer.low
        high = most if layer.high is None else layer.high
        theme = look.theme
        if low < 0 < high and min(-low, high) > 0.2 * max(-low, high):
            reach = max(-low, high)
            return Shading(-reach, reach, (theme.series[1], theme.raised, theme.series[0]))
        if high - low <= 1e-9 * max(abs(low), 1 / LARGEST):
            high = low + (abs(low) if abs(low) > 1 / LARGEST else 1.0)
        return Shading(low, high, _RISING_DARK if theme is DARK else _RISING_LIGHT)

    def colours(self, values: Floats) -> NDArray[np.uint8]:
        """Red, green, blue and opacity on a new last axis. Gaps are clear."""
        stops = np.array([[c.red(), c.green(), c.blue()] for c in map(QColor, self.stops)])
        at = np.linspace(self.low, self.high, len(stops))
        known = np.where(np.isnan(values), self.low, values)
        channels = [np.interp(known, at, channel) for channel in stops.T]
        return np.stack([*channels, 255 * ~np.isnan(values)], axis=-1).astype(np.uint8)
