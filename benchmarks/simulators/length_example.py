"""Run as a module, this writes the files of data/simulated-lengths again."""

from benchmarks.simulators.age_example import csv_text
from benchmarks.simulators.lengths import FAST, SLOW, monthly, yearly
from engine.core.bundled import data_path
from engine.tables.table import Table


def tables() -> dict[str, Table]:
    return {
        "simulated-lengths/monthly.csv": monthly(FAST, 1, fish=400, width=1),
        "simulated-lengths/yearly.csv": yearly(SLOW, 1),
    }


if __name__ == "__main__":
    for name, table in tables().items():
        data_path(name).write_text(csv_text(table), encoding="utf-8", newline="\n")
