"""Writes the files that stand beside the executable: how to start, and others' licences."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from contents import ROOT, Entry

from engine.version import VERSION

_NOTICES = "THIRD-PARTY-NOTICES.txt"
_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT_PACKAGES = {"pyside6-essentials", "pyside6_essentials", "shiboken6"}
_QT = """Leadline uses Qt and Qt for Python (PySide6), copyright The Qt Company Ltd. and others,
unchanged and under the GNU Lesser General Public License, version 3, which follows with the GNU
General Public License that it builds on. They are separate files in _internal/PySide6 and
_internal/shiboken6, which you may replace with your own builds.

Their source: https://code.qt.io/
The third-party code within Qt: https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""


def write_notices(folder: Path, entries: list[Entry]) -> Path:
    """Gives the file of licences."""
    window, command = (
        ("leadline.exe", "leadline-cli") if sys.platform == "win32" else ("leadline",) * 2
    )
    (folder / "README.txt").write_text(
        f"Leadline {VERSION}: fish stock assessment\n\n"
        f"Keep this folder whole, and double-click {window}. F1 opens the help.\n"
        "No network is needed, and nothing is sent anywhere.\n\n"
        f"For the command line, run: {command} --help\n"
        f"The licences of the libraries inside are in {_NOTICES}.\n",
        "utf-8",
    )
    sections = [_python(), _qt(), *_python_packages(entries), *_system_libraries(entries)]
    listing = "\n".join(f"  {title}" for title, _ in sections)
    texts = [f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}" for title, text in sections]
    opening = f"Leadline {VERSION} contains this software by others:\n\n{listing}"
    (folder / _NOTICES).write_text("\n\n\n".join([opening, *texts]) + "\n", "utf-8")
    return folder / _NOTICES


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace")


def _python() -> tuple[str, str]:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    names = ("LICENSE.txt", "LICENSE_PYTHON.txt")  # The second is conda's, on Windows.
    for path in (Path(folder) / name for folder in folders for name in names):
        if path.exists():
            return f"Python {sys.version.split()[0]}", _read(path)
    raise SystemExit("Python's LICENSE.txt was not found, so the build may not be handed on.")


def _qt() -> tuple[str, str]:
    texts = [_read(ROOT / "packaging/licences" / name) for name in ("LGPL-3.0.txt", "GPL-3.0.txt")]
    return f"Qt and PySide6 {metadata.version('PySide6-Essentials')}", "\n\n".join([_QT, *texts])


def _python_packages(entries: list[Entry]) -> Iterator[tuple[str, str]]:
    owners = metadata.packages_distributions()
    tops = {re.split(r"[./\\]", name)[0] for name, _, _ in entries}
    # The part of PyInstaller that starts the program is in the executable too.
    names = {"pyinstaller", *(owner.lower() for top in tops for owner in owners.get(top, []))}
    for name in sorted(names - _QT_PACKAGES - {"leadline"}):
        package = metadata.distribution(name)
        files = [
            Path(str(file.locate()))
            for file in package.files or []
            if file.parts[0].endswith(".dist-info") and _LICENCE_NAME.search(str(file))
        ]
        if not files:
            raise SystemExit(f"{name} has no licence file, so the build may not be handed on.")
        yield f"{package.name} {package.version}", "\n\n".join(map(_read, files))


def _system_libraries(entries: list[Entry]) -> Iterator[tuple[str, str]]:
    """On Linux, libraries are copied from the system that builds."""
    names = [
        Path(source).name for _, source, _ in entries if source.startswith(("/lib", "/usr/lib"))
    ]
    patterns = [f"*-linux-gnu/{name}" for name in names if ".so" in name]
    if not patterns or not shutil.which("dpkg-query"):
        return
    found = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True)
    for package in sorted({line.partition(":")[0] for line in found.stdout.splitlines()}):
        path = Path("/usr/share/doc") / package / "copyright"
        yield package, _read(path) if path.exists() else "See the system's package of this name."
