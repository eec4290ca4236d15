"""A setting that puts the cells of a small grid, such as fleets by ages, into groups.

Its value has a text for each row that is not as usual: `{"Spring": "1, 2, 3-5"}`. Commas part the
groups, and `1+3` joins ages that are not neighbours. `4=none` is in no group, and groups with the
same name after `=` are one, even in different rows. `all` is the cell of a row that has no ages.
On the command line that is `Spring: 1, 2, 3-5; Autumn: 1-4`. With no row's name, it is every row's.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from engine.core.settings import AUTO, AUTOMATIC, Setting
from engine.text.message import _
from engine.text.wording import joined, labelled, spans, titled

# A row's name, and an age or WHOLE.
Cell = tuple[str, int]
# Cells with equal values are in one group. None is no group.
Grouping = Mapping[Cell, Hashable]
WHOLE = -1
EVERY_ROW = ""
_ALL, _NONE = "all", "none"
_AGES = re.compile(r"(\d{1,3})(?:\s*[-–]\s*(\d{1,3}))?")


@dataclass(frozen=True)
class Sheet:
    """What the data offer a setting: labels by row and by age, and the cells with their groups."""

    rows: Mapping[str, str]
    ages: Mapping[int, str] = field(default_factory=dict)
    usual: Grouping = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Groups(Setting):
    """`none` says what it means for a cell to be in no group, if it may be.

    Unless it `can_group`, a cell is only in or out. Its sheet comes from `Method.sheets`.
    """

    none: str = ""
    can_group: bool = True
    default: Any = AUTO
    words: Mapping[str, str] = field(default_factory=lambda: AUTOMATIC)

    def resolve(self, value: Any, sheet: Sheet) -> dict[Cell, int | None]:
        """An age that its row does not name goes with the nearest that it does."""
        texts = {} if value == AUTO else value
        groups: dict[Cell, Hashable] = {}
        for (row, age), usual in sheet.usual.items():
            text = texts.get(row, texts.get(EVERY_ROW, ""))
            named = {
                one: None if name == _NONE else name or (row, place)
                for place, (ages, name) in enumerate(_groups_in(text))
                for one in ages
                if (one == WHOLE) == (age == WHOLE)
            }
            nearest = min(named, key=lambda one: abs(one - age), default=None)
            groups[row, age] = usual if nearest is None else named[nearest]
        return numbered(groups)

    def entry_for(self, grouping: Grouping, sheet: Sheet) -> Any:
        """The shortest entry that gives these groups."""
        given, usual = self._texts(grouping), self._texts(sheet.usual)
        return {row: text for row, text in given.items() if text != usual.get(row)} or AUTO

    def typed_form(self) -> str:
        if self.none:
            return _("groups of ages, as “name: 1=none, 2, 3-5; name: 1-4”")
        return _("groups of ages, as “name: 1, 2, 3-5; name: 1-4”")

    def _parse(self, entry: Any) -> dict[str, str]:
        if isinstance(entry, str):
            parts = (part.rpartition(":") for part in entry.split(";") if part.strip())
            entry = {row: text for row, __, text in parts}
        rows = {str(row).strip(): list(_groups_in(str(text))) for row, text in dict(entry).items()}
        for groups in rows.values():
            named = [age for ages, __ in groups for age in ages]
            has_none = any(name == _NONE for __, name in groups)
            if not named or len(set(named)) < len(named) or (has_none and not self.none):
                raise ValueError
        if not rows:
            raise ValueError
        return {row: _written(groups) for row, groups in rows.items()}

    def _describe(self, value: Any) -> str:
        def words(ages: list[int], name: str) -> str:
            shown = _("all ages") if ages == [WHOLE] else spans(ages, most=len(ages))
            return titled(shown, self.none if name == _NONE else name)

        return joined(
            "; ",
            (
                labelled(row, joined(" | ", (words(*group) for group in _groups_in(text))))
                for row, text in value.items()
            ),
        )

    def _texts(self, grouping: Grouping) -> dict[str, str]:
        if not self.can_group:
            grouping = {cell: None if one is None else cell[0] for cell, one in grouping.items()}
        members: dict[Hashable, dict[str, list[int]]] = {}
        for (row, age), group in grouping.items():
            members.setdefault(group, {}).setdefault(row, []).append(age)
        shared = [group for group, rows in members.items() if group is not None and len(rows) > 1]
        names = {None: _NONE} | {group: letters(place) for place, group in enumerate(shared)}
        by_row: dict[str, list[tuple[list[int], str]]] = {row: [] for row, __ in grouping}
        for group, rows in members.items():
            for row, ages in rows.items():
                by_row[row].append((ages, names.get(group, "")))
        return {row: _written(sorted(groups)) for row, groups in by_row.items()}


def numbered(grouping: Grouping) -> dict[Cell, int | None]:
    """The groups as 0, 1, 2…, in the order of their first cells."""
    order = dict.fromkeys(group for group in grouping.values() if group is not None)
    numbers = {group: number for number, group in enumerate(order)}
    return {cell: numbers.get(group) for cell, group in grouping.items()}


def together(grouping: Grouping, cells: Collection[Cell]) -> Grouping:
    return {**grouping, **dict.fromkeys(cells, frozenset(cells))}


def apart(grouping: Grouping, cells: Collection[Cell]) -> Grouping:
    return {**grouping, **{cell: cell for cell in cells}}


def in_no_group(grouping: Grouping, cells: Collection[Cell]) -> Grouping:
    return {**grouping, **dict.fromkeys(cells)}


def letters(number: int) -> str:
    """A group's short name: A to Z, and then AA."""
    before, last = divmod(number, 26)
    return (letters(before - 1) if before else "") + chr(ord("A") + last)


def _groups_in(text: str) -> Iterator[tuple[list[int], str]]:
    """Each group's ages and name. Raises ValueError."""
    for group in filter(str.strip, text.split(",")):
        parts, __, name = (one.strip() for one in group.partition("="))
        ages = [WHOLE] if parts.lower() == _ALL else _ages_in(parts.split("+"))
        yield ages, _NONE if name.lower() == _NONE else name.upper()


def _ages_in(parts: Iterable[str]) -> list[int]:
    ages: list[int] = []
    for part in parts:
        if not (match := _AGES.fullmatch(part.strip())) or int(match[2] or part) < int(match[1]):
            raise ValueError
        ages += range(int(match[1]), int(match[2] or part) + 1)
    return sorted(ages)


def _written(groups: Iterable[tuple[list[int], str]]) -> str:
    def runs(ages: list[int]) -> Iterator[str]:
        firsts = [age for age in ages if age - 1 not in ages]
        lasts = [age for age in ages if age + 1 not in ages]
        for first, last in zip(firsts, lasts, strict=True):
            yield str(first) if first == last else f"{first}-{last}"

    def parts(ages: list[int]) -> list[str]:
        by_age = "+".join(runs([age for age in ages if age != WHOLE]))
        return [part for part in (_ALL * (WHOLE in ages), by_age) if part]

    return ", ".join(
        f"{part}={name}" if name else part for ages, name in groups for part in parts(ages)
    )
