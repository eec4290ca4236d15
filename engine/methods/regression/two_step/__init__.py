"""Wang's two steps: a regression for r and q, then K from the steadiest run of years."""

from engine.core.method import Example, Method, Reference
from engine.core.settings import SEED, Settings
from engine.core.variants import Variant
from engine.methods.regression.common.data import SERIES
from engine.methods.regression.common.fit import refit_with
from engine.methods.regression.common.settings import BOOTSTRAP
from engine.methods.regression.common.variants import effort_variants
from engine.methods.regression.two_step.fit import solve
from engine.methods.regression.two_step.settings import RESPONSE
from engine.text.message import _

_ACCOUNT = (
    _(
        "The first step takes Schaefer's model, with a catch rate U = q·B. A regression of the "
        "catch rate on the effort and on its own relative change gives the growth rate r, the "
        "catchability q and a first carrying capacity."
    ),
    _(
        "The second step finds the run of last years in which the biomass, as a share of that "
        "capacity, is steadiest. The carrying capacity K is the first one divided by the mean "
        "share in those years. The intervals come from resampling the years."
    ),
)


def _other_response(settings: Settings) -> Variant:
    other = next(word for word in RESPONSE.words if word != settings["response"])
    return Variant(_("the other catch rate in the regression"), {"response": other})


METHOD = Method(
    name="two-step",
    title=_("Two-step"),
    description=_("Wang's two-step Schaefer regression: growth rate, catchability and capacity."),
    needs=_("Yearly catch and effort"),
    tables=(SERIES,),
    settings=(RESPONSE, BOOTSTRAP, SEED),
    solve=solve,
    quick=True,
    refit=refit_with(solve),
    variants=lambda inputs, settings, result: [_other_response(settings)],
    doubts=effort_variants,
    account=_ACCOUNT,
    examples=(
        Example(
            _("South Pacific albacore, 1967–1998"),
            _("Longline catch and effort, as in Wang's paper on the two steps."),
            {"series": "albacore/1967-1998.csv"},
            references=(
                Reference("r", 1.89003, 1e-4, "Wang, Table 2"),
                Reference("q", 9.62169e-9, 1e-4, "Wang, Table 2"),
                Reference("biomass_scale", 66_331, 1e-4, "Wang, Results"),
                Reference("first_stable_year", 1974, 0, "Wang, Results"),
                Reference("K", 167_211, 0.002, "Wang, Table 2"),
                Reference("a", 0.4234, 0.001, "Wang, Table 2", "years", 1974),
            ),
        ),
    ),
    citations=(
        (
            "Wang, C.-H. Two steps estimating the parameters r, q and K of South Pacific albacore "
            "stocks (Thunnus alalunga) based on surplus production model. Working paper ALB-2."
        ),
    ),
)
