"""Names, units, ages and years in headings."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.core.units import is_unit
from engine.files.tabular.numerals import FOOTNOTE_MARKS, is_guarded, is_number
from engine.tables import words
from engine.tables.roles.meanings import FIRST_YEAR, LAST_YEAR
from engine.tables.table import free_name

_FEWEST_BESIDE_A_NUMBER = 6
_OPENING = {")": "(", "]": "["}
_AGE = re.compile(
    r"(?:age[ _]?(?:group|class)|ages?|âges?|edad|idade|alter|a|x)?"
    r"(?:[\s_.(]*|(?<=[a-z])[-=])(?P<over>≥|>=|\+)?\s*"
    r"(?P<age>\d{1,3})(?:[.,]0+)?"
    r"[\s_]*(?P<plus>\+|plus|\+\s?gp|and older|y más|et plus)?"
    r"[\s-]*(?:yrs?|years?(?: old)?|ans?|años?|group|gp|wr|rings?|ringers?)?\)?",
    re.IGNORECASE,
)
# R writes the heading 10+ as X10.
_MANGLED_PLUS = re.compile(r"X(\d{1,3})\.")
# A year may have a footnote's mark or a remark after it: 1994*, 1994 (prov.), 1994p.
_YEAR = re.compile(
    rf"[XY\[]?(\d{{4}})(?:[.,]0+|\]| ?[{FOOTNOTE_MARKS}]+| ?\([^()]{{1,20}}\)| ?[a-ep]\)?)?"
)
_SEASON = re.compile(rf"(\d{{4}})\s?[-–/]\s?(\d\d|\d{{4}})[{FOOTNOTE_MARKS}]*")
_FISCAL = re.compile(
    r"^(?:F\.?Y\.?|AF|(?:fiscal )?year|season|temporada|saison|campa[gñ]n?[ae]|año|année) ?(?=\d)"
    r"|(?<=\d) ?(?:FY|年度?|년|г\.?)$",
    re.IGNORECASE,
)
_WIDE_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_COPY_NUMBER = re.compile(r" #\d+$")


def split_unit(heading: str) -> tuple[str, str]:
    """“Catch (t)”, “Catch [t]” and “Catch, t” give the name Catch and the unit t."""
    text = " ".join((heading[1:] if is_guarded(heading) else heading).split())
    text = text.translate(_WIDE_BRACKETS)
    if text[-1:] in _OPENING:
        depth = 0
        for place in range(len(text) - 1, -1, -1):
            depth += (text[place] == text[-1]) - (text[place] == _OPENING[text[-1]])
            if depth == 0:
                return text[:place].strip(), text[place + 1 : -1].strip()
    name, comma, unit = text.rpartition(", ")
    return (name, unit) if comma and is_unit(unit) else (text, "")


def bare_name(name: str) -> str:
    """A column's name without what was added to tell it from another."""
    return split_unit(without_copy_number(name))[0]


def without_copy_number(name: str) -> str:
    return _COPY_NUMBER.sub("", name)


def names_and_units(headings: Sequence[str], units: Sequence[str]) -> list[tuple[str, str]]:
    """Distinct names. Brackets stay in a name where only they tell two columns apart."""
    parts = [split_unit(heading) for heading in headings]
    alike, same = Counter(name for name, _ in parts), Counter(parts)
    named: dict[str, str] = {}
    for (name, unit), given in zip(parts, units, strict=True):
        if unit and (not name or alike[name] > same[name, unit]):
            name, unit = f"{name} ({unit})".strip(), unit if is_unit(unit) else ""
        named[free_name(name, list(named))] = given or unit
    return list(named.items())


def age_of(text: str) -> tuple[int, bool] | None:
    """The age in “3”, “age_3” or “10+”, and whether it is a plus group."""
    if mangled := _MANGLED_PLUS.fullmatch(text):
        return int(mangled[1]), True
    found = _AGE.fullmatch(text)
    return (int(found["age"]), bool(found["plus"] or found["over"])) if found else None


def year_of(text: str) -> int | None:
    """The season 1998/99 and the fiscal year FY1998 count as 1998."""
    text = _FISCAL.sub("", text)
    found = _YEAR.fullmatch(text)
    if (season := _SEASON.fullmatch(text)) and str(int(season[1]) + 1).endswith(season[2]):
        found = season
    return int(found[1]) if found and FIRST_YEAR <= int(found[1]) <= LAST_YEAR else None


def years_across(cells: Sequence[str]) -> range:
    """Where a row's cells are years in order, with only labels before and words after them."""
    places = [place for place, cell in enumerate(cells) if year_of(cell)]
    if len(places) < 2 or places[-1] - places[0] >= len(places):
        return range(0)
    others = [*cells[: places[0]], *cells[places[-1] + 1 :]]
    # The corner above the labels may hold a number, such as the 1000 of thousands.
    years = [year_of(cells[place]) or 0 for place in places]
    if len(years) >= _FEWEST_BESIDE_A_NUMBER and set(np.diff(years[1:]).tolist()) in ({1}, {-1}):
        if places[0] == 0 and abs(years[1] - years[0]) > _FEWEST_BESIDE_A_NUMBER:
            places = places[1:]
        elif sum(map(bool, cells[: places[0]])) == 1:
            others = list(cells[places[-1] + 1 :])
    if any(is_number(cell) for cell in others):
        return range(0)
    steps = [after - before for before, after in pairwise(year_of(cells[p]) or 0 for p in places)]
    yearly = sum(abs(step) == 1 for step in steps) > len(steps) / 2
    in_order = places[0] > 0 and (min(steps) > 0 or max(steps) < 0)
    return range(places[0], places[-1] + 1) if yearly or in_order else range(0)


def could_be_headings(cells: Sequence[str], values: Sequence[str]) -> bool:
    """Whether a row may be the headings although `values`, some of its cells, are numbers."""
    if years_across(cells):
        return True
    ages = [age_of(value) for value in values]
    if any(words.means(bare_name(cell), "year") for cell in cells):
        return all(ages) or len(values) > 1
    steps = {after[0] - before[0] for before, after in pairwise(filter(None, ages))}
    return all(ages) and steps in ({1}, {-1}) and len(cells) > 2
