"""How the lengths are read. Both methods have one entry for each of these."""

from dataclasses import replace
from functools import lru_cache

from engine.core.settings import AUTO, AUTOMATIC, Choice, Columns, Label, Number
from engine.methods.common import dates
from engine.methods.length.common.data.spec import LENGTHS, sample_columns, usual_samples
from engine.tables import words
from engine.tables.labels import labels_in
from engine.tables.spec import POSITIVE
from engine.tables.table import Column
from engine.text.message import _

MIDPOINTS, LOWER_EDGES, ALL = "midpoints", "lower-edges", "all"


@lru_cache(maxsize=4)
def distinct_labels(column: Column) -> list[str]:
    """Those that differ only in capitals, accents or spaces count as one."""
    return list({words.key(one): one for one in reversed(labels_in(column))}.values())[::-1]


SPECIES = Label(
    name="species",
    label=_("Species"),
    help=_("The species to assess, if the table holds several."),
    default=AUTO,
    words={AUTO: _("Not chosen"), ALL: _("All together")},
    table=LENGTHS.name,
    column="species",
    offered=distinct_labels,
    shared="species",
)
SEX = Label(
    name="sex",
    label=_("Sex"),
    help=_("Take one sex if males and females grow to different sizes."),
    default=ALL,
    words={ALL: _("All together")},
    table=LENGTHS.name,
    column="sex",
    offered=distinct_labels,
    shared="sex",
)
CLASS_WIDTH = Number(
    name="class_width",
    label=_("Class width"),
    help=_(
        "The width of a length class, in the unit of the lengths. Automatic keeps a table's own "
        "classes, and gives a list of fish a width that suits their size."
    ),
    default=AUTO,
    valid=POSITIVE,
    words=AUTOMATIC,
    shared="class_width",
)
LABELS = Choice(
    name="labels",
    label=_("Lengths are"),
    help=_(
        "Whether 20 stands for the middle of its class, or for its lower edge, as when fish are "
        "measured to the cm below."
    ),
    default=AUTO,
    words={**AUTOMATIC, MIDPOINTS: _("Midpoints"), LOWER_EDGES: _("Lower edges")},
    advanced=True,
    shared="labels",
)
SAMPLES = Columns(
    name="samples",
    label=_("Samples"),
    help=_("The columns of counts to use, in a table by length class."),
    table=LENGTHS.name,
    offered=sample_columns,
    guess=usual_samples,
    most=1000,
    advanced=True,
    shared="samples",
)
DATE_ORDER = replace(dates.DATE_ORDER, shared="order_in_length_dates")
