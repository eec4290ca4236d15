"""Brings columns to units in which numbers times weights give biomass."""

import re

from engine.checked_table import CheckedTable
from engine.errors import InputError

UNITS_RULE = "Numbers times weights must give biomass: billions × grams is thousands of tonnes."

_MULTIPLES = {"thousand": 1e3, "000": 1e3, "1000": 1e3, "million": 1e6, "billion": 1e9}
_GRAMS = {"mg": 1e-3, "g": 1, "gram": 1, "kg": 1e3, "t": 1e6, "ton": 1e6, "tonne": 1e6, "kt": 1e9}
_COUNTS = {"fish", "number", "individual", "of"}


def size(unit: str) -> float | None:
    """In fish or in grams. None for a unit that is not given or not known."""
    words = [
        word.removesuffix("s") for word in re.findall(r"\w+", unit.casefold().replace(",", ""))
    ]
    total = 1.0
    for word in words:
        if word not in _MULTIPLES and word not in _GRAMS and word not in _COUNTS:
            return None
        total *= _MULTIPLES.get(word, 1) * _GRAMS.get(word, 1)
    return total if words else None


def factor(table: CheckedTable, column: str, unit: str) -> float:
    """What brings a column to `unit`. A column with no unit is taken to have it already."""
    own = table.unit(column)
    if not own or not unit or own.casefold() == unit.casefold():
        return 1.0
    own_size, wanted_size = size(own), size(unit)
    if own_size is None or wanted_size is None:
        cause = f"its unit “{own}” cannot be converted to “{unit}”. Give both the same unit"
        raise InputError(table.problem(cause, column=column))
    return own_size / wanted_size


def weight_factor(number_unit: str, weight_unit: str, biomass_unit: str) -> float:
    """What turns a number times a weight into biomass. It is 1 unless all three units are known."""
    number, weight, biomass = size(number_unit), size(weight_unit), size(biomass_unit)
    return number * weight / biomass if number and weight and biomass else 1.0
