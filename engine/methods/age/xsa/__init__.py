"""Shepherd's extended survivors analysis: a cohort analysis tuned to surveys by age."""

from dataclasses import replace

from engine.core.method import Method, Reference
from engine.methods.age.common.data.loading import index_series
from engine.methods.age.common.data.spec import SURVEYS, TABLES
from engine.methods.age.common.example import simulated_example
from engine.methods.age.common.fit.refits import refit_with
from engine.methods.age.common.projection.operating import CohortModel
from engine.methods.age.common.rivals import rivals_of
from engine.methods.age.common.variants import cohort_variants
from engine.methods.age.xsa.analyses import SENSITIVITY, variants
from engine.methods.age.xsa.fit.solve import fit, refit
from engine.methods.age.xsa.settings import SETTINGS
from engine.text.message import _
from engine.text.wording import sentences

_SURVEYS = replace(
    SURVEYS,
    required=True,
    help=sentences(SURVEYS.help, _("XSA needs a survey by age. With none, use Separable VPA.")),
)

_ACCOUNT = (
    _(
        "Each year class is followed backwards from its survivors by Pope's equation, N = N₊₁·e^M "
        "+ C·e^(M/2). The catch at age C and the natural mortality M are taken as exact."
    ),
    _(
        "Each survey's index at an age is taken as q·N. Its catchability q is the same in all "
        "years, and at all ages from a chosen one. Every survey value gives an estimate of its "
        "year class's survivors. Those are averaged by their precision, with a pull towards the "
        "recent mean F. The steps repeat until F no longer changes."
    ),
    _("The intervals come from a bootstrap of the errors in the surveys and in the catch at age."),
)

METHOD = Method(
    name="xsa",
    title="XSA",
    description=_(
        "Extended survivors analysis: numbers and fishing mortality at age, from catches and "
        "surveys."
    ),
    needs=_("Catch at age, and a survey by age"),
    tables=tuple(_SURVEYS if spec is SURVEYS else spec for spec in TABLES),
    settings=SETTINGS,
    solve=fit,
    quick=True,
    refit=refit_with(refit),
    variants=variants,
    rivals=rivals_of("xsa"),
    operate=CohortModel,
    index_series=index_series,
    doubts=cohort_variants,
    account=_ACCOUNT,
    analyses=(SENSITIVITY,),
    examples=(
        simulated_example(
            (
                Reference("ssb", 89_433, 0.1, "The simulated truth", "summary", 2005),
                Reference("ssb", 60_813, 0.1, "The simulated truth", "summary", 2024),
            )
        ),
    ),
    citations=(
        (
            "Shepherd, J. G. (1999). Extended survivors analysis: an improved method for the "
            "analysis of catch-at-age data and abundance indices. ICES Journal of Marine Science "
            "56, 584–591."
        ),
    ),
)
