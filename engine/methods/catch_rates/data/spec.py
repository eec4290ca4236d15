"""The tables of records and of total catches."""

from engine.methods.catch_rates.data.rates import RATE
from engine.tables.spec import MOST_CATCH_YEARS, NOT_NEGATIVE, YEAR, ColumnSpec, TableSpec
from engine.text.message import _

RECORDS = TableSpec(
    "records",
    _("Records"),
    _(
        "One row for each haul, trip or month of fishing: its year or date, its catch and effort, "
        "and whatever else may affect the catch rate, such as vessel, month and area."
    ),
    (
        ColumnSpec(
            "year",
            _("The year of the record. It may be left out if there is a date."),
            YEAR.valid,
            required=False,
            gaps_allowed=True,
        ),
        ColumnSpec(
            "date",
            _("The date, such as 2019-03-25. It gives the year and the month."),
            None,
            required=False,
            gaps_allowed=True,
        ),
        ColumnSpec(
            "catch",
            _("The record's catch."),
            NOT_NEGATIVE,
            gaps_allowed=True,
            unless=RATE,
            synonyms=("landed weight", "live weight", "retained weight", "total weight"),
        ),
        ColumnSpec(
            "effort",
            _("The record's effort, such as hours or hooks."),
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
            _("The record's catch rate. It is used only if the catch or the effort is not given."),
            None,
            required=False,
            gaps_allowed=True,
        ),
    ),
    others=ColumnSpec(
        "",
        _("A factor, such as vessel or area, or a measured covariate, such as depth."),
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
    _("Total catches"),
    _("The whole fishery's catch in each year, which turns catch rates into standardised effort."),
    (YEAR, ColumnSpec("catch", _("The catch of all fleets."), NOT_NEGATIVE, gaps_allowed=True)),
    required=False,
    years="unique",
    roles=("part",),
    most_years=MOST_CATCH_YEARS,
)
