"""Round numbers along an axis, and the words for a value on it."""

import math
from typing import NamedTuple

from engine.core.chart import Axis
from engine.text.language import translated
from engine.text.message import _, numeral
from engine.text.wording import figure
from gui.charts.scale import Scale

# Fullest first: the digits that get a tick in each power of ten.
_LOG_DIGITS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))


class Tick(NamedTuple):
    position: float
    text: str


def ticks(scale: Scale, most: int) -> list[Tick]:
    """About `most` ticks at most. Every category has one."""
    axis, most = scale.axis, max(most, 3)
    if axis.categories:
        named = [Tick(place, name) for place, name in enumerate(axis.categories)]
        return [tick for tick in named if scale.low <= tick.position <= scale.high]
    if axis.scale == "log":
        return _log_ticks(scale.low, scale.high, most)
    if axis.kind == "date":
        return _date_ticks(scale.low, scale.high, most)
    values, step = _round_values(scale.low, scale.high, most, whole=axis.scale == "whole")
    if axis.scale == "whole":
        return [Tick(value, f"{value:.0f}") for value in values]
    return [Tick(*pair) for pair in zip(values, _texts(values, step), strict=True)]


def value_text(axis: Axis, value: float) -> str:
    """A value as the read-out shows it, with its unit."""
    if axis.categories and math.isfinite(value) and 0 <= round(value) < len(axis.categories):
        return axis.categories[round(value)]
    if math.isinf(value):
        return _("no limit")
    if axis.kind == "date" and math.isfinite(value):
        return _month(value)
    if axis.scale == "whole" and math.isfinite(value):
        # Series may stand a little to either side of their year, so as not to hide each other.
        return str(round(value))
    return figure(value, 4)


def _month(year: float) -> str:
    whole, month = divmod(math.floor(12 * year + 1e-6), 12)
    return f"{whole}-{month + 1:02}"


def _date_ticks(low: float, high: float, most: int) -> list[Tick]:
    for months in (1, 2, 3, 6):
        steps = range(math.ceil(12 * low / months), math.floor(12 * high / months) + 1)
        if len(steps) <= most:
            return [Tick(step * months / 12, _month(step * months / 12)) for step in steps]
    return [Tick(year, f"{year:.0f}") for year in _round_values(low, high, most, whole=True)[0]]


def _round_values(low: float, high: float, most: int, whole: bool) -> tuple[list[float], float]:
    rough = max((high - low) / most, 1.0 if whole else 0.0)
    power = 10.0 ** math.floor(math.log10(rough))
    steps = [digit * power for digit in (10, 5, 2, 1)]
    wide_enough = [step for step in steps if step >= rough * (1 - 1e-9)][-1]
    values: list[float] = []
    for step in steps[steps.index(wide_enough) :]:
        first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
        values = [count * step for count in range(first, last + 1)]
        if len(values) >= 2:
            break
    return values, step


def _texts(values: list[float], step: float) -> list[str]:
    decimals = -math.floor(math.log10(step) + 1e-9)
    largest = max(map(abs, values), default=0.0)
    if largest == 0 or 1e-4 <= largest < 1e9:
        texts = [f"{value:,.{max(decimals, 0)}f}" if value else "0" for value in values]
    else:
        power = math.floor(math.log10(largest) + 1e-9)
        places = max(decimals + power, 0)
        texts = [f"{value / 10.0**power:.{places}f}e{power}" if value else "0" for value in values]
    return [translated(numeral(text.replace("-", "−"))) for text in texts]


def _log_ticks(low: float, high: float, most: int) -> list[Tick]:
    if high - low < 0.6:
        values, step = _round_values(10**low, 10**high, most, whole=False)
        pairs = zip(values, _texts(values, step), strict=True)
        return [Tick(math.log10(value), text) for value, text in pairs]
    powers = range(math.floor(low), math.ceil(high) + 1)
    found: list[tuple[float, int]] = []
    for digits in _LOG_DIGITS:
        sparser = [(d, p) for p in powers for d in digits if low <= p + math.log10(d) <= high]
        if len(sparser) < 2 and found:
            break
        found = sparser
        if len(found) <= most:
            break
    else:
        stride = math.ceil(len(found) / most)
        found = [(digit, power) for digit, power in found if power % stride == 0]
    plain = all(-4 <= power < 9 for __, power in found)
    return [Tick(p + math.log10(d), _log_text(d, p, plain)) for d, p in found]


def _log_text(digit: float, power: int, plain: bool) -> str:
    if not plain:
        return f"{digit}e{power}".replace("-", "−")
    return translated(numeral(f"{digit * 10.0**power:,.6f}".rstrip("0").removesuffix(".")))
