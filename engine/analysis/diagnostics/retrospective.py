"""Does the estimate for a year move one way as later years are added?"""

import math
from collections.abc import Iterator

import numpy as np

from engine.analysis.diagnostics.findings import Findings, Peels, outcome, value_in
from engine.analysis.diagnostics.statistics import mohns_rho
from engine.core.chart import YEAR_AXIS, Band, Chart, Layer, Line, Points
from engine.core.errors import Place
from engine.core.result import INTERVAL_LABEL, Note, ResultColumn, ResultTable
from engine.core.stock import Stock, Trajectory
from engine.text.message import _
from engine.text.wording import percent, sentences, spans

PEELS = 5
FEWEST_PEELS = 3
# Hurtado-Ferro and others (2015), for long-lived and for short-lived fish.
USUAL_RHO, SHORT_LIVED_RHO = (-0.15, 0.20), (-0.22, 0.30)
_JUDGED = ("biomass", "fishing")
_QUANTITIES = (*_JUDGED, "relative_biomass", "relative_fishing", "recruits")
_YEARS_DRAWN = 25
# Our choice: no one peel should be further off than the mean may be for short-lived fish.
_LARGE_REVISION = 0.3


def peel_years(stock: Stock) -> list[int]:
    """Counts back from the last year with an index: dropping later years would test nothing."""
    seen = [int(year) for one in stock.indices for year in one.years[np.isfinite(one.observed)]]
    fitted = int(stock.fishing.years[-1]) if stock.fishing else stock.last_year
    last = min(max(stock.last_year, fitted), max(seen, default=stock.last_year))
    return [year for year in range(last - 1, last - 1 - PEELS, -1) if year > stock.biomass.years[0]]


def retrospective(full: Stock, peels: Peels) -> Findings:
    fitted = {year: stock for year, stock in peels.items() if isinstance(stock, Stock)}
    paths: dict[str, Trajectory] = {
        name: getattr(full, name) for name in _QUANTITIES if getattr(full, name) is not None
    }
    ends = {name: [value_in(peels[year], name, year) for year in peels] for name in paths}
    wholes = {name: [path.at(year) for year in peels] for name, path in paths.items()}
    rho = {name: mohns_rho(ends[name], wholes[name]) for name in paths}
    changes = {name: np.divide(ends[name], wholes[name]) - 1 for name in paths}
    notes = list(_failures(peels))
    if len(fitted) >= FEWEST_PEELS:
        notes += [
            _verdict(name, paths[name].label, rho[name], float(np.nanmax(np.abs(changes[name]))))
            for name in _JUDGED
            if math.isfinite(rho.get(name, math.nan))
        ]
    else:
        text = _(
            "Retrospective: not judged, since fewer than {fewest_peels} peels could be fitted.",
            fewest_peels=FEWEST_PEELS,
        )
        notes.append(Note("info", "retrospective-untested", text))
    labels = [path.label for path in paths.values()]
    rho_columns = (
        ResultColumn.of("name", _("Quantity"), paths, display=labels),
        ResultColumn.rounded("rho", _("Mohn's rho"), rho.values(), 2),
    )
    peel_columns = (
        ResultColumn.of("year", _("Last year used"), peels),
        *(
            ResultColumn.rounded(name, path.label, 100 * changes[name], 1, _("% off"))
            for name, path in paths.items()
        ),
        ResultColumn.of("outcome", _("Outcome"), map(outcome, peels.values())),
    )
    return Findings(
        tuple(notes),
        (
            ResultTable(
                "mohns_rho", _("Mohn's rho"), rho_columns, _("The mean of the peels' errors.")
            ),
            ResultTable(
                "peels",
                _("Retrospective peels"),
                peel_columns,
                _("How far each peel's last year lies from the full fit's value for that year."),
            ),
        ),
        tuple(_chart(name, path, fitted, rho[name]) for name, path in list(paths.items())[:4]),
    )


def _failures(peels: Peels) -> Iterator[Note]:
    if failed := {year: why for year, why in peels.items() if isinstance(why, str)}:
        text = sentences(
            _(
                "Retrospective: the fit failed when the data ended in {failed}, so it depends on "
                "its last few years. Mohn's rho leaves those peels out.",
                failed=spans(failed),
            ),
            next(iter(failed.values())),
        )
        yield Note("warning", "peel-failed", text)


def _verdict(name: str, label: str, rho: float, worst: float) -> Note:
    place = Place(chart=f"peels_{name}")
    if USUAL_RHO[0] <= rho <= USUAL_RHO[1]:
        if worst > _LARGE_REVISION:
            text = _(
                "Retrospective ({label}): there is no steady bias (Mohn's rho {rho:.2f}), but "
                "later data moved one year's estimate by {worst}. Expect the latest figure to be "
                "revised too.",
                label=label,
                rho=rho,
                worst=percent(worst),
            )
            return Note("warning", "retrospective-unsteady", text, place)
        text = _(
            "Retrospective ({label}): the estimates hold steady as years are added (Mohn's rho "
            "{rho:.2f}).",
            label=label,
            rho=rho,
        )
        return Note("passed", "retrospective", text, place)
    text = sentences(
        _(
            "Retrospective ({label}): the latest estimate has been too high by {share} on average "
            "(Mohn's rho {rho:.2f}).",
            label=label,
            share=percent(rho),
            rho=rho,
        )
        if rho > 0
        else _(
            "Retrospective ({label}): the latest estimate has been too low by {share} on average "
            "(Mohn's rho {rho:.2f}).",
            label=label,
            share=percent(-rho),
            rho=rho,
        ),
        _("That is usual only for short-lived fish.")
        if SHORT_LIVED_RHO[0] <= rho <= SHORT_LIVED_RHO[1]
        else _("That is beyond the usual limits."),
        _("The stock may look better than it is.")
        if (rho > 0) == (name == "biomass")
        else _("The stock may look worse than it is."),
        _("Look for missing catch, or a change in catchability."),
    )
    return Note("warning", "retrospective", text, place)


def _chart(name: str, full: Trajectory, peels: dict[int, Stock], rho: float) -> Chart:
    first = full.years[-1] - _YEARS_DRAWN
    recent = full.years > first
    layers: list[Layer] = []
    if full.low is not None and full.high is not None:
        layers.append(
            Band(full.years[recent], full.low[recent], full.high[recent], INTERVAL_LABEL, "muted")
        )
    layers.append(Line(full.years[recent], full.value[recent], _("All years"), "ink"))
    for colour, (year, stock) in enumerate(peels.items()):
        if (path := getattr(stock, name)) is not None:
            drawn = (path.years > first) & (path.years <= year)
            layers.append(
                Line(path.years[drawn], path.value[drawn], _("To {year}", year=year), colour)
            )
            layers.append(Points(np.array([year]), np.array([path.at(year)]), colour=colour))
    return Chart(
        f"peels_{name}",
        _("{full}: Mohn's rho {rho:.2f}", full=full.label, rho=rho)
        if math.isfinite(rho)
        else full.label,
        YEAR_AXIS,
        full.axis,
        tuple(layers),
        _(
            "Each line is the fit as it stood in that year. Their ends should lie near the full "
            "fit."
        ),
        "retrospective",
    )
