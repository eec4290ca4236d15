"""The biomass-dynamic model with observation error, as ASPIC and MQMF fit it."""

from engine.core.method import Method
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.example import albacore
from engine.methods.biomass.common.projection import project
from engine.methods.biomass.production.fit.solve import refit, solve
from engine.methods.biomass.production.settings import SETTINGS
from engine.text.message import _

METHOD = Method(
    name="production",
    title=_("Production"),
    description=_("The standard surplus-production model, as in ASPIC, with bootstrap intervals."),
    needs=_("Yearly catch, with an index of abundance or effort"),
    tables=(SERIES,),
    settings=SETTINGS,
    solve=solve,
    quick=True,
    refit=refit,
    project=project,
    examples=(albacore({}),),
    citations=(
        (
            "Pella, J. J. and Tomlinson, P. K. (1969). A generalized stock production model. "
            "Bulletin of the Inter-American Tropical Tuna Commission 13."
        ),
        (
            "Polacheck, T., Hilborn, R. and Punt, A. E. (1993). Fitting surplus production "
            "models: comparing methods and measuring uncertainty. Canadian Journal of Fisheries "
            "and Aquatic Sciences 50."
        ),
        (
            "Prager, M. H. (1994). A suite of extensions to a nonequilibrium surplus-production "
            "model. Fishery Bulletin 92."
        ),
    ),
)
