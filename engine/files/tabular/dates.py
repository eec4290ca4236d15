"""Dates as ISO text. The order of day and month is decided from the whole column."""

import re
from collections.abc import Sequence
from datetime import date

from engine.tables import words

ISO_DATE = "[0-9]{4}-[01][0-9]-[0-3][0-9]"

_DATE = re.compile(
    r"(\d{1,4})([-/. ])(\d{1,2}|[^\W\d]{3,10}\.?)\2(\d{1,4})"
    r"(?:[ T](\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d| ?[AaPp][Mm])?))?"
)
_ISO = re.compile(ISO_DATE)
_ORDERS = {"ymd": (0, 1, 2), "dmy": (2, 1, 0), "mdy": (2, 0, 1)}


def is_iso_date(text: str) -> bool:
    return _ISO.fullmatch(text) is not None


def is_date(text: str) -> bool:
    found = _DATE.fullmatch(text)
    if not found or (found[3].isdigit() and found[2] == " "):
        return False
    return bool(_month(found[3])) and (len(found[1]) == 4 or len(found[4]) in (2, 4))


def iso_dates(texts: Sequence[str]) -> list[str] | None:
    """None unless all the texts are dates, which only one order of their parts explains."""
    if all(map(_ISO.fullmatch, texts)):
        return list(texts)
    readings = []
    for order in _ORDERS:
        dates = []
        for text in texts:
            if not (iso := _iso(text, order)):
                break
            dates.append(iso)
        else:
            readings.append(dates)
    return readings[0] if readings and readings[0] == readings[-1] else None


def _iso(text: str, order: str) -> str:
    if _ISO.fullmatch(text):
        # A workbook's own dates stand among those that were typed as text.
        return text
    found = _DATE.fullmatch(text)
    if not found:
        return ""
    year, month, day = ((found[1], found[3], found[4])[place] for place in _ORDERS[order])
    try:
        iso = date(int(year), _month(month), int(day)).isoformat()
    except ValueError:
        return ""
    return f"{iso} {found[5] or ''}".strip() if len(year) == 4 else ""


def _month(text: str) -> int:
    return int(text) if text.isdigit() else words.month_of(text)
