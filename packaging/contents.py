"""What goes into the executable's folder, and what stays out. build.spec uses it."""

import re
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import copy_metadata

from engine.text.catalogues import language_codes
from engine.version import VERSION

ROOT = Path(__file__).resolve().parent.parent

# As PyInstaller lists files: the name in the bundle, the source and the kind.
Entry = tuple[str, str, str]

# The libraries import these where they find them, and Leadline needs none.
_EXCLUDED_MODULES = [
    *("arviz", "cupy", "h5py", "IPython", "jinja2", "llvmlite", "matplotlib", "numba", "OpenGL"),
    *("lxml.objectify", "openpyxl", "PIL", "pyarrow", "statsmodels", "xarray", "yaml"),
    *("_pytest", "hypothesis", "mypy", "pygments", "pytest", "rich", "setuptools", "pkg_resources"),
    *("curses", "readline", "sqlite3", "ssl", "_ssl", "tkinter"),
    *("pyqtgraph.examples", "pyqtgraph.jupyter", "pyqtgraph.opengl"),
    *("PySide6.QtNetwork", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtUiTools"),
]

_UNWANTED = re.compile(
    r"""
    PySide6/(Qt/)?plugins/(egldeviceintegrations|generic|networkinformation|tls)/
    | plugins/imageformats/(lib)?q(gif|icns|pdf|tga|tiff|wbmp|webp)
    | plugins/platforms/(lib)?q(direct2d|eglfs|linuxfb|minimal|vkkhrdisplay|vnc)
    | plugins/platformthemes/libqgtk3
    | plugins/platforminputcontexts/(lib)?qtvirtualkeyboard
    | opengl32sw\.dll
    | \.dist-info/(sboms/|RECORD)
    """,
    re.VERBOSE,
)


def own_modules() -> list[str]:
    """All of them, because methods and file formats are imported by name."""
    parts = [path.relative_to(ROOT).with_suffix("").parts for path in _sources()]
    return [".".join(part).removesuffix(".__init__") for part in parts]


def scipy_subpackages() -> list[str]:
    """Those that the sources name. scipy loads them on first use, which PyInstaller cannot see."""
    text = "\n".join(path.read_text("utf-8") for path in _sources())
    outer = set(filter(find_spec, set(re.findall(r"\bscipy\.[a-z]+\b", text))))
    inner = {found for name in outer for found in re.findall(rf"\b{name}\.[a-z]+\b", text)}
    return sorted(outer | set(filter(find_spec, inner)))


def excluded_modules() -> list[str]:
    """With the parts of scipy that ours do not load. Its rarer functions refer to nearly all."""
    script = (
        f"import sys, scipy, {', '.join(scipy_subpackages())}\n"
        "print(*{'scipy.' + name for name in scipy.submodules} - sys.modules.keys())"
    )
    unused = subprocess.check_output([sys.executable, "-c", script], input="", text=True).split()
    return [*_EXCLUDED_MODULES, *sorted(unused)]


def bundled_files() -> list[tuple[str, str]]:
    """The examples and resources, and the libraries' versions for bug reports."""
    files = [
        (str(path), str(path.parent.relative_to(ROOT)))
        for package in ("data", "resources")
        for path in (ROOT / package).rglob("*")
        if path.is_file() and path.suffix not in (".py", ".pyc")
    ]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for requirement in project["dependencies"]:
        files += copy_metadata(re.split(r"[^\w.-]", requirement)[0])
    return files


def trimmed(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Without the unwanted files, and without the libraries that only those need."""
    sources = {_file_name(name): source for name, source, kind in binaries if kind != "SYMLINK"}
    unwanted = {_file_name(name) for name, _, _ in binaries if _is_unwanted(name)}
    suspects = _with_needs(unwanted, sources)
    dropped = suspects - _with_needs(sources.keys() - suspects, sources)

    def kept(entries: list[Entry]) -> list[Entry]:
        return [
            entry
            for entry in entries
            if not _is_unwanted(entry[0]) and _file_name(entry[0]) not in dropped
        ]

    return kept(binaries), kept(datas)


def strip_python(folder: Path) -> None:
    """A Python built from source has 25 MiB of debugging symbols. Stripping breaks some wheels."""
    if sys.platform == "linux" and shutil.which("strip"):
        own = [*folder.rglob("libpython3*"), *folder.rglob("lib-dynload/*.so")]
        subprocess.run(["strip", "--strip-unneeded", *own], check=True)


def windows_resources(name: str) -> dict[str, Any]:
    """The icon, and the version that Explorer shows under Properties."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, re.findall(r"\d+", VERSION)[:3]), 0)
    strings = {
        "ProductName": "Leadline",
        "FileDescription": "Leadline fish stock assessment",
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "OriginalFilename": f"{name}.exe",
    }
    # Both numbers stand for English in Unicode.
    table = info.StringTable("040904B0", [info.StringStruct(*item) for item in strings.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 0x04B0])])
    version = info.VSVersionInfo(
        info.FixedFileInfo(numbers, numbers), [info.StringFileInfo([table]), language]
    )
    return {"icon": str(ROOT / "resources" / "icon.ico"), "version": version}


def macos_bundle() -> dict[str, Any]:
    """What Finder needs to show the application, and to open projects with it."""
    kind = "org.leadline.project"
    facts = {
        "CFBundleVersion": VERSION,
        "LSBackgroundOnly": False,
        "CFBundleLocalizations": list(language_codes()),
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": "Leadline project",
                "CFBundleTypeRole": "Editor",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [kind],
            }
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": kind,
                "UTTypeDescription": "Leadline project",
                "UTTypeConformsTo": ["public.data"],
                "UTTypeTagSpecification": {"public.filename-extension": ["leadline"]},
            }
        ],
    }
    return {
        "name": "Leadline.app",
        "icon": str(ROOT / "packaging" / "icon.icns"),
        "bundle_identifier": "org.leadline.leadline",
        "version": VERSION,
        "info_plist": facts,
    }


def _sources() -> list[Path]:
    packages = ("engine", "gui", "data", "resources")
    return sorted(path for package in packages for path in (ROOT / package).rglob("*.py"))


def _is_unwanted(name: str) -> bool:
    path = Path(name)
    # Babel has data for a thousand locales, which take 30 MiB.
    if path.parent.name == "locale-data":
        return path.stem not in ("root", *language_codes())
    if path.parent.name == "translations":
        return path.stem not in (f"qtbase_{code}" for code in language_codes())
    return bool(_UNWANTED.search(path.as_posix()))


def _file_name(path: str) -> str:
    return Path(path).name.lower() if sys.platform == "win32" else Path(path).name


def _with_needs(names: Iterable[str], sources: dict[str, str]) -> set[str]:
    found, waiting = set(), set(names)
    while waiting:
        found |= waiting
        waiting = {need for name in waiting for need in _needs(sources[name])}
        waiting = waiting & sources.keys() - found
    return found


@cache
def _needs(binary: str) -> set[str]:
    return {_file_name(name) for name, _ in get_imports(binary)}
