#!/usr/bin/env bash
# Builds the Windows executables and installer under Wine, with the oldest supported libraries,
# and checks them.
#
#   packaging/wine.sh                    build and check, in build/wine/
#   packaging/wine.sh python ARGUMENT... run the Windows Python there, as in `python -m pytest`
#
# For testing only: releases are built on Windows. Needs `python dev.py setup`, micromamba, and
# Debian's wine, wine64, nsis, binutils, fontconfig, xvfb, xauth and xdotool.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$root/build/wine
host=$root/.venv/bin/python
python_version=3.11.9

if [ -z "${LEADLINE_IN_XVFB:-}" ]; then
  LEADLINE_IN_XVFB=1 exec xvfb-run --auto-servernum --server-args="-screen 0 1366x768x24" "$0" "$@"
fi
export WINEPREFIX=$work/prefix WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8

# Wine's Python needs its output to go to a pipe. PyInstaller finds this Python's libraries on
# WINEPATH, which is not exported: the built program must run without them.
windows_python() {
  WINEPATH=$work/py/Library/bin wine "$work/py/python.exe" "$@" </dev/null 2>&1 | cat
}

install_python() {
  rm -rf "$work/py"
  micromamba create --yes --quiet --prefix "$work/py" --platform win-64 \
    --override-channels --channel conda-forge "python=$python_version"
  # pip lands in `lib`, which Wine would confuse with `Lib`.
  rm -rf "$work/py/lib"
}

install_libraries() {
  # Each `>=` in pyproject.toml becomes `==`, so this is also the test of the oldest versions.
  mapfile -t oldest < <(sed -n '/^dependencies/,/^]/s/.*"\(.*\)>=\(.*\)".*/\1==\2/p' "$root/pyproject.toml")
  mapfile -t tools < <(grep -iE '^(pyinstaller|pytest|pytest-qt|hypothesis|openpyxl)==' "$root/constraints.txt")
  "$host" -m pip install --quiet --no-compile --no-warn-conflicts --target "$work/py/Lib/site-packages" \
    --platform win_amd64 --python-version 3.11 --only-binary=:all: \
    "${oldest[@]}" "${tools[@]}" arviz statsmodels pefile pywin32-ctypes tzdata colorama
}

complete_wine() {
  local windows=$WINEPREFIX/drive_c/windows
  # Without a window, Qt reads fonts only from the files that every real Windows has.
  cp "$(fc-match --format='%{file}' Arial)" "$windows/Fonts/arial.ttf"
  cp "$(fc-match --format='%{file}' Arial:bold)" "$windows/Fonts/arialbd.ttf"
  # The workbook reader gets random numbers from a library that Wine 8 lacks. This one forwards.
  printf '%s\n' 'LIBRARY bcryptprimitives' EXPORTS ProcessPrng=advapi32.SystemFunction036 >"$work/forward.def"
  ld -m i386pep --shared --entry 0 -o "$windows/system32/bcryptprimitives.dll" "$work/forward.def"
}

wanted=$(cat "$root/pyproject.toml" "$root/constraints.txt" "$root/packaging/wine.sh" | sha256sum)
if [ "$(cat "$work/ready" 2>/dev/null)" != "$wanted" ]; then
  install_python
  install_libraries
  wineboot --init </dev/null 2>&1 | cat
  wine winecfg -v win10 </dev/null 2>&1 | cat
  echo "$wanted" >"$work/ready"
fi
complete_wine

# A copy, so that this build is never mistaken for the checkout's own.
rm -rf "$work/source"
mkdir "$work/source"
git -C "$root" ls-files -z --cached --others --exclude-standard |
  tar -C "$root" --null --ignore-failed-read -T - -c | tar -x -C "$work/source"
cd "$work/source"

if [ "${1:-}" = python ]; then
  windows_python "${@:2}"
  exit
fi
LEADLINE_UNDER_WINE=1 windows_python -m PyInstaller --noconfirm --log-level=WARN build.spec
windows_python packaging/archive.py
"$host" packaging/check_program.py --wine dist/leadline
"$host" packaging/installer.py
"$host" packaging/check_installer.py dist/leadline-*-setup.exe
