"""What methods do when bootstrap replicates are too few, or have no solution."""

from collections.abc import Iterator

from engine.core.errors import Place
from engine.core.result import Level, Note
from engine.text.message import _

# With fewer, no replicate lies beyond the 5% point.
FEWEST_REPLICATES = 20
# Our choice: the share that lies beyond one end of the interval.
_TOLERATED_FAILURES = 0.05


def are_enough(asked: int, solved: int) -> bool:
    return solved >= max(FEWEST_REPLICATES, asked / 2)


def too_few_notes(asked: int, level: Level, code: str) -> Iterator[Note]:
    """Each method has its own `code`, since released codes never change."""
    if 0 < asked < FEWEST_REPLICATES:
        text = _(
            "There are no intervals, because they need at least {fewest_replicates} bootstrap "
            "replicates. Use 100 or more.",
            fewest_replicates=FEWEST_REPLICATES,
        )
        yield Note(level, code, text, Place(setting="bootstrap"))


def failure_notes(asked: int, solved: int) -> Iterator[Note]:
    if solved == asked or asked < FEWEST_REPLICATES:
        return
    if are_enough(asked, solved):
        text = _(
            "No solution was found for {failed:,} of the {asked:,} bootstrap replicates. The "
            "intervals come from the others, and may be too narrow.",
            failed=asked - solved,
            asked=asked,
        )
    else:
        text = _(
            "No solution was found for {failed:,} of the {asked:,} bootstrap replicates. Too few "
            "are left to give intervals.",
            failed=asked - solved,
            asked=asked,
        )
    is_minor = are_enough(asked, solved) and solved >= (1 - _TOLERATED_FAILURES) * asked
    yield Note("info" if is_minor else "warning", "replicates-failed", text)
