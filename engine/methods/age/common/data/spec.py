"""The tables that the age methods take."""

from dataclasses import replace

from engine.tables.spec import (
    ANY_NUMBER,
    NOT_NEGATIVE,
    POSITIVE,
    SHARE,
    YEAR,
    ColumnSpec,
    Range,
    TableSpec,
)
from engine.text.message import _
from engine.text.wording import sentences

ALL_AGES = "all"

_STARTER_AGES = tuple(str(age) for age in range(1, 9))
_SHORTCUTS = _("A row with no year stands for all years. A single number stands for all ages too.")


def _by_age(name: str, title: str, help: str, valid: Range, unit: str = "") -> TableSpec:
    return TableSpec(
        name,
        title,
        sentences(help, _SHORTCUTS),
        (replace(YEAR, required=False, gaps_allowed=True),),
        others=ColumnSpec("age", help, valid, gaps_allowed=True, unit=unit),
        by_age=True,
        required=False,
        years="unique",
        starter_columns=("year", *_STARTER_AGES),
    )


CATCH = TableSpec(
    "catch",
    _("Catch at age"),
    _("The numbers of fish caught, with a row for each year and a column for each age."),
    (YEAR,),
    others=ColumnSpec(
        "age",
        _("The number caught at this age. Leave it empty if it is not known."),
        NOT_NEGATIVE,
        gaps_allowed=True,
        unit="thousands",
    ),
    by_age=True,
    years="unique",
    stored_as="catch_at_age",
    starter_columns=_STARTER_AGES,
)

SURVEYS = TableSpec(
    "surveys",
    _("Surveys"),
    _("Indices of abundance, with a row for each survey and year, and a column for each age."),
    (
        ColumnSpec(
            "survey",
            _("The name of the survey or fleet."),
            None,
            required=False,
            synonyms=("fleet", "name"),
        ),
        YEAR,
        ColumnSpec(
            "start",
            _("When the survey starts, as a share of the year: 0.5 is the first of July."),
            SHARE,
            required=False,
            gaps_allowed=True,
            synonyms=("alpha", "startf"),
        ),
        ColumnSpec(
            "end",
            _("When the survey ends, as a share of the year."),
            SHARE,
            required=False,
            gaps_allowed=True,
            synonyms=("beta", "endf"),
        ),
        ColumnSpec(
            "effort",
            _("If it is given, the row's values are divided by it."),
            POSITIVE,
            required=False,
            gaps_allowed=True,
        ),
        ColumnSpec(
            "ssb",
            _("An index of spawning biomass."),
            NOT_NEGATIVE,
            required=False,
            gaps_allowed=True,
        ),
        ColumnSpec(
            "biomass",
            _("An index of total biomass."),
            NOT_NEGATIVE,
            required=False,
            gaps_allowed=True,
        ),
    ),
    others=ColumnSpec(
        "age", _("The index of numbers at this age."), NOT_NEGATIVE, gaps_allowed=True
    ),
    by_age=True,
    required=False,
    starter_columns=("survey", "start", "end", *_STARTER_AGES),
)

COMPARISON = TableSpec(
    "comparison",
    _("Comparison"),
    _(
        "Yearly figures from another source, such as last year's assessment. They are drawn "
        "beside the result, and are not fitted."
    ),
    (
        YEAR,
        ColumnSpec("ssb", _("Spawning biomass."), NOT_NEGATIVE, required=False, gaps_allowed=True),
        ColumnSpec(
            "recruits",
            _("Numbers at the youngest age."),
            NOT_NEGATIVE,
            required=False,
            gaps_allowed=True,
            synonyms=("rec", "recruitment"),
        ),
        ColumnSpec(
            "fbar", _("Mean fishing mortality."), NOT_NEGATIVE, required=False, gaps_allowed=True
        ),
        ColumnSpec(
            "source",
            _("A name for the legend. Once is enough."),
            None,
            required=False,
            gaps_allowed=True,
        ),
    ),
    required=False,
    years="unique",
    stored_as="cohort_comparison",
    starter_columns=("ssb", "recruits", "fbar", "source"),
)

TABLES = (
    CATCH,
    SURVEYS,
    _by_age(
        "catch_weight",
        _("Catch weight"),
        _("The mean weight of a fish in the catch."),
        NOT_NEGATIVE,
        "kg",
    ),
    _by_age(
        "stock_weight",
        _("Stock weight"),
        _("The mean weight of a fish in the sea."),
        NOT_NEGATIVE,
        "kg",
    ),
    _by_age("maturity", _("Maturity"), _("The share of the fish that are mature."), SHARE),
    _by_age(
        "natural_mortality",
        _("Natural mortality"),
        _("The yearly rate of death from causes other than fishing."),
        Range(0, 10),
    ),
    _by_age(
        "f_before_spawning",
        _("F before spawning"),
        _("The share of the year's fishing mortality that comes before spawning."),
        SHARE,
    ),
    _by_age(
        "m_before_spawning",
        _("M before spawning"),
        _("The share of the year's natural mortality that comes before spawning."),
        SHARE,
    ),
    _by_age(
        "landed_share",
        _("Landed share"),
        _(
            "The share of the fish caught that are landed, and not discarded. It only divides the "
            "advice into landings and discards."
        ),
        ANY_NUMBER,
    ),
    _by_age(
        "landings_weight",
        _("Landings weight"),
        _("The mean weight of a landed fish. Without it, the catch weight is used."),
        ANY_NUMBER,
        "kg",
    ),
    COMPARISON,
)
