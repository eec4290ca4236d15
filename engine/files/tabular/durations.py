"""Effort that is written as a duration, such as 2:30 or 2 h 30."""

import re
from dataclasses import replace

import numpy as np

from engine.core.result import Note
from engine.tables.table import Table
from engine.text.message import _

_DURATION = re.compile(
    r"(?:(?P<days>\d+) ?(?:days?|d),? ?)?(?P<hours>\d+)"
    r"(?::(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:\.\d+)?))?"
    r"| ?h(?:rs?)? ?(?:(?P<more>[0-5]?\d) ?(?:m|mn|min)?)?)",
    re.IGNORECASE,
)
_MINUTES_AND_SECONDS = re.compile(r"\b(min|mm:ss|m:s)", re.IGNORECASE)


def with_hours(table: Table) -> tuple[Table, list[Note]]:
    """Plain numbers among the durations are taken as hours too."""
    if "effort" not in table or (effort := table["effort"]).texts is None:
        return table, []
    texts = effort.texts.tolist()
    hours = {text: _hours(text) for text in set(texts)}
    if not (read := sorted(text for text, value in hours.items() if value == value)):
        return table, []
    values = np.fromiter(map(hours.__getitem__, texts), float, len(texts))
    rest = np.where(np.isnan(values), effort.texts, "")
    # 45:30 under “min” is minutes and seconds, which has the same arithmetic.
    unit = "min" if _MINUTES_AND_SECONDS.match(effort.unit) else "h"
    numbers = np.fmax(effort.numbers, values)
    column = replace(
        effort, numbers=numbers, texts=rest if rest.astype(bool).any() else None, unit=unit
    )
    text = _(
        "The effort is written as durations: “{read}” was taken as {hours:.4g} {unit}.",
        read=read[0],
        hours=hours[read[0]],
        unit=unit,
    )
    return table.with_column(column), [Note("info", "durations", text)]


def _hours(text: str) -> float:
    if not (found := _DURATION.fullmatch(text)):
        return np.nan
    part = {name: float(value or 0) for name, value in found.groupdict().items()}
    minutes = part["minutes"] + part["more"] + part["seconds"] / 60
    return 24 * part["days"] + part["hours"] + minutes / 60
