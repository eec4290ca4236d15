"""Run as a module, this writes the files of data/simulated-stock again."""

from benchmarks.simulators.ages import Design, simulate
from engine.core.bundled import data_path
from engine.methods.age.common.example import FILES
from engine.tables.table import Column, Table
from engine.text.wording import exact, titled

SEED = 1

DESIGN = Design(cohort_effect=0.2)


def csv_text(table: Table) -> str:
    """With numbers to five significant digits."""

    def texts(column: Column) -> list[str]:
        cells = column.cells()
        rounded = [
            exact(float(f"{one:.5g}")) if isinstance(one, float) else one or "" for one in cells
        ]
        return [titled(column.name, column.unit), *rounded]

    rows = zip(*map(texts, table.columns), strict=True)
    return "".join(",".join(row) + "\n" for row in rows)


if __name__ == "__main__":
    for name, table in simulate(SEED, DESIGN).tables.items():
        data_path(FILES[name]).write_text(csv_text(table), encoding="utf-8", newline="\n")
