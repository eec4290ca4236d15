"""The `series` table."""

from engine.tables.roles.indices import EFFORT
from engine.tables.spec import MOST_CATCH_YEARS, NOT_NEGATIVE, YEAR, ColumnSpec, TableSpec
from engine.text.message import _

FEWEST_YEARS = 5

SERIES = TableSpec(
    name="series",
    title=_("Catch and indices"),
    help=_(
        "Give a row for each year, with the stock's whole catch and at least one index of "
        "abundance (a catch rate or a survey), or the fishing effort. An index may have gaps."
    ),
    columns=(
        YEAR,
        ColumnSpec(
            "catch",
            _("The year's catch in weight, by all gears."),
            NOT_NEGATIVE,
            gaps_allowed=True,
            synonyms=("landings", "yield"),
        ),
        ColumnSpec(
            EFFORT,
            _(
                "The effort that took the catch. Catch divided by effort is used when there is no "
                "index."
            ),
            NOT_NEGATIVE,
            required=False,
            gaps_allowed=True,
        ),
    ),
    others=ColumnSpec(
        "index",
        _(
            "An index of abundance, under any name. se_NAME holds the standard errors of the "
            "logarithm of the index NAME (about its CV), and weight_NAME the weights of its "
            "values."
        ),
        required=False,
        gaps_allowed=True,
        remarks_allowed=True,
    ),
    years="unique",
    fewest_rows=FEWEST_YEARS,
    starter_columns=("index",),
    roles=("part", "index"),
    most_years=MOST_CATCH_YEARS,
)
