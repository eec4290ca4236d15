"""The advice, in the form that the window, the advice sheet and the command line all show."""

from collections.abc import Iterable
from dataclasses import dataclass

from engine.analysis.grade import Grade
from engine.core.result import Estimate, Note, Result, by_urgency
from engine.core.stock import Trajectory
from engine.text.message import _
from engine.text.wording import amount


@dataclass(frozen=True)
class CatchAdvice:
    """`title` and `grade` are those of the run that was asked.

    `method` is the name of the method that gave the catch, or "" if none did.

    The summary of `result` is the one sentence that leads. `remarks` tell a committee how the catch
    came about, and `assumptions` what the forecast takes. The notes are for the analyst.
    `is_fallback` is whether the index rule stood in for the run. `status` is the stock's in a few
    words, and `gauge` the figure that stands for it where there is no catch.
    """

    title: str
    grade: Grade
    result: Result
    method: str = ""
    family: str = ""
    remarks: tuple[str, ...] = ()
    assumptions: str = ""
    is_fallback: bool = False
    status: str = ""
    gauge: Estimate | None = None

    @property
    def year(self) -> int:
        """That of the catch, or 0 if there is none."""
        return int(self.result.estimate("advice_year").value) if self.method else 0

    @property
    def catch(self) -> Estimate | None:
        return self.result.estimate("advised_catch") if self.method else None


def withheld(
    title: str, grade: Grade, reason: str, notes: Iterable[Note] = (), family: str = ""
) -> CatchAdvice:
    result = Result(
        _("No figure for the catch can be advised."), notes=by_urgency(notes), no_advice=reason
    )
    return CatchAdvice(title, grade, result, family=family, remarks=(reason,))


def catch_estimates(year: int, advised: float, unlimited: float, unit: str) -> tuple[Estimate, ...]:
    return (
        Estimate(
            "advised_catch", _("Advised catch in {year}", year=year), advised, unit, headline=True
        ),
        Estimate("advice_year", _("Year of the advice"), year, whole=True),
        Estimate("rule_catch", _("Catch by the rule, with no limit on change"), unlimited, unit),
    )


def last_catch_words(catch: Trajectory) -> str:
    return _(
        "The catch in {last_year} was {catch}.",
        last_year=catch.years[-1],
        catch=amount(catch.value[-1], catch.unit),
    )
