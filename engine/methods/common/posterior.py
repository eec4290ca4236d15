"""The table, notes and charts with which a Bayesian method presents its posterior.

All of them also take the unfinished posterior that the sampler offers while it runs.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import Axis, Band, Chart, Layer, Line
from engine.core.errors import Place
from engine.core.progress import Progress
from engine.core.result import Estimate, Note, Result, ResultColumn, ResultTable
from engine.numerics.convergence import Convergence
from engine.numerics.draws import interval
from engine.numerics.posterior_shape import smoothed_density, two_peaks
from engine.numerics.sampler import Posterior, Show
from engine.text.message import _, plural
from engine.text.wording import amount, figure, listed, percent, quoted, sentences

_CHAINS_TRACED = 4
_MOST_TRACED = 250
# Our choice: too few to move the 5% point of the draws by much.
_WORRYING_DIVERGENCE = 0.01


@dataclass(frozen=True)
class Quantity:
    """One of the values that the sampler derives, as people see it.

    `prior` gives the prior density at values of the quantity itself. With `log`, its charts have a
    logarithmic axis.
    """

    name: str
    label: str
    unit: str = ""
    prior: Callable[[Floats], Floats] | None = None
    log: bool = False


def lognormal_prior(median: float, log_sd: float) -> Callable[[Floats], Floats]:
    def density(values: Floats) -> Floats:
        score = np.log(values / median) / log_sd
        return np.exp(-0.5 * score**2) / (values * log_sd * math.sqrt(2 * math.pi))

    return density


def median_estimate(posterior: Posterior, quantity: Quantity, headline: bool = False) -> Estimate:
    low, median, high = interval(posterior.values[quantity.name].ravel()).tolist()
    return Estimate(
        quantity.name, quantity.label, median, quantity.unit, low, high, headline=headline
    )


def posterior_table(posterior: Posterior, quantities: Sequence[Quantity]) -> ResultTable:
    names = [one.name for one in quantities]
    labels, units = [one.label for one in quantities], [one.unit for one in quantities]
    quantiles = np.array([interval(posterior.values[name].ravel()) for name in names])
    measures = [posterior.measures.get(name, Convergence()) for name in names]
    sizes = ResultColumn.of("ess", _("Effective draws"), np.floor([one.ess for one in measures]))
    goal = posterior.goal
    return ResultTable(
        "posterior",
        _("Posterior"),
        (
            *quantile_columns(names, labels, units, quantiles),
            ResultColumn(sizes.cells, sizes.label, whole=True),
            ResultColumn.of("rhat", _("R-hat"), [one.rhat for one in measures]),
        ),
        sentences(
            _(
                "R-hat compares the sampler's chains, and should be under {rhat:g}. Effective "
                "draws are the independent draws that the sample is worth, and should be over "
                "{ess:,.0f}.",
                rhat=goal.rhat,
                ess=goal.ess,
            ),
            _(
                "Of {moves:,} moves, {divergences:,} diverged.",
                moves=posterior.moves,
                divergences=posterior.divergences,
            )
            if posterior.finished
            else "",
        ),
    )


def posterior_notes(
    posterior: Posterior, quantities: Sequence[Quantity], what_to_check: str
) -> list[Note]:
    """`what_to_check` is a sentence or two for a user whose sampler is in trouble."""
    if not posterior.finished:
        return []
    return [
        *_convergence_notes(posterior, quantities, what_to_check),
        *_peak_notes(posterior, quantities),
        *_divergence_notes(posterior, what_to_check),
        *_restart_notes(posterior),
    ]


def no_advice_reason(posterior: Posterior) -> str:
    """For `Result.no_advice`: empty once the sampler has converged."""
    if posterior.converged:
        return ""
    return (
        _("The sampler did not converge.")
        if posterior.finished
        else _("Sampling has not finished.")
    )


def trace_chart(posterior: Posterior, quantity: Quantity, group: str = "sampler") -> Chart:
    draws = posterior.values[quantity.name]
    iterations = np.arange(0, len(draws), math.ceil(len(draws) / _MOST_TRACED))
    # The chains with the lowest and the highest values are among those shown, to hide no trouble.
    by_level = np.argsort(np.median(draws, axis=0))
    places = np.linspace(0, len(by_level) - 1, _CHAINS_TRACED).round().astype(int)
    chains = np.unique(by_level[places]) if posterior.finished else range(len(by_level))
    return Chart(
        f"trace_{quantity.name}",
        _("Trace: {quantity}", quantity=quantity.label),
        Axis(_("Draw"), scale="whole"),
        _axis(quantity),
        tuple(
            Line(
                iterations + 1,
                draws[iterations, chain],
                _("Chain {place}", place=place + 1),
                place,
                thin=True,
            )
            for place, chain in enumerate(chains[:_CHAINS_TRACED])
        ),
        _(
            "Some of the sampler's chains, with the lowest and the highest among them. They "
            "should overlap, with no drift and no flat stretches."
        ),
        group,
    )


def prior_chart(posterior: Posterior, quantity: Quantity, group: str = "priors") -> Chart:
    """The posterior density, and the prior's if there is one, per unit of the chart's axis."""
    draws = posterior.values[quantity.name].ravel()
    grid, density = smoothed_density(np.log(draws) if quantity.log else draws)
    values = np.exp(grid) if quantity.log else grid
    layers: list[Layer] = [
        Band(values, np.zeros_like(density), density, _("Posterior")),
        Line(values, density, _("Posterior")),
    ]
    if quantity.prior and len(grid):
        reach = 0.75 * (grid[-1] - grid[0])
        wide = np.linspace(grid[0] - reach, grid[-1] + reach, 200)
        wide = np.exp(wide) if quantity.log else wide[(wide > 0) | (grid[0] <= 0)]
        prior = quantity.prior(wide) * (wide if quantity.log else 1)
        layers.append(Line(wide, prior, _("Prior"), "muted", "dashed"))
    return Chart(
        f"prior_{quantity.name}",
        quantity.label,
        _axis(quantity),
        Axis(_("Probability density"), low=0),
        tuple(layers),
        _(
            "The prior is what was assumed before the data, and the posterior what is believed "
            "after them. Where the two are alike, the data say little."
        )
        if quantity.prior
        else _("What is believed after the data. The prior is flat, or follows from the others."),
        group,
    )


def _axis(quantity: Quantity) -> Axis:
    return Axis(quantity.label, quantity.unit, "log" if quantity.log else "linear")


def _convergence_notes(
    posterior: Posterior, quantities: Sequence[Quantity], what_to_check: str
) -> Iterator[Note]:
    if posterior.converged:
        return
    goal, worst = posterior.goal, posterior.worst
    faults = []
    if math.isfinite(worst.rhat) and worst.rhat >= goal.rhat:
        faults.append(
            _(
                "its chains disagree (R-hat is {rhat:.3f}, not under {goal:g})",
                rhat=worst.rhat,
                goal=goal.rhat,
            )
        )
    if worst.ess <= goal.ess:
        faults.append(
            _(
                "it has {ess:,.0f} effective draws of the {goal:,.0f} needed",
                ess=worst.ess,
                goal=goal.ess,
            )
        )
    if posterior.stuck:
        faults.append(
            plural("{count:,} chain hardly moved", "{count:,} chains hardly moved", posterior.stuck)
        )
    faults = faults or [_("it is stuck")]
    failing = [
        one for one in quantities if 1 <= goal.shortfall(posterior.measures[one.name]) < math.inf
    ]
    affected = quoted((one.label for one in failing), most=3)
    text = sentences(
        _(
            "The sampler reached its limit without converging: {names}.",
            names=listed(faults),
        ),
        _("This affects {affected}.", affected=affected) if failing else "",
        _("The medians and intervals cannot be trusted."),
        what_to_check,
    )
    yield Note("serious", "not-converged", text)


def _peak_notes(posterior: Posterior, quantities: Sequence[Quantity]) -> Iterator[Note]:
    for quantity in quantities:
        if peaks := two_peaks(posterior.values[quantity.name]):
            weights = (
                _(
                    "The lower has {lower_share} of the probability.",
                    lower_share=percent(peaks.lower_share),
                )
                if posterior.converged
                else _("The sampler could not tell how probable each is.")
            )
            text = sentences(
                _(
                    "The posterior has two peaks: “{quantity}” is either near {lower} or near "
                    "{upper}.",
                    quantity=quantity.label,
                    lower=figure(peaks.lower),
                    upper=amount(peaks.upper, quantity.unit),
                ),
                weights,
                _(
                    "The data allow two different histories of the stock, and a median may "
                    "describe neither. Report both, or use what else is known to narrow the "
                    "priors."
                ),
            )
            yield Note("warning", "two-peaks", text, Place(chart=f"prior_{quantity.name}"))
            return


def _divergence_notes(posterior: Posterior, what_to_check: str) -> Iterator[Note]:
    if not posterior.divergences:
        return
    share = posterior.divergences / posterior.moves
    text = _(
        "{divergences:,} of the sampler's {moves:,} moves ({share}%) diverged: they met a sharp "
        "edge of the posterior and were turned back.",
        divergences=posterior.divergences,
        moves=posterior.moves,
        share=figure(100 * share, 2),
    )
    if share < _WORRYING_DIVERGENCE:
        yield Note(
            "info", "divergences", sentences(text, _("So few are unlikely to change the answer."))
        )
    else:
        effect = sentences(
            _("Values near that edge may be missed, and intervals too narrow."), what_to_check
        )
        yield Note("warning", "divergences", sentences(text, effect))


def _restart_notes(posterior: Posterior) -> Iterator[Note]:
    if not posterior.restarted:
        return
    chains = posterior.points.shape[1]
    many = posterior.restarted > chains / 4
    text = _(
        "While the sampler tuned itself, {restarted} of its {chains} chains stuck, or stayed "
        "where the fit is far worse, and began again beside the others.",
        restarted=posterior.restarted,
        chains=chains,
    )
    advice = _("With so many, part of the posterior may be missed. Compare with another seed.")
    yield Note(
        "warning" if many else "info", "chains-restarted", sentences(text, advice if many else "")
    )


def live(progress: Progress, build: Callable[[Posterior], Result] | None) -> Show | None:
    """For the sampler: shows the draws so far as a partial result."""
    return (lambda so_far: progress.show(lambda: build(so_far()))) if build else None


def quantile_columns(
    names: Sequence[str], labels: Sequence[str], units: Sequence[str], quantiles: Floats
) -> tuple[ResultColumn, ...]:
    """`quantiles` has a row for each quantity: its 5% point, its median and its 95% point."""
    return (
        ResultColumn.of("name", _("Quantity"), names, display=labels),
        ResultColumn.of("q05", _("Lower 5%"), quantiles[:, 0]),
        ResultColumn.of("median", _("Median"), quantiles[:, 1]),
        ResultColumn.of("q95", _("Upper 95%"), quantiles[:, 2]),
        ResultColumn.of("unit", _("Unit"), units),
    )
