"""The setting that both regressions have."""

from engine.core.settings import bootstrap_setting

BOOTSTRAP = bootstrap_setting(
    "How many resamplings of the years give the intervals. 0 gives no intervals.",
    default=1000,
    most=20_000,
)
