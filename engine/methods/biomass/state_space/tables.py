"""The table of priors."""

import numpy as np

from engine.core.result import ResultTable
from engine.methods.biomass.state_space.model.equations import Model
from engine.methods.biomass.state_space.model.priors import Lognormal
from engine.methods.common.posterior import Quantity, quantile_columns
from engine.text.message import _


def priors_table(
    model: Model, priors: dict[str, Lognormal], quantities: dict[str, Quantity]
) -> ResultTable:
    rows = [
        (name, quantities[name].label, quantities[name].unit, prior.quantiles())
        for name, prior in priors.items()
    ]
    rows += [
        ("sigma_process", quantities["sigma_process"].label, "", model.priors.process.quantiles()),
        ("sigma_observation", _("Observation error, τ"), "", model.priors.observation.quantiles()),
    ]
    names, labels, units, quantiles = zip(*rows, strict=True)
    return ResultTable(
        "priors",
        _("Priors"),
        quantile_columns(names, labels, units, np.array(quantiles)),
        _(
            "What was assumed before the data. The prior of MSY follows from those of r and K, "
            "and that of the first year's B/K includes a typical year's process error."
        ),
    )
