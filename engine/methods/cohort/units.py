"""The units of numbers, weights and biomass."""

from engine.checked_table import CheckedTable
from engine.errors import InputError
from engine.method import Inputs

# Powers of ten of one fish, and of one gram.
_NUMBERS = {"fish": 0, "numbers": 0, "thousands": 3, "1000": 3, "000": 3, "millions": 6}
_NUMBERS |= {"thousand": 3, "1000s": 3, "000s": 3, "million": 6, "billions": 9}
_WEIGHTS = {"g": 0, "grams": 0, "kg": 3, "kilograms": 3}
_MASSES = {0: "g", 3: "kg", 6: "t", 9: "thousand t", 12: "million t"}


def power_of_ten(unit: str) -> int | None:
    """Of a unit of numbers or of weight, if it is one that is known."""
    return (_NUMBERS | _WEIGHTS).get(unit.lower().strip("'’"))


def table_unit(table: CheckedTable) -> str:
    units = {table.unit(name) for name in table.other_names} - {""}
    if len(units) > 1:
        cause = (
            f"its columns have different units: {', '.join(sorted(units))}. Give them all in one"
        )
        raise InputError(table.problem(cause))
    return "".join(units)


def weight_unit(inputs: Inputs) -> str:
    tables = (inputs[name] for name in ("catch_weight", "stock_weight") if name in inputs)
    units = set(map(table_unit, tables)) - {""}
    if len({_WEIGHTS.get(unit.lower(), unit) for unit in units}) > 1:
        cause = f"the two tables of weights are in {' and '.join(sorted(units))}. Use one unit"
        raise InputError(inputs["stock_weight"].problem(cause))
    return min(units, default="")


def biomass_unit(of_numbers: str, of_weights: str) -> str:
    if not (of_numbers and of_weights):
        return ""
    numbers, weights = power_of_ten(of_numbers), _WEIGHTS.get(of_weights.lower())
    if numbers is None or weights is None:
        return f"{of_numbers} × {of_weights}"
    return _MASSES[numbers + weights]
