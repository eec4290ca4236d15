"""The charts of the priors and of the process error."""

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Band, Chart, Line, Rule
from engine.core.chart_groups import grouped
from engine.core.result import INTERVAL_LABEL
from engine.methods.biomass.common.charts import PRODUCTION_GROUP
from engine.methods.biomass.state_space.model.equations import Model
from engine.methods.common.posterior import Quantity, prior_chart
from engine.numerics.draws import interval
from engine.numerics.sampler import Posterior
from engine.text.message import _


def prior_charts(posterior: Posterior, quantities: dict[str, Quantity]) -> tuple[Chart, ...]:
    names = ["r", "K", "MSY", *(name for name in quantities if name not in ("r", "K", "MSY"))]
    charts = [prior_chart(posterior, quantities[name]) for name in names if quantities[name].prior]
    return grouped(charts, "priors")


def process_chart(model: Model, points: Floats) -> Chart:
    low, median, high = interval(points[:, model.x][:, 1:] - model.steps(points).mean)
    years = model.series.years[: len(median)]
    return Chart(
        "process_error",
        _("Process error"),
        YEAR_AXIS,
        Axis(_("ln(biomass/expected)")),
        (
            Band(years, low, high, INTERVAL_LABEL),
            Line(years, median, _("Process error")),
            Rule("y", 0, stroke="solid"),
        ),
        _(
            "How far each year's change in the stock departed from the production curve. A long "
            "run on one side points to a change in productivity."
        ),
        PRODUCTION_GROUP,
    )
