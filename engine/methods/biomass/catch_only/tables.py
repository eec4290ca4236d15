"""The summary, estimates and tables of CMSY. No status stands without its assumption."""

from collections.abc import Sequence

import numpy as np

from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.core.settings import AUTO, Settings
from engine.methods.biomass.catch_only.data import Ends, shows_no_limit
from engine.methods.biomass.catch_only.fit.cases import Case
from engine.methods.biomass.catch_only.settings import END, STATES
from engine.methods.common.yearly import interval_columns
from engine.numerics.draws import NORMAL_95
from engine.numerics.rounding import rounded_down
from engine.tables.checks import CheckedTable
from engine.text.message import _
from engine.text.wording import amount, between, figure, percent, sentences, spans, titled

_RECENT_YEARS = 3


def shares(ends: Ends) -> str:
    return between(percent(ends[0]), percent(ends[1]))


def label_of(case: Case) -> str:
    return STATES.get(case.name, shares(case.priors.end))


def recent_catch(table: CheckedTable) -> float:
    return float(table["catch"][-_RECENT_YEARS:].mean())


def ends_of(case: Case, name: str) -> Ends:
    """CMSY's 95% limits, drawn in to 90%."""
    assert case.summary is not None
    logs = np.log(case.summary.limits[name])
    low, high = np.exp(logs.mean() + (logs - logs.mean()) * NORMAL_95 / 1.96)
    return float(low), float(high)


def _open_cases(own: Case, cases: Sequence[Case], settings: Settings) -> list[Case]:
    """The assumptions that neither the user nor the catches have ruled out."""
    is_open = settings[END.name] == AUTO
    return [one for one in cases if one is own or (is_open and not one.is_in_conflict)]


def estimates_of(
    table: CheckedTable, own: Case, cases: Sequence[Case], settings: Settings
) -> tuple[Estimate, ...]:
    found, unit = own.summary, table.unit("catch")
    assert found is not None
    ends = np.array([ends_of(one, "MSY") for one in _open_cases(own, cases, settings)])
    most = found.msy if settings[END.name] == AUTO else min(own.catch_at_fmsy, found.msy)
    return (
        Estimate(
            "MSY",
            _("Maximum sustainable yield"),
            found.msy,
            unit,
            float(ends.min()),
            np.inf if shows_no_limit(table["catch"]) else float(ends.max()),
            headline=True,
        ),
        Estimate(
            "recent_catch",
            _("Mean catch of {years}", years=spans(table.years[-_RECENT_YEARS:])),
            recent_catch(table),
            unit,
            headline=True,
        ),
        Estimate(
            "r", _("Growth rate, r, from the prior"), found.r, _("per year"), *ends_of(own, "r")
        ),
        Estimate("K", _("Carrying capacity, K"), found.capacity, unit, *ends_of(own, "K")),
        Estimate(
            "most_catch",
            _("The most that these answers allow"),
            min(most, recent_catch(table)),
            unit,
        ),
        Estimate(
            "viable_pairs", _("Pairs of r and K that are viable"), own.pairs.shape[1], whole=True
        ),
        Estimate("last_year", _("Last year of the data"), int(table.years[-1]), whole=True),
    )


def summary(table: CheckedTable, own: Case, cases: Sequence[Case]) -> str:
    assert own.summary is not None
    sizes = [one.relative_biomass[1] for one in cases if one is own or not one.is_in_conflict]
    words = _(
        "The catches suggest an MSY of about {msy}.",
        msy=amount(own.summary.msy, table.unit("catch"), 2),
    )
    if len(sizes) == 1:
        return sentences(words, _("They cannot say how the stock is doing."))
    return sentences(
        words,
        _(
            "They cannot say how the stock is doing: B/Bmsy is from {low} to {high}, depending on "
            "what is assumed.",
            low=figure(min(sizes), 2),
            high=figure(max(sizes), 2),
        ),
    )


def tables_of(table: CheckedTable, own: Case, cases: Sequence[Case]) -> tuple[ResultTable, ...]:
    unit, recent = table.unit("catch"), recent_catch(table)
    rows = np.full((len(cases), 7), np.nan)
    for row, one in zip(rows, cases, strict=True):
        if one.summary and not one.is_in_conflict:
            allowed = rounded_down(min(one.catch_at_fmsy, one.summary.msy, recent))
            row[:] = (one.summary.msy, *ends_of(one, "MSY"), *one.relative_biomass, allowed)
    msy, msy_low, msy_high, low, size, high, allowed_catches = rows.T
    labels = [
        titled(label_of(one), shares(one.priors.end) if one.name in STATES else "") for one in cases
    ]
    remarks = [
        _("Conflicts with the catches") if one.is_in_conflict else _("In use") if one is own else ""
        for one in cases
    ]
    columns = (
        ResultColumn.of(
            "name", _("If the stock is now"), [one.name for one in cases], display=labels
        ),
        ResultColumn.rounded("B_over_Bmsy", _("B/Bmsy"), size, 2),
        *interval_columns("B_over_Bmsy", _("B/Bmsy"), "", low.round(2), high.round(2)),
        ResultColumn.aligned("MSY", _("MSY"), msy, unit),
        *interval_columns("MSY", _("MSY"), unit, msy_low, msy_high),
        ResultColumn.of(
            "catch", _("Catch that it allows"), allowed_catches, unit, map(figure, allowed_catches)
        ),
        ResultColumn.of("remark", _("Remark"), remarks, display=remarks),
    )
    caption = _(
        "The percentages are of the unfished stock. The catch is that at Fmsy, but at most MSY and "
        "the recent catch."
    )
    priors, years = own.priors, table.years
    assumed = {
        _("Growth rate, r"): priors.r,
        _("B/K in {year}", year=years[0]): priors.start,
        _("B/K in {year}", year=years[priors.middle_at]): priors.middle,
        _("B/K in {year}", year=years[-1]): priors.end,
        titled(_("Carrying capacity, K"), unit): priors.capacity,
    }
    lows, highs = np.array(list(assumed.values())).T
    ranges = (
        ResultColumn.of("name", _("Quantity"), list(assumed)),
        ResultColumn.of("low", _("Lowest"), lows, display=map(figure, lows)),
        ResultColumn.of("high", _("Highest"), highs, display=map(figure, highs)),
    )
    catches = (
        ResultColumn.years(years),
        ResultColumn.of("catch", _("Catch"), table["catch"], unit),
    )
    return (
        ResultTable("assumptions", _("The answer under each assumption"), columns, caption),
        ResultTable("priors", _("The priors in use"), ranges),
        ResultTable("years", _("The catches"), catches),
    )
