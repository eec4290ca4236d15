"""What an Excel sheet can hold. XlsxWriter drops or cuts the rest without a word."""

from typing import Any

MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
LONGEST_TEXT = 32_767
LONGEST_NAME = 31


def cut(text: str, length: int) -> str:
    """The start of the text. Excel counts some characters, such as emoji, as two."""
    if 2 * len(text) <= length:
        return text
    start = text[:length]
    excess = len(start.encode("utf-16-le", "surrogatepass")) // 2 - length
    end = len(start)
    while excess > 0:
        end -= 1
        excess -= 2 if start[end] > "\uffff" else 1
    return start[:end]


def fits_cell(text: str) -> bool:
    return cut(text, LONGEST_TEXT) == text


def write_text(sheet: Any, line: int, place: int, text: str, style: Any = None) -> None:
    """Never makes a formula. The text must fit a cell."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for rich text of its own, and write it unescaped.
        sheet.write_rich_string(line, place, text[:1], text[1:2], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(line, place, text, style)
