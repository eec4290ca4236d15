"""A residual bootstrap that also allows for process error.

Each replicate is made in three steps:

1. Residuals are drawn within each index, and given the replicate's standard deviation τ and
   autocorrelation ρ: e = ρ·e₋₁ + √(1 − ρ²)·τ·draw.
2. The model is refitted to the fitted indices plus those errors.
3. Process errors are drawn. The model has none, so a fit takes part of them for a change in its
   parameters. The replicate's parameters and biomass are corrected for that, to first order.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.progress import Progress
from engine.methods.biomass.common.fit import Histories
from engine.methods.biomass.production.fit.errors import Linearisation
from engine.methods.biomass.production.fit.findings import Findings, Replicates
from engine.methods.biomass.production.fit.search import descend
from engine.methods.biomass.production.model.equations import Cases
from engine.numerics.least_squares import Solutions
from engine.text.message import _

# An index with fewer values than this says too little of its own errors, and draws on them all.
_FEWEST_OWN_RESIDUALS = 5
_CELLS_AT_ONCE = 70_000
_PILOT_REFITS, _PILOT_STEPS = 150, 8
_TOLERANCE = 3e-5
_MOST_STEPS = 60
# In ln B. Beyond this a first-order change means nothing.
_LARGEST_DEPARTURE = 2.0


class Bootstrap:
    def __init__(self, findings: Findings) -> None:
        settings, self._findings, self._model = findings.settings, findings, findings.model
        count, random = settings["bootstrap"], np.random.default_rng(settings["seed"])
        self._linear = Linearisation(self._model, findings.case, findings.best)
        self._errors = self._linear.draw_errors(settings["process_error"], count, random)
        self.cases = self._resampled(random)
        years = len(self._model.series)
        self._shocks = self._errors.process_sd * random.standard_normal((years, count))

    def refit(
        self, progress: Progress, show: Callable[[Callable[[], Solutions]], None]
    ) -> Solutions:
        """`show` is offered the replicates begun so far.

        A trajectory does not depend on the index values, so any fit can be tried on every replicate
        at almost no cost. So each starts from the known fit that suits it best. A few short pilot
        refits add to the known fits first.
        """
        model, cases, done = self._model, self.cases, list[Solutions]()
        known = np.vstack([self._findings.optima.parameters, self._findings.profile.parameters])

        def watch(found: Solutions) -> None:
            finished = sum(len(part.loss) for part in done) + found.converged.sum()
            progress.report(finished / len(cases), _("Bootstrapping the intervals"))
            show(lambda: Solutions.joined([*done, found]))

        def fits(some: Cases, steps: int) -> Solutions:
            starts = known[self._best_starts(known, some)]
            return descend(model, some, starts, watch, tolerance=_TOLERANCE, most_steps=steps)

        pilots = fits(cases[np.arange(min(_PILOT_REFITS, len(cases)))], _PILOT_STEPS)
        known = np.vstack([known, pilots.parameters])
        width = model.parameter_count // len(model.limits.free)
        batches = -(-len(cases) * len(model.series) * width // _CELLS_AT_ONCE)
        for rows in np.array_split(np.arange(len(cases)), batches):
            done.append(fits(cases[rows], _MOST_STEPS))
        return Solutions.joined(done)

    def replicates(self, refits: Solutions, rows: Ints) -> Replicates:
        refits = refits[rows]
        histories = self._with_process_error(refits.parameters, rows)
        errors = self._errors
        return Replicates(refits, histories, errors.process_sd[rows], errors.correlation[rows])

    def _resampled(self, random: np.random.Generator) -> Cases:
        seen, residuals, case = self._linear.seen, self._linear.residuals, self._findings.case
        count = len(self._errors.index_sd)
        errors = np.empty((len(seen), count))
        for own in seen.members.T > 0:
            pool = residuals[own] if own.sum() >= _FEWEST_OWN_RESIDUALS else residuals
            errors[own] = random.choice(pool - pool.mean(), (own.sum(), count))
        errors *= self._errors.index_sd / self._linear.size
        for row in np.flatnonzero(np.diff(seen.index) == 0) + 1:
            correlation = self._errors.correlation ** (seen.time[row] - seen.time[row - 1])
            errors[row] = correlation * errors[row - 1] + np.sqrt(1 - correlation**2) * errors[row]
        changes = (errors.T - residuals) / self._model.scale(case.weights)
        return replace(case.repeated(count), log_values=case.log_values + changes)

    def _best_starts(self, known: Floats, cases: Cases) -> Ints:
        """By case, the row of `known` with the least sum of squares."""
        model, case, best = self._model, self._findings.case, self._findings.best[None]
        residuals = np.nan_to_num(model.residuals(known, case), nan=1e6, posinf=1e6, neginf=1e6)
        shifts = model.residuals(best, cases) - model.residuals(best, case)
        return ((residuals**2).sum(axis=1) + 2 * shifts @ residuals.T).argmin(axis=1)

    def _with_process_error(self, parameters: Floats, rows: Ints) -> Histories:
        limits = self._model.limits
        refitted = self._model.histories(parameters, self.cases[rows])
        shift, departure = self._linear.unseen(self._shocks[:, rows])
        own = parameters[:, : len(limits.free)]
        moved = np.clip(own + shift.T, limits.low[limits.free], limits.high[limits.free])
        curve = limits.curve(moved)
        factor = np.exp(np.clip(departure, -_LARGEST_DEPARTURE, _LARGEST_DEPARTURE))
        factor *= curve.capacity / refitted.curve.capacity
        fished = np.sqrt(factor[:-1] * factor[1:]) if self._model.is_continuous else factor[:-1]
        return replace(
            refitted,
            curve=curve,
            biomass=refitted.biomass * factor,
            fishing=refitted.fishing / fished,
        )
