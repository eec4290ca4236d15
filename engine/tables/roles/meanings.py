"""What a column's heading, unit and values say about it."""

import re
from functools import lru_cache
from typing import Literal

import numpy as np

from engine.core import units
from engine.core.arrays import Floats
from engine.tables import words
from engine.tables.roles import vocabulary as terms
from engine.tables.table import Column

FIRST_YEAR, LAST_YEAR = 1800, 2200

# "error" is anything that describes another column: its standard error, bounds or weights.
# "fleet" is a gear's name, which may head its catch or its catch rate. "" is no evidence.
Meaning = Literal["error", "index", "catch", "unlanded", "effort", "time", "fleet", "other", ""]

_DESCRIBES = re.compile(
    r"^(log_)?(se|sd|cv|weight|stderr|std_err|standard_error|var|variance)(_|$)"
    r"|_(se|sd|cv|stderr|var|variance)$|(^|_)(ci|lci|uci|lcl|ucl)(_|$)"
    r"|(^|_)(lower|upper|lwr|upr|low|high|lo|hi|min|max)(_(bound|limit))?$|^(lower|upper)_(?=bound|limit)"
)
_AMOUNT_OF = re.compile(
    r"(catch|catches|landings|capturas?|captures?)(_|$)(?!area|zone|region)|swept"
)
# A pivot table's “Count of Catch” is not the catch.
_NOT_A_SUM = terms.Terms(
    "count average avg mean max min cumulative promedio cuenta recuento acumulada moyenne cumul"
)
# These may be worked out from an index, and would count it twice.
_DERIVED = terms.Terms(
    "ln log change difference anomaly residual residuals trend smooth smoothed moving running "
    "yr_mean year_mean year_average fitted predicted n cambio variacion variation tendencia"
)
_MONEY = re.compile(r"[$€£¥]|\b(usd|eur|fcfa|cfa|idr|rp)\b", re.IGNORECASE)
_FEWEST_IN_A_RUN = 4
_LABELS_TRIED = 5000


def meaning_of(column: Column) -> Meaning:
    return heading_meaning(column.name, column.unit)


@lru_cache(maxsize=4096)
def heading_meaning(name: str, unit: str = "") -> Meaning:
    """The first rule that fits decides, so “Price index” and “Survey year” are no indices."""
    both = f"{name} {unit}"
    is_rate = _is_rate(name) or _is_rate(unit)
    is_time = any(one.found_in(_numerator(name)) for one in (terms.YEAR, terms.PERIOD, terms.TIME))
    is_counted = terms.EFFORT_MEASURE.found_in(name) or terms.IDENTIFIER.found_in(name)
    is_survey = terms.INDEX.found_in(name) or terms.INDEX.found_in(unit)
    is_catch = terms.CATCH.found_in(name)
    # “Survey quarter 1” is a survey, and “Survey quarter” says when it was made.
    is_time &= not (is_survey and re.search(r"\d", name))
    rules: tuple[tuple[object, Meaning], ...] = (
        (_DESCRIBES.search(words.spaced_key(name)) and not units.grams_in(unit), "error"),
        (_MONEY.search(both), "other"),
        (_DERIVED.found_in(name) and (is_survey or terms.CATCH_RATE.found_in(name)), ""),
        (terms.CATCH_RATE.found_in(both), "index"),
        (terms.NOT_ABUNDANCE.found_in(name) and not terms.EFFORT.found_in(name), "other"),
        (terms.UNLANDED.found_in(name), "other" if is_rate or "rate" in name else "unlanded"),
        (is_rate and not terms.EFFORT.found_in(_numerator(name)), "index"),
        (is_survey and (is_counted or terms.EFFORT.found_in(name)), "other"),
        (_NOT_A_SUM.found_in(name) and (is_catch or terms.EFFORT.found_in(name)), "other"),
        (terms.EFFORT.found_in(name), "effort"),
        (is_time and not (units.size_of(unit) or terms.EFFORT_MEASURE.found_in(both)), "time"),
        (is_survey, "index"),
        (is_catch, "other" if unit == "%" else "catch"),
        (terms.EFFORT_MEASURE.found_in(both), "effort"),
        (terms.IDENTIFIER.found_in(name) or terms.REMARKS.found_in(name) or unit == "%", "other"),
        (terms.GEAR_NAME.found_in(name), "fleet"),
    )
    return next((meaning for applies, meaning in rules if applies), "")


@lru_cache(maxsize=4096)
def is_label(name: str) -> bool:
    """Whether the column says when, where or by whom, even if it does so in numbers."""
    if heading_meaning(name) == "time" or names_species(name):
        return True
    is_named = any(one.found_in(name) for one in (terms.FLEET, terms.VESSEL, terms.AREA))
    # “Landing site” is a place, but “Catch by fleet” and “Vessel days” are amounts.
    is_amount = heading_meaning(name) in ("effort", "index") or _AMOUNT_OF.search(words.key(name))
    return is_named and not is_amount and not re.search(r"\d", name)


def holds_labels(column: Column) -> bool:
    """Under “Fleet” stand codes, which repeat. Under “Fleet A” stand its catches, which do not."""
    if not is_label(column.name) or units.size_of(column.unit):
        return False
    numbers = column.numbers[:_LABELS_TRIED]
    numbers = numbers[np.isfinite(numbers)]
    repeats = 2 * len(np.unique(numbers)) <= len(numbers)
    return not (numbers % 1).any() and (repeats or meaning_of(column) == "time")


def is_catch_rate(column: Column) -> bool:
    """Of the indices, one whose heading says that it is a catch over an effort."""
    is_rate = (
        terms.CATCH_RATE.found_in(column.name) or _is_rate(column.name) or _is_rate(column.unit)
    )
    return is_rate and meaning_of(column) == "index"


def names_species(name: str) -> bool:
    """Whether a column of labels under this heading tells species or stocks apart."""
    others = (terms.AREA, terms.LENGTH, terms.INDEX, terms.CATCH, terms.FLEET)
    return terms.SPECIES.found_in(name) and not any(one.found_in(name) for one in others)


def are_species(names: list[str]) -> bool:
    """Whether these headings or labels are of different species, as far as they are known."""
    named = [name for name in names if terms.SPECIES_NAME.found_in(name)]
    # “Hake north” and “Hake south” have one species between them.
    parts = {word for name in named for word in words.spaced_key(name).split("_")}
    kinds = set(filter(terms.SPECIES_NAME.found_in, parts))
    # Beside one species, names that are no gears are likely to be species that are not known here.
    others = [name for name in names if name not in named and not terms.GEAR_NAME.found_in(name)]
    return len(kinds) > 1 or (bool(kinds) and len(others) >= len(named))


def is_species_column(column: Column) -> bool:
    """By its heading or, under one that says nothing, by most of its labels."""
    if names_species(column.name) or is_label(column.name) or column.texts is None:
        return names_species(column.name)
    labels = set(column.texts[:_LABELS_TRIED].tolist()) - {""}
    known = [one for one in labels if terms.SPECIES_NAME.found_in(one)] if len(labels) < 200 else []
    # Boats are named after fish too.
    return (
        2 * len(known) > len(labels)
        and are_species(known)
        and not terms.REMARKS.found_in(column.name)
    )


def are_years(values: Floats) -> bool:
    return bool(((values >= FIRST_YEAR) & (values <= LAST_YEAR) & (values % 1 == 0)).all())


def is_bookkeeping(column: Column) -> bool:
    """A constant, a serial number or a run of years. None says anything about a stock."""
    values = column.numbers[np.isfinite(column.numbers)]
    if len(values) < _FEWEST_IN_A_RUN:
        return False
    steps = np.diff(values)
    if not steps.any():
        return True
    if (values % 1).any():
        return False
    # The years of a survey have gaps, and rows may have been taken out of a numbered list.
    is_ordered = bool((steps > 0).all() or (steps < 0).all())
    is_counted = is_ordered and np.median(np.abs(steps)) == 1 and values.min() == 1
    return is_counted or bool((steps == 1).all()) or (is_ordered and are_years(values))


def is_counter(column: Column) -> bool:
    """A serial number or a run of years. Not a constant, which a fleet's catch may be."""
    return is_bookkeeping(column) and bool(np.nanmin(column.numbers) < np.nanmax(column.numbers))


def _is_rate(text: str) -> bool:
    """Fish or their weight over something other than a year, as “kg/h” or “catch per trip”."""
    above, below = units.rate_parts(text.replace("_", " "))
    is_fish = any(
        units.size_of(piece) or terms.CATCH.found_in(piece) for piece in re.findall(r"\w+", above)
    )
    is_timed = terms.PERIOD.found_in(below) or words.key(below) in ("capita", "fish", "ind")
    return bool(below) and is_fish and not is_timed


def _numerator(name: str) -> str:
    return re.split(r"/|[ _](?:per|por|par)[ _]", name)[0]
