"""Puts an XSA fit's result together."""

from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Estimate, Result
from engine.core.settings import Settings
from engine.methods.age.common.charts.residuals import survey_charts
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.data.loading import load
from engine.methods.age.common.fit.result import cohort_result
from engine.methods.age.common.model.population import Fit
from engine.methods.age.xsa.analyses import ratio_with_weak_shrinkage
from engine.methods.age.xsa.charts import charts
from engine.methods.age.xsa.fit.bootstrap import bootstrap
from engine.methods.age.xsa.fit.iteration import fit_xsa, solve, tuned_model
from engine.methods.age.xsa.fit.sources import sources_of
from engine.methods.age.xsa.notes import notes, shrinkage_weight, weakly_determined
from engine.methods.age.xsa.settings import Options
from engine.methods.age.xsa.tables import tables
from engine.methods.common.replicates import are_enough, failure_notes, too_few_notes
from engine.text.message import _

_INTERVAL_CAPTION = _(
    "The interval is from a bootstrap of sampling errors in the surveys and the catch at age. It "
    "takes natural mortality and the settings as right, and all the catch as reported."
)


def fit(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    loaded, options = load(inputs, settings), Options.of(settings)
    model = tuned_model(loaded, options)
    data = model.data
    solution = solve(model, progress.part(0, 0.2))
    best = solution.fit()
    asked = settings["bootstrap"] if solution.converged else 0
    replicates = bootstrap(solution, asked, settings["seed"], progress.part(0.2, 0.9))
    solved = 0 if replicates is None else len(replicates.numbers)
    usable = replicates if are_enough(asked, solved) else None
    result = cohort_result(data, best, usable, _INTERVAL_CAPTION, settings["seed"])
    if not solution.converged:
        summary = _("XSA did not converge, so it says nothing about the stock.")
        result = result.in_doubt(summary, no_advice=summary)
    assert result.stock is not None
    sources = sources_of(solution)
    weight = shrinkage_weight(data, best.population, sources)
    ratio = ratio_with_weak_shrinkage(data, options, best.population, progress.part(0.9, 1))
    plateau = min(options.plateau(data), data.ages[data.true_ages - 1])
    return result.extended(
        estimates=(
            Estimate(
                "shrinkage_weight", _("Weight of shrinkage in the latest stock"), 100 * weight, "%"
            ),
            Estimate("plateau_age", _("Age from which catchability is level"), plateau, whole=True),
            Estimate("rounds", _("Rounds of iteration"), solution.rounds, whole=True),
        ),
        tables=tables(solution, sources),
        notes=(
            *notes(loaded, solution, best.population, weight, ratio),
            *weakly_determined(result.stock.biomass),
            *too_few_notes(asked, "info", "too-few-replicates"),
            *failure_notes(asked, solved),
        ),
        charts=(*charts(solution, sources), *survey_charts(data, best)),
    )


def refit(data: CohortData, settings: Settings, __: Result, progress: Progress) -> Fit:
    return fit_xsa(data, Options.of(settings), progress)
