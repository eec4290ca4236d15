"""Text that a document can hold."""

import re

# XML refuses all but the C1 controls among these, and fonts have nothing to show for any.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters become spaces. Tabs and the ends of lines stay."""
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n"))


def words_of(text: str) -> list[str]:
    """As `split`, but a no-break space, as in “12 500 t”, stays inside its word."""
    return re.findall(r"(?:\S|\u00a0)+", text)
