"""The Bayesian assessment of a short-lived pelagic stock, after Cunningham and Butterworth."""

from engine.core.method import Analysis, Example, Method, Reference
from engine.methods.pelagic.analyses import doubts, robustness, variants
from engine.methods.pelagic.data.loading import index_series
from engine.methods.pelagic.data.spec import CATCH, RECRUIT_SURVEY, SPAWNER_SURVEY
from engine.methods.pelagic.fit.history import refit
from engine.methods.pelagic.fit.solve import solve
from engine.methods.pelagic.projection.future import operate
from engine.methods.pelagic.settings import SETTINGS
from engine.text.message import _, verbatim

_TABLE_1 = _("Cunningham and Butterworth, Table 1")
_STAN = verbatim("the same model in Stan")
_ACCOUNT = (
    _(
        "Numbers at age are followed from one spawning to the next. They fall by natural "
        "mortality, which is given for young fish and for adults, and by the catch, which is "
        "taken as exact and at one time of the year."
    ),
    _(
        "Recruits follow a curve of the adult biomass, with lognormal deviations. The surveys of "
        "adults and recruits are taken as the stock times a constant bias, with lognormal errors. "
        "An egg survey measures the biomass in tonnes."
    ),
    _(
        "The estimates are the posterior's mode. The intervals and risks come from draws of the "
        "posterior, by Hamiltonian Monte Carlo."
    ),
)


def _anchovy(catches: str) -> dict[str, str]:
    return {
        "catch": f"{catches}/catch.csv",
        "spawner_survey": "anchovy/spawner-survey.csv",
        "recruit_survey": f"{catches}/recruit-survey.csv",
    }


METHOD = Method(
    name="pelagic",
    title=_("Pelagic"),
    description=_("A Bayesian assessment of a short-lived stock such as anchovy, with risks."),
    needs=_("Catch of young fish by age, and surveys of adults and recruits"),
    tables=(CATCH, SPAWNER_SURVEY, RECRUIT_SURVEY),
    settings=SETTINGS,
    solve=solve,
    refit=refit,
    variants=variants,
    operate=operate,
    index_series=index_series,
    is_short_lived=True,
    doubts=doubts,
    account=_ACCOUNT,
    analyses=(
        Analysis(
            "robustness",
            _("Robustness"),
            _("Fits again with other recruitment curves, mortalities and proportions at age 1."),
            robustness,
        ),
    ),
    examples=(
        Example(
            _("South African anchovy, 1981–2006"),
            _("Acoustic and egg surveys, with the paper's catches corrected to their stated unit."),
            _anchovy("anchovy"),
            {"reference_years": "1984-1999"},
            (
                Reference("median", 214.5, 0.02, _STAN, "posterior", "a"),
                Reference("median", 2312, 0.02, _STAN, "posterior", "K"),
                Reference("median", 0.799, 0.02, _STAN, "posterior", "sigma_r"),
                Reference("q05", 1317, 0.02, _STAN, "posterior", "biomass_last"),
                Reference("q95", 2330, 0.02, _STAN, "posterior", "biomass_last"),
            ),
        ),
        Example(
            _("South African anchovy, catches as printed"),
            _("Gives the paper's Table 1, from catches that are 1,000 times too small."),
            _anchovy("anchovy/as-printed"),
            {"reference_years": "1984-1999", "sample": False},
            (
                Reference("k_spawner", 1.130, 0.005, _TABLE_1),
                Reference("k_recruit", 1.237, 0.005, _TABLE_1),
                Reference("sigma_r", 0.790, 0.005, _TABLE_1),
                Reference("serial_correlation", 0.579, 0.02, _TABLE_1),
                Reference("biomass_reference", 1172, 0.005, _TABLE_1),
                Reference("N_1", 60.738, 0.01, _TABLE_1),
                Reference("N_4", 19.313, 0.01, _TABLE_1),
                Reference("K", 1753, 0.06, _TABLE_1),
            ),
        ),
    ),
    citations=(
        (
            "Cunningham, C. L. and Butterworth, D. S. Preliminary results from the base case "
            "assessment of the South African anchovy resource. MARAM, University of Cape Town."
        ),
    ),
)
