#!/usr/bin/env bash
# Installs the last commit outside the checkout, from a wheel and from a git URL, and checks each.
# Needs `python dev.py setup`, and Debian's xvfb, xauth and xdotool.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
python=$root/.venv/bin/python
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$python" -m venv environment
pip() { environment/bin/python -m pip --quiet --disable-pip-version-check "$@"; }
check() { xvfb-run --auto-servernum "$python" "$root/packaging/check_program.py" environment/bin/leadline; }

echo "From a wheel"
git clone --quiet "$root" source
pip wheel --no-deps --wheel-dir wheels ./source
rm -rf source
pip install wheels/leadline-*.whl
check

echo "From a git URL"
pip uninstall --yes leadline
pip install "git+file://$root"
check
