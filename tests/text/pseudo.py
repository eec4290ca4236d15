"""A made-up language with no ASCII letters, in which any English that is left stands out."""

import re
import string
from gettext import NullTranslations

from engine.text.language import Translation
from engine.text.message import PLACE

_MARKED = "àƀçđèƒĝĥìĵķĺɱñòƥɋŕšŧùṽŵẋýžÀƁÇĐÈƑĜĤÌĴĶĹṀÑÒƤɊŔŠŦÙṼŴẊÝŽ"
_LETTERS = str.maketrans(string.ascii_letters + ".", _MARKED + "·")
_KEPT = re.compile(rf"({PLACE.pattern.replace('(', '(?:').replace('(?:?:', '(?:')}|\*\.\w+)")


def disguised(template):
    parts = _KEPT.split(template)
    return "".join(part if at % 2 else part.translate(_LETTERS) for at, part in enumerate(parts))


class _Catalogue(NullTranslations):
    def gettext(self, message):
        return disguised(message)

    def pgettext(self, context, message):
        return disguised(message)

    def ngettext(self, one, more, count):
        return disguised(one if count == 1 else more)


# With French numbers, a decimal point is a number that escaped.
PSEUDO = Translation("fr", _Catalogue())


def english_in(text):
    """Words of three letters or more, and numbers with a decimal point."""
    return set(re.findall(r"(?<![^\W\d_])[A-Za-z]{3,}(?![^\W\d_])|\d+\.\d+", text))
