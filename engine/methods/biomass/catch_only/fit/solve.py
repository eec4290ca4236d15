"""From the catches to MSY under each assumption."""

from engine.core.errors import NoSolution
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.methods.biomass.catch_only import tables
from engine.methods.biomass.catch_only.charts import charts_of
from engine.methods.biomass.catch_only.data import CATCHES, read_catches
from engine.methods.biomass.catch_only.fit.cases import cases_of
from engine.methods.biomass.catch_only.notes import CONFLICT, conflict_words, notes_of
from engine.text.wording import between, figure


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    table = read_catches(inputs[CATCHES.name])
    own, cases = cases_of(table, settings, progress)
    if own.summary is None:
        raise NoSolution(conflict_words(own, cases))
    priors = own.priors
    result = Result(
        summary=tables.summary(table, own, cases),
        estimates=tables.estimates_of(table, own, cases, settings),
        tables=tables.tables_of(table, own, cases),
        notes=tuple(notes_of(inputs[CATCHES.name], table, own, cases)),
        charts=charts_of(table, own, cases),
        automatic={
            "start_state": tables.shares(priors.start),
            "middle_state": tables.shares(priors.middle),
            "end_state": tables.shares(priors.end),
            "middle_year": str(table.years[priors.middle_at]),
            "capacity_range": between(*map(figure, priors.capacity)),
        },
    )
    return result.in_doubt(CONFLICT, CONFLICT) if own.is_in_conflict else result
