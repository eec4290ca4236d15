"""Growth by ELEFAN, mortality by the catch curve, and the yield per recruit."""

from engine.core.method import Example, Method, Reference
from engine.methods.common.biology import GROWTH_METHOD
from engine.methods.length.common.data.spec import LENGTHS
from engine.methods.length.growth.analyses import doubts, guide
from engine.methods.length.growth.fit.solve import solve
from engine.methods.length.growth.settings import SETTINGS
from engine.text.message import _

_ACCOUNT = (
    _(
        "Each sample's counts are turned into peaks and troughs against a moving average. ELEFAN "
        "seeks the von Bertalanffy curve, one for each yearly cohort, that hits the most peaks "
        "and the fewest troughs. The intervals take in a bootstrap of the fish, every curve "
        "that scores within 5% of the best, and the error that the method shows in simulations."
    ),
    _(
        "That curve turns lengths into relative ages. The slope of the logarithm of the catch "
        "against age is the total mortality Z, and F is Z less the natural mortality M. The "
        "shortfall of small fish below that line gives the selectivity. Yield and spawners per "
        "recruit follow Thompson and Bell, and carry the doubt in growth, Z and M."
    ),
)
_TRUTH = _("the simulated truth")

METHOD = Method(
    name=GROWTH_METHOD,
    title=_("Growth"),
    description=_("Growth by ELEFAN, then mortality by the catch curve, and yield per recruit."),
    needs=_("Lengths of fish, through a year or more"),
    tables=(LENGTHS,),
    settings=SETTINGS,
    solve=solve,
    quick=True,
    guide=guide,
    doubts=doubts,
    account=_ACCOUNT,
    examples=(
        Example(
            _("Simulated monthly lengths"),
            _("Simulated data: a year of monthly samples of a fish with L∞ = 40 cm and K = 0.6."),
            {LENGTHS.name: "simulated-lengths/monthly.csv"},
            {"greatest_age": 6, "maturity": "24,28"},
            (Reference("linf", 40, 0.1, _TRUTH), Reference("k", 0.6, 0.25, _TRUTH)),
        ),
    ),
    citations=(
        "Pauly, D. and David, N. (1981). ELEFAN I, a BASIC program for the objective extraction "
        "of growth parameters from length-frequency data. Meeresforschung 28: 205–211.",
        "Sparre, P. and Venema, S. C. (1998). Introduction to tropical fish stock assessment. "
        "Part 1: Manual. FAO Fisheries Technical Paper 306/1, Rev. 2.",
        "Then, A. Y., Hoenig, J. M., Hall, N. G. and Hewitt, D. A. (2015). Evaluating the "
        "predictive performance of empirical estimators of natural mortality rate using "
        "information on over 200 fish species. ICES Journal of Marine Science 72: 82–92.",
        "Hamel, O. S. and Cope, J. M. (2022). Development and considerations for application of a "
        "longevity-based prior for the natural mortality rate. Fisheries Research 256: 106477.",
    ),
)
