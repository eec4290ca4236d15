"""Brings the layouts in which offices keep lengths to the two that the methods take."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.core import units
from engine.core.result import Note
from engine.files.tabular.headings import bare_name, year_of
from engine.tables import words
from engine.tables.labels import distinct_cells
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.meanings import is_species_column
from engine.tables.table import Column, Table, free_name
from engine.text.message import _, verbatim
from engine.text.wording import in_full

_NUMBER = r"\d+(?:[.,]\d+)?"
_CLASS = re.compile(
    rf"(?:[LX]_?|[\[(≥>]=?)?\s*({_NUMBER})\s*(?:(?:[-–—;]|to|a|à)\s*<?\s*({_NUMBER})|\+)?\s*[\[\])]?\s*([cm]m)?",
    re.IGNORECASE,
)
_UNIT = re.compile(r"(?<![^\W\d_])[cm]m(?![^\W\d_])", re.IGNORECASE)
_FEWEST_CLASSES, _MOST_CLASSES = 5, 500


def class_ends(text: str) -> tuple[float, float] | None:
    """Of “20–22”, “20,5”, “L20” or “40+”. The upper end is NaN if it is not given."""
    found = _CLASS.fullmatch(text.strip())
    if found is None or year_of(text):
        return None
    low, high = (float((one or "nan").replace(",", ".")) for one in found.groups()[:2])
    return None if high <= low else (low, high)


def are_classes(headings: Sequence[str]) -> bool:
    """Whether they are enough lengths, in rising order."""
    lows = [ends[0] for one in headings if (ends := class_ends(one))]
    return len(lows) == len(headings) >= _FEWEST_CLASSES and bool((np.diff(lows) > 0).all())


def names_length(heading: str) -> bool:
    return terms.FISH_LENGTH.found_in(heading) and not terms.NOT_OF_A_FISH.found_in(heading)


def lengths_down(table: Table, captions: Sequence[str]) -> tuple[Table, list[Note]]:
    """From a row for each sample and a column for each class, to a row for each of both."""
    classes = [one for one in table.columns if class_ends(one.name)]
    others = [one for one in table.columns if one not in classes and not words.says_total(one.name)]
    names = [one.name for one in classes]
    if not are_classes(names) or len(table) * len(classes) > 2_000_000:
        return table, []
    row, place = np.divmod(np.arange(len(table) * len(classes)), len(classes))
    unit = _unit_in([*(one.heading for one in table.columns), *captions])
    labels = [one.take(row) for one in others if one.name not in ("length", "count")]
    for at, one in enumerate(labels[:1]):
        # The corner names both sides, as in “Date \\ length”.
        if names_length(one.heading):
            labels[at] = replace(one, name=free_name("date", table.names), unit="")
    counts = Column.of("count", [classes[j].cell(i) for i, j in zip(row, place, strict=True)])
    text = _(
        "The lengths run across the top, so the table now has a row for each sample and length."
    )
    lengths = Column.of("length", names, unit).take(place)
    return Table((lengths, *labels, counts)), [Note("info", "lengths-across", text)]


def usual_columns(table: Table, given: Sequence[str]) -> dict[str, list[str]]:
    """The headings that could be the length and the species, by those names."""
    free = [one for one in table.columns if not one.role and one.name not in given]
    lengths = [one for one in free if names_length(one.heading) and _holds_lengths(one)]
    found = {
        "length": [one for one in lengths if words.key(bare_name(one.name)) == "length"] or lengths,
        "species": [one for one in free if is_species_column(one)][:1],
    }
    return {name: [one.name for one in columns] for name, columns in found.items()}


def with_plain_lengths(table: Table, captions: Sequence[str]) -> tuple[Table, list[Note]]:
    """Ranges become their midpoints, and the lengths get the unit that is named near them."""
    column = table["length"]
    notes: list[Note] = []
    unit = column.unit if units.centimetres_in(column.unit) else ""
    unit = unit or _unit_in([column.known_as, *_first_texts(column), *captions])
    if column.unit and not units.centimetres_in(column.unit) and not _is_kind(column.unit):
        unit = column.unit
    column = replace(column, unit=unit)
    if column.texts is not None:
        column, notes = _from_ranges(column)
    renamed = [
        replace(one, name=free_name(str(year), table.names), original_name=one.name)
        if not one.name.isdecimal() and (year := year_of(one.name))
        else one
        for one in table.with_column(column).columns
    ]
    is_distinct = len({one.name for one in renamed}) == len(renamed)
    return Table(tuple(renamed)) if is_distinct else table.with_column(column), notes


def _from_ranges(column: Column) -> tuple[Column, list[Note]]:
    assert column.texts is not None
    cells, codes = distinct_cells(column)
    ends = np.array([class_ends(one) or (np.nan, np.nan) for one in cells])
    is_range, lengths, notes = np.isfinite(ends[:, 1]), ends[:, 0], []
    if is_range.any():
        lows = np.unique(lengths[is_range])
        # “10–14” before “15–19” reaches up to 15.
        spans = np.append(np.diff(lows), np.median(np.diff(lows)) if len(lows) > 1 else 1.0)
        own = ends[:, 1] - lengths
        steps = spans[np.searchsorted(lows, np.nan_to_num(lengths)).clip(max=len(lows) - 1)]
        slack = np.nanmin((steps - own)[is_range]).clip(0)
        lengths = lengths + np.where(is_range, own + slack, steps) / 2
        first = int(np.nanargmin(np.where(is_range, lengths, np.nan)))
        text = _(
            "Each class is now named by its midpoint: “{label}” is {midpoint}.",
            label=cells[first],
            midpoint=in_full(round(lengths[first], 6)),
        )
        notes.append(Note("info", "class-ranges", text))
    numbers = lengths.round(6)[codes]
    numbers = np.where(np.isnan(numbers), column.numbers, numbers)
    texts = np.where(np.isnan(numbers), column.texts, "")
    return replace(
        column, numbers=numbers, texts=texts if texts.astype(bool).any() else None
    ), notes


def _holds_lengths(column: Column) -> bool:
    head = column.take(slice(_MOST_CLASSES))
    cells = [head.text(row) for row in np.flatnonzero(~head.is_blank).tolist()]
    return (
        not cells
        or 2 * sum(class_ends(one) is not None for one in cells) > len(cells)
        or bool(np.isfinite(head.numbers).any())
    )


def _first_texts(column: Column) -> list[str]:
    return [] if column.texts is None else column.texts[:3].tolist()


def _unit_in(texts: Sequence[str]) -> str:
    return next((found[0].lower() for one in texts if (found := _UNIT.search(one))), "")


def _is_kind(bracketed: str) -> bool:
    """“Length (TL)” says how the fish was measured, and not in what."""
    return words.key(bracketed) in words.keys(
        verbatim("tl fl sl cl lt lf total fork standard midpoint mid")
    )
