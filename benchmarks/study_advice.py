"""The grade and the advice for real stocks, with default settings, beside the official advice.

    python -m benchmarks.study_advice [FOLDER]

The folder has `index.csv`, and each stock's files in NAME/input. They are not part of this project.
"""

import csv
import sys
from pathlib import Path

from engine import api

_FOLDER = Path(__file__).parents[2] / "shared/data/public/stocks"
_AGE_METHODS = ("state-space-age", "xsa", "separable-vpa")


def outcome(method: str, path: Path) -> str:
    try:
        found = api.advise(method, {"": path})
    except (api.InputError, api.NoSolution) as error:
        return f"refused: {str(error)[:80]}"
    estimates = found["estimates"]
    if "advised_catch" not in estimates:
        return f"{found['grade']}, none"
    by_index = " (index)" * (found["advice_method"] != method)
    catch, year = estimates["advised_catch"], estimates["advice_year"]
    return f"{found['grade']}, {catch:,.0f}{by_index} for {year:.0f}"


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else _FOLDER
    for stock in csv.DictReader((folder / "index.csv").read_text(encoding="utf-8").splitlines()):
        files = folder / stock["name"] / "input"
        has_ages = not (files / "series.csv").exists()
        methods = _AGE_METHODS if has_ages else ("production", "state-space")
        cells = (
            f"{name}: {outcome(name, files if has_ages else files / 'series.csv')}"
            for name in methods
        )
        print(
            stock["name"],
            f"official {stock['advice_t']} for {stock['advice_year']}",
            *cells,
            sep=" | ",
            flush=True,
        )
