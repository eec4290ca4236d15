"""The answer under each assumption, the catches against MSY, and the viable pairs."""

from collections.abc import Sequence

import numpy as np

from engine.core.chart import YEAR_AXIS, Axis, Band, Bars, Chart, Layer, Points, Rule
from engine.core.result import INTERVAL_LABEL
from engine.methods.biomass.catch_only.data import CATCHES
from engine.methods.biomass.catch_only.fit.cases import Case
from engine.methods.biomass.catch_only.tables import ends_of, label_of, recent_catch
from engine.tables.checks import CheckedTable
from engine.text.message import _

_MOST_PAIRS_SHOWN = 1500


def charts_of(table: CheckedTable, own: Case, cases: Sequence[Case]) -> tuple[Chart, ...]:
    found, unit = own.summary, table.unit("catch")
    assert found is not None
    low, high = (np.full(len(table), end) for end in ends_of(own, "MSY"))
    layers: tuple[Layer, ...] = (
        Band(table.years, low, high, INTERVAL_LABEL, 2),
        Bars(table.years, table["catch"], _("Catch"), table=CATCHES.name, rows=table.rows),
        Rule("y", found.msy, _("MSY"), 2),
    )
    caption = _("MSY and its interval are those of the assumption in use.")
    catch = Chart(
        "catch",
        _("The catches and MSY"),
        YEAR_AXIS,
        Axis(_("Catch"), unit, low=0),
        layers,
        caption,
        "viable-pairs",
    )
    layers = (
        Points(
            own.pairs[0, :_MOST_PAIRS_SHOWN],
            own.pairs[1, :_MOST_PAIRS_SHOWN],
            _("Viable"),
            0,
            faint=True,
        ),
        Points(np.array([found.r]), np.array([found.capacity]), _("Estimate"), 1, "diamond"),
    )
    (r_low, r_high), (k_low, k_high) = own.priors.r, own.priors.capacity
    axes = (
        Axis(_("Growth rate, r"), _("per year"), "log", r_low, r_high),
        Axis(_("Carrying capacity, K"), unit, "log", k_low, k_high),
    )
    caption = _(
        "Each dot could have given the catches. They fix r times K, and so MSY, far better than "
        "either."
    )
    pairs = Chart("pairs", _("The viable pairs of r and K"), *axes, layers, caption, "viable-pairs")
    return (*_side_by_side(table, cases), catch, pairs)


def _side_by_side(table: CheckedTable, cases: Sequence[Case]) -> tuple[Chart, Chart]:
    axis = Axis(_("If the stock is now"), categories=tuple(map(label_of, cases)))
    sizes, yields = np.full((2, 3, len(cases)), np.nan)
    for place, one in enumerate(cases):
        if one.summary and not one.is_in_conflict:
            sizes[:, place] = one.relative_biomass
            yields[:, place] = sorted((one.summary.msy, *ends_of(one, "MSY")))
    status, msy = (
        Points(
            np.arange(len(cases)),
            middle,
            _("Estimate, with its 90% interval"),
            0,
            low=low,
            high=high,
        )
        for low, middle, high in (sizes, yields)
    )
    caption = _(
        "Each answer follows from its assumption. One with no point conflicts with the catches."
    )
    recent = Rule("y", recent_catch(table), _("Recent catch"), "ink")
    return (
        Chart(
            "status",
            _("The stock, under each assumption"),
            axis,
            Axis(_("B/Bmsy"), low=0),
            (status, Rule("y", 1, _("Bmsy"))),
            caption,
            "assumptions",
        ),
        Chart(
            "msy",
            _("MSY, under each assumption"),
            axis,
            Axis(_("MSY"), table.unit("catch"), low=0),
            (msy, recent),
            caption,
            "assumptions",
        ),
    )
