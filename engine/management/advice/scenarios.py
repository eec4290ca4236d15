"""The table of catches that the committee may set beside the advice."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import ResultColumn, ResultTable
from engine.core.settings import AUTO, Settings
from engine.management.advice.forecast import Forecast
from engine.management.advice.limits import Baseline
from engine.management.advice.points import Points
from engine.management.advice.settings import F_RANGE, NONE
from engine.numerics.rounding import MOST_DIGITS
from engine.text.message import _
from engine.text.wording import (
    amount,
    change_in_percent,
    figure,
    fixed,
    in_full,
    quoted,
    sentences,
)

# A scenario's key, its label and its catch.
Scenario = tuple[str, str, float]
ADVICE, UNLIMITED, NO_FISHING = (
    _("The advice"),
    _("The rule, with no limit on change"),
    _("No fishing"),
)


def scenarios_table(
    forecast: Forecast,
    points: Points,
    rule: Settings,
    first: list[Scenario],
    baseline: Baseline,
    discarded: float | None,
) -> ResultTable:
    """`discarded` is the share of the catch that is discarded, if the model is not to say."""
    wanted = [*first, *_others(forecast, points, rule)]
    tried = [(one, forecast.outcome(one[2])) for one in wanted if math.isfinite(one[2])]
    rows = [(one, outcome) for one, outcome in tried if outcome.is_possible]
    outcomes, stock, year = [outcome for __, outcome in rows], forecast.stock, forecast.year
    assert stock.fishing is not None
    landed = np.array(
        [one.landed_share if discarded is None else 1 - discarded for one in outcomes]
    )
    after = np.median([one.after for one in outcomes], axis=1)
    fishing, later = [one.fishing for one in outcomes], year + forecast.model.biomass_lag
    columns = [
        *catch_columns([one for one, __ in rows], landed, year, forecast.catch_unit),
        ResultColumn.rounded(
            "f", _("F in {year}", year=year), fishing, 3 if max(fishing) < 0.5 else 2
        ),
        _figures("biomass_after", _("Biomass in {year}", year=later), after, stock.biomass.unit),
        _changes("biomass_change", _("Change in biomass"), after / np.median(forecast.before) - 1),
        change_column([one for one, __ in rows], baseline),
    ]
    if forecast.is_uncertain:
        risks = ((one.after < points.b_limit.draws).mean() for one in outcomes)
        columns.append(
            ResultColumn.chances("risk_limit", _("Risk of being below the limit"), risks)
        )
    caption = _(
        "F ({pressure}) and the biomass ({kind}) are medians. The change in biomass is from the "
        "median of {before} in {earlier}. The change in advice is from {baseline}.",
        pressure=stock.fishing.label,
        kind=stock.biomass.label,
        before=amount(np.median(forecast.before), stock.biomass.unit),
        earlier=later - 1,
        baseline=baseline.words,
    )
    if beyond := [one[1] for one, outcome in tried if not outcome.is_possible]:
        caption = sentences(
            caption, _("The stock cannot supply these: {scenarios}.", scenarios=quoted(beyond))
        )
    if missed := [label for __, label, catch in wanted if math.isnan(catch)]:
        caption = sentences(
            caption,
            _("Even no fishing cannot achieve these: {scenarios}.", scenarios=quoted(missed)),
        )
    return ResultTable(
        "scenarios", _("Catch scenarios for {year}", year=year), tuple(columns), caption
    )


def catch_columns(
    rows: list[Scenario], landed: Floats | float, year: int, unit: str
) -> Iterator[ResultColumn]:
    keys, labels, catches = zip(*rows, strict=True)
    sizes = np.array(catches, float)
    yield ResultColumn.of("scenario", _("Scenario"), keys, display=labels)
    yield _figures("catch", _("Catch in {year}", year=year), sizes, unit)
    if not np.isnan(landed).any():
        # The two parts must add up as they are printed.
        landings = np.array(
            [_part_of(catch, share) for catch, share in np.broadcast(sizes, landed)]
        )
        printed = np.array([_part_of(catch, 1) for catch in sizes])
        for name, label, part in (
            ("landings", _("Landings"), landings),
            ("discards", _("Discards"), printed - landings),
        ):
            shown = (
                fixed(one, max(_decimals(catch), 0)) for one, catch in zip(part, sizes, strict=True)
            )
            yield ResultColumn.of(name, label, part, unit, shown)


def change_column(rows: list[Scenario], baseline: Baseline) -> ResultColumn:
    return _changes(
        "advice_change", _("Change in advice"), [baseline.change(one[2]) for one in rows]
    )


def _decimals(catch: float) -> int:
    return MOST_DIGITS - 1 - math.floor(math.log10(catch)) if catch > 0 else 0


def _part_of(catch: float, share: float) -> float:
    return round(catch * share, _decimals(catch))


def _others(forecast: Forecast, points: Points, rule: Settings) -> Iterator[Scenario]:
    def at(fishing: Floats | float) -> float:
        return float(np.median(forecast.catches_at(fishing)))

    stock, later = forecast.stock, forecast.year + forecast.model.biomass_lag
    assert stock.catch is not None and stock.fishing is not None
    yield "no_fishing", NO_FISHING, 0.0
    yield (
        "f_now",
        _("F as in {year}", year=stock.fishing.years[-1]),
        at(forecast.model.last_fishing),
    )
    if points.f_target is not None:
        yield "f_target", _("F at the target"), at(points.f_target.draws)
        if ends := points.simulated_range if rule[F_RANGE.name] == AUTO else rule[F_RANGE.name]:
            low, high = sorted(ends)
            yield "f_low", _("F at the low end of its range"), at(low)
            yield "f_high", _("F at the high end of its range"), at(high)
    yield (
        "catch_now",
        _("Catch as in {year}", year=stock.catch.years[-1]),
        float(stock.catch.value[-1]),
    )
    if points.f_target is not None:
        yield (
            "b_trigger",
            _("Biomass at the trigger in {year}", year=later),
            forecast.catch_leaving(points.b_trigger.draws),
        )
    yield (
        "b_limit",
        _("Biomass at the limit in {year}", year=later),
        forecast.catch_leaving(points.b_limit.draws),
    )
    for catch in () if rule["own_catches"] == NONE else rule["own_catches"]:
        yield (
            "own_catch",
            _("Your catch of {catch}", catch=amount(catch, forecast.catch_unit)),
            catch,
        )
    for fishing in () if rule["own_f"] == NONE else rule["own_f"]:
        yield "own_f", _("Your F of {fishing}", fishing=in_full(fishing)), at(fishing)


def _figures(name: str, label: str, values: Floats, unit: str) -> ResultColumn:
    return ResultColumn.of(name, label, values, unit, map(figure, values))


def _changes(name: str, label: str, shares: Iterable[float]) -> ResultColumn:
    values = np.fromiter(shares, float)
    return ResultColumn.of(name, label, values, display=map(change_in_percent, values))
