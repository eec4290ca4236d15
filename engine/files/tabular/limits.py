"""The largest input that is read."""

from engine.core.errors import InputError

MOST_ROWS = 10_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 100_000_000
MOST_BYTES = 2**30

_REMEDY = "Keep only the rows and columns that the assessment needs."


def check_bytes(label: str, size: int, verb: str = "is") -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{label} is too large: it {verb} {size / 2**20:,.0f} MB, and the limit is "
            f"{MOST_BYTES / 2**20:,.0f} MB. {_REMEDY}"
        )


def check_shape(label: str, rows: int, columns: int) -> None:
    for count, most, noun in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if count > most:
            raise InputError(
                f"{label} is too large: it spans {count:,} {noun}, and the limit is {most:,}. "
                f"{_REMEDY}"
            )
