"""What a Lowestoft data file may hold, and the codes and names by which it is known."""

from dataclasses import dataclass
from pathlib import PurePath


@dataclass(frozen=True)
class Quantity:
    """`table` is where it goes, or "" if no method uses it. The first of `names` is SAM's."""

    code: int
    title: str
    table: str
    names: tuple[str, ...] = ()
    unit: str = ""
    is_total: bool = False
    is_share: bool = False


_ALL = (
    Quantity(1, "landings", "landings", ("la", "caton", "laton"), "t", is_total=True),
    Quantity(2, "catch at age", "catch", ("cn", "canum", "ln", "lanum"), "thousands"),
    Quantity(3, "catch weight", "catch_weight", ("cw", "weca"), "kg"),
    Quantity(4, "stock weight", "stock_weight", ("sw", "west"), "kg"),
    Quantity(5, "natural mortality", "natural_mortality", ("nm", "natmor")),
    Quantity(6, "maturity", "maturity", ("mo", "matprop"), is_share=True),
    Quantity(7, "F before spawning", "f_before_spawning", ("pf", "fprop"), is_share=True),
    Quantity(8, "M before spawning", "m_before_spawning", ("pm", "mprop"), is_share=True),
    Quantity(9, "F at the oldest age", "", ("fo",)),
    Quantity(10, "F in the last year", "", ("fn",)),
    Quantity(11, "estimates of F", "", ("f",)),
    Quantity(12, "estimates of stock numbers", "", ("n",)),
    Quantity(21, "discards", "", ("da", "diton"), is_total=True),
    Quantity(22, "discards at age", "", ("dn", "dinum")),
    Quantity(23, "discard weight", "", ("dw", "wedi")),
    Quantity(24, "total catch", "landings", ("ca",), "t", is_total=True),
    Quantity(25, "total catch at age", "catch", (), "thousands"),
    Quantity(26, "total catch weight", "catch_weight", (), "kg"),
    # These two have no code of their own.
    Quantity(-1, "landed share of the catch", "", ("lf",), is_share=True),
    Quantity(-2, "landings weight", "catch_weight", ("lw", "wela"), "kg"),
)
BY_CODE = {quantity.code: quantity for quantity in _ALL}
IN_INDEX_ORDER = _ALL[:8]
TOTAL_IN_PLACE_OF = {1: 24, 2: 25, 3: 26}


def by_name(file_name: str) -> tuple[Quantity | None, int]:
    """The quantity that a name such as cn.dat or PLE7ESW_C.DAT suggests, and how surely.

    Lower is surer: the whole name, then a long usual name within it, then a short one at its end.
    Among equals, the names of total catch come before those of landings.
    """
    stem = PurePath(file_name).stem.lower()
    parts = stem.replace("-", "_").replace(" ", "_").replace(".", "_").split("_")
    found = []
    for quantity in _ALL:
        for place, name in enumerate(quantity.names):
            rank = 4 if quantity.code < 0 else place
            if stem == name:
                found.append((rank, quantity))
            elif len(name) > 2 and name in stem:
                found.append((10 + rank, quantity))
            elif len(name) == 2 and name in parts:
                found.append((20 + rank, quantity))
            elif len(name) == 2 and any(endings := [part.endswith(name) for part in parts]):
                found.append((30 + 10 * endings[::-1].index(True) + rank, quantity))
    doubt, best = min(found, key=lambda one: one[0], default=(0, None))
    return best, doubt
