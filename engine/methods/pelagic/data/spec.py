"""The tables that the method takes."""

import re
from collections.abc import Iterable

from engine.tables.spec import NOT_NEGATIVE, POSITIVE, YEAR, ColumnSpec, Range, TableSpec
from engine.tables.table import Table
from engine.text.message import _, verbatim

NUMBERS, WEIGHT, BIOMASS = "billions", "g", verbatim("thousand t")
MOST_YEARS = 150
MONTHS = Range(0, 12)
PROPORTION = Range(0, 1, strict=True)


def optional(name: str, help: str, valid: Range = POSITIVE, unit: str = "") -> ColumnSpec:
    return ColumnSpec(name, help, valid, required=False, gaps_allowed=True, unit=unit)


def _needed(name: str, help: str, unit: str = "") -> ColumnSpec:
    return ColumnSpec(name, help, POSITIVE, gaps_allowed=True, unit=unit)


CATCH = TableSpec(
    "catch",
    _("Catch"),
    _("Give the numbers caught at each age, in years that end on the date of the spawner survey."),
    (
        YEAR,
        ColumnSpec("age_0", _("The number of recruits caught."), NOT_NEGATIVE, unit=NUMBERS),
        optional(
            "age_1", _("The number caught at age 1. Add age_2 and so on."), NOT_NEGATIVE, NUMBERS
        ),
        optional("weight_0", _("The mean weight of a recruit in the catch."), unit=WEIGHT),
        optional("weight_1", _("The mean weight at age 1 in the catch."), unit=WEIGHT),
        optional(
            "months_to_age_0_catch", _("Months from spawning to the catch of recruits."), MONTHS
        ),
        optional(
            "months_to_age_1_catch", _("Months from spawning to the catch of adults."), MONTHS
        ),
    ),
    years="consecutive",
    fewest_rows=6,
    stored_as="pelagic_catch",
    starter_columns=("age_1", "weight_0", "weight_1"),
    also_named=r"(age|weight)_\d+",
    most_years=MOST_YEARS,
)

SPAWNER_SURVEY = TableSpec(
    "spawner_survey",
    _("Spawner survey"),
    _("Give the adult biomass at spawning time with its CV, and the mean weight at each age."),
    (
        YEAR,
        _needed("biomass", _("The survey's estimate of adult biomass."), BIOMASS),
        _needed("cv", _("The coefficient of variation of the biomass, such as 0.2.")),
        _needed("weight_1", _("The mean weight at age 1."), WEIGHT),
        _needed("weight_2", _("The mean weight at age 2."), WEIGHT),
        optional("weight_3", _("The mean weight at age 3."), unit=WEIGHT),
        optional("weight_4", _("The mean weight at age 4. Add weight_5 and so on."), unit=WEIGHT),
        optional("egg_biomass", _("Adult biomass from an egg survey."), unit=BIOMASS),
        optional("egg_cv", _("The coefficient of variation of the egg survey.")),
        optional("proportion_age_1", _("The share of adults, by number, aged 1."), PROPORTION),
    ),
    years="unique",
    fewest_rows=4,
    starter_columns=("weight_3", "weight_4", "egg_biomass", "egg_cv", "proportion_age_1"),
    also_named=r"weight_\d+",
    most_years=MOST_YEARS,
)

RECRUIT_SURVEY = TableSpec(
    "recruit_survey",
    _("Recruit survey"),
    _("Give the number of recruits seen in the months after spawning, with its CV."),
    (
        YEAR,
        _needed("recruits", _("The survey's estimate of the number of recruits."), NUMBERS),
        _needed("cv", _("The coefficient of variation of the estimate, such as 0.2.")),
        optional(
            "mean_weight", _("The recruits' mean weight. The fit does not use it."), unit=WEIGHT
        ),
        optional(
            "months_after_may",
            _("Months from the survey's reference date (1 May for anchovy) to its start."),
            Range(-12, 12),
        ),
        optional("catch_before", _("Recruits caught before the survey."), NOT_NEGATIVE, NUMBERS),
    ),
    required=False,
    years="unique",
    starter_columns=("months_after_may", "catch_before"),
    most_years=MOST_YEARS,
)


def ages_named(prefix: str, names: Iterable[str]) -> list[int]:
    """The ages of columns such as weight_1 and weight_2."""
    matches = (re.fullmatch(rf"{prefix}_(0|[1-9][0-9]?)", name) for name in names)
    return sorted(int(match[1]) for match in matches if match)


def proportion_columns(table: Table) -> list[str]:
    """The alternative estimates of the proportion at age 1, with the standard one first."""
    names = [
        column.name
        for column in table.columns
        if column.name.casefold().startswith("proportion") and not column.is_blank.all()
    ]
    return sorted(names, key=lambda name: name != "proportion_age_1")
