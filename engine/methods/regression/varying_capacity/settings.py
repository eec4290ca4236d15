"""The settings of the varying-capacity method."""

from engine.core.settings import Number
from engine.tables.spec import POSITIVE

DELTA = Number(
    name="delta",
    label="Conversion factor, δ",
    help="Scales the ratio of opening to closing biomass. The data cannot estimate it; 1 is no conversion.",
    default=1,
    valid=POSITIVE,
)
