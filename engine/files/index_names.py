"""Names the indices that a file brings, so that the production methods take them for indices."""

import re
from collections.abc import Sequence

from engine.files.tabular.matching import match_columns
from engine.methods.biomass.common.data.spec import SERIES
from engine.tables.roles.indices import offered_indices
from engine.tables.table import Table, free_name
from engine.text.message import verbatim


def index_name(title: str, taken: Sequence[str]) -> str:
    """The title, unless it is taken or would pass for the catch, the effort or a standard error."""
    # Commas and colons part the items of a setting.
    name = " ".join(re.sub(r"[,;:]", " ", title).split()) or verbatim("Index")
    alone = Table.of({name: [1.0]})
    if match_columns(SERIES.columns, alone, {}).chosen or not offered_indices(alone):
        name = verbatim(f"Index of {name} series")
    return free_name(name, taken)
