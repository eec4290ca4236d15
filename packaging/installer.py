"""Makes the Windows installer from the folder of a Windows build. It needs NSIS, on any system.

python packaging/installer.py [FOLDER]    by default dist/leadline; the installer goes beside it
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path, PureWindowsPath

from archive import ROOT, VERSION


def find_nsis() -> str | None:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "")) / "NSIS"
    return shutil.which("makensis") or shutil.which("makensis", path=usual)


def make_installer(folder: Path, output: Path, version: str = VERSION) -> None:
    if not (folder / "leadline.exe").is_file():
        sys.exit(f"{folder} is no Windows build: it has no leadline.exe.")
    if (nsis := find_nsis()) is None:
        sys.exit("The installer needs NSIS. Install it (in Debian: nsis), and run this again.")
    # Backwards, so that each folder follows what it holds.
    paths = sorted(folder.rglob("*"), reverse=True)
    with tempfile.TemporaryDirectory() as work:
        removal = Path(work) / "removal.nsh"
        removal.write_text("".join(_removal(path, folder) for path in paths), "utf-8")
        facts = {
            "VERSION": version,
            "FOLDER": folder.absolute(),
            "OUTPUT": output.absolute(),
            "ICON": ROOT / "resources" / "icon.ico",
            "KIB": sum(path.stat().st_size for path in paths if path.is_file()) // 1024,
            "REMOVAL": removal,
        }
        definitions = [f"-D{name}={value}" for name, value in facts.items()]
        script = str(ROOT / "packaging" / "installer.nsi")
        subprocess.run(
            [nsis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *definitions, script], check=True
        )


def _removal(path: Path, folder: Path) -> str:
    name = str(PureWindowsPath(path.relative_to(folder))).replace("$", "$$")
    return f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n'


if __name__ == "__main__":
    built = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist" / "leadline"
    installer = built.with_name(f"leadline-{VERSION}-windows-x86_64-setup.exe")
    make_installer(built, installer)
    print(f"Made {installer.name} ({installer.stat().st_size / 1e6:.0f} MB)")
