"""The Bayesian production model with process and observation error, as JABBA fits it."""

from engine.core.method import Method
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.example import albacore
from engine.methods.biomass.common.projection import project
from engine.methods.biomass.state_space.fit.solve import refit, solve
from engine.methods.biomass.state_space.settings import SETTINGS
from engine.text.message import _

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
    project=project,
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
