"""Puts an XSA fit's result together."""

from collections.abc import Iterator
from dataclasses import replace

from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Estimate, Note, Result
from engine.core.settings import Settings
from engine.methods.age.common.charts.residuals import survey_charts
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.data.loading import load
from engine.methods.age.common.fit.result import cohort_result, extended
from engine.methods.age.common.model.population import Fit
from engine.methods.age.xsa.analyses import ratio_with_weak_shrinkage
from engine.methods.age.xsa.charts import charts
from engine.methods.age.xsa.fit.bootstrap import bootstrap
from engine.methods.age.xsa.fit.iteration import fit_xsa, solve, tuned_model
from engine.methods.age.xsa.fit.sources import sources_of
from engine.methods.age.xsa.notes import notes, shrinkage_weight, weakly_determined
from engine.methods.age.xsa.settings import Options
from engine.methods.age.xsa.tables import tables

_FEWEST_REPLICATES = 20
_TOLERATED_FAILURES = 0.05
_INTERVAL_CAPTION = (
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
    is_enough = solved >= max(_FEWEST_REPLICATES, asked / 2)
    result = cohort_result(
        data, best, replicates if is_enough else None, _INTERVAL_CAPTION, settings["seed"]
    )
    if not solution.converged:
        summary = "XSA did not settle on an answer, so it says nothing about the stock."
        estimates = tuple(replace(one, headline=False) for one in result.estimates)
        result = replace(result, summary=summary, estimates=estimates, no_advice=summary)
    assert result.stock is not None
    sources = sources_of(solution)
    weight = shrinkage_weight(data, best.population, sources)
    ratio = ratio_with_weak_shrinkage(data, options, best.population, progress.part(0.9, 1))
    plateau = min(options.plateau(data), data.ages[data.true_ages - 1])
    return extended(
        result,
        estimates=(
            Estimate(
                "shrinkage_weight", "Weight of shrinkage in the latest stock", 100 * weight, "%"
            ),
            Estimate("plateau_age", "Age from which catchability is level", plateau, whole=True),
            Estimate("rounds", "Rounds of iteration", solution.rounds, whole=True),
        ),
        tables=tables(solution, sources),
        notes=(
            *notes(loaded, solution, best.population, weight, ratio),
            *weakly_determined(result.stock.biomass),
            *_replicate_notes(asked, solved, is_enough),
        ),
        charts=(*charts(solution, sources), *survey_charts(data, best)),
    )


def refit(data: CohortData, settings: Settings, _: Result, progress: Progress) -> Fit:
    return fit_xsa(data, Options.of(settings), progress)


def _replicate_notes(asked: int, solved: int, is_enough: bool) -> Iterator[Note]:
    if 0 < asked < _FEWEST_REPLICATES:
        text = f"There are no intervals, which need at least {_FEWEST_REPLICATES} replicates."
        yield Note("info", "too-few-replicates", text)
    elif solved < asked:
        outcome = "the intervals, which leave them out, may be too narrow"
        text = (
            f"{asked - solved:,} of {asked:,} bootstrap replicates did not settle, so "
            f"{outcome if is_enough else 'there are no intervals'}."
        )
        is_many = solved < (1 - _TOLERATED_FAILURES) * asked
        yield Note("warning" if is_many else "info", "replicates-failed", text)
