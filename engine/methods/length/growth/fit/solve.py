"""From the lengths to growth, mortality and yield, and the result that shows them."""

from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import ESTIMATE, Settings
from engine.methods.length.common.data.samples import read_samples
from engine.methods.length.common.data.spec import LENGTHS
from engine.methods.length.common.notes import linf_notes
from engine.methods.length.growth import charts, notes, tables
from engine.methods.length.growth.fit.fishing import find_fishing
from engine.methods.length.growth.fit.growth import Growth, find_growth
from engine.methods.length.growth.fit.outcome import outcome_of
from engine.methods.length.growth.settings import FORMULAS, PERIOD
from engine.text.message import _
from engine.text.wording import amount, between, figure


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    progress.report(0, _("Counting the fish"))
    samples = read_samples(inputs[LENGTHS.name], settings, settings[PERIOD.name], progress)
    found = list(samples.notes)
    if settings["linf"] != ESTIMATE:
        found += linf_notes(samples, settings["linf"])

    def show(growth: Growth) -> None:
        progress.show(
            lambda: Result(
                _("Searching for the growth curves that run through the peaks."),
                tuple(tables.growth_estimates(samples, growth)),
                charts=tuple(charts.growth_charts(samples, growth)),
            )
        )

    growth = find_growth(samples, settings, progress.part(0, 0.9), show)
    if settings["linf"] == ESTIMATE:
        found += linf_notes(samples, growth.linf, is_given=False)
    progress.report(0.9, _("Working out the yield per recruit"))
    fishing = find_fishing(samples, growth, settings)
    outcome = outcome_of(samples, fishing)
    found += notes.growth_notes(samples, growth, settings)
    found += notes.fishing_notes(samples, fishing, settings)
    chosen = samples.midpoints[fishing.curve.chosen]
    automatic = {
        "class_width": amount(samples.width, samples.unit, 2),
        "period": PERIOD.words.get(samples.period, ""),
        "m_formula": FORMULAS.get(fishing.formula, ""),
        "natural_mortality": figure(fishing.m[0]),
        "curve_lengths": between(*map(figure, chosen[[0, -1]])) if len(chosen) else "",
    }
    return Result(
        summary=tables.summary(samples, growth, fishing, outcome, found),
        estimates=(
            *tables.growth_estimates(samples, growth),
            *tables.fishing_estimates(samples, fishing, outcome),
        ),
        tables=tuple(tables.tables_of(samples, growth, fishing, outcome)),
        notes=tuple(found),
        charts=(
            *charts.growth_charts(samples, growth),
            *charts.mortality_charts(samples, fishing),
            *(charts.yield_charts(samples, fishing, outcome) if outcome else ()),
        ),
        automatic=automatic,
    )
