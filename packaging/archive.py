"""Packs dist/leadline/ into the one file that users download."""

import platform
import runpy
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main() -> None:
    version = runpy.run_path(str(ROOT / "engine" / "version.py"))["VERSION"]
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower().replace("amd64", "x86_64")
    # A zip would lose the links between libraries, which only Windows does without.
    kind = "zip" if system == "windows" else "gztar"
    name = ROOT / "dist" / f"leadline-{version}-{system}-{machine}"
    archive = Path(shutil.make_archive(str(name), kind, ROOT / "dist", "leadline"))
    print(f"Made dist/leadline/ and dist/{archive.name} ({archive.stat().st_size / 2**20:.0f} MiB)")


if __name__ == "__main__":
    main()
