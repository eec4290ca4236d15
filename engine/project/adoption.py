"""The record of a year's advice. It holds all that it rests on, and so never goes out of date."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from engine.core.method import Method
from engine.core.result import Estimate, Note, Result
from engine.core.settings import Settings
from engine.project.runs import Run
from engine.text import wording
from engine.text.message import _


@dataclass(frozen=True, eq=False)
class Adopted:
    """`advice` is the result as it was shown, and `grade` the mark that the run then had.

    `rule` has the harvest rule's entries, with the previous advice that it started from, and
    `index_entries` those of the index rule. `rivals` has, by title, how much larger other methods
    found the stock. `day` is in ISO 8601.
    """

    run: Run
    title: str
    grade: str
    advice: Result
    remarks: tuple[str, ...]
    rule: Settings
    index_entries: Settings
    is_fallback: bool = False
    rivals: Mapping[str, float] = field(default_factory=dict)
    day: str = field(default_factory=lambda: date.today().isoformat())

    @property
    def catch(self) -> Estimate:
        return self.advice.estimate("advised_catch")

    @property
    def year(self) -> int:
        """That for which the catch was advised."""
        return int(self.advice.estimate("advice_year").value)

    @property
    def shown_catch(self) -> str:
        return wording.amount(self.catch.value, self.catch.unit)

    @property
    def shown_day(self) -> str:
        return wording.day(date.fromisoformat(self.day))

    @property
    def last_year(self) -> int:
        return self.run.last_year


def adoption_notes(records: Sequence[Adopted], method: Method, run: Run) -> Iterator[Note]:
    """A rule's own tab knows nothing of what was adopted, and so may give another catch."""
    earlier = [one for one in records if one.last_year < run.last_year]
    if method.is_rule and earlier:
        text = _(
            "The catch on this tab does not start from the {catch} that was adopted for {year}. "
            "The Advice tab's does, and is the one to use.",
            catch=earlier[-1].shown_catch,
            year=earlier[-1].year,
        )
        yield Note("warning", "adopted-elsewhere", text)
