"""Run as a module, this writes the files of data/simulated-biomass again."""

import numpy as np

from benchmarks.simulators.age_example import csv_text
from benchmarks.simulators.biomass import rebuilt, simulate
from engine.core.bundled import data_path
from engine.tables.table import Table

FILE, CATCHES_FILE = "simulated-biomass/series.csv", "simulated-biomass/catches.csv"


def series() -> Table:
    truth = simulate(rebuilt(), continuous=True, process_sd=0.03, seed=1)
    columns = {"year": 1990 + np.arange(len(truth.catch)), "catch": truth.catch.round()}
    return Table.of({**columns, "survey_index": truth.index(0.12, seed=1)}, {"catch": "t"})


if __name__ == "__main__":
    for name, table in ((FILE, series()), (CATCHES_FILE, Table(series().columns[:2]))):
        data_path(name).write_text(csv_text(table), encoding="utf-8", newline="\n")
