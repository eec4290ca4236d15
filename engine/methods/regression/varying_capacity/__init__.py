"""Wang and Wang's Schaefer regression, with a carrying capacity for each year."""

from engine.core.method import Example, Method, Reference
from engine.core.settings import SEED
from engine.methods.regression.common.data import SERIES
from engine.methods.regression.common.fit import refit_with
from engine.methods.regression.common.settings import BOOTSTRAP
from engine.methods.regression.common.variants import effort_variants
from engine.methods.regression.varying_capacity.fit import solve
from engine.methods.regression.varying_capacity.settings import DELTA
from engine.text.message import _

_ACCOUNT = (
    _(
        "Schaefer's model is taken with a catch rate U = q·B. A regression of the catch rate on "
        "the effort and on its own relative change gives the growth rate r and the catchability q."
    ),
    _(
        "The carrying capacity is then worked out for each year from the stock's change in that "
        "year, and is extrapolated to no fishing. The intervals come from resampling the years."
    ),
)

METHOD = Method(
    name="varying-capacity",
    title=_("Varying K"),
    description=_("Wang and Wang's Schaefer regression, with a carrying capacity for each year."),
    needs=_("Yearly catch and effort"),
    tables=(SERIES,),
    settings=(DELTA, BOOTSTRAP, SEED),
    solve=solve,
    quick=True,
    refit=refit_with(solve),
    doubts=effort_variants,
    account=_ACCOUNT,
    examples=(
        Example(
            _("South Pacific albacore, 1967–2002"),
            _("Longline catch and effort, as in Wang and Wang's paper on varying capacity."),
            {"series": "albacore/1967-2002.csv"},
            references=(
                Reference("r", 1.28374, 1e-4, "Wang and Wang, Table 2"),
                Reference("q", 6.02115e-9, 1e-4, "Wang and Wang, Table 2"),
                Reference("K", 97_985, 1e-4, "Wang and Wang, Table 2"),
                Reference("K_virgin", 218_667, 3e-4, "Wang and Wang, Table 2"),
                Reference("K_mean", 101_807, 1e-4, "Wang and Wang, Table 3"),
                Reference("MSY_mean", 32_673, 1e-4, "Wang and Wang, Numerical example"),
            ),
        ),
    ),
    citations=(
        (
            "Wang, C.-H. and Wang, S.-B. (2005). Theoretical development of Schaefer model and its "
            "application."
        ),
    ),
)
