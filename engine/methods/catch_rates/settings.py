"""The settings of the standardisation."""

from engine.core.settings import AUTO, AUTOMATIC, Choice, Columns, Number, PerColumn
from engine.methods.catch_rates.data.columns import (
    guess_factors,
    levels_of,
    offered_covariates,
    offered_factors,
)
from engine.methods.catch_rates.data.factor_choice import review_factors
from engine.methods.catch_rates.fit.regularization import CROSS_VALIDATED
from engine.methods.catch_rates.model.equations import DELTA, GAMMA_MODEL, LOGNORMAL
from engine.methods.common.dates import DATE_ORDER
from engine.tables.spec import Range
from engine.text.message import _

STANDARDS = PerColumn(
    name="standards",
    label=_("Reference levels"),
    help=_(
        "The level of each factor at which catch rates are predicted; the commonest, unless you "
        "choose. The index does not depend on them."
    ),
    of="factors",
    levels=levels_of,
    advanced=True,
)

SETTINGS = (
    Columns(
        name="factors",
        label=_("Factors"),
        help=_(
            "Columns whose levels each raise or lower the catch rate, such as vessel, month and "
            "area. The year is always in the model."
        ),
        table="records",
        offered=offered_factors,
        guess=guess_factors,
        role="factor",
        review=review_factors,
    ),
    Columns(
        name="covariates",
        label=_("Covariates"),
        help=_(
            "Measured columns, such as depth, with which the log catch rate changes in a straight "
            "line."
        ),
        table="records",
        offered=offered_covariates,
        guess=lambda table, settings: (),
        default="none",
        role="covariate",
    ),
    Choice(
        name="model",
        label=_("Model"),
        help=_(
            "Lognormal and gamma leave out zero catches. Delta-lognormal also models how often "
            "anything is caught."
        ),
        default=LOGNORMAL,
        words={
            LOGNORMAL: _("Lognormal"),
            GAMMA_MODEL: _("Gamma"),
            DELTA: _("Delta-lognormal (zeros)"),
        },
    ),
    STANDARDS,
    Number(
        name="regularization",
        label=_("Penalty"),
        help=_(
            "How hard the factors' effects are pulled towards zero. Automatic uses none for a "
            "well-conditioned design, and otherwise the penalty that best predicts left-out "
            "records."
        ),
        default=AUTO,
        words={**AUTOMATIC, CROSS_VALIDATED: _("Cross-validated")},
        valid=Range(0, 1e12),
        advanced=True,
    ),
    DATE_ORDER,
)
