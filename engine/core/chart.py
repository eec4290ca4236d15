"""Charts as plain data. The window and the report draw them the same way.

NaN in a layer is a gap. Layers with a label appear in the legend, once for each label.
"""

from dataclasses import dataclass
from typing import Literal

from engine.core.arrays import Floats, Ints
from engine.text.message import _

Numbers = Floats | Ints

# A whole number is a place in the palette for colour-blind readers; a word is a meaning.
Colour = int | Literal["ink", "muted", "good", "caution", "bad"]
Stroke = Literal["solid", "dashed", "dotted"]


@dataclass(frozen=True)
class Axis:
    """A "whole" axis, for years and ages, has no fractions and no thousands marks.

    With `categories`, the values 0, 1, 2… stand for those labels. `low` and `high` fix an end.
    The `kind` of a calendar year's axis is "year", and that of years with their fractions "date".
    """

    title: str
    unit: str = ""
    scale: Literal["linear", "whole", "log"] = "linear"
    low: float | None = None
    high: float | None = None
    categories: tuple[str, ...] = ()
    kind: Literal["", "year", "date"] = ""


YEAR_AXIS = Axis(_("Year"), scale="whole", kind="year")


@dataclass(frozen=True)
class Line:
    """`table` and `rows`, here and in other layers, say which grid row a click selects.

    The line that shows the fit's own answer has the `role` "estimate".
    """

    x: Numbers
    y: Numbers
    label: str = ""
    colour: Colour = 0
    stroke: Stroke = "solid"
    markers: bool = False
    thin: bool = False
    table: str = ""
    rows: Ints | None = None
    role: Literal["", "estimate"] = ""


@dataclass(frozen=True)
class Points:
    """`low` and `high` draw error bars.

    `names` are shown on hover and, if `labelled`, beside the points that have room. `faint` suits a
    cloud. With `entries`, a click gives the `setting` that point's entry.
    """

    x: Numbers
    y: Numbers
    label: str = ""
    colour: Colour = "ink"
    symbol: Literal["dot", "ring", "cross", "diamond"] = "dot"
    faint: bool = False
    low: Floats | None = None
    high: Floats | None = None
    names: tuple[str, ...] = ()
    table: str = ""
    rows: Ints | None = None
    labelled: bool = False
    setting: str = ""
    entries: tuple[str, ...] = ()


@dataclass(frozen=True)
class Band:
    x: Numbers
    low: Floats
    high: Floats
    label: str = ""
    colour: Colour = 0


@dataclass(frozen=True)
class Bars:
    """Bars from zero, each `width` times as wide as the least step in x."""

    x: Numbers
    y: Numbers
    label: str = ""
    colour: Colour = 0
    width: float = 0.8
    table: str = ""
    rows: Ints | None = None


@dataclass(frozen=True)
class Bubbles:
    """Circles whose area is the size of `value` and whose colour is its sign."""

    x: Numbers
    y: Numbers
    value: Numbers
    label: str
    table: str = ""
    rows: Ints | None = None


@dataclass(frozen=True)
class Histograms:
    """Bars that lie on their sides. Each shows `value`, and runs from `x` to `x + reach`."""

    x: Numbers
    y: Numbers
    value: Numbers
    reach: Floats
    height: float
    label: str
    colour: Colour = 0


@dataclass(frozen=True)
class Heatmap:
    """`value[i, j]` colours the cell at `x[j]`, `y[i]`. Steps are even on each axis's scale.

    A click gives the two `settings` the cell's x and y.
    """

    x: Numbers
    y: Numbers
    value: Floats
    label: str
    low: float | None = None
    high: float | None = None
    settings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rule:
    """A line right across the chart, where `axis` has this value."""

    axis: Literal["x", "y"]
    value: float
    label: str = ""
    colour: Colour = "muted"
    stroke: Stroke = "dashed"


@dataclass(frozen=True)
class Region:
    """A tinted rectangle behind the data. A side that is None reaches the chart's edge."""

    left: float | None = None
    right: float | None = None
    bottom: float | None = None
    top: float | None = None
    label: str = ""
    colour: Colour = "muted"


Layer = Line | Points | Band | Bars | Bubbles | Histograms | Heatmap | Rule | Region


@dataclass(frozen=True)
class Chart:
    """The window shows one `group` at a time (chart_groups.py). The caption says how to read it."""

    name: str
    title: str
    x: Axis
    y: Axis
    layers: tuple[Layer, ...]
    caption: str = ""
    group: str = "stock"
    is_square: bool = False
