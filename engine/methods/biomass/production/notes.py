"""What the user should know of a production fit, and when no advice may rest on it."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.errors import Place
from engine.core.result import Estimate, Level, Note
from engine.core.settings import ESTIMATE
from engine.methods.biomass.common.model.curve import peak_of
from engine.methods.biomass.common.notes import (
    TOO_LITTLE_CONTRAST,
    USELESS_RATIO,
    WIDE_RATIO,
    fit_notes,
    index_notes,
    wide_status_notes,
)
from engine.methods.biomass.common.tables import range_words
from engine.methods.biomass.production.fit.findings import Findings
from engine.methods.biomass.production.model.equations import Cases, Model
from engine.methods.biomass.production.model.limits import DEPLETION, EXPONENT, MSY, R
from engine.numerics.draws import INTERVAL_QUANTILES
from engine.text.message import _, plural
from engine.text.wording import amount, figure, listed, percent, sentences, spans

# All our choices. A tenth of the refits is as many as lie outside the interval, and 100 replicates
# leave five beyond each of its ends.
_WORRYING_SHARE = 0.1
_FEWEST_REPLICATES = 100
_SHORT = 1e-7
_SLOW_RENEWAL = 0.02
_LARGE_PROCESS_ERROR = 0.09


def fatal_fault(model: Model, case: Cases, best: Floats, converged: bool) -> str:
    """Why this fit is no estimate of the stock, or "" if it is one."""
    if exhausted_years(model, case, best).any():
        return _("The fit is held by a catch that the fitted stock could only just supply.")
    if not converged:
        return _("The search for the best fit did not converge.")
    if _short_years(model, case, best).any():
        return _("The fitted stock cannot supply the catches that were taken.")
    at_low, at_high = model.limits.reached(best[None])
    if model.limits.automatic[MSY] and (at_low | at_high)[0, MSY]:
        return _("The data do not show how fishing affects the stock, so they give no MSY.")
    if model.limits.automatic[R] and at_low[0, R]:
        return _("The best fit is a stock that does not renew itself, so the data give no MSY.")
    return ""


def no_advice_reason(findings: Findings, msy: Estimate) -> str:
    fault = fatal_fault(findings.model, findings.case, findings.best, findings.converged)
    return fault or (TOO_LITTLE_CONTRAST if _is_useless(findings, msy) else "")


def notes_of(findings: Findings, estimates: dict[str, Estimate]) -> list[Note]:
    contrast = list(_contrast_notes(findings, estimates["MSY"]))
    faults = [*_failure_notes(findings), *contrast, *_limit_notes(findings)]
    if not fatal_fault(findings.model, findings.case, findings.best, findings.converged):
        faults += _rival_notes(findings)
    if no_advice_reason(findings, estimates["MSY"]):
        # Finer points about estimates that mean nothing would only bury the reason.
        return [
            *faults,
            *index_notes(findings.assessment),
            *findings.notes,
            *findings.model.series.notes,
        ]
    return [
        *faults,
        *([] if contrast else wide_status_notes(estimates["B_over_Bmsy"])),
        *fit_notes(findings.assessment),
        *_process_notes(findings),
        *findings.notes,
        *_bootstrap_notes(findings),
        *([] if contrast else _cut_short_notes(findings)),
        *_weight_notes(findings),
        *findings.model.series.notes,
    ]


def exhausted_years(model: Model, case: Cases, best: Floats) -> Mask:
    return model.exhausted(best[None])[:, 0] & case.counted[0] & ~_short_years(model, case, best)


def _short_years(model: Model, case: Cases, best: Floats) -> Mask:
    return (model.shortfall(best[None])[:, 0] > _SHORT) & case.counted[0]


def _profile_range(findings: Findings) -> tuple[float, float]:
    """A profile that does not end is cut off by any limits that the user set."""
    limits = findings.model.limits
    if limits.automatic[MSY]:
        return findings.profile.interval
    low, high = np.clip(findings.profile.interval, *np.exp([limits.low[MSY], limits.high[MSY]]))
    return low, high


def _is_useless(findings: Findings, msy: Estimate) -> bool:
    """Whether MSY's range is vast by the profile and, if there is one, by the bootstrap."""
    low, high = _profile_range(findings)
    return high > USELESS_RATIO * low and not msy.high <= USELESS_RATIO * msy.low


def _failure_notes(findings: Findings) -> Iterator[Note]:
    model = findings.model
    if (exhausted := exhausted_years(model, findings.case, findings.best)).any():
        text = _(
            "The best fit lies on a bound: the catch of {years} is the most that so small a stock "
            "could supply. That catch decides the fit, and the indices do not. Check the catch, "
            "set limits on r, or use the State-space method.",
            years=spans(model.series.years[exhausted]),
        )
        yield Note("serious", "at-bound", text, model.series.table.place(exhausted, "catch"))
    elif not findings.converged:
        text = _(
            "The search stopped before it reached the best fit, so the estimates cannot be "
            "trusted. Fix the first year's B/K or the curve's peak, or try the State-space method."
        )
        yield Note("serious", "not-converged", text)
    if (short := _short_years(model, findings.case, findings.best)).any():
        years = spans(model.series.years[short])
        text = _(
            "The fitted stock is too small to supply the catch of {years}, so the fit is held by "
            "that catch and not by the indices. Check the catch, and any limits that you set on "
            "MSY, K or F.",
            years=years,
        )
        yield Note("serious", "catch-not-taken", text, model.series.table.place(short, "catch"))


def _contrast_notes(findings: Findings, msy: Estimate) -> Iterator[Note]:
    low, high = _profile_range(findings)
    chart = "bootstrap" if msy.high * low > high * msy.low else "profile"
    low, high = np.fmin(low, msy.low), np.fmax(high, msy.high)
    if high <= WIDE_RATIO * low:
        return
    text = sentences(
        _(
            "The data have too little contrast to determine MSY: anything from {interval} could "
            "fit them. MSY shows only when a stock has been both fished down and allowed to "
            "recover.",
            interval=range_words(low, high, msy.unit),
        ),
        _low_end(findings),
        _what_to_try(findings),
    )
    level: Level = (
        "serious" if high > 2 * USELESS_RATIO * low or _is_useless(findings, msy) else "warning"
    )
    yield Note(level, "weakly-determined", text, Place(chart=chart))


def _low_end(findings: Findings) -> str:
    draws = findings.assessment.draws
    if draws is None or np.quantile(draws.curve.fmsy, INTERVAL_QUANTILES[0]) > _SLOW_RENEWAL:
        return ""
    return _(
        "The low end stands for a large stock that hardly grows, so that each catch reduces it "
        "for good."
    )


def _what_to_try(findings: Findings) -> str:
    """A stock that starts unfished cannot grow, so a rising index points to the start."""
    seen = findings.model.series.observations
    times = seen.time - (seen.time @ seen.members / seen.members.sum(axis=0))[seen.index]
    if times @ seen.log_value > 0 and findings.settings["initial_depletion"] == 1:
        return _(
            "The indices rise, so the stock may have begun low: estimate the first year's B/K."
        )
    return _(
        "Bring in what is known of the species: set limits on r, or use the State-space method."
    )


def _limit_notes(findings: Findings) -> Iterator[Note]:
    model, curve = findings.model, findings.at_optima.curve
    unit, automatic = model.series.unit, model.limits.automatic
    at_low, at_high = (side[0] for side in model.limits.reached(findings.best[None]))
    first = findings.at_optima.biomass[0, 0] / curve.capacity[0]
    described = {
        MSY: (_("MSY"), amount(curve.msy[0], unit), "MSY_range"),
        R: (_("The growth rate r"), figure(curve.r[0]), "r_range"),
        DEPLETION: (_("The first year's B/K"), figure(first), "initial_depletion"),
        EXPONENT: (_("The curve's peak (Bmsy/K)"), figure(peak_of(curve.shape_m)[0]), "peak_range"),
    }
    for parameter in np.flatnonzero(at_low | at_high).tolist():
        is_fatal = automatic[parameter] and (parameter == MSY or (parameter == R and at_low[R]))
        advice = (
            _what_to_try(findings)
            if parameter in (MSY, R)
            else _("Fix it at a value that you can defend.")
        )
        yield _limit_note(*described[parameter], at_low[parameter], is_fatal, advice)
    least, most = model.limits.capacity
    if least < most and model.limits.holds_capacity(findings.best):
        is_low = np.log(curve.capacity[0]) < (least + most) / 2
        yield _limit_note("K", amount(curve.capacity[0], unit), "K_range", is_low, False, "")


def _limit_note(
    name: str, value: str, setting: str, is_low: bool, is_fatal: bool, advice: str
) -> Note:
    reached = (
        _("{name} is at its lower limit, {value}.", name=name, value=value)
        if is_low
        else _("{name} is at its upper limit, {value}.", name=name, value=value)
    )
    text = sentences(
        reached,
        _(
            "The limit sets it, not the data, and the other estimates and their intervals depend "
            "on that."
        ),
        advice,
    )
    return Note("serious" if is_fatal else "warning", "at-bound", text, Place(setting=setting))


def _rival_notes(findings: Findings) -> Iterator[Note]:
    if not len(findings.rivals):
        return
    stocks, unit = findings.at_optima, findings.model.series.unit

    def story(row: int) -> str:
        return _(
            "MSY {msy}, r {r} and B/Bmsy {relative_biomass}",
            msy=amount(stocks.curve.msy[row], unit),
            r=figure(stocks.curve.r[row], 2),
            relative_biomass=figure(stocks.relative_biomass[-1, row], 2),
        )

    text = _(
        "A different history of the stock fits about as well: {rival}, against the best fit's "
        "{best}. The data cannot choose between them, so report both. The table “Optima” lists "
        "all that were found.",
        rival=story(findings.rivals[0]),
        best=story(0),
    )
    yield Note("warning", "rival-optima", text, Place(chart="profile"))


def _process_notes(findings: Findings) -> Iterator[Note]:
    if findings.replicates is None or findings.settings["process_error"] != ESTIMATE:
        return
    if (process_sd := np.median(findings.replicates.process_sd)) > _LARGE_PROCESS_ERROR:
        text = _(
            "The indices stray from the fit for years at a time, as if chance changed the stock "
            "by about {process_sd} a year. The intervals allow for that, but the best fit does "
            "not. The State-space method suits such a stock better.",
            process_sd=percent(process_sd),
        )
        yield Note("warning", "process-error-large", text, Place(chart="residuals"))


def _bootstrap_notes(findings: Findings) -> Iterator[Note]:
    count, place = findings.settings["bootstrap"], Place(setting="bootstrap")
    if count < _FEWEST_REPLICATES:
        effect = (
            plural(
                "With {count:,} bootstrap replicate, the intervals and risks are rough.",
                "With {count:,} bootstrap replicates, the intervals and risks are rough.",
                count,
            )
            if count
            else _("With no bootstrap replicates, there are no intervals or risks.")
        )
        text = sentences(effect, _("Use 1,000 for advice."))
        yield Note("warning", "few-replicates", text, place)
    if (replicates := findings.replicates) is None:
        return
    if unfinished := int((~replicates.refits.converged).sum()):
        text = _(
            "The search did not converge in {unfinished:,} of the {count:,} bootstrap refits. "
            "They are kept as they stood, which may make the intervals a little narrow.",
            unfinished=unfinished,
            count=count,
        )
        level: Level = "warning" if unfinished > _WORRYING_SHARE * count else "info"
        yield Note(level, "bootstrap-unconverged", text, place)


def _cut_short_notes(findings: Findings) -> Iterator[Note]:
    if (replicates := findings.replicates) is None:
        return
    share = np.any(findings.model.limits.reached(replicates.refits.parameters), axis=(0, 2)).mean()
    if share > _WORRYING_SHARE and not np.any(findings.model.limits.reached(findings.best[None])):
        text = _(
            "In {share} of the bootstrap refits a parameter reached its limit, so the limits cut "
            "the intervals short: the estimates are less certain than they look.",
            share=percent(share),
        )
        yield Note("warning", "bootstrap-at-bound", text)


def _weight_notes(findings: Findings) -> Iterator[Note]:
    indices = findings.model.series.indices
    lacking = [index.label for index in indices if np.isnan(index.se).all()]
    if len(lacking) < len(indices):
        text = _("Index values with smaller standard errors count for more in the fit.")
        if lacking:
            text = sentences(
                text, _("The median of the others is used for {lacking}.", lacking=listed(lacking))
            )
        yield Note("info", "weighted-by-se", text, Place(setting="added_se"))
