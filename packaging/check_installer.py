"""Installs, runs, upgrades and uninstalls Leadline, on Windows or under Wine.

    python packaging/check_installer.py INSTALLER

It changes this user's installation, so run it on a machine, or in a WINEPREFIX, kept for tests.
Under Wine it needs a display. With NSIS, the upgrade is from a stand-in for an older version.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from archive import VERSION
from check_program import PROJECT, all_pass, require
from installer import find_nsis, make_installer

_IS_WINDOWS = sys.platform == "win32"
_LISTING = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Leadline"
_KINDS = r"Software\Classes"
_EXTENSION = rf"HKCU\{_KINDS}\.leadline"
_OUTDATED = "_internal/outdated.dll"
_MOST_MB = 100
_SECONDS = 240


def windows(*command: str | Path, wait: bool = True) -> subprocess.Popen[str]:
    # Under Wine, Python does not start unless its output goes to a pipe.
    process = subprocess.Popen(
        [*([] if _IS_WINDOWS else ["wine"]), *map(str, command)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if wait:
        process.wait(_SECONDS)
    return process


def output(*command: str | Path) -> str:
    return windows(*command, wait=False).communicate(timeout=_SECONDS)[0].strip()


def folder_of(variable: str) -> Path:
    if _IS_WINDOWS:
        return Path(os.environ[variable])
    return Path(output("winepath", output("cmd", "/c", f"echo %{variable}%").splitlines()[-1]))


def as_windows_writes(path: Path) -> str:
    return str(path) if _IS_WINDOWS else output("winepath", "--windows", path).splitlines()[-1]


def eventually(condition: Callable[[], object], fault: str) -> None:
    deadline = time.monotonic() + _SECONDS
    while not condition():
        require(time.monotonic() < deadline, fault)
        time.sleep(0.5)


def older_installer(work: Path) -> Path:
    for path in (work / "older" / "leadline.exe", work / "older" / _OUTDATED):
        path.parent.mkdir(exist_ok=True)
        path.write_text("older")
    make_installer(work / "older", work / "older.exe", "1.0.0")
    return work / "older.exe"


class Trial:
    def __init__(self, installer: Path) -> None:
        self.installer = installer
        self.program = folder_of("LOCALAPPDATA") / "Programs" / "Leadline"
        self.preferences = folder_of("LOCALAPPDATA") / "Leadline" / "preferences.ini"
        self.entry = folder_of("APPDATA") / "Microsoft/Windows/Start Menu/Programs/Leadline.lnk"
        # The worst places in which a user could keep a project.
        self.projects = [self.program / "my hake.leadline", self.program / "_internal/own.leadline"]

    def size(self) -> str:
        size = self.installer.stat().st_size / 1e6
        require(size < _MOST_MB, f"it is {size:.0f} MB, and the limit is {_MOST_MB}")
        return f"{size:.0f} MB"

    def install(self) -> str:
        with tempfile.TemporaryDirectory() as work:
            older = older_installer(Path(work)) if find_nsis() else self.installer
            require(windows(older, "/S").returncode == 0, "the installer failed")
        require(self.entry.is_file(), "the Start menu has no entry")
        for project in self.projects:
            shutil.copy(PROJECT, project)
        return f"in {as_windows_writes(self.program)}"

    def upgrade(self) -> str:
        require(windows(self.installer, "/S").returncode == 0, "the installer failed")
        require(not (self.program / _OUTDATED).exists(), "a file of the older version is left")
        require(all(one.exists() for one in self.projects), "a project is gone")
        require(VERSION in output("reg", "query", _LISTING, "/v", "DisplayVersion"), "not listed")
        require(VERSION in output(self.program / "leadline-cli.exe", "--version"), "wrong version")
        require(self.entry.is_file(), "the Start menu has no entry")
        return output(self.program / "leadline-cli.exe", "self-test").splitlines()[-1]

    def double_click(self) -> str:
        self.preferences.unlink(missing_ok=True)
        opener = ["cmd", "/c", "start", ""] if _IS_WINDOWS else ["start"]
        # Windows joins the user's kinds of file to the machine's. Wine 8 reads only the second.
        kinds = () if _IS_WINDOWS else (".leadline", "Leadline.Project")
        for kind in kinds:
            windows("reg", "copy", rf"HKCU\{_KINDS}\{kind}", rf"HKLM\{_KINDS}\{kind}", "/s", "/f")
        windows(*opener, as_windows_writes(self.projects[0]), wait=False)
        try:
            eventually(self._lists_project_as_recent, "the project did not open")
            before = self._files()
            require(windows(self.installer, "/S").returncode == 2, "it installed while in use")
            require(self._files() == before, "it changed a program that was in use")
        finally:
            windows("taskkill", "/f", "/im", "leadline.exe")
            for kind in kinds:
                windows("reg", "delete", rf"HKLM\{_KINDS}\{kind}", "/f")
        return "the project opened, and the installer then left the open program alone"

    def uninstall(self) -> str:
        eventually(lambda: "leadline.exe" not in output("tasklist"), "the program did not close")
        # The uninstaller hands over to a copy of itself, and returns at once.
        windows(self.program / "uninstall.exe", "/S")
        eventually(lambda: windows("reg", "query", _LISTING).returncode, "it is still listed")
        require(self._files() == set(self.projects), f"it left {sorted(self._files())[:5]}")
        require(self.preferences.exists(), "it removed the preferences")
        require(not self.entry.exists(), "the Start menu still has its entry")
        require(windows("reg", "query", _EXTENSION).returncode, "it still claims .leadline")
        shutil.rmtree(self.program)
        return "only the projects and the preferences are left"

    def _lists_project_as_recent(self) -> bool:
        saved = self.preferences
        return saved.exists() and self.projects[0].name in saved.read_text("utf-8")

    def _files(self) -> set[Path]:
        return {path for path in self.program.rglob("*") if path.is_file()}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("installer", type=Path)
    trial = Trial(parser.parse_args().installer.absolute())
    steps = (trial.size, trial.install, trial.upgrade, trial.double_click, trial.uninstall)
    return int(not all_pass({step.__name__.replace("_", " "): step for step in steps}))


if __name__ == "__main__":
    sys.exit(main())
