"""Numbers and lists as they stand in sentences and tables."""

import math
from collections.abc import Iterable
from typing import SupportsFloat, SupportsInt

MISSING = "–"


def figure(value: SupportsFloat, digits: int = 3) -> str:
    """Rounds to significant digits for reading: 167,000, 0.397, 9.62e-9."""
    number = float(value)
    if not math.isfinite(number):
        return MISSING
    if number == 0:
        return "0"
    mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
    power = int(exponent)
    if not -4 <= power < 12:
        return f"{mantissa}e{power}"
    return f"{round(number, digits - 1 - power):,.{max(digits - 1 - power, 0)}f}"


def aligned(values: Iterable[float], digits: int = 4) -> list[str]:
    """Rounds a column at one decimal place, where its largest has this many significant digits."""
    numbers = [float(value) for value in values]
    largest = max((abs(number) for number in numbers if math.isfinite(number)), default=0.0)
    decimals = digits - 1 - math.floor(math.log10(largest or 1.0))
    return [
        f"{round(number, decimals):,.{max(decimals, 0)}f}" if math.isfinite(number) else MISSING
        for number in numbers
    ]


def exact(value: SupportsFloat) -> str:
    """The shortest text that reads back as the same number: 1984, 0.435. Blank if missing."""
    number = float(value)
    return "" if math.isnan(number) else repr(number).removesuffix(".0")


def brief(value: float) -> str:
    """As `exact`, but with a long fraction cut to eight digits, to fit a grid's cell."""
    return exact(value if value.is_integer() else float(f"{value:.8g}"))


def amount(value: SupportsFloat, unit: str, digits: int = 3) -> str:
    return f"{figure(value, digits)} {unit}".strip()


def percent(share: SupportsFloat, decimals: int = 0) -> str:
    return f"{float(share):,.{decimals}%}" if math.isfinite(share) else MISSING


def chance(share: SupportsFloat) -> str:
    """A share of a sample of draws, which can never show that something is impossible or sure."""
    return "<1%" if float(share) < 0.01 else ">99%" if float(share) > 0.99 else percent(share)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], most: int = 8, joint: str = "and") -> str:
    """Joins as “a, b and c”, cutting a long list short with the number left."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)


def quoted(names: Iterable[str], most: int = 8, joint: str = "and") -> str:
    """As `listed`, with each name in quotation marks."""
    return listed((f"“{name}”" for name in names), most, joint)


def spans(values: Iterable[SupportsInt], most: int = 8) -> str:
    """Joins whole numbers, with runs closed up: “1971, 1974–1978 and 1990”."""
    runs: list[list[int]] = []
    for value in sorted({int(value) for value in values}):
        if runs and value == runs[-1][1] + 1:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    words = [str(first) if first == last else f"{first}–{last}" for first, last in runs]
    return listed(words, most)


def titled(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def joined(separator: str, parts: Iterable[str]) -> str:
    return separator.join(filter(None, parts))


def labelled(label: str, text: str) -> str:
    return f"{label}: {text}"


def between(low: str, high: str) -> str:
    return f"{low} to {high}"
