"""Finds the best fit, shows it, and then samples the posterior and projects from it."""

from collections.abc import Callable
from dataclasses import astuple, dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Estimate, Note, Result
from engine.core.settings import Settings
from engine.methods.common.posterior import (
    live,
    median_estimate,
    no_advice_reason,
    posterior_notes,
    posterior_table,
)
from engine.methods.pelagic import charts
from engine.methods.pelagic.data.loading import load
from engine.methods.pelagic.fit.history import stock_of
from engine.methods.pelagic.fit.mode import find_mode, sampling_centre
from engine.methods.pelagic.model.equations import Model
from engine.methods.pelagic.model.stocks import Stocks, quantities, reference_years
from engine.methods.pelagic.notes.catches import check_catches
from engine.methods.pelagic.notes.fit import far_apart, fit_notes, median_notes
from engine.methods.pelagic.notes.year_shift import shift_notes
from engine.methods.pelagic.projection.future import DRAWS, RULE_TERMS, Outlook
from engine.methods.pelagic.projection.risk import Risks, rule_limits
from engine.methods.pelagic.tables import fit_tables
from engine.numerics.sampler import CHAINS, Goal, Posterior, sample, scattered
from engine.text.message import _
from engine.text.wording import amount, figure, percent, sentences, spans, titled

GOAL = Goal(most_calls=40_000)
_LIVE_DRAWS = 500
_HEADLINES = ("biomass_last", "biomass_ratio", "K")
_WHAT_TO_CHECK = _(
    "Look in the residuals for surveys that contradict each other or the catches, and check the "
    "units and mortalities. With few years of data, narrow the priors or use the hockey stick."
)
_UNSETTLED = Note(
    "serious",
    "not-converged",
    sentences(
        _("The search for the best fit did not converge, so its figures are unreliable."),
        _WHAT_TO_CHECK,
    ),
)


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    data, notes = load(inputs, settings)
    model = Model(data, settings)
    # Settings that only the later steps use are refused now, before the user has waited.
    first, last = reference_years(data, settings)
    floor, cap = (amount(one, data.biomass_unit) for one in rule_limits(data, settings))
    automatic = {
        "reference_years": spans(range(first, last + 1)),
        "rule_floor": floor,
        "rule_cap": cap,
    }
    doubts = check_catches(model, inputs)

    mode = find_mode(data, settings, progress.part(0, 0.05 if settings["sample"] else 1))
    best = Stocks(model, mode.point[None])
    notes += doubts
    obstacle = _("A catch is more than the surveys allow.") if doubts else ""
    if mode.converged:
        notes += [*shift_notes(model, mode.point, progress), *fit_notes(best)]
    else:
        notes.append(_UNSETTLED)
        obstacle = _("The search for the best fit did not converge.")
    report = _Report(best, notes, obstacle)
    if not settings["sample"]:
        text = _("For intervals, risks and advice, tick “Intervals and risk” and fit again.")
        result = report.of_mode(
            _("Only the best fit was found, with no measure of its uncertainty.")
        )
        note = Note("info", "not-sampled", text, Place(setting="sample"))
        return result.with_notes([note]).with_automatic(**automatic)
    progress.show(lambda: report.of_mode(_("Sampling has not finished.")))
    posterior = sample_posterior(model, mode.point, progress.part(0.05, 1), report.of_posterior)
    return report.with_risks(posterior, progress).with_automatic(**automatic)


def sample_posterior(
    model: Model,
    mode: Floats,
    progress: Progress,
    partial: Callable[[Posterior], Result] | None = None,
    goal: Goal | None = None,
    chains: int = CHAINS,
) -> Posterior:
    centre, seed = sampling_centre(model, mode, progress), model.settings["seed"]
    return sample(
        model.density,
        scattered(centre.point, centre.covariance, seed, chains),
        seed,
        progress,
        derive=lambda points: Stocks(model, points).values(),
        covariance=centre.covariance,
        goal=goal or GOAL,
        show=live(progress, partial),
    )


def quick_posterior(model: Model, mode: Floats, progress: Progress) -> Posterior:
    """Good to about three points of risk, in a fraction of the time."""
    goal = Goal(rhat=1.05, ess=400, most_calls=10_000)
    return sample_posterior(model, mode, progress, goal=goal, chains=24)


@dataclass(frozen=True)
class _Report:
    """`obstacle` is what bars advice however the sampling goes, if anything does."""

    best: Stocks
    notes: list[Note]
    obstacle: str

    def of_mode(self, no_advice: str) -> Result:
        return replace(self._result(None, None), no_advice=self.obstacle or no_advice)

    def of_posterior(self, posterior: Posterior, draws: Stocks | None = None) -> Result:
        model = self.best.model
        result = self._result(posterior, draws or Stocks(model, posterior.draws(_LIVE_DRAWS)))
        reported = quantities(model)
        return replace(
            result,
            tables=(*result.tables, posterior_table(posterior, reported)),
            charts=(*result.charts, *charts.sampler_charts(self.best, posterior)),
            notes=(
                *self.notes,
                *posterior_notes(posterior, reported, _WHAT_TO_CHECK),
                *(
                    median_notes(self.best, _median_biomass(posterior))
                    if posterior.converged
                    else ()
                ),
            ),
            no_advice=self.obstacle or no_advice_reason(posterior),
        )

    def with_risks(self, posterior: Posterior, progress: Progress) -> Result:
        model = self.best.model
        draws = Stocks(model, posterior.draws(DRAWS))
        result = self.of_posterior(posterior, draws)
        if result.no_advice:
            return replace(
                result, summary=sentences(result.summary, result.no_advice, _("No risk is given."))
            )
        outlook = Outlook.of(draws)
        risks = Risks(outlook, model.data, model.settings, progress)
        history = [chart for chart in result.charts if chart.group == "stock"]
        return replace(
            result,
            summary=sentences(result.summary, risks.sentence()),
            estimates=(*result.estimates, *risks.estimates()),
            tables=(result.tables[0], *risks.tables(), *result.tables[1:]),
            charts=(
                *history,
                *risks.charts(draws.biomass[:, model.data.first_survey :]),
                *result.charts[len(history) :],
            ),
            state={**outlook.state(), RULE_TERMS: np.array(astuple(risks.rule))},
        )

    def _result(self, posterior: Posterior | None, draws: Stocks | None) -> Result:
        best, estimates = self.best, self._estimates(posterior)
        return Result(
            summary=self._summary({one.name: one for one in estimates}, posterior),
            estimates=estimates,
            tables=fit_tables(best, draws),
            notes=tuple(self.notes),
            charts=(
                *charts.stock_charts(best, draws),
                *charts.survey_charts(best, draws),
                *charts.recruitment_charts(best, draws),
            ),
            stock=stock_of(best, draws),
        )

    def _estimates(self, posterior: Posterior | None) -> tuple[Estimate, ...]:
        """The values are the mode's, and the intervals the posterior's."""
        model, values = self.best.model, self.best.values()
        estimates = {}
        for one in quantities(model):
            estimate = Estimate(one.name, one.label, 0, one.unit)
            if posterior:
                estimate = median_estimate(posterior, one)
            value = float(values[one.name][0])
            estimates[one.name] = replace(estimate, value=value, headline=one.name in _HEADLINES)
        mean, share = estimates["biomass_reference"], model.settings["risk_threshold"]
        limits = (share * mean.value, mean.unit, share * mean.low, share * mean.high)
        return (*estimates.values(), Estimate("biomass_limit", _("Risk threshold"), *limits))

    def _summary(self, estimates: dict[str, Estimate], posterior: Posterior | None) -> str:
        data, last = self.best.data, estimates["biomass_last"]
        first_year, last_year = reference_years(data, self.best.model.settings)
        year, period = data.years[-1], f"{first_year}–{last_year}"
        share = percent(estimates["biomass_ratio"].value)
        spread = (
            _(
                "90% interval {last_low} to {last_high}",
                last_low=figure(last.low),
                last_high=figure(last.high),
            )
            if last.has_interval
            else ""
        )
        if posterior and far_apart(last.value, median := _median_biomass(posterior)):
            size = titled(amount(median, last.unit), spread)
            return _(
                "Adult biomass in {year} is poorly known: the posterior median is {size}, but the "
                "best fit is {last}, or {share} of its {period} mean.",
                year=year,
                size=size,
                last=figure(last.value),
                share=share,
                period=period,
            )
        size = titled(amount(last.value, last.unit), spread)
        return _(
            "Adult biomass in {year} was about {size}, or {share} of its {period} mean.",
            year=year,
            size=size,
            share=share,
            period=period,
        )


def _median_biomass(posterior: Posterior) -> float:
    return float(np.median(posterior.values["biomass_last"]))
