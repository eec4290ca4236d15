"""What both methods check of the lengths against the species' biology, and say of SPR."""

from collections.abc import Iterator

from engine.core.errors import Place
from engine.core.result import Note
from engine.core.settings import Settings
from engine.methods.common.biology import FROM_LINF, LINF, MATURITY
from engine.methods.length.common.data.samples import Samples
from engine.text.message import _
from engine.text.wording import amount, percent

# With a CV of 0.1, hardly any fish is a fifth longer than L∞. The other limits are our choices.
_FAR_BEYOND, _FEW_BEYOND, _MANY_BEYOND = 1.2, 0.005, 0.2
_FAR_BELOW = 0.25


def linf_notes(samples: Samples, linf: float, is_given: bool = True) -> Iterator[Note]:
    """Raises InputError for a given L∞ that cannot be that of these fish."""
    beyond = samples.midpoints - samples.width / 2 > _FAR_BEYOND * linf
    share, longest = samples.pooled[beyond].sum() / samples.pooled.sum(), samples.length_at(1)
    sizes = {"linf": amount(linf, samples.unit), "longest": amount(longest, samples.unit)}
    if is_given and share > _MANY_BEYOND:
        raise LINF.refusal(
            _(
                "{share} of the fish are far beyond L∞, which is {linf}. The longest is "
                "{longest}. Check that L∞ is in the unit of the lengths",
                share=percent(share),
                linf=sizes["linf"],
                longest=sizes["longest"],
            )
        )
    if is_given and longest < _FAR_BELOW * linf:
        raise LINF.refusal(
            _(
                "the longest fish, of {longest}, is under a quarter of L∞, which is {linf}. Check "
                "that L∞ is in the unit of the lengths",
                linf=sizes["linf"],
                longest=sizes["longest"],
            )
        )
    if share > 0:
        text = _(
            "{share} of the fish are far beyond L∞, which is {linf}. The longest is {longest}. If "
            "L∞ is too low, the fishing looks lighter than it is. Check L∞ and the longest fish.",
            share=percent(share, 1 + (share < 0.001)),
            linf=sizes["linf"],
            longest=sizes["longest"],
        )
        place = Place(setting=LINF.name)
        yield Note("warning" if share > _FEW_BEYOND else "info", "beyond-linf", text, place)


def maturity_notes(settings: Settings, at_50: float, unit: str) -> Iterator[Note]:
    if settings[MATURITY.name] == FROM_LINF:
        text = _(
            "The length at maturity, {length}, is guessed from L∞. Such a guess is often a third "
            "too high or too low, and SPR depends on it. Enter a measured one if you can.",
            length=amount(at_50, unit),
        )
        yield Note("warning", "maturity-guessed", text, Place(setting=MATURITY.name))
