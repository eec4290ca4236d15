"""Starts the window, or hands the arguments to the command line."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.core.progress import Progress
    from engine.core.result import Result
    from engine.project.project import Project

_COMMANDS = ("methods", "read", "fit", "advise", "run", "overview", "self-test")
_NO_DISPLAY = (
    "There is no display, so the window cannot open. The command line needs none: give the "
    "argument --help, or try: fit two-step data/albacore/1967-1998.csv"
)


def main() -> int:
    # Our matrices are small, and threads only slow them and take the window's processor.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = sys.argv[1:]
    if not arguments or (len(arguments) == 1 and _is_project(arguments[0])):
        return _open_window(Path(arguments[0]) if arguments else None)

    from engine.cli import commands

    command = partial(commands.main, arguments, _write_reports, _write_overview)
    if sys.stderr is None:
        from gui.no_console import run_and_tell

        return run_and_tell(command)
    return command()


def _is_project(argument: str) -> bool:
    is_named_so = argument.lower().endswith(".leadline")
    return argument not in _COMMANDS and (is_named_so or os.path.isfile(argument))


def _open_window(project: Path | None) -> int:
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(os.environ.get(name) for name in displays):
        print(_NO_DISPLAY, file=sys.stderr)
        return 2

    with starting_up():
        from gui import app

    return app.run(project)


@contextmanager
def starting_up() -> Iterator[None]:
    """Nothing that is imported is garbage, and looking for some slows the start."""
    gc.disable()
    yield
    gc.freeze()
    gc.enable()


def _write_reports(project: "Project", folder: Path, progress: "Progress") -> list[Path]:
    from gui.reports.writer import write_reports

    return write_reports(project, folder, progress)


def _write_overview(overview: "Result", folder: Path) -> list[Path]:
    from gui.reports.stocks import KINDS, write_overview

    return write_overview(overview, {one: folder / f"overview{one}" for one in KINDS}, marked=True)


if __name__ == "__main__":
    sys.exit(main())
