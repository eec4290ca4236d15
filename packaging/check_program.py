"""Checks a built or installed Leadline as a user would meet it, away from the checkout.

    python packaging/check_program.py dist/leadline               the executable's folder
    python packaging/check_program.py dist/Leadline.app           the application, on macOS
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
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from zipfile import ZipFile

ROOT = Path(__file__).resolve().parent.parent
_MOST_MIB = 280
_SECONDS_FOR_A_COMMAND = 900
_SECONDS_FOR_THE_WINDOW = 300
_SERIES = ROOT / "data" / "albacore" / "1967-1998.csv"
# It holds a run of every method.
PROJECT = ROOT / "tests" / "engine" / "project" / "file" / "version-1.leadline"
# A word of each language's report.
_LANGUAGES = {"es": "Biomasa", "fr": "Biomasse"}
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
    locales = {file.stem for file in files if file.parent.name == "locale-data"}
    require(locales == {"root", "en", *_LANGUAGES}, f"it has the locales {sorted(locales)}")
    of_qt = {one.stem.removeprefix("qtbase_") for one in files if one.parent.name == "translations"}
    require(of_qt - {"en"} == set(_LANGUAGES), f"it has Qt's words in {sorted(of_qt)}")
    notices = (path / "THIRD-PARTY-NOTICES.txt").read_text("utf-8")
    for name in ("Python", "LESSER GENERAL PUBLIC", "numpy", "scipy", "pyqtgraph", "calamine"):
        require(name in notices, f"the notices lack {name}")
    return f"{size:.0f} MiB"


def check_self_test(program: Program) -> str:
    methods = json.loads(program.output("methods", "--json"))
    with ZipFile(PROJECT) as archive:
        wanted = json.loads(archive.read("project.json"))["project"]["latest"]
    require(wanted.keys() <= methods.keys(), f"it lacks {wanted.keys() - methods.keys()}")
    return program.output("self-test").splitlines()[-1]


def check_workbook(program: Program) -> str:
    # Here, so that the installer's check can use this module with Python alone.
    import xlsxwriter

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


def check_languages(program: Program) -> str:
    for code, word in _LANGUAGES.items():
        folder = program.folder / code
        program.output("fit", "two-step", _SERIES.name, "--out", code, "--language", code)
        with ZipFile(folder / "report.docx") as report:
            require(word in report.read("word/document.xml").decode(), f"{code} lacks “{word}”")
    return ", ".join(_LANGUAGES)


@contextmanager
def _display_held() -> Iterator[None]:
    """Xvfb starts afresh when its last client leaves, and Qt aborts if it connects just then."""
    if sys.platform != "linux":
        yield
        return
    with subprocess.Popen(["xdotool", "sleep", str(2 * _SECONDS_FOR_THE_WINDOW)]) as client:
        try:
            yield
        finally:
            client.kill()


@_display_held()
def check_window(program: Program) -> str:
    """It opens a project, lives on, and logs no error."""
    home = program.folder / "home"
    display = {name: os.environ[name] for name in ("DISPLAY", "XAUTHORITY") if name in os.environ}
    environment = {**program.environment, **display, "LEADLINE_HOME": "home"}
    command = [*program.windowed, PROJECT.name]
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
                _require_running(window)
                require(time.monotonic() < deadline, "the project's window did not appear")
                time.sleep(0.25)
            time.sleep(3)
            _require_running(window)
        finally:
            window.kill()
    log = (home / "logs" / "leadline.log").read_text("utf-8")
    require("Traceback" not in log and " ERROR " not in log, log)
    return "it opened a project"


def _require_running(window: subprocess.Popen[bytes]) -> None:
    if window.poll() is not None:
        printed = window.communicate()[0].decode(errors="replace")
        raise Failure(f"it stopped with status {window.returncode}\n{printed[-3000:]}")


def _shows_project(home: Path) -> bool:
    if sys.platform == "linux":
        search = ["xdotool", "search", "--onlyvisible", "--name", f"{PROJECT.name}.*Leadline"]
        return subprocess.run(search, capture_output=True).returncode == 0
    # With no tool to look for windows, the list of recent projects shows that it was opened.
    preferences = home / "preferences.ini"
    return preferences.exists() and PROJECT.name in preferences.read_text("utf-8")


def all_pass(checks: Mapping[str, Callable[[], str]]) -> bool:
    failures = 0
    for name, check in checks.items():
        try:
            print(f"ok   {name}: {check()}", flush=True)
        except (Failure, OSError, subprocess.TimeoutExpired) as fault:
            print(f"FAIL {name}: {fault}", flush=True)
            failures += 1
    print(f"{len(checks) - failures} passed, {failures} failed")
    return not failures


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("path", type=Path)
    parser.add_argument("--wine", action="store_true")
    options = parser.parse_args()
    path = options.path.absolute()
    with tempfile.TemporaryDirectory(prefix="Pêche ", ignore_cleanup_errors=True) as name:
        folder, checks = Path(name), dict[str, Callable[[], str]]()
        for source in (_SERIES, PROJECT):
            shutil.copy(source, folder)
        is_built = path.is_dir()
        if is_built:
            path = Path(shutil.copytree(path, folder / path.name, symlinks=True))
        if path.suffix == ".app":
            path = path / "Contents" / "MacOS"
        elif is_built:
            checks["folder"] = partial(check_folder, path)
        program = find_program(path, folder, options.wine)
        checks |= {
            "self-test": partial(check_self_test, program),
            "workbook": partial(check_workbook, program),
            "reports": partial(check_reports, program, "fit", "two-step", _SERIES.name),
            "languages": partial(check_languages, program),
            "window": partial(check_window, program),
        }
        if is_built:
            # Every method is refitted and checked, which finds a module that the build left out.
            checks["every method"] = partial(check_reports, program, "run", PROJECT.name)
        return int(not all_pass(checks))


if __name__ == "__main__":
    sys.exit(main())
