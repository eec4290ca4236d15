"""The Bayesian production model with process and observation error, as JABBA fits it."""

from engine.core.method import Method
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.example import albacore
from engine.methods.biomass.common.projection import BiomassModel
from engine.methods.biomass.common.variants import series_variants
from engine.methods.biomass.state_space.analyses import variants
from engine.methods.biomass.state_space.fit.solve import refit, solve
from engine.methods.biomass.state_space.settings import SETTINGS
from engine.text.message import _

_ACCOUNT = (
    _(
        "Each year the biomass B changes by its surplus production, r·B·(1 − (B/K)^m)/m, less the "
        "catch, and then by a lognormal process error. Schaefer's curve has m = 1, and Fox's is "
        "the limit as m goes to 0. Then Fmsy = r/(1 + m), and Bmsy = K·(1 + m)^(−1/m)."
    ),
    _(
        "Each index is taken as q·B, with a constant catchability q and lognormal errors. The "
        "growth rate r, the carrying capacity K and the first year's B/K have lognormal priors, "
        "and the two variances have inverse gamma priors."
    ),
    _(
        "The posterior is sampled by Hamiltonian Monte Carlo. The estimates are its medians, and "
        "the intervals hold the middle 90% of its draws."
    ),
)

METHOD = Method(
    name="state-space",
    title=_("State-space"),
    description=_(
        "A Bayesian production model, as in JABBA, with process error: chance changes in the stock."
    ),
    needs=_("Yearly catch, with an index of abundance or effort"),
    tables=(SERIES,),
    settings=SETTINGS,
    solve=solve,
    refit=refit,
    variants=variants,
    operate=BiomassModel,
    doubts=series_variants,
    account=_ACCOUNT,
    examples=(albacore({"resilience": "medium"}),),
    citations=(
        (
            "Meyer, R. and Millar, R. B. (1999). BUGS in Bayesian stock assessments. Canadian "
            "Journal of Fisheries and Aquatic Sciences 56."
        ),
        (
            "Winker, H., Carvalho, F. and Kapur, M. (2018). JABBA: Just Another Bayesian Biomass "
            "Assessment. Fisheries Research 204."
        ),
        (
            "Froese, R., Demirel, N., Coro, G., Kleisner, K. M. and Winker, H. (2017). Estimating "
            "fisheries reference points from catch and resilience. Fish and Fisheries 18."
        ),
    ),
)
