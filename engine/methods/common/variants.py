"""The variants that several families of methods propose."""

from collections.abc import Iterator, Sequence

from engine.core.variants import Scaling, Variant
from engine.tables.checks import CheckedTable
from engine.tables.roles.indices import EFFORT
from engine.text.message import _

MOST_INDICES_LEFT_OUT = 6
MORTALITY_FACTORS = {
    1.5: _("natural mortality times 1.5"),
    2 / 3: _("natural mortality a third lower"),
}


def early_catches(table: CheckedTable, columns: tuple[str, ...] = ()) -> Iterator[Variant]:
    """Reporting has mostly improved. The early years end at a round year near the middle."""
    first, last = int(table.years.min()), int(table.years.max())
    middle = (first + last + 1) // 2
    year = rounded if first < (rounded := 5 * round(middle / 5)) <= last else middle
    yield Variant(
        _("catches before {year} raised by a fifth", year=year),
        edits=(Scaling(table.spec.name, 1.2, columns, last_year=year - 1),),
    )


def without_label(index: str) -> str:
    return _("no use of “{index}”", index=index)


def recent_catches(table: CheckedTable) -> Variant:
    first = int(table.years.max()) - 4
    return Variant(
        _("catches from {year} raised by a fifth", year=first),
        edits=(Scaling(table.spec.name, 1.2, ("catch",), first_year=first),),
    )


def creep(table: str, indices: Sequence[str]) -> Variant:
    """Better gear keeps a catch rate up while the stock falls."""
    edits = tuple(
        Scaling(table, 1.0, (name,), yearly=1.01 if name == EFFORT else 1 / 1.01)
        for name in indices
    )
    return Variant(_("catchability rising by 1% a year"), edits=edits)
