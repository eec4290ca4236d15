"""PyInstaller's recipe for dist/leadline/ and Leadline.app. Run it with `python dev.py build`."""

import os
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE
from PyInstaller.config import CONF

ROOT = Path(CONF["specpath"])
sys.path[:0] = [str(ROOT), str(ROOT / "packaging")]

import contents  # noqa: E402
import notices  # noqa: E402

hooks = ["start_hook.py", *(["wine_hook.py"] if os.environ.get("LEADLINE_UNDER_WINE") else [])]
analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    hiddenimports=contents.own_modules() + contents.scipy_subpackages(),
    datas=contents.bundled_files(),
    excludes=contents.excluded_modules(),
    runtime_hooks=[str(ROOT / "packaging" / name) for name in hooks],
)
binaries, datas = contents.trimmed(analysis.binaries, analysis.datas)
modules = PYZ(analysis.pure)


def executable(name: str, console: bool) -> EXE:
    return EXE(
        modules,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        **(contents.windows_resources(name) if sys.platform == "win32" else {}),
    )


# A windowed program on Windows has no standard output, so the command line gets its own.
if sys.platform == "win32":
    executables = [executable("leadline", console=False), executable("leadline-cli", console=True)]
else:
    # On macOS, a console program gets no icon in the Dock. A windowed one can still print.
    executables = [executable("leadline", console=sys.platform != "darwin")]

collected = COLLECT(*executables, binaries, datas, name="leadline")
contents.strip_python(Path(collected.name))
notice = notices.write_notices(Path(collected.name), [*analysis.pure, *binaries])
if sys.platform == "darwin":
    BUNDLE(collected, [(notice.name, str(notice), "DATA")], **contents.macos_bundle())
