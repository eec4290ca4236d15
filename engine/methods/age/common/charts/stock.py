"""The charts of the stock's history."""

from engine.core import units
from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Bars, Chart, Heatmap, Line
from engine.core.stock import Trajectory
from engine.methods.age.common.charts.residuals import AGE_AXIS
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Population
from engine.methods.common.yearly import estimate_layers
from engine.text.message import _
from engine.text.wording import titled


def yearly_chart(data: CohortData, name: str, path: Trajectory, interval_caption: str) -> Chart:
    layers = (*estimate_layers(path, "catch", data.catch_rows), *comparison_lines(data, name))
    axis = Axis(_("Fishing mortality"), path.unit, low=0) if name == "fbar" else path.axis
    caption = "" if path.low is None else interval_caption
    return Chart(name, path.label, YEAR_AXIS, axis, layers, caption)


def comparison_lines(data: CohortData, name: str) -> list[Line]:
    """The line that the user gave for "ssb", "fbar" or "recruits" from another source, if any."""
    table = data.comparison
    if table is None or name not in table:
        return []
    names = [table.column("source").text(row) for row in range(len(table)) if "source" in table]
    label = next(filter(None, names), _("Other source"))
    own_unit = {"ssb": data.biomass_unit, "recruits": data.number_unit}.get(name)
    scale = units.factor(table.unit(name, own_unit), own_unit) if own_unit else 1.0
    if scale is None:
        label = titled(label, table.unit(name))
    values = table[name] * (scale or 1.0)
    return [Line(table.years, values, label, "ink", "dashed", table="comparison", rows=table.rows)]


def catch_chart(data: CohortData, biomass: Trajectory, catch: Floats) -> Chart:
    return Chart(
        "biomass",
        _("{biomass} and catch", biomass=biomass.label),
        YEAR_AXIS,
        Axis(_("Weight") if data.has_weights else _("Numbers"), biomass.unit, low=0),
        (
            Bars(data.years, catch, _("Catch"), 1, table="catch", rows=data.catch_rows),
            Line(data.years, biomass.value, biomass.label),
        ),
        _("The stock is that of all ages at the start of the year."),
    )


def age_charts(data: CohortData, population: Population) -> list[Chart]:
    numbers, fishing = population.numbers, population.fishing
    strength = numbers / numbers.mean(axis=0)
    return [
        Chart(
            "fishing_at_age",
            _("Fishing mortality at age"),
            YEAR_AXIS,
            AGE_AXIS,
            (Heatmap(data.years, data.ages, fishing.T, _("F (per year)"), low=0),),
            _("The yearly rate of death by fishing, for each year and age."),
            "at-age",
        ),
        Chart(
            "numbers_at_age",
            _("Numbers at age"),
            YEAR_AXIS,
            AGE_AXIS,
            (Heatmap(data.years, data.ages, strength.T, _("Times the age's mean"), low=0),),
            _("Each age is scaled to its own mean, so strong year classes show as diagonals."),
            "at-age",
        ),
    ]
