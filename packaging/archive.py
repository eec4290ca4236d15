"""Packs dist/leadline/, or on macOS dist/Leadline.app, into one file."""

import platform
import runpy
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VERSION: str = runpy.run_path(str(ROOT / "engine" / "version.py"))["VERSION"]


def main() -> None:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower().replace("amd64", "x86_64")
    # A zip would lose the links between libraries, which only Windows does without.
    kind = "zip" if system == "windows" else "gztar"
    name = ROOT / "dist" / f"leadline-{VERSION}-{system}-{machine}"
    program = "Leadline.app" if system == "macos" else "leadline"
    archive = Path(shutil.make_archive(str(name), kind, ROOT / "dist", program))
    print(f"Made dist/{program} and dist/{archive.name} ({archive.stat().st_size / 2**20:.0f} MiB)")


if __name__ == "__main__":
    main()
