"""Sets up whatever is missing, then runs, tests or builds Leadline. It needs only Python.

python dev.py run [ARGUMENT...]   open the window, or pass the arguments to the command line
python dev.py test [ARGUMENT...]  run the tests, passing the arguments to pytest
python dev.py setup               set up only: .venv, the dependencies and Qt's system libraries
python dev.py check               check style, types and the layering of imports
python dev.py bench [NAME...]     run the benchmarks
python dev.py messages [NAME...]  bring the translations up to date (see docs/languages.md)
python dev.py build               make dist/leadline/ and its archive
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
PYTHON_VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

PIP_FAILED = """The dependencies could not be installed. pip says why, above. The usual causes:
- The network is not connected, or needs a proxy (set HTTPS_PROXY).
- This Python is 32-bit, or newer than Qt supports yet. Delete .venv and use another.
- On Windows, this folder's path is too long for Qt's files. Move it to one such as C:\\leadline."""

# The libraries that Qt loads, with the Debian packages that hold them.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libX11.so.6": "libx11-6",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def say(text: str) -> None:
    """On standard error, so that the output of `run ... --json` stays JSON."""
    print(text, file=sys.stderr, flush=True)


def call(*command: str | Path, folder: Path | None = ROOT) -> int:
    return subprocess.call([str(word) for word in command], cwd=folder)


def succeeds(*command: str | Path, quietly: bool = False) -> bool:
    """Runs a step of the set-up."""
    output = subprocess.DEVNULL if quietly else sys.stderr
    try:
        words = [str(word) for word in command]
        return subprocess.call(words, stdin=subprocess.DEVNULL, stdout=output, stderr=output) == 0
    except OSError:
        return False


def install_system_packages(packages: list[str]) -> bool:
    """Installs them where that needs no password, and otherwise says how to."""
    names = " ".join(packages)
    if not shutil.which("apt-get"):
        say(f"Install your system's packages for what Debian calls: {names}")
        return False
    is_root = sys.platform != "win32" and os.geteuid() == 0
    if is_root or succeeds("sudo", "-n", "true", quietly=True):
        say(f"Installing system packages: {names}")
        sudo = [] if is_root else ["sudo", "-n"]
        apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        succeeds(*apt, "update")
        if succeeds(*apt, "install", "-y", "--no-install-recommends", *packages):
            return True
    say(f"Some system packages are missing. Install them with:\n  sudo apt-get install {names}")
    return False


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def has_fonts() -> bool:
    folders = [Path("/usr/share/fonts"), Path.home() / ".local/share/fonts"]
    return any(any(folder.rglob("*.[ot]t[fc]")) for folder in folders)


def set_up_system(window: bool) -> bool:
    if sys.platform != "linux":
        return True
    libraries = {**QT_LIBRARIES, **(WINDOW_LIBRARIES if window else {})}
    missing = [package for library, package in libraries.items() if not can_load(library)]
    if not has_fonts():
        missing.append("fonts-dejavu-core")
    return not missing or install_system_packages(missing)


def make_venv() -> None:
    # Debian's Python comes without the part that puts pip into a new environment.
    has_pip = importlib.util.find_spec("ensurepip")
    if not has_pip and not install_system_packages([f"python{PYTHON_VERSION}-venv"]):
        sys.exit(1)
    say(f"Making {VENV}")
    if not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit(f"{VENV} could not be made. Is the folder read-only, or the disk full?")


def requirements(tools: bool) -> list[str]:
    # Imported here so that an older Python gets as far as being told that it is too old.
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [*project["dependencies"], *(project["optional-dependencies"]["dev"] if tools else [])]


def set_up_python(tools: bool) -> None:
    """Does nothing if it has been done for the requirements as they stand."""
    wanted, pins = requirements(tools), ROOT / "constraints.txt"
    digest = hashlib.sha256(repr(wanted).encode() + pins.read_bytes()).hexdigest()
    stamp = VENV / f"leadline-{'tools' if tools else 'application'}.stamp"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    is_usable = f"import pip, sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    if not succeeds(PYTHON, "-c", is_usable, quietly=True):
        make_venv()
    say("Installing the dependencies. The first time, this takes a few minutes.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not succeeds(*pip, "--only-binary=:all:", "--constraint", pins, *wanted):
        say("The versions in constraints.txt could not be had. Trying those that suit this system.")
        if not succeeds(*pip, "--prefer-binary", *wanted):
            sys.exit(PIP_FAILED)
    stamp.write_text(digest)


def set_up(tools: bool = True, window: bool = False) -> None:
    set_up_python(tools)
    if not set_up_system(window):
        sys.exit(1)


def run(arguments: list[str]) -> int:
    set_up_python(tools=False)
    # Most commands need no Qt, so missing libraries are no reason to stop.
    set_up_system(window=bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")))
    return call(PYTHON, ROOT / "main.py", *arguments, folder=None)


def test(arguments: list[str]) -> int:
    set_up()
    return call(PYTHON, "-m", "pytest", *(arguments or ["-q", "-n", "auto", "--maxprocesses=4"]))


def setup(_: list[str]) -> int:
    set_up(window=True)
    say("Ready.")
    return 0


def check(_: list[str]) -> int:
    set_up_python(tools=True)
    outcomes = [
        call(PYTHON, "-m", "ruff", "check", ".", "build.spec"),
        call(PYTHON, "-m", "ruff", "format", "--check", ".", "build.spec"),
        call(PYTHON, "-m", "mypy"),
        call(PYTHON.with_name(f"lint-imports{PYTHON.suffix}")),
    ]
    return int(any(outcomes))


def bench(arguments: list[str]) -> int:
    set_up()
    return call(PYTHON, "-m", "benchmarks", *arguments)


def messages(arguments: list[str]) -> int:
    set_up_python(tools=False)
    words = [str(Path(one).absolute()) if one.endswith(".md") else one for one in arguments]
    return call(PYTHON, "-m", "tests.text.catalogues", *words)


def missing_build_packages() -> list[str]:
    if sys.platform != "linux":
        return []
    missing = [] if shutil.which("objdump") else ["binutils"]
    # Debian's Python comes without the shared library that goes into the executable.
    if sys.base_prefix == "/usr" and not can_load(f"libpython{PYTHON_VERSION}.so.1.0"):
        missing.append(f"libpython{PYTHON_VERSION}")
    return missing


def build(_: list[str]) -> int:
    # The window's libraries are copied into the build, so they are needed even with no display.
    set_up(window=True)
    missing = missing_build_packages()
    if missing and not install_system_packages(missing):
        return 1
    status = call(PYTHON, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", "build.spec")
    return status or call(PYTHON, "packaging/archive.py")


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        say(f"Leadline needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
        return 1
    commands = {one.__name__: one for one in (run, test, setup, check, bench, messages, build)}
    if not arguments or arguments[0] not in commands:
        say(__doc__)
        return 0 if arguments[:1] in (["-h"], ["--help"]) else 2
    try:
        return commands[arguments[0]](arguments[1:])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
