"""The ways in which a fit or a reader stops on purpose."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.text.message import plural
from engine.text.wording import joined

_MOST_LISTED = 8


@dataclass(frozen=True)
class Place:
    """What a message is about. Rows count from 0 in the table as the user has it."""

    table: str = ""
    rows: tuple[int, ...] = ()
    column: str = ""
    setting: str = ""
    chart: str = ""


@dataclass(frozen=True)
class Problem:
    """One reason for refusing input. The text names the place and the cause."""

    text: str
    place: Place = Place()


class InputError(Exception):
    """The input is refused."""

    def __init__(self, problems: str | Problem | Sequence[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        lines = [problem.text for problem in self.problems[:_MOST_LISTED]]
        if len(self.problems) > _MOST_LISTED:
            lines.append(
                plural(
                    "There is {count} more problem.",
                    "There are {count} more problems.",
                    len(self.problems) - _MOST_LISTED,
                )
            )
        super().__init__(joined("\n", lines))


class NoSolution(Exception):
    """The input is valid, but the method found no answer. The message says what to try."""


class Cancelled(Exception):
    """The user stopped the work."""
