"""Catch-rate standardisation by Gasiukov's regularised multiplicative model."""

from engine.core.method import Example, Method, Reference
from engine.methods.catch_rates.data.spec import RECORDS, TOTALS
from engine.methods.catch_rates.fit.solve import solve
from engine.methods.catch_rates.settings import SETTINGS
from engine.text.message import _

_PAPER_SETTINGS = {
    "factors": ["source", "month", "area", "regime", "country"],
    "standards": {"source": "1", "month": "5", "area": "450", "regime": "2", "country": "1"},
}

_ACCOUNT = (
    _(
        "The logarithm of each record's catch rate is taken as the sum of an effect of its year, "
        "an effect of each factor's level, and a slope for each covariate. The errors are "
        "lognormal or gamma. A delta model also fits the chance that a record has any catch."
    ),
    _(
        "The index of a year is the catch rate that the model predicts for it, with all else held "
        "the same."
    ),
)

METHOD = Method(
    name="standardize",
    title=_("Catch rates"),
    description=_("Turns logbook records into a yearly abundance index and standardised effort."),
    needs=_("Logbook or survey records of catch and effort"),
    tables=(RECORDS, TOTALS),
    settings=SETTINGS,
    solve=solve,
    is_graded=False,
    account=_ACCOUNT,
    quick=True,
    examples=(
        Example(
            _("Silver hake, all 154 records"),
            _("Monthly trawl records from the Scotian Shelf, 1977–1989: Gasiukov's sample 2."),
            {"records": "silver-hake/sample-2.csv", "totals": "silver-hake/totals.csv"},
            _PAPER_SETTINGS,
            (
                Reference("r_squared", 0.574, 0.003, "Gasiukov, Table 6"),
                # Tables 6 and 10 are of the paper's slightly penalised fit.
                Reference("f", 5.902, 0.006, "Gasiukov, Table 6", "anova", "month"),
                Reference("catch_rate", 2.559, 0.002, "Gasiukov, Table 9", "years", 1977),
                Reference("catch_rate", 6.832, 0.002, "Gasiukov, Table 9", "years", 1989),
                Reference("catch_rate_se", 1.565, 0.01, "Gasiukov, Table 9", "years", 1989),
                Reference("effort", 12_695, 0.002, "Gasiukov, Table 9", "years", 1989),
                Reference("covered", 0.427, 0.002, "Gasiukov, Table 9", "years", 1986),
                Reference("catch_rate", 3.874, 0.006, "Gasiukov, Table 10", "stability", 1984),
            ),
        ),
        Example(
            _("Silver hake, with confounded years"),
            _("Gasiukov's sample 1: the 123 records on which a working group's program crashed."),
            {"records": "silver-hake/sample-1.csv", "totals": "silver-hake/totals.csv"},
            _PAPER_SETTINGS,
            (
                Reference("catch_rate", 1.605, 0.05, "Gasiukov, Table 5", "years", 1978),
                Reference("catch_rate", 4.436, 0.05, "Gasiukov, Table 5", "years", 1982),
            ),
        ),
    ),
    citations=(
        (
            "Gasiukov (printed Gassukov), P. S. (1990). Application of multiplicative model for "
            "fishing effort standardization in a special case. NAFO SCR Doc. 90/50."
        ),
        (
            "Gavaris, S. (1980). Use of a multiplicative model to estimate catch rate and effort "
            "from commercial data. Canadian Journal of Fisheries and Aquatic Sciences 37: "
            "2272–2275."
        ),
    ),
)
