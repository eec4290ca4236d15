"""The tables and the settings."""

from engine.dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST
from engine.methods.standardize.columns import (
    guess_factors,
    levels_of,
    offered_covariates,
    offered_factors,
)
from engine.methods.standardize.factor_choice import review_factors
from engine.methods.standardize.model import DELTA, GAMMA_MODEL, LOGNORMAL
from engine.methods.standardize.rates import RATE
from engine.methods.standardize.regularization import CROSS_VALIDATED
from engine.settings import AUTO, Choice, Columns, Number, PerColumn
from engine.table_spec import MOST_CATCH_YEARS, NOT_NEGATIVE, YEAR, ColumnSpec, Range, TableSpec

RECORDS = TableSpec(
    "records",
    "Records",
    "One row for each haul, trip or month of fishing: its year or date, its catch and effort, and "
    "whatever else may affect the catch rate, such as vessel, month and area.",
    (
        ColumnSpec(
            "year",
            "The year of the record. It may be left out if there is a date.",
            YEAR.valid,
            required=False,
            gaps_allowed=True,
        ),
        ColumnSpec(
            "date",
            "The date, such as 2019-03-25. It gives the year and the month.",
            None,
            required=False,
            gaps_allowed=True,
        ),
        ColumnSpec(
            "catch",
            "The record's catch.",
            NOT_NEGATIVE,
            gaps_allowed=True,
            unless=RATE,
            synonyms=("landed weight", "live weight", "retained weight", "total weight"),
        ),
        ColumnSpec(
            "effort",
            "The record's effort, such as hours or hooks.",
            NOT_NEGATIVE,
            gaps_allowed=True,
            unless=RATE,
            synonyms=(
                *("hours", "hours fished", "fishing hours", "tow duration", "soak time"),
                *("days fished", "fishing days", "days at sea", "hooks", "hooks set"),
                *("area swept", "swept area"),
            ),
        ),
        ColumnSpec(
            RATE,
            "The record's catch rate. It is used only if the catch or the effort is not given.",
            None,
            required=False,
            gaps_allowed=True,
        ),
    ),
    others=ColumnSpec(
        "",
        "A factor, such as vessel or area, or a measured covariate, such as depth.",
        None,
        required=False,
        gaps_allowed=True,
    ),
    fewest_rows=3,
    starter_columns=("year", "month", "area", "vessel"),
    roles=("part", "factor", "covariate"),
)

TOTALS = TableSpec(
    "totals",
    "Total catches",
    "The whole fishery's catch in each year, which turns catch rates into standardised effort.",
    (YEAR, ColumnSpec("catch", "The catch of all fleets.", NOT_NEGATIVE, gaps_allowed=True)),
    required=False,
    years="unique",
    roles=("part",),
    most_years=MOST_CATCH_YEARS,
)

STANDARDS = PerColumn(
    name="standards",
    label="Reference levels",
    help="The level of each factor at which catch rates are predicted; the commonest, unless you "
    "choose. The index does not depend on them.",
    of="factors",
    levels=levels_of,
)

SETTINGS = (
    Columns(
        name="factors",
        label="Factors",
        help="Columns whose levels each raise or lower the catch rate, such as vessel, month and "
        "area. The year is always in the model.",
        table="records",
        offered=offered_factors,
        guess=guess_factors,
        role="factor",
        review=review_factors,
    ),
    Columns(
        name="covariates",
        label="Covariates",
        help="Measured columns, such as depth, with which the log catch rate changes in a straight "
        "line.",
        table="records",
        offered=offered_covariates,
        guess=lambda table, settings: (),
        default="none",
        role="covariate",
    ),
    Choice(
        name="model",
        label="Model",
        help="Lognormal and gamma leave out zero catches. Delta-lognormal also models how often "
        "anything is caught.",
        default=LOGNORMAL,
        words={LOGNORMAL: "Lognormal", GAMMA_MODEL: "Gamma", DELTA: "Delta-lognormal (zeros)"},
    ),
    STANDARDS,
    Number(
        name="regularization",
        label="Penalty",
        help="How hard the factors' effects are pulled towards zero. Automatic uses none for a "
        "well-conditioned design, and otherwise the penalty that best predicts left-out records.",
        default=AUTO,
        words={AUTO: "Automatic", CROSS_VALIDATED: "Cross-validated"},
        valid=Range(0, 1e12),
        advanced=True,
    ),
    Choice(
        name="date_order",
        label="Order in dates",
        help="Whether 03/04/19 is in April or in March, and in 2019 or in 2003. Automatic tells "
        "from the other dates.",
        default=AUTO,
        words={
            AUTO: "Automatic",
            DAY_FIRST: "Day first",
            MONTH_FIRST: "Month first",
            YEAR_FIRST: "Year first",
        },
        advanced=True,
    ),
)
