"""The settings of the varying-capacity method."""

from engine.core.settings import Number
from engine.tables.spec import POSITIVE
from engine.text.message import _

DELTA = Number(
    name="delta",
    label=_("Conversion factor, δ"),
    help=_(
        "Scales the ratio of opening to closing biomass. The data cannot estimate it; 1 is no "
        "conversion."
    ),
    default=1,
    valid=POSITIVE,
)
