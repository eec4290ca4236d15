"""What the catches alone can tell a committee."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.guidance import Guidance
from engine.core.method import Inputs
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.stock import Trajectory
from engine.core.variants import Variant
from engine.methods.biomass.catch_only.settings import RESILIENCE, UNKNOWN
from engine.methods.common.variants import early_catches, recent_catches
from engine.text.message import _
from engine.text.wording import amount

_ASSUMPTIONS = _(
    "The advice is the lower of the recent catch and MSY. If the analyst has said how the stock is "
    "now, it is also at most the catch at Fmsy for such a stock. The catches are taken to be "
    "complete, and to follow the stock and not quotas or markets."
)


def guide(result: Result) -> Guidance:
    years, cases, most = (
        result.table("years"),
        result.table("assumptions"),
        result.estimate("most_catch"),
    )
    remarks = [result.summary]
    if (least := float(np.nanmin(cases["catch"]))) < 0.9 * most.value:
        remarks.append(
            _(
                "If the stock is at the lowest level tried, it would allow only {catch}. A catch "
                "rate, a survey or lengths would show whether it is.",
                catch=amount(least, most.unit),
            )
        )
    chief = tuple(one for one in cases.columns if not one.cells.name.endswith(("q05", "q95")))
    charts = {one.name: one for one in result.charts}
    return Guidance(
        result.summary,
        tuple(remarks),
        _ASSUMPTIONS,
        (
            replace(cases, name="scenarios", columns=chief),
            replace(result.table("priors"), name="status"),
        ),
        (charts["status"], charts["msy"]),
        Trajectory.of("catch", most.unit, years["year"].astype(int), years["catch"]),
        most.value,
    )


def doubts(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    [table] = inputs.values()
    yield from early_catches(table, ("catch",))
    yield recent_catches(table)
    for word, label in RESILIENCE.words.items():
        if word not in (UNKNOWN, settings[RESILIENCE.name]):
            yield Variant(_("the recovery “{speed}”", speed=label), {RESILIENCE.name: word})
