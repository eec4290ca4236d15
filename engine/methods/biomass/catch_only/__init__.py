"""CMSY: MSY from the catches alone, under each assumption on the present stock."""

from engine.core.method import Example, Method, Reference
from engine.methods.biomass.catch_only.analyses import doubts, guide
from engine.methods.biomass.catch_only.data import CATCHES
from engine.methods.biomass.catch_only.fit.solve import solve
from engine.methods.biomass.catch_only.settings import SETTINGS
from engine.text.message import _

_ACCOUNT = (
    _(
        "Pairs of the growth rate r and the carrying capacity K are drawn at random, and "
        "Schaefer's model is run through the catches with each. A pair is viable if the stock "
        "never collapses, and lies within the assumed ranges in the first year, a middle year and "
        "the last."
    ),
    _(
        "MSY is a quarter of r times K among the viable pairs. The present stock is an input and "
        "not a result, so the fit is repeated under three assumptions about it. Unless the analyst "
        "has chosen one, the interval of MSY takes in all that the catches allow."
    ),
)

METHOD = Method(
    name="catch-only",
    title=_("Catch only"),
    description=_("A rough MSY from catches alone (CMSY). The stock's state is assumed."),
    needs=_("Ten years of catches, and nothing else"),
    tables=(CATCHES,),
    settings=SETTINGS,
    solve=solve,
    quick=True,
    guide=guide,
    doubts=doubts,
    account=_ACCOUNT,
    examples=(
        Example(
            _("Simulated catches"),
            _(
                "Simulated data: the catches of a stock with an MSY of 10,000 t, fished down and "
                "rebuilt."
            ),
            {CATCHES.name: "simulated-biomass/catches.csv"},
            {"resilience": "medium"},
            (Reference("MSY", 10_000, 0.2, _("the simulated truth")),),
        ),
    ),
    citations=(
        "Froese, R., Demirel, N., Coro, G., Kleisner, K. M. and Winker, H. (2017). Estimating "
        "fisheries reference points from catch and resilience. Fish and Fisheries 18: 506–526.",
        "Free, C. M., Jensen, O. P., Anderson, S. C., Gutierrez, N. L., Kleisner, K. M., Longo, "
        "C., Minto, C., Osio, G. C. and Walsh, J. C. (2020). Blood from a stone: performance of "
        "catch-only methods in estimating stock biomass status. Fisheries Research 223: 105452.",
    ),
)
