"""What one cell's text can mean: a number in either convention, a code, or a missing value."""

import math
import re

from engine.tables.table import Cell

POINT, COMMA = ".", ","
# In a file that several people typed, points and commas may both be decimal marks.
BOTH = "both"
OTHER_MARK = {POINT: COMMA, COMMA: POINT}
GUARD = "'"

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\u202a\u202c"
_SPACED = " \u00a0\u202f\u2009'’"
# Arabic, Persian, the scripts of India from Devanagari to Sinhala, Thai, Lao, Tibetan, Burmese,
# Khmer, Mongolian, and the wide digits of East Asia.
_ZEROS = (
    0x660,
    0x6F0,
    *range(0x966, 0xDE7, 0x80),
    0xE50,
    0xED0,
    0xF20,
    0x1040,
    0x17E0,
    0x1810,
    0xFF10,
)
_TO_ASCII = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "٫": ".", "٬": " ", "．": ".", "，": ",", "－": "-"}
    | {chr(zero + digit): str(digit) for zero in _ZEROS for digit in range(10)}
    | dict.fromkeys(_SPACED, " ")
)
FOOTNOTE_MARKS = "*†‡¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᵖ"
_MISSING_MARKS = frozenset(
    {"na", "n/a", "n.a.", "n.a", "#n/a", "#n/d", "#nv", "<na>", "nan", "null", "none", "\\n"}
    | {"nd", "n/d", "n.d.", "s/d", "s.d.", "k.a.", "missing", "no data", "not available"}
    | {"-", "--", "---", "–", "—", "−", ".", "..", "...", "…", "?", ":"}
)
# Padded with zeros; too long for a float to keep; or an ICES rectangle, which looks like 37×10⁵.
_CODE = re.compile(r"0[0-9]+|[0-9]{16,}|[0-9]{2}E[0-9]")
_POWER_OF_TEN = re.compile("10[²³⁴⁵⁶⁷⁸⁹]")


def _pattern(decimal: str) -> re.Pattern[str]:
    mark, group = re.escape(decimal), re.escape(OTHER_MARK[decimal])
    grouped = rf"[1-9]\d{{0,2}}(?:(?:{group}\d{{3}})+|(?: \d{{3}})+)"
    indian = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if decimal == POINT else ""
    fraction = r"(?:\.\d*)?" if decimal == POINT else r"(?:,\d+)?"
    plain = rf"(?:\d+{fraction}|{mark}\d+)(?:[eE][+-]?\d+)?"
    return re.compile(rf"[+-]?(?:{plain}|(?:{grouped}{indian}){fraction})", re.ASCII)


_NUMBER = {decimal: _pattern(decimal) for decimal in OTHER_MARK}


def trimmed(text: str) -> str:
    return text.strip() if text.isascii() else text.strip().strip(_INVISIBLE).strip()


def number(text: str, decimal: str) -> float:
    """The value of a trimmed text, or NaN. Thousands marks must stand where they belong."""
    if decimal == BOTH:
        return number(text.replace(COMMA, POINT), POINT)
    if has_footnote_mark(text):
        text = text.rstrip(FOOTNOTE_MARKS).rstrip()
    if not text.isascii() or "'" in text:
        text = text.translate(_TO_ASCII)
    if not _NUMBER[decimal].fullmatch(text):
        return math.nan
    value = float(text.replace(" ", "").replace(OTHER_MARK[decimal], "").replace(COMMA, POINT))
    return value if math.isfinite(value) else math.nan


def has_footnote_mark(text: str) -> bool:
    """As in 130* or 1994¹. But 10³ is a power."""
    return text[-1:] in FOOTNOTE_MARKS and not _POWER_OF_TEN.fullmatch(text)


def is_number(text: str) -> bool:
    return any(not math.isnan(number(text, decimal)) for decimal in OTHER_MARK)


def has_spaced_thousands(text: str) -> bool:
    """Whether a number's thousands are set off by spaces or apostrophes."""
    return any(mark in text for mark in _SPACED)


def is_code(text: str) -> bool:
    """Whether it looks like a number, but would be changed or merged with another if made one."""
    return _CODE.fullmatch(text) is not None


def is_missing_mark(text: str) -> bool:
    return text.casefold() in _MISSING_MARKS


def is_formula(text: str) -> bool:
    """Whether a spreadsheet might compute it."""
    return text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r"))


def needs_guard(text: str) -> bool:
    """Whether a text needs an apostrophe before it, so that it stays the same text when read."""
    bare = text.lstrip(GUARD)
    return is_formula(bare) or bare != trimmed(bare) or is_missing_mark(bare) or is_number(bare)


def is_guarded(text: str) -> bool:
    return text.startswith(GUARD) and needs_guard(text[1:])


def parse_cell(text: str, decimal: str) -> Cell:
    """One cell as it was typed. Codes such as 007, and all that is not a number, stay text."""
    if is_guarded(text):
        return text[1:]
    text = trimmed(text)
    value = math.nan if is_code(text) else number(text, decimal)
    return (text or None) if math.isnan(value) else value
