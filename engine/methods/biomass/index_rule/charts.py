"""The index with what the rule reads from it, the catch, and the one divided by the other."""

import numpy as np

from engine.core.chart import YEAR_AXIS, Axis, Bars, Chart, Layer, Line, Rule
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.index_rule.data import Record
from engine.methods.biomass.index_rule.model import EARLIER_YEARS, LATEST_YEARS, Terms
from engine.text.message import _


def charts_of(record: Record, terms: Terms, advised: float) -> tuple[Chart, ...]:
    years, rows = record.years, record.table.rows
    catch = Chart(
        "catch",
        _("Catch"),
        YEAR_AXIS,
        Axis(_("Catch"), record.unit, low=0),
        (
            Bars(years, record.catch, _("Catch"), table=SERIES.name, rows=rows),
            Rule("y", advised, _("Advice"), "ink"),
        ),
    )
    rates = record.catch / np.where(record.index > 0, record.index, np.nan)
    layers: list[Layer] = [
        Line(years, rates, _("Catch ÷ index"), markers=True, table=SERIES.name, rows=rows)
    ]
    if terms.rule == "chr":
        layers.append(Rule("y", terms.harvest_rate, _("Target"), "good"))
    caption = _("It rises and falls with the fishing pressure, if the index follows the stock.")
    harvest = Chart(
        "harvest_rate",
        _("Relative harvest rate"),
        YEAR_AXIS,
        Axis(_("Catch ÷ index"), low=0),
        tuple(layers),
        caption,
    )
    return _index_chart(record, terms), catch, harvest


def _index_chart(record: Record, terms: Terms) -> Chart:
    layers: list[Layer] = []
    if len(record.scaled) > 1:
        layers += [
            Line(record.years, one, _("Each index"), "muted", thin=True)
            for one in record.scaled.values()
        ]
    layers.append(
        Line(
            record.years,
            record.index,
            _("Index"),
            markers=True,
            table=SERIES.name,
            rows=record.table.rows,
        )
    )
    caption = _("Below the trigger, the advice is cut in proportion.")
    if terms.rule != "chr":
        split = record.last_index_year - LATEST_YEARS + 0.5
        for reach, mean in (
            (-EARLIER_YEARS, terms.earlier_mean),
            (LATEST_YEARS, terms.latest_mean),
        ):
            layers.append(
                Line(np.sort([split, split + reach]), np.full(2, mean), _("The two means"), 1)
            )
        caption = _(
            "The rule divides the later mean by the earlier. Below the trigger, the advice is cut "
            "in proportion."
        )
    layers.append(Rule("y", terms.trigger, _("Trigger"), "caution"))
    return Chart(
        "index",
        _("Index of abundance"),
        YEAR_AXIS,
        Axis(_("Index"), record.index_unit, low=0),
        tuple(layers),
        caption,
    )
