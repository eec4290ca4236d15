"""What the user should know of a state-space fit, above all how much of it is the priors'."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.errors import Place
from engine.core.result import Estimate, Level, Note
from engine.core.settings import AUTO, Settings
from engine.methods.biomass.common.fit import Assessment
from engine.methods.biomass.common.notes import (
    TOO_LITTLE_CONTRAST,
    USELESS_RATIO,
    WIDE_RATIO,
    fit_notes,
    wide_status_notes,
)
from engine.methods.biomass.common.tables import range_words
from engine.methods.biomass.state_space.model.equations import LEAST_DEPLETION, Model
from engine.methods.common.posterior import Quantity, posterior_notes
from engine.numerics.sampler import Posterior
from engine.text.message import _
from engine.text.wording import amount, figure, listed, percent, sentences

# A posterior at least this wide beside its prior has learnt little from the data.
_UNMOVED_WIDTH = 0.75
# Our choices: two standard deviations from the prior, a process error above the default prior's
# range, and as many draws as lie beyond one end of the interval.
_SURPRISING_SCORE = 2.0
_LARGE_PROCESS_ERROR = 0.2
_WORRYING_SHARE = 0.05
_WHAT_TO_CHECK = _(
    "Narrow the resilience or the first year's B/K if you can, and leave out any index that "
    "contradicts the others."
)


def vagueness(msy: Estimate) -> str:
    """For `Result.no_advice`."""
    return TOO_LITTLE_CONTRAST if msy.high > USELESS_RATIO * msy.low else ""


def notes_of(
    model: Model,
    settings: Settings,
    posterior: Posterior,
    quantities: Sequence[Quantity],
    assessment: Assessment,
    estimates: dict[str, Estimate],
) -> Iterator[Note]:
    yield from posterior_notes(posterior, quantities, _WHAT_TO_CHECK)
    yield from _contrast_notes(estimates["MSY"])
    yield from _prior_notes(model, settings, posterior, estimates)
    yield from wide_status_notes(estimates["B_over_Bmsy"])
    yield from _process_notes(assessment, estimates["sigma_process"])
    yield from fit_notes(assessment)
    if weighted := [one.label for one in model.series.indices if (one.weights != 1).any()]:
        text = _(
            "The weights of {weighted} are not used: this method weighs values by their standard "
            "errors. Those with a weight of 0 are left out.",
            weighted=listed(weighted),
        )
        yield Note("info", "weights-not-used", text)
    yield from model.series.notes


def _contrast_notes(msy: Estimate) -> Iterator[Note]:
    if msy.high > WIDE_RATIO * msy.low:
        text = _(
            "The data and priors allow an MSY of {interval}. It shows only when a stock has been "
            "both fished down and allowed to recover. Give the species' resilience if you know "
            "it, and base advice on the lower end.",
            interval=range_words(msy.low, msy.high, msy.unit),
        )
        level: Level = "serious" if vagueness(msy) else "warning"
        yield Note(level, "weakly-determined", text, Place(chart="prior_MSY"))


def _prior_notes(
    model: Model, settings: Settings, posterior: Posterior, estimates: dict[str, Estimate]
) -> Iterator[Note]:
    priors = model.priors
    judged = {
        "r": (_("the growth rate r"), priors.r),
        "K": (_("the carrying capacity K"), priors.capacity),
        "initial_depletion": (_("the first year's B/K"), priors.first),
        "depletion_last": (_("the last year's B/K"), priors.last),
    }
    unmoved = {}
    if settings["initial_depletion"] == AUTO and priors.first.sd:
        del judged["initial_depletion"]
        yield _start_note(model, estimates["initial_depletion"])
    for name, (words, prior) in judged.items():
        if prior is None or not prior.sd:
            continue
        logs, estimate = np.log(posterior.values[name]), estimates[name]
        if abs(np.median(logs) - np.log(prior.median)) > _SURPRISING_SCORE * max(
            prior.sd, logs.std()
        ):
            low, __, high = prior.quantiles()
            text = _(
                "The data put {words} at {estimate}, far from its prior of {interval}, and the "
                "estimate is a compromise between the two. Check the prior and the first year's "
                "B/K.",
                words=words,
                estimate=amount(estimate.value, estimate.unit),
                interval=range_words(low, high, estimate.unit),
            )
            yield Note("warning", "prior-conflict", text, Place(chart=f"prior_{name}"))
        elif logs.std() > _UNMOVED_WIDTH * prior.sd:
            unmoved[name] = words
    if "K" in unmoved:
        del unmoved["K"]
        text = _(
            "The prior decides the carrying capacity K, and so the stock's size: the data hardly "
            "narrow what was assumed. Give the species' resilience, or add an index that covers "
            "more years."
        )
        yield Note("serious", "prior-sets-scale", text, Place(chart="prior_K"))
    if unmoved:
        is_default = "r" in unmoved and (settings["r_prior"], settings["resilience"]) == (
            AUTO,
            "unknown",
        )
        advice = (
            _("Give the species' resilience, and see how the answer changes with another prior.")
            if is_default
            else _("Be ready to defend it, and see how the answer changes with another prior.")
        )
        text = sentences(
            _(
                "The prior decides {names}: the data hardly narrow what was assumed.",
                names=listed(unmoved.values()),
            ),
            advice,
        )
        yield Note("warning", "prior-dominates", text, Place(chart=f"prior_{next(iter(unmoved))}"))


def _start_note(model: Model, first: Estimate) -> Note:
    low, __, high = model.priors.first.quantiles()
    text = _(
        "The catch was already large in {first_year}, so the prior puts the stock then at {low} "
        "to {high} of its unfished size. The data make it {first_low} to {first_high}. The "
        "stock's status depends on this: set the first year's B/K if you know more.",
        first_year=model.series.years[0],
        low=percent(low),
        high=percent(high),
        first_low=percent(first.low),
        first_high=percent(first.high),
    )
    return Note("warning", "start-assumed", text, Place(setting="initial_depletion"))


def _process_notes(assessment: Assessment, process_error: Estimate) -> Iterator[Note]:
    if process_error.value > _LARGE_PROCESS_ERROR:
        text = _(
            "The process error is {process_error}, so the stock changes more by chance than the "
            "production curve and the catches explain. MSY is then a poor guide to any one year.",
            process_error=figure(process_error.value, 2),
        )
        yield Note("warning", "process-error-large", text, Place(chart="process_error"))
    assert assessment.draws is not None
    depletion = assessment.draws.biomass / assessment.draws.curve.capacity
    share = (depletion.min(axis=0) < 2 * LEAST_DEPLETION).mean()
    if share > _WORRYING_SHARE:
        text = _(
            "In {share} of the draws the catches empty the stock, which the model then holds at "
            "{least_depletion} of K. Either the stock has collapsed or the latest catches are "
            "wrong: check them, and get a recent index value.",
            share=percent(share),
            least_depletion=percent(LEAST_DEPLETION, 1),
        )
        yield Note("serious", "catch-not-taken", text, Place(chart="relative_biomass"))
