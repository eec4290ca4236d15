"""The summary, estimates and tables of SPR and the length indicators."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.methods.common.yearly import interval_columns
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.common.model import LIMIT_SPR, TARGET_SPR
from engine.methods.length.common.tables import counts_table
from engine.methods.length.spr import model
from engine.methods.length.spr.fit.years import Fits
from engine.text.message import _, verbatim
from engine.text.wording import amount, figure, fixed, joined, percent, sentences

_YEARS_FOR_LC = 5
_ZONES = {
    "below-limit": _("Below the limit"),
    "between": _("Below the target"),
    "above-target": _("Meets the target"),
}


@dataclass(frozen=True)
class Light:
    """An indicator by year, as a ratio that is healthy above `least`, or also `at_least`."""

    name: str
    label: str
    values: Floats
    least: float
    at_least: bool = False

    @property
    def are_healthy(self) -> list[bool]:
        return list(self.values > self.least + (-1e-9 if self.at_least else 1e-9))


def zone(spr: float) -> str:
    return list(_ZONES)[int(spr >= LIMIT_SPR) + int(spr >= TARGET_SPR)]


def lights_of(samples: Samples, fits: Fits) -> list[Light]:
    biology = fits.biologies[0]
    found, mature = (
        model.indicators(samples.midpoints, samples.counts, biology),
        biology.maturity[0],
    )
    return [
        Light("Lc_Lmat", _("First capture ÷ maturity"), found["Lc"] / mature, 1),
        Light("L25_Lmat", _("Smallest 25% ÷ maturity"), found["L25"] / mature, 1),
        Light("Lmax5_Linf", _("Largest 5% ÷ L∞"), found["Lmax5"] / biology.linf, 0.8),
        Light(model.PMEGA, _("Share of large spawners"), found[model.PMEGA], 0.3),
        Light(
            "Lmean_Lopt",
            _("Mean ÷ best for yield"),
            found[model.LMEAN] / model.optimal_length(biology),
            0.9,
            True,
        ),
        Light(
            "Lmean_LFeM",
            _("Mean ÷ that at F = M"),
            found[model.LMEAN] / found["LFeM"],
            1,
            True,
        ),
    ]


def range_of_doubt(fits: Fits) -> tuple[float, float]:
    """Of the last SPR: its interval, and its values under the other biologies."""
    values = np.append(fits.ends["SPR"][:, fits.last], fits.spr[fits.last :])
    return float(values.min()), float(values.max())


def summary(samples: Samples, fits: Fits) -> str:
    spr, (low, high) = fits.spr[fits.last], range_of_doubt(fits)
    found = (
        _(
            "In {year} the fishing left about {spr} of the unfished spawning (SPR), or from {low} "
            "to {high}.",
            year=samples.names[-1],
            spr=percent(spr),
            low=percent(low),
            high=percent(high),
        )
        if np.isfinite(samples.years[-1])
        else _(
            "The fishing leaves about {spr} of the unfished spawning (SPR), or from {low} to "
            "{high}.",
            spr=percent(spr),
            low=percent(low),
            high=percent(high),
        )
    )
    lowest, middle, highest = _ZONES
    status = {
        (lowest, lowest): _("That is below the limit of 20%."),
        (lowest, middle): _("That is below the target of 40%, and probably below the limit of 20%.")
        if spr < LIMIT_SPR
        else _("That is below the target of 40%, and may be below the limit of 20%."),
        (middle, middle): _("That is above the limit of 20%, but below the target of 40%."),
        (middle, highest): _("That is above the limit of 20%, but may be below the target of 40%."),
        (highest, highest): _("That is above the target of 40%."),
        (lowest, highest): _(
            "So the data cannot say whether it is below the limit of 20%, or above the target of "
            "40%."
        ),
    }
    return sentences(found, status[zone(low), zone(high)])


def length_ratios(samples: Samples, fits: Fits) -> Floats:
    """The index rule's f. Its Lc comes from several years, so that f does not jump with it."""
    recent = samples.counts[-_YEARS_FOR_LC:]
    lc = model.first_capture(
        samples.midpoints, (recent / recent.sum(axis=1, keepdims=True)).sum(axis=0)
    )
    lc = np.full(fits.years, lc)
    mean = model.mean_length(samples.midpoints, samples.counts, lc)
    return mean / model.length_when_f_is_m(lc, fits.biologies[0])


def estimates_of(samples: Samples, fits: Fits) -> Iterator[Estimate]:
    last, unit, biology = fits.last, samples.unit, fits.biologies[0]
    at_50, spread, f_over_m = fits.fisheries[last].tolist()
    share, rise = fits.to_target
    lowest, highest = range_of_doubt(fits)

    def fitted(name: str, label: str, value: float, unit: str = "") -> Estimate:
        low, high = fits.ends[name][:, last].tolist()
        return Estimate(name, label, value, unit, low, high, headline=name != "SL50")

    # The interval holds only the doubt from sampling, so the whole range stands beside it.
    yield fitted("SPR", _("Spawning potential, SPR"), float(fits.spr[last]))
    yield Estimate("SPR_lowest", _("Lowest plausible SPR"), lowest, headline=True)
    yield Estimate("SPR_highest", _("Highest plausible SPR"), highest, headline=True)
    yield fitted("FM", _("Fishing, F/M"), f_over_m)
    yield fitted("SL50", _("Length at 50% caught"), at_50, unit)
    found = (
        Estimate("SL95", _("Length at 95% caught"), at_50 + spread, unit),
        Estimate("FM_target", _("F/M that gives an SPR of 40%"), share * f_over_m),
        Estimate(
            "SL50_target",
            _("Length at 50% caught that gives it at the present F"),
            at_50 + (rise or np.nan),
            unit,
        ),
        Estimate("length_ratio", _("Length ratio, f"), float(length_ratios(samples, fits)[-1])),
        Estimate("linf", _("Greatest length, L∞"), biology.linf, unit),
        Estimate("m_over_k", _("M/K"), biology.m_over_k),
        Estimate("L50_mature", _("Length at 50% mature"), biology.maturity[0], unit),
        Estimate("last_year", _("Last year of the data"), float(samples.years[-1]), whole=True),
    )
    yield from (one for one in found if np.isfinite(one.value))


def tables_of(samples: Samples, fits: Fits) -> Iterator[ResultTable]:
    years, unit, own = (
        ResultColumn(ResultColumn.of("year", "", samples.years).cells, _("Year"), True),
        samples.unit,
        slice(fits.years),
    )
    yield _lights_table(years, lights_of(samples, fits))
    at_50, spread, f_over_m = fits.fisheries[own].T
    columns = (
        years,
        ResultColumn.of("SPR", _("SPR"), fits.spr[own]),
        *interval_columns("SPR", _("SPR"), "", *fits.ends["SPR"][:, own]),
        ResultColumn.of("FM", verbatim("F/M"), f_over_m),
        *interval_columns("FM", verbatim("F/M"), "", *fits.ends["FM"][:, own]),
        ResultColumn.of("SL50", verbatim("SL50"), at_50, unit),
        ResultColumn.of("SL95", verbatim("SL95"), at_50 + spread, unit),
        ResultColumn.rounded("fish", _("Fish"), samples.counts.sum(axis=1), 0),
        ResultColumn.rounded("sample_size", _("Effective sample size"), fits.sample_sizes[own], 0),
    )
    yield ResultTable(
        "years", _("SPR by year"), columns, _("The intervals are for this biology alone.")
    )
    yield _sensitivity_table(samples, fits)
    yield _changes_table(samples, fits)
    found = model.indicators(samples.midpoints, samples.counts, fits.biologies[0])
    labels = {
        "LFeM": verbatim("LF=M"),
        "Lmax5": _("Lmax5%"),
        model.LMEAN: _("Lmean"),
        model.PMEGA: _("Pmega"),
    }
    measures = (
        ResultColumn.of(name, labels.get(name, name), one, unit * (name != model.PMEGA))
        for name, one in found.items()
    )
    ratio = ResultColumn.of("length_ratio", _("Length ratio, f"), length_ratios(samples, fits))
    yield ResultTable("indicators", _("The length indicators"), (years, *measures, ratio))
    yield counts_table(samples, "counts", _("Fish by class and year"), samples.counts)


def _lights_table(years: ResultColumn, lights: list[Light]) -> ResultTable:
    columns = [years]
    for one in lights:
        shown = [
            joined(" ", (fixed(value, 2), "✓" if is_good else "✗"))
            for value, is_good in zip(one.values, one.are_healthy, strict=True)
        ]
        label = _("{indicator} (aim: over {least})", indicator=one.label, least=fixed(one.least, 1))
        column = ResultColumn.of(one.name, label, one.values, display=shown)
        columns.append(
            replace(column, lights=tuple("good" if ok else "bad" for ok in one.are_healthy))
        )
    caption = _(
        "✓ is a healthy sign. The first two are about young fish, the next two about old fish, "
        "and the last two about yield."
    )
    return ResultTable("lights", _("The indicators as traffic lights"), tuple(columns), caption)


def biology_labels(samples: Samples, fits: Fits) -> list[str]:
    given, *others = fits.biologies
    return [
        _("As given"),
        *(
            _("L∞ {length}", length=amount(one.linf, samples.unit))
            if one.linf != given.linf
            else _("M/K {ratio}", ratio=figure(one.m_over_k))
            for one in others
        ),
    ]


def _spr_columns(spr: Floats) -> tuple[ResultColumn, ResultColumn]:
    zones = [zone(round(one, 4)) for one in spr]
    status = ResultColumn.of("status", _("Status"), zones, display=[_ZONES[one] for one in zones])
    lights = tuple({"below-limit": "bad", "between": "caution"}.get(one, "good") for one in zones)
    return ResultColumn.of("SPR", _("SPR"), spr, display=map(percent, spr)), replace(
        status, lights=lights
    )


def _sensitivity_table(samples: Samples, fits: Fits) -> ResultTable:
    columns = (
        ResultColumn.of("name", _("Biology"), biology_labels(samples, fits)),
        ResultColumn.rounded("FM", verbatim("F/M"), fits.fisheries[fits.last :, 2], 2),
        *_spr_columns(fits.spr[fits.last :]),
    )
    return ResultTable("sensitivity", _("The last SPR under other biology"), columns)


def _changes_table(samples: Samples, fits: Fits) -> ResultTable:
    share, rise = fits.to_target
    at_50, mature = fits.fisheries[fits.last, 0], fits.biologies[0].maturity[0]
    rows = [("present", _("As now"), 1.0, 0.0)]
    if share < 1:
        rows.append(("less_fishing", _("Less fishing, to the target"), share, 0))
        if rise > 0:
            rows.append(("larger_fish", _("A larger minimum size, to the target"), 1, rise))
    rows.append(("quarter_less", _("A quarter less fishing"), 0.75, 0))
    if mature > at_50:
        rows.append(("from_maturity", _("A minimum size at maturity"), 1, mature - at_50))
    names, labels, shares, rises = zip(*rows, strict=True)
    spr = fits.spr_with(np.array(shares), np.array(rises))
    spr[np.isin(names, ("less_fishing", "larger_fish"))] = TARGET_SPR
    columns = (
        ResultColumn.of("name", _("Option"), names, display=labels),
        ResultColumn.rounded("f_change", _("Change in F"), 100 * (np.array(shares) - 1), 0, "%"),
        ResultColumn.aligned(
            "SL50", _("Length at 50% caught"), at_50 + np.array(rises), samples.unit
        ),
        *_spr_columns(spr),
    )
    caption = _(
        "Each is the SPR of the long run. A minimum size helps only if small fish are not caught, "
        "or survive release."
    )
    return ResultTable("changes", _("What would change the SPR"), columns, caption)
