"""The setting that both regressions have."""

from engine.core.settings import bootstrap_setting
from engine.text.message import _

BOOTSTRAP = bootstrap_setting(
    _("How many resamplings of the years give the intervals. 0 gives no intervals."),
    default=1000,
    most=20_000,
)
