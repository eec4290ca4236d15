"""The names and limits of the format. Saved files rest on them, so none may be renamed."""

from collections.abc import Iterable
from zipfile import ZipInfo

from engine.core import chart, stock
from engine.core.errors import Place
from engine.core.result import Estimate, Handover, Note, Result, ResultColumn, ResultTable
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.remembering import SourceFile
from engine.project.adoption import Adopted
from engine.project.glance import Glance
from engine.project.project import Link, Project, Study
from engine.project.runs import Run, Snapshot
from engine.tables.cleaning import steps
from engine.tables.table import Column
from engine.text.message import _

SUFFIX = ".leadline"
FORMAT = "leadline-project"
FORMAT_VERSION = 2
MANIFEST, GLANCE = "project.json", "glance.json"
TYPE = "$type"

# The dataclasses that are stored field by field. Nothing else is ever built from a file.
STORED_TYPES: dict[str, type] = {
    "project": Project,
    "run": Run,
    "snapshot": Snapshot,
    "link": Link,
    "study": Study,
    "glance": Glance,
    "adopted": Adopted,
    "source-file": SourceFile,
    "column-choices": ColumnChoices,
    "merging": steps.Merging,
    "keeping": steps.Keeping,
    "renaming": steps.Renaming,
    "deriving": steps.Deriving,
    "result": Result,
    "note": Note,
    "place": Place,
    "estimate": Estimate,
    "result-table": ResultTable,
    "result-column": ResultColumn,
    "column": Column,
    "handover": Handover,
    "stock": stock.Stock,
    "trajectory": stock.Trajectory,
    "index-fit": stock.IndexFit,
    "chart": chart.Chart,
    "axis": chart.Axis,
    "line": chart.Line,
    "points": chart.Points,
    "band": chart.Band,
    "bars": chart.Bars,
    "bubbles": chart.Bubbles,
    "histograms": chart.Histograms,
    "heatmap": chart.Heatmap,
    "rule": chart.Rule,
    "region": chart.Region,
}

# These hold what the user entered, in which a sequence is a list. Everywhere else it is a tuple.
ENTERED_FIELDS = {
    (Project, "settings"),
    (Project, "advice"),
    (Adopted, "rule"),
    (Adopted, "index_entries"),
    (Snapshot, "settings"),
    (Snapshot, "borrowed"),
}

MOST_BYTES = 4 * 2**30
MOST_JSON_BYTES = 256 * 2**20
MOST_CELLS = 400_000_000
MOST_MEMBERS = 50_000


def excess(members: Iterable[ZipInfo], cells: int = 0) -> str:
    """The limit that is passed, or "". Saving asks too, so that what is saved can be opened."""
    sizes = [(member.filename, member.file_size) for member in members]
    if len(sizes) > MOST_MEMBERS:
        return _("it has more than {most_members:,} parts", most_members=MOST_MEMBERS)
    if sum(size for __, size in sizes) > MOST_BYTES:
        return _("it unpacks to more than {most_bytes:g} GiB", most_bytes=MOST_BYTES / 2**30)
    if any(size > MOST_JSON_BYTES for name, size in sizes if not name.endswith(".csv")):
        return _(
            "one of its results unpacks to more than {most_json_bytes:g} MiB",
            most_json_bytes=MOST_JSON_BYTES / 2**20,
        )
    if cells > MOST_CELLS:
        return _("its tables have more than {most_cells:,} cells in all", most_cells=MOST_CELLS)
    return ""
