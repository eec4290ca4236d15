"""The tables that the state-space age model takes: those of every age method, with a survey."""

from dataclasses import replace

from engine.methods.age.common.data import spec
from engine.text.message import _
from engine.text.wording import sentences

SURVEYS = replace(
    spec.SURVEYS,
    required=True,
    help=sentences(
        spec.SURVEYS.help, _("This model needs at least one. With none, use Separable VPA.")
    ),
)
TABLES = tuple(SURVEYS if one is spec.SURVEYS else one for one in spec.TABLES)
