"""What the growth and the catch curve can tell a committee."""

from collections.abc import Iterator
from dataclasses import replace

from engine.core.guidance import Guidance
from engine.core.method import Inputs
from engine.core.result import Estimate, Result
from engine.core.settings import Settings
from engine.core.variants import Variant
from engine.methods.common.variants import MORTALITY_FACTORS
from engine.methods.length.common.tables import NO_TONNAGE, hedged_pressure
from engine.methods.length.growth.tables import POINTS
from engine.text.message import _
from engine.text.wording import amount, figure, percent, sentences

_ASSUMPTIONS = _(
    "The fishing and the recruitment are taken to have been steady for a fish's lifetime, and the "
    "gear to catch large fish as well as medium ones. If large fish escape it, F is overestimated."
)


def guide(result: Result) -> Guidance:
    found = {one.name: one for one in result.estimates}
    charts = {one.name: one for one in result.charts}
    if "F" not in found:
        return Guidance(
            _("The lengths give no estimate of the mortality."), (NO_TONNAGE,), "", (), ()
        )
    name = "F40" if "F40" in found else "F01"
    now, target, point = found["F"].value, found[name].value, POINTS[name]
    chance = found["chance_too_hard"].value if "chance_too_hard" in found else float("nan")
    change = (
        _(
            "By the best estimate, F is {now}, and a cut of {cut} would bring it to {point}.",
            now=figure(now, 2),
            cut=percent(1 - target / now),
            point=point,
        )
        if now > target
        else _("By the best estimate, F is {now}, and needs no cut.", now=figure(now, 2))
    )
    values = _(
        "Here L∞ is {linf}, K is {k}, Z is {z} and M is {m}.",
        linf=amount(found["linf"].value, found["linf"].unit),
        k=figure(found["k"].value, 2),
        z=figure(found["Z"].value, 2),
        m=figure(found["M"].value, 2),
    )
    mortality = result.table("mortality")
    return Guidance(
        hedged_pressure(chance, now > target, point),
        (change, NO_TONNAGE),
        sentences(values, _ASSUMPTIONS),
        (
            replace(result.table("levels"), name="scenarios"),
            replace(mortality, name="status", caption=""),
        ),
        (
            charts.get("spr", charts["yield"]),
            *(charts[one] for one in ("curves", "catch_curve") if one in charts),
        ),
        gauge=Estimate(f"F_over_{name}", _("F/{point}", point=point), now / target),
    )


def doubts(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    found = {one.name: one.value for one in result.estimates}
    for factor, label in MORTALITY_FACTORS.items() if "M" in found else ():
        yield Variant(label, {"natural_mortality": round(factor * found["M"], 6)})
    for factor, label in ((0.9, _("L∞ a tenth lower")), (1.1, _("L∞ a tenth higher"))):
        if "linf" in found:
            yield Variant(label, {"linf": round(factor * found["linf"], 6)})
