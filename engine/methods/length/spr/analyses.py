"""What SPR can tell a committee."""

from collections.abc import Iterator
from dataclasses import replace

from engine.core.guidance import Guidance
from engine.core.method import Inputs
from engine.core.result import Estimate, Result
from engine.core.settings import Settings
from engine.core.variants import Variant
from engine.methods.length.common.model import TARGET_SPR
from engine.methods.length.common.tables import NO_TONNAGE
from engine.text.message import _
from engine.text.wording import amount, figure, percent, sentences


def guide(result: Result) -> Guidance:
    found = {one.name: one for one in result.estimates}
    charts = {one.name: one for one in result.charts}
    unit = found["linf"].unit
    values = _(
        "Here L∞ is {linf}, M/K is {ratio}, and half the fish are mature at {mature}.",
        linf=amount(found["linf"].value, unit),
        ratio=figure(found["m_over_k"].value),
        mature=amount(found["L50_mature"].value, unit),
    )
    assumed = next(one.text for one in result.notes if one.code == "equilibrium-assumed")
    last_fit = next(one for one in result.charts if one.group == "length-fits")
    return Guidance(
        result.summary,
        (*_changes(found), NO_TONNAGE),
        sentences(values, assumed),
        (
            replace(result.table("changes"), name="scenarios"),
            replace(result.table("sensitivity"), name="status"),
        ),
        (charts["by_fishing"], charts["spr"], charts["sensitivity"], last_fit, charts["selection"]),
        gauge=found["SPR"],
    )


def _changes(found: dict[str, Estimate]) -> list[str]:
    if found["SPR_lowest"].value >= TARGET_SPR:
        return [_("The fishing needs no cut.")]
    if found["SPR"].value >= TARGET_SPR:
        return [
            _("The best estimate asks for no cut, but it is too uncertain to allow more fishing.")
        ]
    cut = percent(1 - found["FM_target"].value / found["FM"].value)
    words = [
        _("By the best estimate, a cut of {cut} in the fishing would reach the target.", cut=cut)
    ]
    if size := found.get("SL50_target"):
        words.append(
            _(
                "So would the same fishing, if the length at first capture rose from {now} to "
                "{size}.",
                now=amount(found["SL50"].value, size.unit),
                size=amount(size.value, size.unit),
            )
        )
    return words


def doubts(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    found = {one.name: one.value for one in result.estimates}
    for name, factor, label in (
        ("linf", 0.9, _("L∞ a tenth lower")),
        ("linf", 1.1, _("L∞ a tenth higher")),
        ("m_over_k", 0.8, _("M/K a fifth lower")),
        ("m_over_k", 1.2, _("M/K a fifth higher")),
    ):
        if name in found:
            yield Variant(label, {name: round(factor * found[name], 6)})
