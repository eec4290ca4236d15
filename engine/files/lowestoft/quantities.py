"""What a Lowestoft data file may hold, and the codes and names by which it is known."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath

from engine.text.message import _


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
    Quantity(1, _("landings"), "landings", ("la", "caton", "laton"), "t", is_total=True),
    Quantity(2, _("catch at age"), "catch", ("cn", "canum", "ln", "lanum"), "thousands"),
    Quantity(3, _("catch weight"), "catch_weight", ("cw", "weca"), "kg"),
    Quantity(4, _("stock weight"), "stock_weight", ("sw", "west"), "kg"),
    Quantity(5, _("natural mortality"), "natural_mortality", ("nm", "natmor")),
    Quantity(6, _("maturity"), "maturity", ("mo", "matprop"), is_share=True),
    Quantity(7, _("F before spawning"), "f_before_spawning", ("pf", "fprop"), is_share=True),
    Quantity(8, _("M before spawning"), "m_before_spawning", ("pm", "mprop"), is_share=True),
    Quantity(9, _("F at the oldest age"), "", ("fo",)),
    Quantity(10, _("F in the last year"), "", ("fn",)),
    Quantity(11, _("estimates of F"), "", ("f",)),
    Quantity(12, _("estimates of stock numbers"), "", ("n",)),
    Quantity(21, _("discards"), "", ("da", "diton"), is_total=True),
    Quantity(22, _("discards at age"), "", ("dn", "dinum")),
    Quantity(23, _("discard weight"), "", ("dw", "wedi")),
    Quantity(24, _("total catch"), "landings", ("ca",), "t", is_total=True),
    Quantity(25, _("total catch at age"), "catch", (), "thousands"),
    Quantity(26, _("total catch weight"), "catch_weight", (), "kg"),
    # These two have no code of their own.
    Quantity(-1, _("landed share of the catch"), "landed_share", ("lf",), is_share=True),
    Quantity(-2, _("landings weight"), "catch_weight", ("lw", "wela"), "kg"),
)
BY_CODE = {quantity.code: quantity for quantity in _ALL}
IN_INDEX_ORDER = _ALL[:8]
TOTAL_IN_PLACE_OF = {1: 24, 2: 25, 3: 26}
SURE_NAME = 30


@dataclass(frozen=True)
class Naming:
    """What a file's name, such as cn.dat or PLE7ESW_C.DAT, suggests.

    `usual` is the quantity's name that was found in it, and `rest` is the stem without that.
    A lower `doubt` is surer: the whole name, then a long usual name within it, then a short one.
    Among equals, the names of total catch come before those of landings.
    """

    quantity: Quantity | None
    doubt: int
    usual: str
    rest: str


def by_name(file_name: str) -> Naming:
    stem = PurePath(file_name).stem.lower()
    found = [
        Naming(quantity, doubt + (4 if quantity.code < 0 else place), name, rest)
        for quantity in _ALL
        for place, name in enumerate(quantity.names)
        for doubt, rest in _matches(stem, name)
    ]
    return min(found, key=lambda one: one.doubt, default=Naming(None, 0, "", stem))


def _matches(stem: str, name: str) -> Iterator[tuple[int, str]]:
    """The doubt of each way in which the name is in the stem, and the stem without it."""
    if stem == name:
        yield 0, ""
    elif len(name) > 2 and name in stem:
        # West is also a place, as in cn_west.dat.
        yield 24 if name == "west" else 10, stem.replace(name, "_", 1)
    elif len(name) == 2:
        for match in re.finditer(f"{name}(?=[0-9]*(?:[-_ .]|$))", stem):
            before, after = stem[: match.start()], stem[match.end() :]
            is_word = not before[-1:].isalnum()
            parts_after = len(re.findall("[-_ .]", after))
            yield 20 if is_word else SURE_NAME + 10 * parts_after, f"{before}_{after}"
        if name in ("cn", "cw") and re.fullmatch(f"{name}[a-z][0-9]*", stem):
            yield SURE_NAME, stem[2:]
