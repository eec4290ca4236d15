"""The simulated stock that both cohort methods offer as an example.

`python -m engine.methods.cohort.example` writes its files under data/ again.
"""

from engine.bundled import data_path
from engine.method import Example, Reference
from engine.methods.cohort.simulation import Design, simulate
from engine.settings import Settings
from engine.table import Column, Table
from engine.wording import exact, titled

SEED = 1
DESIGN = Design(cohort_effect=0.2)
_TABLES = (
    "catch",
    "surveys",
    "catch_weight",
    "stock_weight",
    "maturity",
    "natural_mortality",
    "comparison",
)
FILES = {name: f"simulated-stock/{name.replace('_', '-')}.csv" for name in _TABLES}


def simulated_example(
    references: tuple[Reference, ...] = (), settings: Settings | None = None
) -> Example:
    return Example(
        "A simulated stock with two surveys",
        "Simulated, not real: 30 years of catch at age, weights and surveys, with the truth drawn.",
        FILES,
        {"fbar": "3-6", **(settings or {})},
        references,
    )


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
