"""The settings of the state-space age model. Their defaults are SAM's."""

from engine.core.groups import Groups
from engine.core.settings import AUTO, AUTOMATIC, SEED, Choice, Names, Number, PerName, Span
from engine.methods.age.common.settings import AUTO_PLUS_GROUP, FBAR, NATURAL_MORTALITY
from engine.tables.spec import Range
from engine.text.message import _

# The names of the rows that are not surveys.
CATCH, STOCK = "catch", "stock"
NONE = "none"
NEIGHBOURS = _("Alike at nearby ages")
_NONE = {NONE: _("None")}


def _per_fleet(name: str, label: str, help: str, words: dict[str, str], advanced: bool) -> PerName:
    each = Choice(name=name, label=label, help=help, default=next(iter(words)), words=words)
    return PerName(name=name, label=label, help=help, each=each, advanced=advanced)


FIRST_YEAR = Number(
    name="first_year",
    label=_("First year"),
    help=_(
        "Earlier catches and surveys are not used. Automatic takes the first year of the catch."
    ),
    default=AUTO,
    valid=Range(0, 9999, whole=True),
    words=AUTOMATIC,
)
FIRST_AGE = Number(
    name="first_age",
    label=_("First age"),
    help=_("Younger fish are not used. Automatic takes the youngest age of the catch."),
    default=AUTO,
    valid=Range(0, 200, whole=True),
    words=AUTOMATIC,
    advanced=True,
)
SURVEYS_USED = Groups(
    name="surveys_used",
    label=_("Surveys and ages in use"),
    help=_("Leave out a survey, or the ages that it catches badly."),
    none=_("Left out"),
    can_group=False,
)
CATCHABILITY = Groups(
    name="catchability",
    label=_("Catchability"),
    help=_(
        "Ages in one group are equally easy for the survey to catch. Keep the oldest ages "
        "together, or the size of the stock is poorly known. Fix it at 1 only for a survey that "
        "counts all the fish, in the unit of the catch."
    ),
    none=_("Fixed at 1"),
)
OBSERVATION_ERRORS = Groups(
    name="observation_errors",
    label=_("Errors in the data"),
    help=_(
        "Ages in one group are measured equally well, and so have the same weight. The youngest "
        "and the oldest fish often need groups of their own."
    ),
)
F_STATES = Groups(
    name="f_states",
    label=_("Ages with the same F"),
    help=_(
        "Ages in one group have the same fishing mortality. The catch of an age that is not "
        "fished is not used."
    ),
    none=_("Not fished"),
)
BIOMASS_KINDS = _per_fleet(
    "biomass_kinds",
    _("What an index of biomass follows"),
    _(
        "Automatic goes by the index's column in the table of surveys. The catch rate of a "
        "fishing fleet usually follows the fishable biomass."
    ),
    {
        **AUTOMATIC,
        "ssb": _("Spawning biomass"),
        "biomass": _("Total biomass"),
        "fishable": _("Fishable biomass"),
        "catch-weight": _("The catch in weight"),
    },
    advanced=False,
)
F_CORRELATION = Choice(
    name="f_correlation",
    label=_("Changes in F"),
    help=_(
        "How alike the ages' yearly changes in F are. The more alike, the steadier the selectivity."
    ),
    default="neighbours",
    words={
        "neighbours": NEIGHBOURS,
        "equal": _("Alike at all ages"),
        "independent": _("Independent"),
    },
    advanced=True,
)
F_ERRORS = Groups(
    name="f_errors",
    label=_("Size of the changes in F"),
    help=_(
        "At the ages of one group, F changes equally fast from year to year. Ages with the same F "
        "go by the youngest of them."
    ),
    advanced=True,
)
PROCESS_ERRORS = Groups(
    name="process_errors",
    label=_("Process error in numbers"),
    help=_(
        "How far the numbers at an age may differ from the survivors of the year before. At the "
        "first age, it is the change in recruitment from year to year."
    ),
    advanced=True,
)
CORRELATIONS = _per_fleet(
    "correlations",
    _("Errors within a year"),
    _(
        "Whether a fleet tends to be too high or too low at several ages at once. A free "
        "correlation for every pair of ages needs many years."
    ),
    {
        "independent": _("Independent"),
        "neighbours": NEIGHBOURS,
        "free": _("Free correlations"),
    },
    advanced=True,
)
CORRELATION_GAPS = Groups(
    name="correlation_gaps",
    label=_("Correlation of nearby ages"),
    help=_("Each cell is an age with the next one. Cells in one group have the same correlation."),
    advanced=True,
)
SURVEY_PLUS_GROUPS = _per_fleet(
    "survey_plus_groups",
    _("A survey's oldest age"),
    _("Whether the oldest age in use also counts all older fish."),
    {"no": _("That age alone"), "yes": _("With all older fish")},
    advanced=True,
)
POWER = Groups(
    name="power",
    label=_("Power catchability"),
    help=_(
        "At the ages in a group, the index may rise faster or slower than the numbers of fish. It "
        "is mostly used for the youngest age."
    ),
    none=_("No power"),
    advanced=True,
)
SCALED_YEARS = Span(
    name="scaled_years",
    label=_("Years of misreported catch"),
    help=_(
        "In these years, such as 1993-2005, the model estimates by how much the reported catch "
        "must be multiplied. The surveys must also cover years whose catch is trusted."
    ),
    default=NONE,
    words=_NONE,
    advanced=True,
)
CATCH_SCALES = Groups(
    name="catch_scales",
    label=_("Multipliers of the catch"),
    help=_("The catches in one group are multiplied by the same number."),
    none=_("As reported"),
    advanced=True,
)
START = Number(
    name="start",
    label=_("Starting values"),
    help=_(
        "0 starts the search from the usual values. Any other number starts it from random ones, "
        "as under “Other starts”."
    ),
    default=0,
    valid=Range(0, 9999, whole=True),
    advanced=True,
)
NOT_FOLLOWED = Names(
    name="not_followed",
    label=_("SAM settings not followed"),
    help=_(
        "The entries of an imported model.cfg that Leadline cannot follow. Choose “None” once you "
        "accept that this model differs from SAM's."
    ),
    default=NONE,
    words=_NONE,
    advanced=True,
)

SETTINGS = (
    NATURAL_MORTALITY,
    AUTO_PLUS_GROUP,
    FBAR,
    FIRST_YEAR,
    SURVEYS_USED,
    CATCHABILITY,
    OBSERVATION_ERRORS,
    F_STATES,
    BIOMASS_KINDS,
    FIRST_AGE,
    F_CORRELATION,
    F_ERRORS,
    PROCESS_ERRORS,
    CORRELATIONS,
    CORRELATION_GAPS,
    SURVEY_PLUS_GROUPS,
    POWER,
    SCALED_YEARS,
    CATCH_SCALES,
    START,
    NOT_FOLLOWED,
    SEED,
)
