"""The settings of the two-step method."""

from engine.core.settings import Choice
from engine.text.message import _

RESPONSE = Choice(
    name="response",
    label=_("Catch rate to regress"),
    help=_(
        "The paper's printed estimates come from the catch rate at the start of the year. Its "
        "equation 5 asks for the year's own."
    ),
    default="opening",
    words={
        "opening": _("Start of the year, as printed"),
        "annual": _("The year's own, as in equation 5"),
    },
)
