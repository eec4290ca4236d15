"""The settings that the age methods share."""

from collections.abc import Iterator
from dataclasses import replace

from engine.core.result import Result
from engine.core.settings import AUTO, AUTOMATIC, Number, Span
from engine.core.variants import Variant
from engine.tables.spec import Range
from engine.text.message import _
from engine.text.wording import figure, sentences

USUAL_MORTALITY = 0.2

NATURAL_MORTALITY = Number(
    name="natural_mortality",
    label=_("Natural mortality"),
    help=_(
        "One yearly rate for all ages, or the table's rates. Automatic takes the table if it is "
        "filled in, and otherwise {usual_mortality}.",
        usual_mortality=USUAL_MORTALITY,
    ),
    default=AUTO,
    valid=Range(0, 5, strict=True),
    words={**AUTOMATIC, "table": _("From the table")},
)

PLUS_GROUP = Number(
    name="plus_group",
    label=_("Plus group"),
    help=_(
        "Whether the last age also holds all older fish. Give an age to pool the ages from it up."
    ),
    default="last",
    valid=Range(0, 200, whole=True),
    words={"last": _("The last age"), "none": _("None")},
)

AUTO_PLUS_GROUP = replace(
    PLUS_GROUP,
    help=sentences(
        PLUS_GROUP.help, _("Automatic takes the last age, unless the old ages are rarely caught.")
    ),
    default=AUTO,
    words={**AUTOMATIC, **PLUS_GROUP.words},
)

FBAR = Span(
    name="fbar",
    label=_("Ages of mean F"),
    help=_(
        "The ages over which fishing mortality is averaged, such as 2-6. Automatic takes the ages "
        "that give most of the catch."
    ),
    default=AUTO,
    words=AUTOMATIC,
)


def mortality_variants(result: Result) -> Iterator[Variant]:
    """A rate that the user gave is theirs to defend, and the reference points move with it."""
    if any(note.code == "mortality-assumed" for note in result.notes):
        rate = 1.5 * USUAL_MORTALITY
        yield Variant(
            _("a natural mortality of {rate}", rate=figure(rate, 1)), {"natural_mortality": rate}
        )
