"""What the names of files say of fleets: cn_A.dat is one, and cn_all.dat and cn_old.dat are not."""

import re
from collections.abc import Iterable
from pathlib import PurePath

from engine.files.lowestoft.quantities import by_name

Tag = frozenset[str]

_PLAIN_WORDS = {"dat", "txt", "csv", "prn", "catch", "caa", "numbers", "weight", "weights", "wt"}
_VERSIONS = "v|ver|version|run|rev|revised|old|new|raw|orig|original|final|copy|test"
_NO_FLEET = re.compile(
    rf"({_VERSIONS})[0-9]+|(?!v$)({_VERSIONS})|(wg)?(19|20)[0-9]{{2}}([0-9]{{4}})?"
    r"|bak|backup|copie|copia|kopie|kopi|corr|corrected|updated?|prev|previous|draft|alt|sop"
    r"|smooth(ed)?|cv|se|sd|var|prop"
)
_TOTAL = re.compile(r"all(fleets)?|tot|tota+le?s?|sum(med)?|combined|int(ernational)?|tous|gesamt")
_NUMBERED = re.compile(r"fleet|(fleet|fl|f)?([0-9]{1,3}|[a-z])")


def tag_of(file_name: str) -> Tag:
    """The words that are left when the quantity's name is taken out: “a” for cn_A.dat."""
    rest = f"{by_name(file_name).rest} {PurePath(file_name).suffix.lower()}"
    rest = re.sub(r"\([0-9]+\)|~", " copy ", rest)
    rest = re.sub(rf"(?<![a-z])({_VERSIONS})[-_ .](?=[0-9])", r"\1", rest)
    words = (word.lstrip("0") or "0" for word in re.findall(r"[^\W_]+", rest))
    return frozenset(words) - _PLAIN_WORDS


def shared_words(file_names: Iterable[str]) -> Tag:
    """Words that all the names have, such as the stock's, say nothing of any one file."""
    return frozenset.intersection(*map(tag_of, file_names))


def is_version(tag: Tag) -> bool:
    """Whether it marks another state of a file, or something that goes with it."""
    return any(map(_NO_FLEET.fullmatch, tag))


def is_total(tag: Tag) -> bool:
    return not tag or any(map(_TOTAL.fullmatch, tag))


def is_numbered(tag: Tag) -> bool:
    """Whether it is a number or a letter, which is the usual way to name a fleet."""
    return bool(tag) and all(map(_NUMBERED.fullmatch, tag))


def says_fleet(file_name: str) -> bool:
    """Whether the name can hardly be anything but a fleet's."""
    return bool(re.search(r"fleet|_000[0-9]{2}\.", file_name.lower()))


def are_fellow_fleets(one: str, other: str) -> bool:
    """Whether two names are those of one quantity of the catch, for different fleets."""
    first, second = by_name(one), by_name(other)
    if not first.quantity or first.usual != second.usual:
        return False
    own = [tag_of(name) - shared_words((one, other)) for name in (one, other)]
    is_of_catch = first.quantity.table in ("catch", "catch_weight", "landings")
    return is_of_catch and not any(is_total(tag) or is_version(tag) for tag in own)
