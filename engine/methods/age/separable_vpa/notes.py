"""What the reader should know about a separable fit."""

from collections.abc import Iterable, Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Level, Note
from engine.methods.age.common.model.population import survey_residuals
from engine.methods.age.separable_vpa.fit.estimation import Estimation
from engine.methods.age.separable_vpa.model.loss import FEWEST_SURVEY_VALUES, tuning_values
from engine.text.message import _, plural
from engine.text.wording import (
    amount,
    between,
    figure,
    in_full,
    listed,
    percent,
    sentences,
    spans,
)

# All our choices, with no published rule behind them. _POOR_FIT is a log residual: a factor of 2.
_SUSPECT_SHARE = 0.95
_MANY_GAPS = 0.1
_POOR_FIT = 0.7
_FEWEST_TREND_YEARS = 8
_LARGE_EFFECT = np.log(1.25)
_LARGE_DRIFT = np.log(2)


def no_advice_reason(found: Estimation) -> str:
    if found.is_weak:
        return _("The data do not determine the size of the stock.")
    if found.is_searched and not found.model.surveys:
        return _(
            "The size of the stock is estimated from catches alone, with no survey to check it."
        )
    return ""


def size_span(found: Estimation) -> str:
    low, high = found.size_range
    return between(figure(low, 2), amount(high, found.model.data.biomass_unit, 2))


def notes(found: Estimation) -> Iterator[Note]:
    for kind in (
        _determination,
        _assumed_f,
        _change,
        _surveys,
        _drift,
        _generations,
        _misfit,
        _gaps,
    ):
        yield from kind(found)


def refutation(others: Iterable[Note]) -> Note | None:
    """Either warning alone may be a survey's fault or another method's. Together they are not."""
    if not {"survey-drift", "methods-disagree"} <= {note.code for note in others}:
        return None
    text = _(
        "The separable model does not suit this stock: it misses the trend in the surveys, and "
        "another method gives a very different size. No catch advice is given on it. Try XSA."
    )
    return Note("serious", "model-unsuitable", text, Place(chart="methods_ssb"))


def _determination(found: Estimation) -> Iterator[Note]:
    model, place = found.model, Place(chart="loss")
    if found.is_weak:
        causes, remedies = [], []
        if found.estimates_mortality:
            remedies.append(_("To narrow it, enter natural mortality instead of estimating it."))
        if found.estimates_f:
            remedies.append(
                _(
                    "Add a survey that covers the last years, or enter a terminal f that you have "
                    "other evidence for."
                )
                if model.surveys
                else _("Add a survey, or enter a terminal f that you have other evidence for.")
            )
        if found.mortality_is_open:
            causes.append(_("natural mortality"))
        if found.f_is_open:
            causes.append(_("terminal f"))
        if found.oldest_is_open:
            causes.append(_("the oldest selectivity"))
            remedies = [_("To narrow it, enter the oldest selectivity, or pool the oldest ages.")]
        ends = (
            _("Good fits reach the end of the search for {causes}.", causes=listed(causes))
            if causes
            else ""
        )
        text = sentences(
            _(
                "The data do not determine the size of the stock: in {last_year}, anything from "
                "{size_span} fits about as well.",
                last_year=model.data.years[-1],
                size_span=size_span(found),
            ),
            ends,
            _("No intervals or catch advice are given."),
            sentences(*remedies),
        )
        yield Note("serious", "weakly-determined", text, place)
    elif no_advice_reason(found):
        text = _(
            "The size of the stock rests on catches alone. A slow change in the ages that the "
            "fishery takes can give a close fit at the wrong size, so no catch advice is given. "
            "Add a survey to check it."
        )
        yield Note("warning", "catches-only", text, place)


def _assumed_f(found: Estimation) -> Iterator[Note]:
    if found.estimates_f:
        return
    model, place = found.model, Place(setting="terminal_f", chart="loss")
    text = _(
        "The recent size of the stock follows from the terminal f of {terminal_f} that is given, "
        "and the intervals take it as exact.",
        terminal_f=figure(found.best.terminal_f[0]),
    )
    if not found.is_searched:
        text = sentences(
            text,
            _(
                "With other values, sizes from {size_span} fit about as well as the best.",
                size_span=size_span(found),
            ),
        )
    yield Note("warning", "terminal-f-assumed", text, place)
    best = found.surface.best
    if model.surveys and found.best.total[0] - best.total[0] > model.margin:
        text = _(
            "A terminal f of {terminal_f} fits the surveys clearly better than the one that is "
            "given. Set terminal f to “Estimate”, unless you distrust them.",
            terminal_f=figure(best.terminal_f[0], 2),
        )
        yield Note("warning", "terminal-f-fits-poorly", text, place)


def _change(found: Estimation) -> Iterator[Note]:
    if not found.steady:
        return
    data = found.model.data
    steady, own = found.steady.best.size[0, -1], found.best.size[0, -1]
    text = _(
        "One selectivity does not fit all the years, so {period_names} have their own. With one, "
        "the stock in {last_year} would be {steady}, not {own}. The interval does not allow for "
        "this choice. If you know when the fishery changed, enter that year in the settings.",
        period_names=found.model.period_names[-1],
        last_year=data.years[-1],
        steady=amount(steady, data.biomass_unit),
        own=amount(own, data.biomass_unit),
    )
    level: Level = "warning" if abs(np.log(own / steady)) > _LARGE_EFFECT else "info"
    place = Place(setting="selectivity_change", chart="selectivity")
    yield Note(level, "selectivity-changed", text, place)


def _surveys(found: Estimation) -> Iterator[Note]:
    model, data = found.model, found.model.data
    if short := [survey.name for survey in data.surveys if not tuning_values(survey)]:
        text = _(
            "The fit is not tuned to {short}: a survey needs at least {fewest_survey_values} "
            "years at one age.",
            short=listed(short),
            fewest_survey_values=FEWEST_SURVEY_VALUES,
        )
        yield Note("warning", "survey-too-short", text, Place("surveys"))
    elif data.surveys and not model.surveys:
        text = _("The weight of surveys is 0, so they are drawn but the fit is not tuned to them.")
        yield Note("info", "surveys-unused", text, Place(setting="survey_weight"))
    if not found.is_searched or found.is_weak:
        return
    trials, dissent = found.surface.trials, []
    for at, survey in enumerate(model.surveys, start=1):
        own = trials[[int(np.nanargmin(trials.losses[:, at]))]]
        if found.best.losses[0, at] - own.losses[0, at] > model.loss.margin(model.counts[at]):
            size = amount(own.size[0, -1], data.biomass_unit, 2)
            dissent.append(_("{survey} points to {size}", survey=survey.name, size=size))
    if dissent:
        text = _(
            "The sources disagree on the size of the stock in {last_year}: on its own, {dissent}. "
            "The result is a compromise, and less sure than its interval suggests. Look at each "
            "source's profile.",
            last_year=data.years[-1],
            dissent=listed(dissent),
        )
        yield Note("warning", "sources-disagree", text, Place(chart="source_profiles"))


def _drift(found: Estimation) -> Iterator[Note]:
    """A change in selectivity that the model cannot follow shows as a misfit to the surveys."""
    data = found.model.data
    if not found.model.surveys or found.is_weak:
        return
    drifts = []
    for survey, residuals in zip(data.surveys, survey_residuals(data, found.fit), strict=True):
        if survey.kind == "numbers":
            # Weighed as the stock is, since young fish can fit well while the spawners do not.
            weights = found.fit.population.numbers * data.stock_weight * data.maturity
            weights = weights * np.isfinite(residuals)
            residuals = np.nansum(residuals * weights, axis=1) / weights.sum(axis=1)
        known = np.isfinite(residuals.ravel())
        years = data.years[known]
        if len(years) >= _FEWEST_TREND_YEARS:
            (slope, __), covariance = np.polyfit(years, residuals.ravel()[known], 1, cov=True)
            drift = slope * np.ptp(years)
            if abs(drift) > _LARGE_DRIFT and slope**2 > 3**2 * covariance[0, 0]:
                times = figure(np.exp(abs(drift)), 2)
                drifts.append(
                    _("{survey} rose by a factor of {times}", survey=survey.name, times=times)
                    if drift > 0
                    else _("{survey} fell by a factor of {times}", survey=survey.name, times=times)
                )
    if drifts:
        text = _(
            "The fit misses the trend in the surveys: relative to it, {drifts}. Either the "
            "surveys or the ages that the fishery takes have changed, and the trend of the stock "
            "may be wrong. Compare with XSA, which lets selectivity change every year.",
            drifts=listed(drifts, 3),
        )
        yield Note("warning", "survey-drift", text, Place(chart="survey_residuals_1"))


def _generations(found: Estimation) -> Iterator[Note]:
    layout, place = found.model.layout, Place(setting="generation_shrinkage")
    if found.shrinkage_was_raised:
        text = _(
            "With freer generation factors, the equations would take more fish than there are. "
            "The factors were pulled towards 1 with a shrinkage of {shrinkage}, which puts the "
            "result between the paper's TSVPA and ISVPA.",
            shrinkage=in_full(layout.shrinkage),
        )
        yield Note("warning", "generations-shrunk", text, place)
    if layout.generations and not layout.cohort_group.any():
        text = _(
            "There are too few ages or years for year classes to have factors of their own, so "
            "the result is that of ISVPA."
        )
        yield Note("info", "no-generation-factors", text, Place(setting="generations"))


def _misfit(found: Estimation) -> Iterator[Note]:
    data, layout = found.model.data, found.model.layout
    share = found.model.cohorts(found.best).share[0]
    if share.max() > _SUSPECT_SHARE:
        years, ages = np.nonzero(share > _SUSPECT_SHARE)
        text = _(
            "The fit has over {suspect_share} of the fish caught at age {ages} in {years}. That "
            "is seldom real, and inflates those year classes in earlier years. Check these "
            "catches, or try more generation shrinkage or a younger plus group.",
            suspect_share=percent(_SUSPECT_SHARE),
            ages=spans(data.ages[ages]),
            years=spans(data.years[years]),
        )
        yield Note("warning", "extreme-fishing", text, Place(chart="fishing_at_age"))
    squares = np.where(layout.fitted, found.residuals, 0) ** 2
    spread = np.sqrt(squares.sum(axis=0) / np.maximum(layout.fitted.sum(axis=0), 1))
    if len(poor := np.flatnonzero(spread > _POOR_FIT)):
        text = _(
            "The catches at age {ages} typically miss the fit by a factor of {spread} or more. "
            "The last year's numbers come straight from the catch, so at such an age they are "
            "just as uncertain.",
            ages=spans(data.ages[poor]),
            spread=figure(np.exp(spread[poor].min()), 2),
        )
        yield Note("warning", "poorly-separable", text, Place(chart="residuals"))


def _gaps(found: Estimation) -> Iterator[Note]:
    data, layout = found.model.data, found.model.layout
    lacking = ~(data.catch > 0)
    if not lacking.any():
        return
    place = Place("catch", tuple(data.catch_rows[lacking.any(axis=1)].tolist()))
    zeros, missing = int((data.catch == 0).sum()), int(np.isnan(data.catch).sum())
    kinds = [plural("{count:,} zero catch", "{count:,} zero catches", zeros)] if zeros else []
    kinds += (
        [plural("{count:,} missing catch", "{count:,} missing catches", missing)] if missing else []
    )
    text = _("The fit gives no weight to {kinds}.", kinds=listed(kinds))
    if len(ages := data.ages[: data.true_ages][layout.idle.all(axis=0)]):
        text = sentences(text, _("Age {ages} is taken as unfished.", ages=spans(ages)))
    if len(years := data.years[layout.idle.all(axis=1)]):
        text = sentences(text, _("The stock is taken as unfished in {years}.", years=spans(years)))
    if data.plus_group and lacking[:, -1].any():
        text = sentences(
            text, _("Where the plus group has no catch, it is the survivors of the year before.")
        )
    is_many = (~layout.caught & ~layout.idle).mean() > _MANY_GAPS
    if is_many:
        text = sentences(
            text,
            _("So many gaps can bias the result. Try pooling the oldest ages into a plus group."),
        )
    yield Note("warning" if is_many else "info", "catches-without-weight", text, place)
    if len(blind := [year for year in layout.blind_years if not layout.idle[year].all()]):
        text = _(
            "The catches say nothing of the fishing in {years}, so it is interpolated from the "
            "nearest years. If the fishery was closed, enter zeros.",
            years=spans(data.years[blind]),
        )
        place = Place("catch", tuple(data.catch_rows[blind].tolist()))
        yield Note("warning", "effort-interpolated", text, place)
    if layout.unseen.any():
        year, age = np.nonzero(layout.unseen)
        text = _(
            "No fish born in {years} were caught, so their number is not estimated. It is taken "
            "as average, or less if a zero catch shows that.",
            years=spans(data.years[year] - data.ages[age]),
        )
        yield Note("warning" if layout.unseen[-1].any() else "info", "cohorts-assumed", text, place)
