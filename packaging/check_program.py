"""Checks a built or installed Leadline as a user would meet it, away from the checkout.

    python packaging/check_program.py dist/leadline               the executable's folder
    python packaging/check_program.py --wine FOLDER               a Windows build, on Linux
    python packaging/check_program.py ENVIRONMENT/bin/leadline    an installed command

On Linux the window needs a display and xdotool: put `xvfb-run -a` in front.
"""

import argparse
import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZipFile

import xlsxwriter

ROOT = Path(__file__).resolve().parent.parent
_MOST_MIB = 280
_SECONDS_FOR_A_COMMAND = 900
_SECONDS_FOR_THE_WINDOW = 300
_SERIES = ROOT / "data" / "albacore" / "1967-1998.csv"
# It holds a run of every method.
_PROJECT = ROOT / "tests" / "engine" / "project" / "file" / "version-1.leadline"
# What each kind of report starts with.
_REPORTS = {".pdf": b"%PDF", ".docx": b"PK", ".xlsx": b"PK", ".png": b"\x89PNG", ".csv": b""}


class Failure(Exception):
    pass


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Failure(fault)


@dataclass(frozen=True)
class Program:
    console: list[str]
    windowed: list[str]
    folder: Path
    environment: dict[str, str]

    def output(self, *arguments: str) -> str:
        done = subprocess.run(
            [*self.console, *arguments],
            cwd=self.folder,
            env=self.environment,
            input="",
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_SECONDS_FOR_A_COMMAND,
        )
        ending = f"{done.stdout[-1000:]}{done.stderr[-3000:]}"
        require(done.returncode == 0, f"exit status {done.returncode}\n{ending}")
        require("Traceback" not in done.stderr, ending)
        return done.stdout


def find_program(path: Path, folder: Path, wine: bool) -> Program:
    """Its environment is empty but for what the system, or Wine, cannot do without."""
    kept = ["SYSTEMROOT", "TEMP", "TMP"] if sys.platform == "win32" else []
    launcher = []
    if wine:
        kept = ["HOME", "PATH", "LC_ALL", "DISPLAY", "XAUTHORITY"]
        kept += [name for name in os.environ if name.startswith("WINE")]
        launcher = ["wine"]
    names = (
        ["leadline-cli.exe", "leadline.exe"]
        if wine or sys.platform == "win32"
        else ["leadline"] * 2
    )
    console, windowed = ([*launcher, str(path / name if path.is_dir() else path)] for name in names)
    environment = {name: os.environ[name] for name in kept if name in os.environ}
    return Program(console, windowed, folder, environment)


def check_folder(path: Path) -> str:
    files = [file for file in path.rglob("*") if file.is_file() and not file.is_symlink()]
    size = sum(file.stat().st_size for file in files) / 2**20
    require(size < _MOST_MIB, f"it is {size:.0f} MiB, and the limit is {_MOST_MIB}")
    wanted = [*(ROOT / "resources" / "help").rglob("*.md"), ROOT / "resources" / "icon.png"]
    for file in wanted:
        require((path / "_internal" / file.relative_to(ROOT)).exists(), f"it lacks {file.name}")
    notices = (path / "THIRD-PARTY-NOTICES.txt").read_text("utf-8")
    for name in ("Python", "LESSER GENERAL PUBLIC", "numpy", "scipy", "pyqtgraph", "calamine"):
        require(name in notices, f"the notices lack {name}")
    return f"{size:.0f} MiB"


def check_self_test(program: Program) -> str:
    methods = json.loads(program.output("methods", "--json"))
    with ZipFile(_PROJECT) as archive:
        wanted = json.loads(archive.read("project.json"))["project"]["latest"]
    require(wanted.keys() <= methods.keys(), f"it lacks {wanted.keys() - methods.keys()}")
    return program.output("self-test").splitlines()[-1]


def check_workbook(program: Program) -> str:
    with _SERIES.open(encoding="utf-8", newline="") as file:
        headings, *rows = csv.reader(file)
    with xlsxwriter.Workbook(program.folder / "données 2026.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, headings)
        for place, row in enumerate(rows, 1):
            sheet.write_row(place, 0, [float(cell) if cell else None for cell in row])
    from_csv, from_workbook = (
        json.loads(program.output("fit", "two-step", name, "--json"))["estimates"]
        for name in (_SERIES.name, "données 2026.xlsx")
    )
    require(from_csv and from_workbook == from_csv, f"{from_workbook} is not {from_csv}")
    return "the same estimates as from CSV"


def check_reports(program: Program, *arguments: str) -> str:
    folder = program.folder / f"from {arguments[0]}"
    program.output(*arguments, "--out", folder.name)
    for suffix, start in _REPORTS.items():
        reports = list(folder.glob(f"*{suffix}"))
        require(reports, f"no {suffix}")
        require(reports[0].read_bytes().startswith(start), f"{reports[0].name} is malformed")
        if start == b"PK":
            with ZipFile(reports[0]) as archive:
                require(archive.testzip() is None, f"{reports[0].name} is damaged")
    return ", ".join(_REPORTS)


def check_window(program: Program) -> str:
    """It opens a project, lives on, and logs no error."""
    home = program.folder / "home"
    display = {name: os.environ[name] for name in ("DISPLAY", "XAUTHORITY") if name in os.environ}
    environment = {**program.environment, **display, "LEADLINE_HOME": "home"}
    command = [*program.windowed, _PROJECT.name]
    # Under Wine, Python does not start unless its output goes to a pipe.
    with subprocess.Popen(
        command,
        cwd=program.folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as window:
        try:
            deadline = time.monotonic() + _SECONDS_FOR_THE_WINDOW
            while not _shows_project(home):
                require(window.poll() is None, f"it stopped with status {window.returncode}")
                require(time.monotonic() < deadline, "the project's window did not appear")
                time.sleep(0.25)
            time.sleep(3)
            require(window.poll() is None, f"it stopped with status {window.returncode}")
        finally:
            window.kill()
    log = (home / "logs" / "leadline.log").read_text("utf-8")
    require("Traceback" not in log and " ERROR " not in log, log)
    return "it opened a project"


def _shows_project(home: Path) -> bool:
    if sys.platform == "linux":
        search = ["xdotool", "search", "--onlyvisible", "--name", f"{_PROJECT.name}.*Leadline"]
        return subprocess.run(search, capture_output=True).returncode == 0
    # With no tool to look for windows, the list of recent projects shows that it was opened.
    preferences = home / "preferences.ini"
    return preferences.exists() and _PROJECT.name in preferences.read_text("utf-8")


def passes(name: str, check: Callable[[], str]) -> bool:
    try:
        print(f"ok   {name}: {check()}", flush=True)
    except (Failure, OSError, subprocess.TimeoutExpired) as fault:
        print(f"FAIL {name}: {fault}", flush=True)
        return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("path", type=Path)
    parser.add_argument("--wine", action="store_true")
    options = parser.parse_args()
    path = options.path.absolute()
    with tempfile.TemporaryDirectory(prefix="Pêche ", ignore_cleanup_errors=True) as name:
        folder, outcomes = Path(name), []
        for source in (_SERIES, _PROJECT):
            shutil.copy(source, folder)
        if path.is_dir():
            outcomes.append(passes("folder", lambda: check_folder(path)))
            path = Path(shutil.copytree(path, folder / "leadline", symlinks=True))
        program = find_program(path, folder, options.wine)
        outcomes += [
            passes("self-test", lambda: check_self_test(program)),
            passes("workbook", lambda: check_workbook(program)),
            passes("reports", lambda: check_reports(program, "fit", "two-step", _SERIES.name)),
            passes("window", lambda: check_window(program)),
        ]
        if path.is_dir():
            # Every method is refitted and checked, which finds a module that the build left out.
            every = ("run", _PROJECT.name)
            outcomes.append(passes("every method", lambda: check_reports(program, *every)))
    print(f"{sum(outcomes)} passed, {outcomes.count(False)} failed")
    return int(not all(outcomes))


if __name__ == "__main__":
    sys.exit(main())
