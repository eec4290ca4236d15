"""The risk to the stock, against the mean catch, under constant catches and under a survey rule."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core import operating
from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Band, Chart, Line, Points, Rule
from engine.core.operating import SurveyRule, constant, simulate
from engine.core.progress import Progress
from engine.core.result import INTERVAL_LABEL, Estimate, ResultColumn, ResultTable
from engine.core.settings import AUTO, Settings
from engine.methods.pelagic.data.arrays import Data
from engine.methods.pelagic.projection.future import (
    RECENT_YEARS,
    Outlook,
    PelagicModel,
)
from engine.methods.pelagic.settings import RULE_CAP, RULE_FLOOR
from engine.numerics.draws import interval
from engine.text.message import _, plural
from engine.text.wording import amount, chance, figure, percent, sentences

_GROUP = "risk"


@dataclass(frozen=True)
class Outcomes:
    """By scenario. `change` is the mean change in catch between years, over the mean catch."""

    levels: Floats
    mean_catch: Floats
    risk: Floats
    shortfall: Floats
    change: Floats
    final_biomass: Floats


def recent_catch(data: Data) -> float:
    return float(data.landings[-RECENT_YEARS:].mean())


def rule_limits(data: Data, settings: Settings) -> tuple[float, float]:
    floor, cap = settings["rule_floor"], settings["rule_cap"]
    if cap == AUTO:
        cap = _rounded(2 * data.landings.max()) or math.inf
        cap = cap if floor == AUTO else max(cap, floor)
    if floor == AUTO:
        floor = min(_rounded(recent_catch(data) / 4), cap)
    if floor > cap:
        raise RULE_FLOOR.refusal(_("it must not be above “{rule_cap}”", rule_cap=RULE_CAP.label))
    return floor, cap


def risk_at(outlook: Outlook, catch: float, years: int) -> float:
    return simulate(PelagicModel(outlook), constant("catch", catch), years).risk(outlook.limit)


class Risks:
    def __init__(
        self, outlook: Outlook, data: Data, settings: Settings, progress: Progress
    ) -> None:
        self._outlook, self._data, self._progress = outlook, data, progress
        self._years, self._unit = settings["risk_years"], data.biomass_unit
        self._floor, self._cap = rule_limits(data, settings)
        self._recent = recent_catch(data)
        self._model, self.rule = (
            PelagicModel(outlook),
            SurveyRule(self._floor, self._cap, self._years),
        )
        self._at_recent = simulate(self._model, constant("catch", self._recent), self._years)
        self.recent_risk = self._at_recent.risk(outlook.limit)
        catches = settings["constant_catches"]
        catches = _round_catches(outlook) if catches == AUTO else np.unique(catches)
        shares = np.unique(settings["rule_shares"])
        self.constant = self._outcomes(catches, [constant("catch", one) for one in catches])
        self.ruled = self._outcomes(shares, [self.rule.at(one) for one in shares])

    def _outcomes(self, levels: Floats, rules: list[operating.Rule]) -> Outcomes:
        rows = []
        for rule in rules:
            self._progress.report(1, _("Projecting the stock"))
            future = simulate(self._model, rule, self._years)
            rows.append(
                (
                    future.catch.mean(),
                    future.risk(self._outlook.limit),
                    future.short.mean(),
                    future.change,
                    np.median(future.biomass[:, -1]),
                )
            )
        return Outcomes(levels, *np.array(rows).T)

    @property
    def _definition(self) -> str:
        return plural(
            "Risk is the chance that adult biomass falls below {limit_label} at least once in "
            "{count:,} year.",
            "Risk is the chance that adult biomass falls below {limit_label} at least once in "
            "{count:,} years.",
            self._years,
            limit_label=self._outlook.limit_label,
        )

    def sentence(self) -> str:
        return plural(
            "If the recent catch of {recent} a year goes on, the chance of falling below {share} "
            "of that mean within {count:,} year is {recent_risk}.",
            "If the recent catch of {recent} a year goes on, the chance of falling below {share} "
            "of that mean within {count:,} years is {recent_risk}.",
            self._years,
            recent=amount(self._recent, self._unit),
            share=percent(self._outlook.limit_terms[0], self._decimals),
            recent_risk=chance(self.recent_risk),
        )

    @property
    def _decimals(self) -> int:
        return 0 if round(100 * self._outlook.limit_terms[0], 6).is_integer() else 1

    def estimates(self) -> tuple[Estimate, ...]:
        risk = 100 * self.recent_risk
        return (
            Estimate(
                "risk_percent",
                _("Risk at the recent catch"),
                risk,
                "%",
                whole=1 <= risk <= 99,
                headline=True,
            ),
            Estimate(
                "catch_recent",
                _("Mean catch of the last {recent_years} years", recent_years=RECENT_YEARS),
                self._recent,
                self._unit,
            ),
        )

    def tables(self) -> tuple[ResultTable, ...]:
        floor, cap = amount(self._floor, self._unit), amount(self._cap, self._unit)
        rule = (
            _(
                "Each year's catch is a share of the last spawner survey, but at least {floor} "
                "and at most {cap}.",
                floor=floor,
                cap=cap,
            )
            if self._cap < math.inf
            else _(
                "Each year's catch is a share of the last spawner survey, but at least {floor}. "
                "It has no cap.",
                floor=floor,
            )
        )
        catch = ResultColumn.aligned("catch", _("Catch set"), self.constant.levels, self._unit)
        share = _percentages("share", _("Share of the survey"), self.ruled.levels, decimals=1)
        caption = sentences(
            self._definition,
            _(
                "Years short are those in which the catch set cannot be taken. Yearly change is "
                "that of the catch, and biomass is the median."
            ),
            self._outlook.assumptions,
        )
        return (
            ResultTable(
                "risk_constant",
                _("Risk with constant catches"),
                (catch, *self._columns(self.constant)),
                caption,
            ),
            ResultTable(
                "risk_rule",
                _("Risk with the survey rule"),
                (share, *self._columns(self.ruled)),
                sentences(rule, caption),
            ),
        )

    def _columns(self, outcomes: Outcomes) -> tuple[ResultColumn, ...]:
        final = _("Biomass in {year}", year=self._data.years[-1] + self._years)
        return (
            ResultColumn.chances("risk", _("Risk"), outcomes.risk),
            ResultColumn.aligned(
                "mean_catch", _("Mean catch taken"), outcomes.mean_catch, self._unit
            ),
            ResultColumn.chances("years_short", _("Years short"), outcomes.shortfall),
            _percentages("catch_change", _("Yearly change"), outcomes.change),
            ResultColumn.aligned("final_biomass", final, outcomes.final_biomass, self._unit),
        )

    def charts(self, past_biomass: Floats) -> tuple[Chart, ...]:
        """`past_biomass` is by draw and survey year."""
        return self._trade_off_chart(), self._future_chart(past_biomass)

    def _trade_off_chart(self) -> Chart:
        series = (
            (
                _("Constant catch"),
                self.constant,
                [amount(x, self._unit) for x in self.constant.levels],
            ),
            (
                _("Survey rule"),
                self.ruled,
                [_("{share} of the survey", share=percent(x, 1)) for x in self.ruled.levels],
            ),
        )
        layers: list[Line | Points] = []
        for colour, (label, outcomes, names) in enumerate(series):
            x, y = outcomes.mean_catch, 100 * outcomes.risk
            layers += [Line(x, y, label, colour), Points(x, y, label, colour, names=tuple(names))]
        return Chart(
            "risk",
            _("Risk against mean catch"),
            Axis(_("Mean catch taken"), self._unit, low=0),
            Axis(_("Risk"), "%", low=0, high=100),
            tuple(layers),
            sentences(
                self._definition,
                _(
                    "Lower and further right is better. A line turns back where the stock can no "
                    "longer supply the catch that is set."
                ),
            ),
            _GROUP,
        )

    def _future_chart(self, past_biomass: Floats) -> Chart:
        future = self._at_recent.biomass
        low, median, high = interval(np.hstack([past_biomass, future]))
        years = self._data.survey_years[0] + np.arange(len(median))
        return Chart(
            "projection",
            _("Projection at {recent} a year", recent=amount(self._recent, self._unit)),
            YEAR_AXIS,
            Axis(_("Adult biomass"), self._unit, low=0),
            (
                Band(years, low, high, INTERVAL_LABEL),
                Line(years, median, _("Median")),
                Rule("y", float(np.median(self._outlook.limit)), _("Risk threshold"), "bad"),
                Rule("x", float(self._data.years[-1])),
            ),
            sentences(
                _(
                    "Adult biomass if the mean catch of the last {recent_years} years goes on.",
                    recent_years=RECENT_YEARS,
                ),
                self._outlook.assumptions,
            ),
            _GROUP,
        )


def _percentages(name: str, label: str, shares: Floats, decimals: int = 0) -> ResultColumn:
    return ResultColumn.of(name, label, shares, display=(percent(one, decimals) for one in shares))


def _round_catches(outlook: Outlook) -> Floats:
    """Round figures from nothing to most of the weight that a typical year class offers."""
    at_age = np.concatenate([[1], outlook.survival[:-1].cumprod()]) * outlook.survival_to_catch
    most = 0.7 * np.exp(np.median(outlook.log_a)) * (at_age * outlook.catch_weights).max()
    power = 10 ** math.floor(math.log10(most / 10))
    step = min(
        (power * one for one in (1, 2, 2.5, 5, 10)), key=lambda x: abs(math.log(10 * x / most))
    )
    return 1.0 * step * np.arange(11)


def _rounded(value: float) -> float:
    return float(figure(value, 2).replace(",", ""))
