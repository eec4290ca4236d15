"""Numbers and lists as they stand in sentences and tables."""

import math
from collections.abc import Collection, Iterable
from datetime import date
from typing import SupportsFloat, SupportsInt

from engine.text.language import translated
from engine.text.message import Message, _, numeral, plural, sequence

MISSING = "–"


def figure(value: SupportsFloat, digits: int = 3) -> str:
    """Rounds to significant digits for reading: 167,000, 0.397, 9.62e-9."""
    size = float(value)
    if not math.isfinite(size):
        return MISSING
    if size == 0:
        return "0"
    mantissa, exponent = f"{size:.{digits - 1}e}".split("e")
    power = int(exponent)
    if not -4 <= power < 12:
        return numeral(f"{mantissa}e{power}")
    return fixed(round(size, digits - 1 - power), max(digits - 1 - power, 0))


def fixed(value: SupportsFloat, decimals: int = 0) -> str:
    """With thousands marks, and this many decimals."""
    return numeral(f"{float(value):z,.{decimals}f}") if math.isfinite(value) else MISSING


def aligned(values: Iterable[float], digits: int = 4) -> list[str]:
    """Rounds a column at one decimal place, where its largest has this many significant digits."""
    sizes = [float(value) for value in values]
    largest = max((abs(size) for size in sizes if math.isfinite(size)), default=0.0)
    decimals = digits - 1 - math.floor(math.log10(largest or 1.0))
    return [fixed(round(size, decimals), max(decimals, 0)) for size in sizes]


def exact(value: SupportsFloat) -> str:
    """The shortest text that reads back as the same number: 1984, 0.435. Blank if missing.

    It always has a decimal point, as cells and files need. A sentence takes `in_full`.
    """
    size = float(value)
    return "" if math.isnan(size) else repr(size).removesuffix(".0")


def brief(value: float) -> str:
    """As `exact`, but with a long fraction cut to eight digits, to fit a grid's cell."""
    return exact(value if value.is_integer() else float(f"{value:.8g}"))


def amount(value: SupportsFloat, unit: str, digits: int = 3) -> str:
    return joined(" ", (figure(value, digits), unit))


def percent(share: SupportsFloat, decimals: int = 0) -> str:
    return numeral(f"{float(share):,.{decimals}%}") if math.isfinite(share) else MISSING


def change_in_percent(share: SupportsFloat) -> str:
    return (
        numeral(f"{float(share):+z,.0%}".replace("+0%", "0%")) if math.isfinite(share) else MISSING
    )


def chance(share: SupportsFloat) -> str:
    """A share of a sample of draws, which can never show that something is impossible or sure."""
    if float(share) < 0.01:
        return numeral("<1%")
    return numeral(">99%") if float(share) > 0.99 else percent(share)


def listed(items: Iterable[object], most: int = 8, joint: str = "and") -> str:
    """Joins as “a, b and c”, cutting a long list short with the number left."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[:most], _("{count:,} more", count=len(words) - most)]
    if len(words) < 2:
        return words[0] if words else ""
    return sequence("list", joint, words)


def quoted(names: Iterable[str], most: int = 8, joint: str = "and") -> str:
    """As `listed`, with each name in quotation marks."""
    return listed(map(in_quotes, names), most, joint)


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
    return joined("", (label, " (", unit, ")")) if unit else label


def sentences(*parts: str) -> str:
    return joined(" ", parts)


def joined(separator: str, parts: Iterable[str]) -> str:
    """As `separator.join`, but it passes over empty parts and keeps the others' templates."""
    kept = [part for part in parts if part]
    if len(kept) == 1:
        return kept[0]
    if any(isinstance(part, Message) for part in kept):
        return sequence("joined", separator, kept)
    return separator.join(kept)


def labelled(label: str, text: str) -> str:
    return _("{label}: {text}", label=label, text=text) if label else text


def between(low: str, high: str) -> str:
    return _("{low} to {high}", low=low, high=high)


def in_full(value: SupportsFloat) -> str:
    return numeral(exact(value))


def in_quotes(name: object) -> str:
    return _("“{name}”", name=name)


def day(when: date) -> str:
    return Message("date", (when.isoformat(),), {})


def row_numbers(numbers: Collection[int]) -> str:
    return plural("row {numbers}", "rows {numbers}", len(numbers), numbers=spans(numbers))


def named_ages(ages: Collection[int]) -> str:
    return plural("age {ages}", "ages {ages}", len(ages), ages=spans(ages))


def located(place: str, cause: str) -> str:
    """A cause is a whole statement, but with no capital and no full stop."""
    return _("{place}: {cause}.", place=place, cause=cause)


def as_sentence(cause: str) -> str:
    """A cause that stands by itself, in the reader's language."""
    text = translated(_("{cause}.", cause=cause))
    return text[0].upper() + text[1:]
