"""Makes the result of a production fit."""

import numpy as np

from engine.core.result import Result
from engine.methods.biomass.common.charts import fit_charts, production_chart, stock_charts
from engine.methods.biomass.common.model.curve import peak_of
from engine.methods.biomass.common.projection import projection_state
from engine.methods.biomass.common.tables import (
    Measure,
    estimate_of,
    measures,
    result_tables,
    status_summary,
)
from engine.methods.biomass.production.charts import bootstrap_charts, profile_chart
from engine.methods.biomass.production.fit.findings import Findings
from engine.methods.biomass.production.model.limits import EXPONENT, MSY, R
from engine.methods.biomass.production.notes import no_advice_reason, notes_of
from engine.methods.biomass.production.tables import fit_estimates, optima_table, profile_table
from engine.text.message import _
from engine.text.wording import between, figure

_PEAK = Measure(
    "peak", _("The curve's peak, Bmsy/K"), "", lambda stocks: peak_of(stocks.curve.shape_m)
)


def result_of(findings: Findings, finished: bool = True) -> Result:
    assessment, model = findings.assessment, findings.model
    wanted = [*measures(model.series), *([_PEAK] if EXPONENT in model.limits.free else [])]
    estimates = {measure.name: estimate_of(assessment, measure) for measure in wanted}
    msy = estimates["MSY"]
    reason = no_advice_reason(findings, msy) if finished else _("The bootstrap has not finished.")
    futures = assessment.draws or assessment.best
    process_sd = findings.replicates.process_sd if findings.replicates else None
    assert futures is not None
    return Result(
        summary=status_summary(assessment, estimates, reason if finished else ""),
        estimates=(*estimates.values(), *fit_estimates(findings)),
        tables=(*result_tables(assessment), optima_table(findings), profile_table(findings)),
        notes=tuple(notes_of(findings, estimates)) if finished else (),
        charts=(
            *stock_charts(assessment),
            *fit_charts(assessment),
            production_chart(assessment),
            profile_chart(findings),
            *bootstrap_charts(findings, msy),
        ),
        stock=assessment.stock,
        no_advice=reason,
        automatic={
            name: between(*map(figure, np.exp([model.limits.low[at], model.limits.high[at]])))
            for name, at in (("MSY_range", MSY), ("r_range", R))
        }
        | {"K_range": _("No limit")},
        state=projection_state(futures, model.dynamics, process_sd, findings.settings["seed"]),
    )
