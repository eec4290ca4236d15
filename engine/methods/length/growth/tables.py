"""The summary, estimates and tables of growth, mortality and yield."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Estimate, Note, ResultColumn, ResultTable
from engine.methods.common.yearly import interval_columns
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.common.tables import counts_table, hedged_pressure
from engine.methods.length.growth.fit.fishing import Fishing
from engine.methods.length.growth.fit.growth import Growth
from engine.methods.length.growth.fit.outcome import Outcome
from engine.methods.length.growth.model.elefan import AMPLITUDE, ANCHOR, LINF, SUMMER, K
from engine.methods.length.growth.settings import FORMULAS
from engine.numerics.draws import INTERVAL_QUANTILES
from engine.text.message import _, verbatim
from engine.text.wording import amount, figure, percent, sentences

PER_YEAR = _("per year")
POINTS = {"F40": verbatim("F40%"), "F01": _("F0.1"), verbatim("Fmax"): _("Fmax")}
_POINT_LABELS = {
    "F40": _("F that leaves 40% of the spawning, F40%"),
    "F01": _("F at which the yield levels off, F0.1"),
    verbatim("Fmax"): _("F with the most yield per recruit, Fmax"),
}


def ends_of(values: Floats) -> tuple[float, float]:
    """The 90% interval of the draws that follow the best estimate. It always holds that."""
    draws = values[1:][~np.isnan(values[1:])]
    if np.isnan(values[0]) or 2 * len(draws) <= len(values) or (draws == values[0]).all():
        return np.nan, np.nan
    low, high = np.quantile(draws, INTERVAL_QUANTILES, method="nearest")
    return float(min(low, values[0])), float(max(high, values[0]))


def _estimate(
    name: str, label: str, values: Floats, unit: str = "", headline: bool = False
) -> Estimate:
    return Estimate(name, label, float(values[0]), unit, *ends_of(values), headline=headline)


def growth_estimates(samples: Samples, growth: Growth) -> Iterator[Estimate]:
    named = (("linf", _("Greatest length, L∞"), samples.unit), ("k", _("Growth rate, K"), PER_YEAR))
    for row, (name, label, unit) in enumerate(named):
        is_known = growth.replicates is not None and growth.box.is_free[row]
        low, high = growth.range_of_doubt[row].tolist() if is_known else (np.nan, np.nan)
        yield Estimate(name, label, float(growth.curve[row]), unit, low, high, headline=True)
    phi = np.log10(growth.k) + 2 * np.log10(growth.linf * samples.cm)
    yield Estimate("phi_prime", _("Growth performance, φ′, for cm"), float(phi))
    if np.isnan(growth.score):
        return
    yield Estimate("score", _("Score of the fit, Rn"), growth.score)
    yield Estimate("t_anchor", _("Time of length zero"), float(growth.curve[ANCHOR]))
    if growth.box.high[AMPLITUDE]:
        yield Estimate("amplitude", _("Seasonal amplitude, C"), float(growth.curve[AMPLITUDE]))
        yield Estimate("summer_point", _("Time of fastest growth"), float(growth.curve[SUMMER]))


def fishing_estimates(
    samples: Samples, fishing: Fishing, outcome: Outcome | None
) -> Iterator[Estimate]:
    total = _estimate("Z", _("Total mortality, Z"), fishing.z, PER_YEAR, True)
    low, high = (total.low, total.high) if total.has_interval else fishing.curve.own_ends
    found = [
        replace(total, low=low, high=high),
        Estimate(
            "Z_se",
            _("Standard error of Z, for this growth"),
            float(fishing.curve.line.slope_error[0]),
        ),
        _estimate("M", _("Natural mortality, M"), fishing.m, PER_YEAR),
        _estimate("F", _("Fishing mortality, F"), fishing.f, PER_YEAR),
        _estimate("E", _("Exploitation, E = F/Z"), fishing.f / fishing.z, "", True),
    ]
    for share, values in zip((50, 75, 95), fishing.selected, strict=True):
        label = _("Length at which {share} are caught", share=percent(share / 100))
        found.append(_estimate(f"L{share}", label, values, samples.unit))
    for name, values in fishing.formulas.items():
        label = _("M by {formula}", formula=FORMULAS[name])
        found.append(Estimate(f"M_{name.replace('-', '_')}", label, float(values[0]), PER_YEAR))
    if outcome:
        found += [
            _estimate(name, _POINT_LABELS[name], one, PER_YEAR)
            for name, one in outcome.points.items()
        ]
        found.append(
            Estimate(
                "chance_too_hard",
                _("Chance that F is above {point}", point=POINTS[outcome.target]),
                _chance(fishing, outcome),
            )
        )
        if fishing.maturity:
            found.append(_estimate("SPR", _("Spawning potential ratio, SPR"), outcome.present_spr))
        weighed = outcome.present_yield[0] if np.isfinite(fishing.weight.a) else np.nan
        found.append(
            Estimate(
                "yield_per_recruit", _("Yield per recruit of length zero"), float(weighed), "g"
            )
        )
    if fishing.weight.weighed:
        found.append(Estimate("weight_a", _("Weight at length: a, for grams"), fishing.weight.a))
        found.append(Estimate("weight_b", _("Weight at length: b"), fishing.weight.b))
    years = samples.years[np.isfinite(samples.years)]
    found += [
        Estimate("last_year", _("Last year of the data"), float(one), whole=True)
        for one in years[-1:]
    ]
    return (one for one in found if not np.isnan(one.value))


def _chance(fishing: Fishing, outcome: Outcome) -> float:
    is_known = ~np.isnan(fishing.f[1:])
    is_above = fishing.f[1:] > outcome.points[outcome.target][1:]
    return float(is_above[is_known].mean()) if is_known.any() else np.nan


def summary(
    samples: Samples,
    growth: Growth,
    fishing: Fishing,
    outcome: Outcome | None,
    notes: Sequence[Note],
) -> str:
    codes = {one.code for one in notes}
    if "no-cohorts" in codes:
        return _(
            "These lengths do not show how the fish grow. The curves below score best, but they "
            "and the mortality that rests on them may be far from the truth."
        )
    linf, k = amount(growth.linf, samples.unit), figure(growth.k, 2)
    if not growth.box.estimates_growth:
        words = _("The fish are taken to grow to {linf}, with K = {k}.", linf=linf, k=k)
    elif "growth-ties" in codes:
        words = _(
            "The best curve grows to {linf} with K = {k}, but very different ones fit about as "
            "well.",
            linf=linf,
            k=k,
        )
    else:
        words = _("The fish grow to about {linf}, with K = {k}.", linf=linf, k=k)
    if outcome is None:
        return sentences(words, _("The catch curve gives no mortality."))
    is_above = fishing.f[0] > outcome.points[outcome.target][0]
    return sentences(
        words, hedged_pressure(_chance(fishing, outcome), bool(is_above), POINTS[outcome.target])
    )


def tables_of(
    samples: Samples, growth: Growth, fishing: Fishing, outcome: Outcome | None
) -> Iterator[ResultTable]:
    if growth.ties is not None:
        yield _ranges_table(samples, growth)
    yield _formulas_table(fishing)
    if outcome:
        yield _levels_table(fishing, outcome)
    curve = fishing.curve
    is_used = curve.chosen & np.isfinite(curve.logs[0])
    columns = (
        ResultColumn.of("length", _("Length"), samples.midpoints, samples.unit),
        ResultColumn.of("count", _("Fish"), curve.counts),
        ResultColumn.of("age", _("Relative age"), curve.ages[0], _("years")),
        ResultColumn.of("log_count", _("ln(fish ÷ time in the class)"), curve.logs[0]),
        ResultColumn.of(
            "line",
            _("The line, where used"),
            np.where(is_used, curve.line.at(curve.ages)[0], np.nan),
        ),
    )
    yield ResultTable("catch_curve", _("The catch curve"), columns)
    yield counts_table(samples, "counts", _("Fish by class and sample"), samples.counts)
    yield counts_table(samples, "restructured", _("Peaks and troughs"), growth.values)


def _ranges_table(samples: Samples, growth: Growth) -> ResultTable:
    assert growth.ties is not None
    rows = {_("Curves that score about as well"): np.quantile(growth.ties, (0, 1), axis=1)}
    if growth.replicates is not None:
        rows[_("The bootstrap's 90%")] = np.quantile(growth.replicates, INTERVAL_QUANTILES, axis=1)
    ends = np.array(list(rows.values()))
    columns = (
        ResultColumn.of("source", _("Range"), list(rows)),
        ResultColumn.of("linf_low", _("L∞ from"), ends[:, 0, LINF], samples.unit),
        ResultColumn.of("linf_high", _("L∞ to"), ends[:, 1, LINF], samples.unit),
        ResultColumn.of("k_low", _("K from"), ends[:, 0, K]),
        ResultColumn.of("k_high", _("K to"), ends[:, 1, K]),
    )
    return ResultTable("growth_ranges", _("The growth that fits about as well"), columns)


def _formulas_table(fishing: Fishing) -> ResultTable:
    values = {name: one[0] for name, one in fishing.formulas.items()}
    values |= {} if fishing.formula else {"given": fishing.m[0]}
    m, z = np.array(list(values.values())), fishing.z[0]
    labels = [FORMULAS.get(name, _("As you entered it")) for name in values]
    uses = [_("Used") if name == (fishing.formula or "given") else "" for name in values]
    columns = (
        ResultColumn.of("formula", _("Formula"), list(values), display=labels),
        ResultColumn.rounded("M", verbatim("M"), m, 2),
        ResultColumn.rounded("F", verbatim("F"), np.maximum(z - m, 0), 2),
        ResultColumn.rounded("E", verbatim("E"), np.maximum(1 - m / z, 0), 2),
        ResultColumn.of("use", _("In the results"), uses, display=uses),
    )
    caption = _("A formula with no value needs the greatest age or the temperature.")
    return ResultTable(
        "mortality", _("M by each formula"), columns, caption if np.isnan(m).any() else ""
    )


def _levels_table(fishing: Fishing, outcome: Outcome) -> ResultTable:
    population, now = fishing.population, fishing.f[0]
    assert population is not None
    levels = {"present": fishing.f} | {
        name: outcome.points[name] for name in POINTS if name in outcome.points
    }
    levels = {name: one for name, one in levels.items() if np.isfinite(one[0])}
    f = np.array(list(levels.values()))
    yields, spr = population.yields(f[:, :1])[:, 0], population.spr(f[:, :1])[:, 0]
    labels = [POINTS.get(name, _("As now")) for name in levels]
    columns = [
        ResultColumn.of("name", _("Fishing"), list(levels), display=labels),
        ResultColumn.of("F", verbatim("F"), f[:, 0], display=map(figure, f[:, 0])),
        *interval_columns("F", verbatim("F"), "", *np.array([ends_of(one) for one in f]).T),
        ResultColumn.rounded("f_change", _("Change in F"), 100 * (f[:, 0] / now - 1), 0, "%"),
        ResultColumn.rounded(
            "yield_change", _("Change in yield"), 100 * (yields / yields[0] - 1), 0, "%"
        ),
    ]
    if fishing.maturity:
        columns.append(ResultColumn.rounded("SPR", _("SPR"), spr, 2))
    caption = _("The yield is that of the long run, with the same recruits and the same gear.")
    return ResultTable(
        "levels", _("The present fishing beside its reference points"), tuple(columns), caption
    )
