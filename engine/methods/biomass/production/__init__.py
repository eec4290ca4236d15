"""The biomass-dynamic model with observation error, as ASPIC and MQMF fit it."""

from engine.core.method import Example, Method, Reference
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.example import albacore
from engine.methods.biomass.common.projection import BiomassModel
from engine.methods.biomass.common.variants import series_variants
from engine.methods.biomass.production.analyses import variants
from engine.methods.biomass.production.fit.solve import refit, solve
from engine.methods.biomass.production.settings import SETTINGS
from engine.text.message import _

_ACCOUNT = (
    _(
        "The biomass B changes by its surplus production, r·B·(1 − (B/K)^m)/m, less the catch. "
        "Schaefer's curve has m = 1, and Fox's is the limit as m goes to 0. Then Fmsy = r/(1 + "
        "m), and Bmsy = K·(1 + m)^(−1/m). The catches are taken as exact."
    ),
    _(
        "Each index is taken as q·B, with a constant catchability q. The fit finds the MSY and r "
        "that make the differences between the logarithms of the observed and fitted indices "
        "least. It starts from a grid of values."
    ),
    _(
        "The intervals come from refits to resampled residuals. They allow for errors that come "
        "in runs, and for chance changes in the stock."
    ),
)
_SIMULATED = Example(
    _("A simulated stock that was rebuilt"),
    _(
        "Made-up catches and a survey, with the contrast that this model needs. The true MSY is "
        "10,000 t."
    ),
    {"series": "simulated-biomass/series.csv"},
    references=(Reference("MSY", 10_000, 0.1, _("The simulated truth")),),
)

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
    variants=variants,
    operate=BiomassModel,
    doubts=series_variants,
    account=_ACCOUNT,
    examples=(albacore({}), _SIMULATED),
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
