"""Runs the benchmarks named, such as `production`, or all of them."""

import os
import pkgutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path


def main(names: list[str]) -> None:
    # As in the application, and so that processor time is not spent by idle threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    modules = [one.name for one in pkgutil.iter_modules([str(Path(__file__).parent)])]
    found = [name.removeprefix("bench_") for name in modules if name.startswith("bench_")]
    if len(names) != 1:
        # Each has a process of its own, so that what one leaves behind cannot slow the next.
        commands = ([sys.executable, "-m", "benchmarks", name] for name in names or found)
        sys.exit(max(subprocess.call(command) for command in commands))
    if names[0] not in found:
        sys.exit(f"The benchmarks are: {', '.join(found)}")
    print(names[0], flush=True)
    for measurement in import_module(f"benchmarks.bench_{names[0]}").measure():
        print(f"  {measurement}", flush=True)


main(sys.argv[1:])
