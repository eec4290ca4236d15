"""The loop that refits a stock for the diagnostics."""

from collections.abc import Callable, Sequence

from engine.core.progress import Progress
from engine.core.stock import Omission, Stock
from engine.text.message import _


def refit_each(
    omissions: Sequence[Omission], progress: Progress, refit: Callable[[Omission, Progress], Stock]
) -> list[Stock | str]:
    """A refit that raises InputError or NoSolution gives its reason in place of a stock."""
    return list(progress.attempts(omissions, lambda __: _("Refitting"), refit))
