"""The settings of the two-step method."""

from engine.core.settings import Choice

RESPONSE = Choice(
    name="response",
    label="Catch rate to regress",
    help="The paper's printed estimates come from the catch rate at the start of the year. Its equation 5 asks for the year's own.",
    default="opening",
    words={
        "opening": "Start of the year, as printed",
        "annual": "The year's own, as in equation 5",
    },
)
