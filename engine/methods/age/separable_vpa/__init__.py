"""Vasilyev's instantaneous and triple-separable VPA."""

from engine.core.method import Example, Method, Reference
from engine.methods.age.common.data.loading import index_series
from engine.methods.age.common.data.spec import TABLES
from engine.methods.age.common.example import simulated_example
from engine.methods.age.common.fit.refits import refit_with
from engine.methods.age.common.projection.operating import CohortModel
from engine.methods.age.common.rivals import rivals_of
from engine.methods.age.common.variants import cohort_variants
from engine.methods.age.separable_vpa.analyses import variants
from engine.methods.age.separable_vpa.fit.solve import refit, solve
from engine.methods.age.separable_vpa.settings import SETTINGS
from engine.text.message import _

_DS6 = {"catch": "ds6/catch.csv"}

_ACCOUNT = (
    _(
        "The catch is taken at mid-year. The share of the fish that is caught is f·s·g: an effort "
        "factor of the year, a selectivity of the age, and a factor of the year class. Numbers at "
        "age follow from the catches and the natural mortality M."
    ),
    _(
        "For each trial of the last year's f, and of M if it is estimated, the other factors are "
        "solved from the catch at age. The trial with the least loss is the estimate. The loss "
        "counts the logarithmic residuals of the catches and of any surveys."
    ),
    _("The intervals come from a bootstrap of the residuals."),
)

METHOD = Method(
    name="separable-vpa",
    title=_("Separable VPA"),
    description=_("Vasilyev's ISVPA and TSVPA: fishing as a product of year, age and year class."),
    needs=_("Catch at age, and surveys if there are any"),
    tables=TABLES,
    settings=SETTINGS,
    solve=solve,
    refit=refit_with(refit),
    variants=variants,
    rivals=rivals_of("separable-vpa"),
    operate=CohortModel,
    index_series=index_series,
    doubts=cohort_variants,
    account=_ACCOUNT,
    examples=(
        simulated_example(),
        Example(
            _("DS6, rebuilt from Vasilyev's tables"),
            _(
                "A simulated ICES test set, rebuilt from the paper's results, with M and terminal "
                "f given."
            ),
            _DS6,
            {"natural_mortality": 0.1996, "terminal_f": 3, "plus_group": "none"},
            (
                Reference("3", 248_887, 0.02, "Vasilyev, Table 1", "abundance", 1953),
                Reference("3", 1_239_506, 0.02, "Vasilyev, Table 1", "abundance", 1975),
                Reference("7", 257_811, 0.02, "Vasilyev, Table 1", "abundance", 1979),
                Reference("4", 1.59, 0.02, "Vasilyev, Table 2", "generation_factors", 1953),
            ),
        ),
        Example(
            _("DS6, rebuilt, with M and f estimated"),
            _("The paper's own search, by the median. It shows how little catches alone can say."),
            _DS6,
            {"natural_mortality": "estimate", "plus_group": "none", "loss": "median"},
        ),
    ),
    citations=(
        (
            "Vasilyev, D. A. Triple-separable VPA (TSVPA), or a stone to bridge the gap between "
            "separable cohort models and nonseparable ones."
        ),
    ),
)
