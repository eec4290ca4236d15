"""The assessment again under other recruitment curves, mortalities and proportions at age 1."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Chart, Colour, Line, Points, Rule
from engine.core.errors import NoSolution, Place
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Note, Result, ResultColumn, ResultTable
from engine.core.settings import AUTO, Settings
from engine.core.variants import Variant, try_each
from engine.methods.common.variants import early_catches
from engine.methods.pelagic.data.loading import load
from engine.methods.pelagic.data.spec import proportion_columns
from engine.methods.pelagic.fit.mode import find_mode
from engine.methods.pelagic.fit.solve import quick_posterior
from engine.methods.pelagic.model.equations import Model
from engine.methods.pelagic.model.stocks import Stocks
from engine.methods.pelagic.projection.future import DRAWS, Outlook
from engine.methods.pelagic.projection.risk import recent_catch, risk_at
from engine.methods.pelagic.settings import RECRUITMENT
from engine.text.message import _
from engine.text.wording import (
    amount,
    chance,
    figure,
    in_full,
    labelled,
    listed,
    quoted,
    sentences,
    titled,
)

_BASE, _MORTALITIES, _PROPORTIONS = "base", "mortalities", "proportions"
# Our choices: three times the sampling error of a risk, the ratio at which runs disagree, and a
# likelihood ratio of 20.
_RISK_SPREAD = 0.1
_BIOMASS_SPREAD = 1.5
_CLEAR_MISFIT = 3
_FAMILIES = {
    _BASE: _("As fitted"),
    _MORTALITIES: _("Other mortalities"),
    _PROPORTIONS: _("Other proportions"),
    **RECRUITMENT.words,
}


@dataclass
class _Outcome:
    label: str
    family: str
    best: Stocks | None = None
    mode: Floats = field(default_factory=lambda: np.empty(0))
    values: dict[str, float] = field(default_factory=dict)
    failure: str = ""

    def value(self, name: str) -> float:
        return self.values.get(name, math.nan)


def robustness(inputs: Inputs, settings: Settings, result: Result, progress: Progress) -> Result:
    trials = [
        Variant(_FAMILIES[_BASE], topic=_BASE),
        *(replace(one, label=_FAMILIES[one.topic]) for one in _curves(settings)),
        *_mortalities(settings),
        *(
            replace(one, label=_("Column {column}", column=one.settings["proportion"][0]))
            for one in _proportions(inputs, settings)
        ),
    ]
    known = {one.name: one.value for one in result.estimates}
    # Risks are compared only if the main fit was fit to give one.
    with_risk = "risk_percent" in known
    fits = try_each(
        trials, progress.part(0, 0.1 if with_risk else 1), partial(_fit, inputs, settings)
    )
    variants = [
        _Outcome(trial.label, trial.topic, failure=one) if isinstance(one, str) else one
        for trial, one in zip(trials, fits, strict=True)
    ]
    if variants[0].best is None:
        raise NoSolution(sentences(_("There is no fit to compare with."), variants[0].failure))
    if with_risk:
        variants[0].values["risk"] = known["risk_percent"] / 100
        for variant, part in progress.part(0.1, 1).shared_by(variants[1:]):
            progress.show(lambda: _result(variants))
            with np.errstate(all="ignore"):
                _add_risk(variant, part)
    return _result(variants)


def _curves(settings: Settings) -> Iterator[Variant]:
    for curve, label in RECRUITMENT.words.items():
        if curve != settings["recruitment"]:
            changes = {"recruitment": curve, "steepness_prior": AUTO}
            yield Variant(_("the recruitment curve “{curve}”", curve=label), changes, topic=curve)


def _mortalities(settings: Settings) -> Iterator[Variant]:
    for juvenile, adult in product(_grid(settings, "m_juvenile"), _grid(settings, "m_adult")):
        if (juvenile, adult) != (settings["m_juvenile"], settings["m_adult"]):
            label = _(
                "M {juvenile} young, {adult} adult",
                juvenile=in_full(juvenile),
                adult=in_full(adult),
            )
            yield Variant(label, {"m_juvenile": juvenile, "m_adult": adult}, topic=_MORTALITIES)


def _proportions(inputs: Inputs, settings: Settings) -> Iterator[Variant]:
    for column in proportion_columns(inputs["spawner_survey"].source):
        if column not in settings["proportion"]:
            label = _("the proportions in “{column}”", column=column)
            yield Variant(label, {"proportion": (column,)}, topic=_PROPORTIONS)


def _grid(settings: Settings, name: str) -> list[float]:
    given, used = settings[f"{name}_grid"], settings[name]
    return sorted(
        {round(used * 2 / 3, 2), used, round(used * 4 / 3, 2)} if given == AUTO else {*given}
    )


def _fit(inputs: Inputs, settings: Settings, variant: Variant, progress: Progress) -> _Outcome:
    settings = {**settings, **variant.settings}
    data, __ = load(inputs, settings)
    mode = find_mode(data, settings, progress)
    if not mode.converged:
        raise NoSolution(_("The search for the best fit did not converge."))
    best = Stocks(Model(data, settings), mode.point[None])
    values = {name: float(value[0]) for name, value in best.values().items()}
    if variant.topic != _PROPORTIONS:
        values["objective"] = float(best.at.objective[0])
    return _Outcome(variant.label, variant.topic, best, mode.point, values)


def _add_risk(variant: _Outcome, progress: Progress) -> None:
    if variant.best is None:
        return
    model = variant.best.model
    posterior = quick_posterior(model, variant.mode, progress)
    if not posterior.converged:
        variant.failure = _("The sampler did not converge, so no risk is given.")
        return
    outlook = Outlook.of(Stocks(model, posterior.draws(DRAWS)))
    variant.values["risk"] = risk_at(
        outlook, recent_catch(model.data), model.settings["risk_years"]
    )


def _result(variants: list[_Outcome]) -> Result:
    base = variants[0].best
    assert base is not None
    data = base.data
    biomass, risks = _column(variants, "biomass_last"), _column(variants, "risk")
    summary = _(
        "Over {count} sets of assumptions, adult biomass in {last_year} runs from {low} to {high}.",
        count=np.isfinite(biomass).sum(),
        last_year=data.years[-1],
        low=figure(np.nanmin(biomass)),
        high=amount(np.nanmax(biomass), data.biomass_unit),
    )
    charts = [_biomass_chart(variants, base)]
    if np.isfinite(risks).sum() > 1:
        summary = sentences(
            summary,
            _(
                "The risk at the recent catch runs from {low} to {high}.",
                low=chance(np.nanmin(risks)),
                high=chance(np.nanmax(risks)),
            ),
        )
        charts.append(_risk_chart(variants))
    return Result(summary, (), (_table(variants, base),), tuple(_notes(variants)), tuple(charts))


def _column(variants: list[_Outcome], name: str) -> Floats:
    return np.array([variant.value(name) for variant in variants])


def _table(variants: list[_Outcome], base: Stocks) -> ResultTable:
    data, objective = base.data, _column(variants, "objective")
    shown = (
        ("biomass_last", _("Biomass in {year}", year=data.years[-1]), data.biomass_unit),
        ("biomass_ratio", _("Relative to the reference mean"), ""),
        ("K", _("Capacity, K"), data.biomass_unit),
        ("a", _("Recruitment, a"), data.number_unit),
        ("steepness", _("Steepness"), ""),
        ("sigma_r", _("Recruitment variation"), ""),
        ("k_spawner", _("Spawner survey bias"), ""),
        ("k_recruit", _("Recruit survey bias"), ""),
    )
    columns = (
        ResultColumn.of("variant", _("Assumption"), [one.label for one in variants]),
        ResultColumn.aligned("objective_change", _("Change in misfit"), objective - objective[0]),
        ResultColumn.chances("risk", _("Risk"), _column(variants, "risk")),
        *(
            ResultColumn.aligned(name, label, _column(variants, name), unit)
            for name, label, unit in shown
        ),
    )
    return ResultTable(
        "robustness",
        _("Robustness"),
        tuple(column for column in columns if not column.cells.is_blank.all()),
        _(
            "The best fit under each assumption. A fall of over {clear_misfit} in the misfit "
            "means a clearly better fit. It cannot be compared between columns of proportions. "
            "Risk is at the recent catch, from a short sample of each posterior, and good to "
            "about 3 points.",
            clear_misfit=_CLEAR_MISFIT,
        ),
    )


def _colours(variants: list[_Outcome]) -> dict[str, Colour]:
    families = dict.fromkeys(variant.family for variant in variants[1:])
    colours: dict[str, Colour] = {family: place for place, family in enumerate(families)}
    return colours | {_BASE: "ink", _MORTALITIES: "muted"}


def _biomass_chart(variants: list[_Outcome], base: Stocks) -> Chart:
    colours = _colours(variants)
    lines = tuple(
        Line(
            one.best.data.survey_years,
            one.best.biomass[0, one.best.data.first_survey :],
            _FAMILIES[one.family],
            colours[one.family],
            thin=one.family in (_MORTALITIES, _PROPORTIONS),
        )
        for one in reversed(variants)
        if one.best
    )
    return Chart(
        "robustness",
        _("Adult biomass under other assumptions"),
        YEAR_AXIS,
        Axis(_("Adult biomass"), base.data.biomass_unit, low=0),
        lines,
        _("Each line is a best fit. Where the lines lie close, the assumption does not matter."),
        "robustness",
    )


def _risk_chart(variants: list[_Outcome]) -> Chart:
    places = np.arange(len(variants))[::-1]
    risks, families = 100 * _column(variants, "risk"), np.array([one.family for one in variants])
    layers = (
        Points(risks[families == family], places[families == family], _FAMILIES[family], colour)
        for family, colour in _colours(variants).items()
        if family in families
    )
    return Chart(
        "robustness_risk",
        _("Risk under other assumptions"),
        Axis(_("Risk at the recent catch"), "%", low=0, high=100),
        Axis(_("Assumption"), categories=tuple(one.label for one in reversed(variants))),
        (Rule("x", float(risks[0])), *layers),
        _("Assumptions that agree about the stock today may still disagree about its future."),
        "robustness",
    )


def _notes(variants: list[_Outcome]) -> Iterator[Note]:
    base = variants[0]
    riskier = [one for one in variants if one.value("risk") > base.value("risk") + _RISK_SPREAD]
    # An assumption that the data reject is no cause for worry.
    misfit = base.value("objective")
    riskier = [one for one in riskier if not one.value("objective") > misfit + _CLEAR_MISFIT]
    if riskier:
        risks = listed((titled(one.label, chance(one.value("risk"))) for one in riskier), 4)
        text = _(
            "The risk is {chance} as fitted, but much higher under assumptions that fit the data "
            "as well or better: {risks}. Report both.",
            chance=chance(base.value("risk")),
            risks=risks,
        )
        yield Note("warning", "risk-depends-on-assumptions", text, Place(chart="robustness_risk"))
    biomass = _column(variants, "biomass_last")
    if np.nanmax(biomass) > _BIOMASS_SPREAD * np.nanmin(biomass):
        text = _(
            "The latest biomass changes by more than half between these assumptions. The interval "
            "of the main fit does not allow for that."
        )
        yield Note("warning", "biomass-depends-on-assumptions", text, Place(chart="robustness"))
    if better := [one for one in variants if one.value("objective") < misfit - _CLEAR_MISFIT]:
        better.sort(key=lambda one: one.value("objective"))
        names = quoted((one.label for one in better), 3)
        text = _(
            "The data fit clearly better under {names}. If that suits what is known of the stock, "
            "change the settings and fit again.",
            names=names,
        )
        yield Note("info", "better-fit", text)
    for variant in variants:
        if variant.failure:
            yield Note("warning", "variant-failed", labelled(variant.label, variant.failure))
    if not any(variant.family == _PROPORTIONS for variant in variants):
        text = _(
            "To test other estimates of the proportion at age 1, add them to the spawner survey "
            "as columns whose names begin with “proportion”, such as proportion_10cm."
        )
        yield Note("info", "no-other-proportions", text, Place("spawner_survey"))


def doubts(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    yield from _proportions(inputs, settings)
    yield from early_catches(inputs["catch"], ("age_0", "age_1"))


def variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    yield from _curves(settings)
    for label, factor in (
        (_("natural mortality a third lower"), 2 / 3),
        (_("natural mortality a third higher"), 4 / 3),
    ):
        yield Variant(label, {name: factor * settings[name] for name in ("m_juvenile", "m_adult")})
