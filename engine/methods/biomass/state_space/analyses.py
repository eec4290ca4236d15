"""The other reasonable priors that the diagnostics try."""

import math
from collections.abc import Iterator

from engine.core.method import Inputs
from engine.core.result import Result
from engine.core.settings import AUTO, Settings
from engine.core.variants import Variant
from engine.methods.biomass.common.data.series import read_series
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.settings import other_curve
from engine.methods.biomass.state_space.model.priors import Lognormal, priors_of
from engine.text.message import _


def variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    """A prior's median moves by one of its own standard deviations."""
    series = read_series(inputs[SERIES.name], settings["indices"])
    priors = priors_of(series, settings)
    yield other_curve(settings)
    yield Variant(_("a prior for slower growth"), {"r_prior": _moved(priors.r, -1)})
    yield Variant(_("a prior for faster growth"), {"r_prior": _moved(priors.r, 1)})
    yield Variant(_("a prior for a larger stock"), {"K_prior": _moved(priors.capacity, 1)})
    if settings["initial_depletion"] == AUTO and series.starts_fished:
        yield Variant(
            _("a stock that began at 20% to 50% of its unfished size"),
            {"initial_depletion": (0.2, 0.5)},
        )


def _moved(prior: Lognormal, steps: int) -> tuple[float, float]:
    return prior.median * math.exp(steps * prior.sd), prior.sd
