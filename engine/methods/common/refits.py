"""The loop that refits a stock for the diagnostics."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.core.errors import InputError, NoSolution
from engine.core.progress import Progress
from engine.core.stock import Omission, Stock
from engine.text.message import _


def refit_each(
    omissions: Sequence[Omission], progress: Progress, refit: Callable[[Omission, Progress], Stock]
) -> list[Stock | str]:
    """A refit that raises InputError or NoSolution gives its reason in place of a stock."""
    outcomes: list[Stock | str] = []
    for omission, part in progress.shared_by(omissions, partials=False):
        part.report(0, _("Refitting"))
        try:
            with np.errstate(all="ignore"):
                outcomes.append(refit(omission, part))
        except (InputError, NoSolution) as error:
            outcomes.append(str(error))
    return outcomes
