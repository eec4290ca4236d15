"""The largest input that is read."""

from engine.core.errors import InputError
from engine.text.message import _
from engine.text.wording import sentences

MOST_ROWS = 10_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 100_000_000
MOST_BYTES = 2**30

_REMEDY = _("Keep only the rows and columns that the assessment needs.")


def check_bytes(label: str, size: int) -> None:
    """The size of an archive is that of its contents."""
    if size > MOST_BYTES:
        megabytes, limit = size / 2**20, MOST_BYTES / 2**20
        raise InputError(
            sentences(
                _(
                    "{label} is too large: it holds {megabytes:,.0f} MB, and the limit is "
                    "{limit:,.0f} MB.",
                    label=label,
                    megabytes=megabytes,
                    limit=limit,
                ),
                _REMEDY,
            )
        )


def check_shape(label: str, rows: int, columns: int) -> None:
    cells = rows * columns
    if rows > MOST_ROWS:
        text = _(
            "{label} is too large: it spans {rows:,} rows, and the limit is {most_rows:,}.",
            label=label,
            rows=rows,
            most_rows=MOST_ROWS,
        )
    elif columns > MOST_COLUMNS:
        text = _(
            "{label} is too large: it spans {columns:,} columns, and the limit is "
            "{most_columns:,}.",
            label=label,
            columns=columns,
            most_columns=MOST_COLUMNS,
        )
    elif cells > MOST_CELLS:
        text = _(
            "{label} is too large: it spans {cells:,} cells, and the limit is {most_cells:,}.",
            label=label,
            cells=cells,
            most_cells=MOST_CELLS,
        )
    else:
        return
    raise InputError(sentences(text, _REMEDY))
