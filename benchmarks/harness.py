"""What each benchmark module uses. A module named bench_*.py has `measure()`."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    """Our figure beside a baseline's from the same run, or beside a stated budget."""

    name: str
    ours: float
    baseline: float
    baseline_name: str
    unit: str
    target: str
    met: bool

    def __str__(self) -> str:
        return (
            f"{'met   ' if self.met else 'MISSED'} {self.name}: {self.ours:.3g} {self.unit}; "
            f"{self.baseline_name}: {self.baseline:.3g} {self.unit}; "
            f"ratio {self.ours / self.baseline:.3g}; target {self.target}"
        )


def cpu_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time of several calls, which a busy machine disturbs little."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def cpu_seconds_in_turn(*works: Callable[[], object], repeats: int = 4) -> list[float]:
    """As `cpu_seconds` for each. They take turns, so that all meet the same load."""
    rounds = [[cpu_seconds(work, repeats=1) for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]
