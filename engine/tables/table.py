"""A table as the user has it: bad cells, blank rows and all.

Tables never change. An edit makes a new table that shares its untouched columns, so a snapshot for
a fit or for undo costs nothing.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any, Literal

import numpy as np

from engine.core.arrays import Floats, Ints, Mask, Texts
from engine.text.message import plain
from engine.text.wording import exact, titled

Cell = float | str | None
# What the user, or a file's format, has said that a column is. A "sum" is a catch that follows the
# columns that are each a "part" of it. With "", a method goes by the heading and the values.
Role = Literal["", "index", "factor", "covariate", "part", "sum", "unused"]
# One long call would keep the interpreter from the window's thread.
_PIECE = 30_000


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


class _Written(str):
    """A part of a fingerprint that has been written out already."""

    __repr__ = str.__str__


@lru_cache(maxsize=4)
def _listed(rows: frozenset[int]) -> str:
    """As a sorted list is written. Edits share their left-out rows, which may be a million."""
    return (
        "["
        + ", ".join(", ".join(map(str, piece)) for piece in in_pieces(np.sort(row_array(rows))))
        + "]"
    )


def in_pieces(rows: Ints) -> Iterator[list[int]]:
    return (rows[start : start + _PIECE].tolist() for start in range(0, len(rows), _PIECE))


def row_array(rows: Collection[int]) -> Ints:
    each = iter(rows)
    return np.concatenate(
        [np.fromiter(islice(each, _PIECE), int) for __ in range(len(rows) // _PIECE + 1)]
    )


@lru_cache(maxsize=4)
def _digest_of_blanks(count: int) -> hashlib._Hash:
    """Where every column of texts starts."""
    return hashlib.sha256(np.full(count, np.nan, "<f8").tobytes())


def cell_text(cell: Cell) -> str:
    """The cell in full, with a decimal point."""
    return exact(cell) if isinstance(cell, float) else cell or ""


def free_name(name: str, taken: Collection[str]) -> str:
    candidate, copy = name, 1
    while candidate in taken:
        copy += 1
        candidate = f"{name} #{copy}"
    return candidate


@dataclass(frozen=True, eq=False)
class Column:
    """Each cell is a number, a text or blank.

    `numbers` is NaN where the cell is no number. `texts` is "" where the cell is no text, and may
    be None when no cell is. `original_name` is the heading that it had before it was renamed to
    the method's name for it. That is only shown, and so is no part of the fingerprint.
    """

    name: str
    numbers: Floats
    texts: Texts | None = None
    unit: str = ""
    role: Role = ""
    original_name: str = ""

    @staticmethod
    def of(name: str, cells: Iterable[Any], unit: str = "") -> Column:
        """From numbers, texts and None. A text stays a text, even if it looks like a number."""
        if isinstance(cells, np.ndarray) and cells.dtype.kind in "fiub":
            return Column(name, cells.astype(float), None, unit)
        values = list(cells)
        numbers = [math.nan if cell is None or isinstance(cell, str) else cell for cell in values]
        texts = [plain(cell) if isinstance(cell, str) else "" for cell in values]
        kept_texts = np.array(texts, dtype=object) if any(texts) else None
        return Column(name, np.array(numbers, dtype=float), kept_texts, unit)

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def heading(self) -> str:
        return titled(self.name, self.unit)

    @property
    def known_as(self) -> str:
        """The name that the user knows it by."""
        return self.original_name or self.name

    def cell(self, row: int) -> Cell:
        if self.texts is not None and self.texts[row]:
            return str(self.texts[row])
        number = float(self.numbers[row])
        return None if math.isnan(number) else number

    def cells(self) -> list[Cell]:
        return [self.cell(row) for row in range(len(self))]

    def text(self, row: int) -> str:
        return cell_text(self.cell(row))

    def take(self, rows: Ints | Mask | slice | list[int]) -> Column:
        texts = None if self.texts is None else self.texts[rows]
        return replace(self, numbers=self.numbers[rows], texts=texts)

    @cached_property
    def is_text(self) -> Mask:
        return np.zeros(len(self), bool) if self.texts is None else self.texts.astype(bool)

    @cached_property
    def is_blank(self) -> Mask:
        return np.isnan(self.numbers) & ~self.is_text

    @cached_property
    def fingerprint(self) -> str:
        if (is_missing := np.isnan(self.numbers)).all():
            digest = _digest_of_blanks(len(self)).copy()
        else:
            # Adding zero, and one pattern for NaN, give equal numbers equal bytes.
            numbers = np.where(is_missing, np.nan, self.numbers + 0.0)
            digest = hashlib.sha256(numbers.astype("<f8", copy=False).tobytes())
        if self.texts is not None and self.is_text.any():
            digest.update("\0".join(self.texts.tolist()).encode(errors="surrogatepass"))
        # With no role, it is as in files of format 1, whose runs must stay current.
        return fingerprint(self.name, self.unit, digest.hexdigest(), *filter(None, [self.role]))


def differing_cells(old: Column, new: Column) -> Mask:
    differs = (old.numbers != new.numbers) & ~(np.isnan(old.numbers) & np.isnan(new.numbers))
    if old.texts is None or new.texts is None:
        return differs | old.is_text | new.is_text
    return differs if old.texts is new.texts else differs | (old.texts != new.texts)


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of one length, with distinct names. `left_out` rows are kept but not fitted."""

    columns: tuple[Column, ...] = ()
    left_out: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        if len({len(column) for column in self.columns}) > 1:
            raise ValueError("The columns of a table must have one length.")
        if len(set(self.names)) < len(self.columns):
            raise ValueError("The columns of a table must have distinct names.")

    @staticmethod
    def of(columns: Mapping[str, Iterable[Any]], units: Mapping[str, str] | None = None) -> Table:
        """From a mapping of column names to cells, such as a dict or a pandas DataFrame."""
        units = units or {}
        return Table(
            tuple(
                Column.of(str(name), cells, units.get(name, "")) for name, cells in columns.items()
            )
        )

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def __contains__(self, name: str) -> bool:
        return name in self.names

    def __getitem__(self, name: str) -> Column:
        if name not in self:
            raise KeyError(name)
        return self.columns[self.names.index(name)]

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Table) and self.fingerprint == other.fingerprint)

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def get(self, name: str) -> Column | None:
        return self.columns[self.names.index(name)] if name in self.names else None

    def with_column(self, column: Column, before: int | None = None) -> Table:
        """In place of the column of that name or, if there is none, at `before` or at the end."""
        columns = list(self.columns)
        if column.name in self:
            columns[self.names.index(column.name)] = column
        else:
            columns.insert(len(columns) if before is None else before, column)
        return replace(self, columns=tuple(columns))

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @cached_property
    def blank_rows(self) -> Mask:
        blank = np.ones(len(self), bool)
        for column in self.columns:
            blank &= column.is_blank
        return blank

    @property
    def is_empty(self) -> bool:
        return bool(self.blank_rows.all())

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(
            [column.fingerprint for column in self.columns], _Written(_listed(self.left_out))
        )
