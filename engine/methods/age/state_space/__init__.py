"""The state-space age model of Nielsen and Berg, which is known from the program SAM."""

from engine.core.method import Inputs, Method, Reference
from engine.core.settings import Settings
from engine.methods.age.common.data.loading import index_series
from engine.methods.age.common.example import simulated_example
from engine.methods.age.common.projection.operating import CohortModel
from engine.methods.age.common.variants import cohort_variants
from engine.methods.age.state_space.analyses import JITTER, rivals, variants
from engine.methods.age.state_space.data.selection import selected
from engine.methods.age.state_space.data.sheets import offered_sheets
from engine.methods.age.state_space.data.spec import TABLES
from engine.methods.age.state_space.fit.refits import refit
from engine.methods.age.state_space.fit.solve import solve
from engine.methods.age.state_space.settings import SETTINGS
from engine.tables.table import Table
from engine.text.message import _

_ACCOUNT = (
    _(
        "The numbers N and the fishing mortality F at each age are unknown states. Survivors "
        "follow N₊₁ = N·e^(−F − M) with a process error. Recruitment and F each follow a random "
        "walk, so the selectivity may change over time."
    ),
    _(
        "The catch at age follows Baranov's equation, and each survey's index is q·N at the time "
        "of the survey. Both have lognormal errors, whose sizes are estimated and set each "
        "fleet's weight. A zero is taken as not known."
    ),
    _(
        "The parameters are those of greatest likelihood, with the states integrated out by the "
        "Laplace approximation. The intervals come from the curvature of that likelihood."
    ),
)


def _index_series(inputs: Inputs, settings: Settings) -> Table:
    return index_series(selected(inputs, settings), settings)


METHOD = Method(
    name="state-space-age",
    title=_("State-space age"),
    description=_(
        "The model of SAM: numbers and fishing mortality at age, with errors in the catches, the "
        "surveys and survival."
    ),
    needs=_("Catch at age, and a survey"),
    tables=TABLES,
    settings=SETTINGS,
    solve=solve,
    quick=True,
    refit=refit,
    variants=variants,
    rivals=rivals,
    sheets=offered_sheets,
    operate=CohortModel,
    index_series=_index_series,
    doubts=cohort_variants,
    account=_ACCOUNT,
    analyses=(JITTER,),
    examples=(
        simulated_example(
            (
                Reference("ssb", 89_433, 0.1, "The simulated truth", "summary", 2005),
                Reference("ssb", 60_813, 0.1, "The simulated truth", "summary", 2024),
            )
        ),
    ),
    citations=(
        (
            "Nielsen, A. and Berg, C. W. (2014). Estimation of time-varying selectivity in stock "
            "assessments using state-space models. Fisheries Research 158, 96–101."
        ),
        (
            "Berg, C. W. and Nielsen, A. (2016). Accounting for correlated observations in an "
            "age-based state-space stock assessment model. ICES Journal of Marine Science 73, "
            "1788–1797."
        ),
    ),
)
