"""What each benchmark module uses. A module named bench_*.py has `measure()`."""

import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

# A child's own peak would include its parent's, so a small process stands between them.
_PEAK_OF_CHILD = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), sum(usage[:2]))
"""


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


def peak_memory(*arguments: str) -> tuple[float, float]:
    """The MiB and the processor time of Python with these arguments. Windows cannot say."""
    command = [sys.executable, "-c", _PEAK_OF_CHILD, sys.executable, *arguments]
    peak, seconds = map(float, subprocess.check_output(command).split())
    return peak, seconds
