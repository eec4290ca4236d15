"""The spawning potential ratio from lengths (LBSPR), and the length indicators."""

from engine.core.method import Example, Method, Reference
from engine.methods.common.biology import SPR_METHOD
from engine.methods.length.common.data.spec import LENGTHS
from engine.methods.length.spr.analyses import doubts, guide
from engine.methods.length.spr.fit.solve import solve
from engine.methods.length.spr.settings import LOANS, SETTINGS
from engine.text.message import _

_ACCOUNT = (
    _(
        "Fishing removes the large fish. Given L∞ and M/K, LBSPR predicts the lengths in the "
        "catch of a stock in a steady state, from F/M and a logistic selectivity. These are "
        "fitted to each year alone, with 13 groups of fish that grow to different sizes."
    ),
    _(
        "The spawning potential ratio, SPR, is the eggs that a recruit lays under that fishing, as "
        "a share of those with none. Its interval follows from an effective sample size. The "
        "last year is fitted again with other values of L∞ and M/K."
    ),
)

METHOD = Method(
    name=SPR_METHOD,
    title=_("Spawning potential"),
    description=_(
        "The share of the spawning that the fishing leaves (LBSPR), and length indicators."
    ),
    needs=_("Lengths of fish, with L∞ and maturity"),
    tables=(LENGTHS,),
    settings=SETTINGS,
    solve=solve,
    quick=True,
    guide=guide,
    loans=LOANS,
    doubts=doubts,
    account=_ACCOUNT,
    examples=(
        Example(
            _("Simulated yearly lengths"),
            _("Simulated data: eight years of lengths from a steady fishery whose SPR is 27%."),
            {LENGTHS.name: "simulated-lengths/yearly.csv"},
            {"linf": 80, "m_over_k": 1.5, "maturity": "44,52"},
            (Reference("SPR", 0.27, 0.2, _("the simulated truth")),),
        ),
    ),
    citations=(
        "Hordyk, A. R., Ono, K., Prince, J. D. and Walters, C. J. (2016). A simple "
        "length-structured model based on life history ratios and incorporating size-dependent "
        "selectivity: application to spawning potential ratios for data-poor stocks. Canadian "
        "Journal of Fisheries and Aquatic Sciences 73: 1787–1799.",
        "ICES (2015). Report of the Fifth Workshop on the Development of Quantitative Assessment "
        "Methodologies based on Life-history Traits, Exploitation Characteristics and other "
        "Relevant Parameters for Data-limited Stocks (WKLIFE V). ICES CM 2015/ACOM:56.",
    ),
)
