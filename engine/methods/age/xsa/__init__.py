"""Shepherd's extended survivors analysis: a cohort analysis tuned to surveys by age."""

from dataclasses import replace

from engine.core.method import Method, Reference
from engine.methods.age.common.data.spec import SURVEYS, TABLES
from engine.methods.age.common.example import simulated_example
from engine.methods.age.common.fit.refits import refit_with
from engine.methods.age.common.projection import project
from engine.methods.age.xsa.analyses import SENSITIVITY
from engine.methods.age.xsa.fit.solve import fit, refit
from engine.methods.age.xsa.settings import SETTINGS
from engine.text.message import _
from engine.text.wording import sentences

_SURVEYS = replace(
    SURVEYS,
    required=True,
    help=sentences(SURVEYS.help, _("XSA needs a survey by age. With none, use Separable VPA.")),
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
    project=project,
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
