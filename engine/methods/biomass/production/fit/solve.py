"""The production fit from start to end, and its refits for diagnostics."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.core.errors import InputError, NoSolution
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.core.settings import AUTO, ESTIMATE, Settings
from engine.core.stock import Omission, Stock
from engine.methods.biomass.common.data.series import Series, read_series
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.fit import Assessment, index_forecasts
from engine.methods.biomass.production.fit.bootstrap import Bootstrap
from engine.methods.biomass.production.fit.findings import Findings
from engine.methods.biomass.production.fit.likelihood import (
    distinct_optima,
    profile_of,
    refits_by_msy,
)
from engine.methods.biomass.production.fit.result import result_of
from engine.methods.biomass.production.fit.search import descend, reporting, stable_search
from engine.methods.biomass.production.fit.start import (
    ESTIMATED_START,
    began_depleted,
    start_note,
    starting,
)
from engine.methods.biomass.production.model.equations import (
    FEWEST_SPARE_VALUES,
    Cases,
    Model,
    observed_case,
)
from engine.methods.biomass.production.notes import exhausted_years, fatal_fault
from engine.numerics.least_squares import Solutions
from engine.text.message import _, plural

_FEWEST_SHOWN_LIVE = 20
_NO_FIT = _(
    "No stock within the limits on MSY, K and r could be fitted to these data. Check the catches "
    "and the limits."
)


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    series, count = read_series(inputs[SERIES.name], settings["indices"]), settings["bootstrap"]
    findings = best_fit(series, settings, progress.part(0, 0.4 if count else 1))
    # On that bound the model has no derivatives, so replicates could not converge.
    if not count or exhausted_years(findings.model, findings.case, findings.best).any():
        return result_of(findings)
    bootstrap = Bootstrap(findings)

    def provisional(found: Solutions) -> Result:
        rows = np.flatnonzero(found.converged)
        so_far = bootstrap.replicates(found, rows) if len(rows) >= _FEWEST_SHOWN_LIVE else None
        return result_of(replace(findings, replicates=so_far), finished=False)

    def show(so_far: Callable[[], Solutions]) -> None:
        progress.show(lambda: provisional(so_far()))

    refits = bootstrap.refit(progress.part(0.4, 1), show)
    return result_of(replace(findings, replicates=bootstrap.replicates(refits, np.arange(count))))


def _model(series: Series, settings: Settings) -> Model:
    model = Model(series, settings)
    if (freedom := model.freedom) < FEWEST_SPARE_VALUES:
        count = len(series.observations)
        raise InputError(
            series.table.problem(
                _(
                    "too few data. It has {index_values}, from which these settings would "
                    "estimate {parameters}. Fix the first year's B/K or the curve's peak, or add "
                    "years",
                    index_values=plural("{count:,} index value", "{count:,} index values", count),
                    parameters=plural(
                        "{count:,} parameter", "{count:,} parameters", count - freedom
                    ),
                )
            )
        )
    return model


def best_fit(series: Series, settings: Settings, progress: Progress) -> Findings:
    is_automatic, case = settings["initial_depletion"] == AUTO, observed_case(series, settings)
    settings = starting(settings, 1.0) if is_automatic else settings
    model, notes = _model(series, settings), list[Note]()
    model, (ends,) = stable_search(model, case, progress.part(0, 0.3))
    if not np.isfinite(ends.loss[0]):
        raise NoSolution(_NO_FIT)
    if is_automatic and series.starts_fished:
        if began_depleted(model, case, settings, ends, progress.part(0.3, 0.4)):
            settings = starting(settings, ESTIMATE)
            model, (ends,) = stable_search(Model(series, settings), case, progress.part(0.4, 0.5))
        notes.append(start_note(model, ends.parameters[0]))
    refits = refits_by_msy(model, case, ends.parameters[0], progress.part(0.5, 1))
    if refits.loss.min() < ends.loss[0] * (1 - 1e-6):
        # The profile has come upon a valley that the search missed.
        watch = reporting(progress.part(1, 1), _("Searching for the best fit"))
        further = descend(model, case, refits.parameters[[refits.loss.argmin()]], watch)
        ends = Solutions.joined([further, ends])
        refits = refits_by_msy(model, case, ends.parameters[0], progress.part(1, 1))
    profile = profile_of(model, refits, ends.parameters[0], ends.loss[0])
    optima = distinct_optima(model, ends)
    return Findings(model, settings, case, optima, _has_converged(ends), profile, tuple(notes))


def _has_converged(ends: Solutions) -> bool:
    return bool(ends.converged[ends.loss <= ends.loss[0] * (1 + 1e-6) + 1e-12].any())


def refit(
    inputs: Inputs,
    settings: Settings,
    result: Result,
    omissions: Sequence[Omission],
    progress: Progress,
) -> list[Stock | str]:
    """All omissions are searched in one batch, as cases in which what is left out has no weight."""
    if settings["initial_depletion"] == AUTO:
        is_estimated = any(note.code == ESTIMATED_START for note in result.notes)
        settings = starting(settings, ESTIMATE if is_estimated else 1.0)
    model = Model(read_series(inputs[SERIES.name], settings["indices"]), settings)
    outcomes: dict[int, Stock | str] = {}
    parts: dict[int, Series] = {}
    for number, omission in enumerate(omissions):
        try:
            parts[number] = _model(model.series.without(omission), settings).series
        except InputError as error:
            outcomes[number] = str(error)
    if parts:
        cases = Cases.joined([_case_of(part, model.series, settings) for part in parts.values()])
        model, found = stable_search(model, cases, progress)
        for row, (number, ends) in enumerate(zip(parts, found, strict=True)):
            outcomes[number] = _refitted(model, cases[np.array([row])], parts[number], ends)
    return [outcomes[number] for number in range(len(omissions))]


def _case_of(part: Series, whole: Series, settings: Settings) -> Cases:
    seen, names = whole.observations, [index.name for index in part.indices]
    is_kept = np.array([index.name in names for index in whole.indices])
    weights = np.zeros((1, len(seen)))
    weights[:, is_kept[seen.index] & (seen.time < len(part))] = observed_case(
        part, settings
    ).weights
    return Cases(seen.log_value[None], weights, np.arange(len(whole))[None] < len(part))


def _refitted(model: Model, case: Cases, part: Series, ends: Solutions) -> Stock | str:
    if not np.isfinite(ends.loss[0]):
        return _NO_FIT
    if fault := fatal_fault(model, case, ends.parameters[0], _has_converged(ends)):
        return fault
    whole = model.histories(ends.parameters[:1], case)
    names = [index.name for index in model.series.indices]
    kept = [names.index(index.name) for index in part.indices]
    history = replace(
        whole,
        biomass=whole.biomass[: len(part) + 1],
        fishing=whole.fishing[: len(part)],
        catchability=whole.catchability[kept],
        expected=whole.expected[kept, : len(part)],
    )
    stock = Assessment(part, history, None, model.fishing_kind).stock
    return replace(stock, indices=index_forecasts(model.series, part, whole.expected[kept, :, 0]))
