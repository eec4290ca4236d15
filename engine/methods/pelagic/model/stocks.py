"""The stocks that a batch of points describe, and the quantities reported of them."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.settings import AUTO, Settings
from engine.methods.common.posterior import Quantity, lognormal_prior
from engine.methods.pelagic.data.arrays import Data
from engine.methods.pelagic.model.equations import BIASED, Model
from engine.methods.pelagic.settings import REFERENCE_YEARS
from engine.text.message import _

_STEEPNESS_DEPLETION = 0.2


def reference_years(data: Data, settings: Settings) -> tuple[int, int]:
    earliest, latest = data.survey_years[[0, -1]].tolist()
    if settings["reference_years"] == AUTO:
        return earliest, latest
    first, last = settings["reference_years"]
    if first < earliest or last > latest:
        raise REFERENCE_YEARS.refusal(
            _(
                "adult biomass is estimated only for {earliest}–{latest}. Choose years within "
                "those",
                earliest=earliest,
                latest=latest,
            )
        )
    return first, last


def fished_ages(data: Data) -> Mask:
    caught = data.catch.sum(axis=0) > 0
    return caught if caught.any() else np.arange(data.plus_group) <= 1


class Stocks:
    """Arrays have a row for each point, and then a column for each of the model's years."""

    def __init__(self, model: Model, points: Floats) -> None:
        self.model, self.data = model, model.data
        self.at = model.evaluate(points)
        self.surplus = self.at.surplus.T
        self.deviations = self.at.deviations.T

    @cached_property
    def biomass(self) -> Floats:
        return self.model.population.biomass(self.surplus)

    @cached_property
    def recruits(self) -> Floats:
        return self.surplus + self.model.population.least

    @cached_property
    def last_numbers(self) -> Floats:
        """By point and age from 1, at the last spawning."""
        return self.model.population.adults[-1](self.surplus)

    @cached_property
    def harvest(self) -> Floats:
        """The catch's share, by weight, of the ages that are fished, when they are fished."""
        weights = self.data.catch_weights * fished_ages(self.data)
        present = self.model.population.fished.over_ages(weights)(self.surplus)
        return self.data.landings / np.maximum(present, 1e-300)

    @cached_property
    def reference_biomass(self) -> Floats:
        first, last = reference_years(self.data, self.model.settings)
        return self.biomass[:, (self.data.years >= first) & (self.data.years <= last)].mean(axis=1)

    @cached_property
    def serial_correlation(self) -> Floats:
        """Equation A.8, over the year classes spawned from the first survey on."""
        deviations = self.deviations[:, self.data.first_survey + 1 :]
        earlier, later = deviations[:, :-1], deviations[:, 1:]
        scale = np.sqrt((earlier**2).sum(axis=1) * (later**2).sum(axis=1))
        return (earlier * later).sum(axis=1) / np.maximum(scale, 1e-300)

    def expected(self, survey: str) -> Floats:
        """What a survey would show in each year, were it free of error."""
        population, settings = self.model.population, self.model.settings
        if survey == "egg":
            return settings["k_egg"] * self.biomass
        bias = np.exp(self.at.log_bias[BIASED.index(survey)])[:, None]
        if survey == "proportion":
            adults = population.adults(self.surplus)
            young = bias * adults[..., 0]
            return young / (young + adults[..., 1:].sum(axis=-1))
        if survey == "recruit":
            return bias * population.surveyed_recruits(self.surplus)
        return bias * self.biomass

    def scores(self, survey: str) -> Floats:
        """The first point's residuals over their standard deviations, in the years with data."""
        return (self.at.residuals[survey] / np.sqrt(self.at.variances[survey]))[:, 0]

    def median_recruits(self, biomass: Floats) -> Floats:
        """The stock-recruitment curve, by point and biomass."""
        at = self.at
        height, __ = self.model.curve.height(
            np.log(biomass) - at.log_capacity[:, None], at.bounded[-1][:, None]
        )
        return np.exp(at.log_a[:, None] + height)

    def values(self) -> dict[str, Floats]:
        """By the names of `quantities`."""
        at, model = self.at, self.model
        capacity, sigma_r = np.exp(at.log_capacity), np.sqrt(at.variance_r)
        corner = _STEEPNESS_DEPLETION if model.has_steepness else model.settings["hockey_corner"]
        values = {
            "biomass_last": self.biomass[:, -1],
            "biomass_reference": self.reference_biomass,
            "biomass_ratio": self.biomass[:, -1] / self.reference_biomass,
            "a": np.exp(at.log_a),
            "b": corner * capacity,
            "K": capacity,
            "steepness": at.bounded[-1],
            **{f"k_{name}": np.exp(at.log_bias[index]) for index, name in enumerate(BIASED)},
            "sigma_r": sigma_r,
            "serial_correlation": self.serial_correlation,
            "deviation_last": self.deviations[:, -1],
            "standardised_deviation_last": self.deviations[:, -1] / sigma_r,
            "lambda_recruit": np.sqrt(at.bounded[0]),
            "sigma_proportion": np.sqrt(at.variances["proportion"]),
            **{f"N_{age}": numbers for age, numbers in enumerate(self.last_numbers.T, 1)},
        }
        return {quantity.name: values[quantity.name] for quantity in quantities(model)}


def quantities(model: Model) -> list[Quantity]:
    data = model.data
    first, last = reference_years(data, model.settings)
    year, plus = data.years[-1], data.plus_group
    return [
        Quantity("biomass_last", _("Adult biomass in {year}", year=year), data.biomass_unit),
        Quantity(
            "biomass_reference",
            _("Mean biomass in {first}–{last}", first=first, last=last),
            data.biomass_unit,
        ),
        Quantity(
            "biomass_ratio",
            _("{year} relative to the {first}–{last} mean", year=year, first=first, last=last),
        ),
        *_recruitment_quantities(model),
        *_survey_quantities(model),
        *(
            Quantity(
                f"N_{age}",
                _(
                    "Fish aged {age}{value} in {year}",
                    age=age,
                    value="+" * (age == plus),
                    year=year,
                ),
                data.number_unit,
            )
            for age in range(1, plus + 1)
        ),
    ]


def _recruitment_quantities(model: Model) -> Iterator[Quantity]:
    data, a_prior = model.data, model.settings["a_prior"]
    prior = None if a_prior == "flat" else lognormal_prior(*a_prior)
    yield Quantity("a", _("Typical recruitment, a"), data.number_unit, prior)
    b_label = (
        _("A fifth of capacity, b") if model.has_steepness else _("Corner of the hockey stick, b")
    )
    yield Quantity("b", b_label, data.biomass_unit)
    yield Quantity("K", _("Carrying capacity, K"), data.biomass_unit)
    if model.has_steepness:
        low, high = model.bounds[-1]
        yield Quantity(
            "steepness", _("Steepness"), prior=lambda h: ((h >= low) & (h <= high)) / (high - low)
        )
    least = model.settings["least_sigma_r"]
    # A prior that is uniform in the variance rises with the standard deviation.
    yield Quantity(
        "sigma_r",
        _("Recruitment variation (log sd)"),
        prior=lambda sigma: (sigma >= least) * 2 * sigma / model.bounds[1, 1],
    )
    yield Quantity("serial_correlation", _("Recruitment serial correlation"))
    yield Quantity("deviation_last", _("Last recruitment deviation"))
    yield Quantity("standardised_deviation_last", _("Last recruitment deviation, standardised"))


def _survey_quantities(model: Model) -> Iterator[Quantity]:
    labels = (_("Spawner survey bias"), _("Recruit survey bias"), _("Bias in the odds of age 1"))
    for name, label in zip(BIASED, labels, strict=True):
        if model.data.has(name):
            prior = lognormal_prior(*model.settings[f"k_{name}_prior"])
            yield Quantity(f"k_{name}", label, prior=prior)
    if model.data.has("recruit"):
        yield Quantity("lambda_recruit", _("Recruit survey's extra error (log sd)"))
    if model.data.has("proportion"):
        yield Quantity("sigma_proportion", _("Error in the odds of age 1 (log sd)"))
