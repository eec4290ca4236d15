"""The settings of XSA, as the form shows them and as the estimator takes them."""

from __future__ import annotations

from dataclasses import dataclass, fields

from engine.core.settings import AUTO, AUTOMATIC, SEED, Flag, Number, Settings, bootstrap_setting
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.settings import AUTO_PLUS_GROUP, FBAR, NATURAL_MORTALITY
from engine.tables.spec import Range
from engine.text.message import _


@dataclass(frozen=True)
class Options:
    """Each is the setting of the same name."""

    plateau_age: int | str = AUTO
    shrinkage_se: float = 2.0
    shrinkage_years: int = 5
    shrinkage_ages: int = 3
    min_se: float = 0.3
    taper_years: int = 0
    power_below_age: int = 0
    population_shrinkage: bool = False

    @staticmethod
    def of(settings: Settings) -> Options:
        return Options(**{field.name: settings[field.name] for field in fields(Options)})

    def plateau(self, data: CohortData) -> int:
        """The age from which catchability is level.

        By default it is below the oldest true age, whose own could explain any survivors.
        """
        if isinstance(self.plateau_age, str):
            return int(data.ages[min(round(2 * (data.true_ages - 1) / 3), data.true_ages - 2)])
        return self.plateau_age


_AGE = Range(0, 200, whole=True)

PLATEAU_AGE = Number(
    name="plateau_age",
    label=_("Catchability level from"),
    help=_(
        "Older fish are taken to be as easy for a survey to catch as fish of this age. Automatic "
        "takes the age two thirds of the way to the oldest."
    ),
    default=Options.plateau_age,
    valid=_AGE,
    words=AUTOMATIC,
)
POWER_BELOW_AGE = Number(
    name="power_below_age",
    label=_("Power model below age"),
    help=_(
        "Below this age, an index may rise faster or slower than the numbers of fish. 0 is off."
    ),
    default=Options.power_below_age,
    valid=_AGE,
    advanced=True,
)

SETTINGS = (
    NATURAL_MORTALITY,
    AUTO_PLUS_GROUP,
    FBAR,
    PLATEAU_AGE,
    Number(
        name="shrinkage_se",
        label=_("Shrinkage error"),
        help=_(
            "The standard error of the pull towards recent mean F. 0.5 pulls hard; 2 leaves the "
            "answer to the surveys."
        ),
        default=Options.shrinkage_se,
        valid=Range(0.01, 100),
    ),
    Number(
        name="shrinkage_years",
        label=_("Years of shrinkage"),
        help=_("F in the last year is pulled towards its mean over this many years before."),
        default=Options.shrinkage_years,
        valid=Range(1, 100, whole=True),
        advanced=True,
    ),
    Number(
        name="shrinkage_ages",
        label=_("Ages of shrinkage"),
        help=_("F at the oldest true age is pulled towards its mean over this many younger ages."),
        default=Options.shrinkage_ages,
        valid=Range(1, 100, whole=True),
        advanced=True,
    ),
    Number(
        name="min_se",
        label=_("Least survey error"),
        help=_("No survey's standard error is taken as less, so that none gets all the weight."),
        default=Options.min_se,
        valid=Range(0.001, 10),
        advanced=True,
    ),
    Number(
        name="taper_years",
        label=_("Years of taper"),
        help=_(
            "Older survey values count for less, and for nothing after this many years. 0 is off."
        ),
        default=Options.taper_years,
        valid=Range(0, 1000, whole=True),
        advanced=True,
    ),
    POWER_BELOW_AGE,
    Flag(
        name="population_shrinkage",
        label=_("Shrink young ages"),
        help=_(
            "Pull the last year's survivors towards their long-term mean, at the ages of the "
            "power model."
        ),
        default=Options.population_shrinkage,
        advanced=True,
    ),
    bootstrap_setting(
        _("How many refits to resampled data give the intervals. 0 gives no intervals."),
        default=200,
        most=5000,
    ),
    SEED,
)
