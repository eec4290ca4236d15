"""The age methods check one another: each is fitted to the same data, with its own defaults."""

from collections.abc import Callable, Iterator

from engine.core.method import Inputs, Rival
from engine.core.result import Result
from engine.core.settings import ESTIMATE, Settings
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.data.loading import load

# A comparison needs no bootstrap. It needs the separable VPA's whole search, since a coarser one
# can miss that the stock's size is not determined.
_METHODS: dict[str, Settings] = {
    "state-space-age": {},
    "xsa": {"bootstrap": 0},
    "separable-vpa": {"bootstrap": 0},
}


def other_age_methods(
    own: str, inputs: Inputs, settings: Settings, result: Result, data: CohortData
) -> Iterator[Rival]:
    """They share its natural mortality, its plus group and its ages of mean F."""
    if "surveys" not in inputs:
        return
    mortality = settings["natural_mortality"]
    shared = {
        "natural_mortality": result.estimate("natural_mortality").value
        if mortality == ESTIMATE
        else mortality,
        "plus_group": int(data.ages[-1]) if data.plus_group else "none",
        "fbar": data.fbar_ages,
    }
    for name, entries in _METHODS.items():
        if name != own:
            yield Rival(name, inputs, {**shared, **entries})


def rivals_of(own: str) -> Callable[[Inputs, Settings, Result], Iterator[Rival]]:
    """A method's `rivals`, if it uses all of its tables."""
    return lambda inputs, settings, result: other_age_methods(
        own, inputs, settings, result, load(inputs, settings)
    )
