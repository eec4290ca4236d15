"""Brings columns to units in which numbers times weights give biomass."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.core import units
from engine.core.errors import InputError
from engine.core.result import Note
from engine.tables.checks import CheckedTable
from engine.text.message import _
from engine.text.wording import listed, sentences

UNITS_RULE = _("Numbers times weights must give biomass: billions × grams is thousands of tonnes.")


class Measured(NamedTuple):
    """A column whose unit sets that of the numbers, the weights or the biomass."""

    table: CheckedTable
    column: str

    @property
    def unit(self) -> str:
        return self.table.unit(self.column)


def factor(table: CheckedTable, column: str, unit: str) -> float:
    """What brings a column to `unit`. A column with no unit is taken to have it already."""
    own = table.unit(column)
    if not own or not unit:
        return 1.0
    if (found := units.factor(own, unit)) is None:
        cause = _(
            "its unit “{own}” cannot be converted to “{unit}”. Give both the same unit",
            own=own,
            unit=unit,
        )
        raise InputError(table.problem(cause, column=column))
    return found


def weight_factor(number: Measured, weight: Measured, biomass: Measured) -> float:
    """What turns a number times a weight into biomass. It is 1 if some unit is not given."""
    sizes = []
    for one, size_in, noun, examples in (
        (number, units.fish_in, _("numbers of fish"), _("thousands, millions or billions")),
        (weight, units.grams_in, _("weight"), _("g or kg")),
        (biomass, units.grams_in, _("weight"), _("t or thousand t")),
    ):
        sizes.append(size_in(one.unit))
        if one.unit and sizes[-1] is None:
            cause = _(
                "“{unit}” is not a unit of {noun} that Leadline knows, and the model must convert "
                "it. Which unit is meant? Write it in the column's heading, such as {examples}",
                unit=one.unit,
                noun=noun,
                examples=examples,
            )
            raise InputError(one.table.problem(cause, column=one.column))
    fish, grams, total = sizes
    return fish * grams / total if fish and grams and total else 1.0


def assumption_notes(columns: Sequence[Measured]) -> Iterator[Note]:
    """With no unit at all, the rule in the tables' help holds. With only some, it may not."""
    bare = [one for one in columns if not one.unit]
    if bare and len(bare) < len(columns):
        text = sentences(
            _(
                "No unit is given for {names}, so nothing was converted.",
                names=listed(one.column for one in bare),
            ),
            UNITS_RULE,
            _("If yours do not, the result is wrong: write each unit in its heading."),
        )
        yield Note("warning", "units-assumed", text, bare[0].table.place(column=bare[0].column))
