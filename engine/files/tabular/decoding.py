"""From a text file's bytes, in whatever encoding, to UTF-8."""

import codecs
import re
import unicodedata

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note
from engine.files.tabular.headings import split_unit
from engine.tables import words
from engine.text.message import _
from engine.text.wording import sentences

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What can be chosen in the window, and what is tried for a file that is not Western European.
ENCODINGS = {
    "utf-8": _("Unicode (UTF-8)"),
    "utf-16": _("Unicode (UTF-16)"),
    "cp1252": _("Western European"),
    "mac_roman": _("Western European (Mac)"),
    "cp850": _("Western European (DOS)"),
    "cp1250": _("Central European"),
    "cp1251": _("Cyrillic"),
    "koi8_r": _("Cyrillic (KOI8)"),
    "cp866": _("Cyrillic (DOS)"),
    "cp1253": _("Greek"),
    "cp1254": _("Turkish"),
    "cp1256": _("Arabic"),
    "cp1257": _("Baltic"),
    "cp874": _("Thai"),
    "cp932": _("Japanese"),
    "gb18030": _("Chinese (simplified)"),
    "big5": _("Chinese (traditional)"),
    "cp949": _("Korean"),
}
_CODE_PAGES = [name for name in ENCODINGS if not name.startswith("utf")]
_SAMPLE = 2**16
_CHUNK = 2**22
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_MIXED = _("The file mixes two text encodings. Check that names with accents are spelled one way.")
_WESTERN_SIGNS = "\u00a0°±²³µ·×€£©®–—‘’“”…«»ºª"


def to_utf8(
    label: str, data: bytes, encoding: str, progress: Progress
) -> tuple[bytes, tuple[Note, ...]]:
    if data.startswith(b"%PDF"):
        raise _not_text(label)
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    known = marked or encoding or _unmarked_utf16(data[:_SAMPLE])
    notes: tuple[Note, ...] = ()
    try:
        text = _transcode(data, known or "utf-8", progress)
    except LookupError:
        raise InputError(
            _("There is no encoding “{encoding}”. Try utf-8 or cp1252.", encoding=encoding)
        ) from None
    except UnicodeError:
        if known:
            cause = _("It is damaged or cut short.") if marked else _("Choose another encoding.")
            raise InputError(
                sentences(_("{label} is not valid {known} text.", label=label, known=known), cause)
            ) from None
        text, notes = _from_code_page(label, data, progress)
    # DOS programs end a file with Ctrl+Z.
    text = text.rstrip(b"\x1a")
    if b"\0" in text or _is_binary(text):
        raise _not_text(label)
    return text, notes


def _transcode(data: bytes, encoding: str, progress: Progress) -> bytes:
    # Unlike the incremental decoders, this refuses a codec that is not for text.
    "".encode(encoding)
    is_utf8 = codecs.lookup(encoding).name.startswith("utf-8")
    if is_utf8:
        data, encoding = data.removeprefix(codecs.BOM_UTF8), "utf-8"
        if data.isascii():
            return data
    decoder, parts = codecs.getincrementaldecoder(encoding)(), []
    for start in range(0, len(data), _CHUNK):
        progress.check()
        text = decoder.decode(data[start : start + _CHUNK], start + _CHUNK >= len(data))
        parts.append(b"" if is_utf8 else text.encode())
    return data if is_utf8 else b"".join(parts)


def _unmarked_utf16(sample: bytes) -> str:
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) < max(len(sample) / 4, 10 * min(even, odd), 1):
        return ""
    return "utf-16-be" if even > odd else "utf-16-le"


def _from_code_page(label: str, data: bytes, progress: Progress) -> tuple[bytes, tuple[Note, ...]]:
    if _is_binary(data):
        raise _not_text(label)
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start() if first else 0) + 1
    sample = data[start : data.find(b"\n", start + _SAMPLE) + 1 or None]
    foreign = _FOREIGN_WORD.findall(sample)
    if _is_mostly_utf8(sample):
        return _mended(data), (Note("info", "encoding-mixed", _MIXED),)
    encoding = _code_page(sample, foreign)
    try:
        text = _transcode(data, encoding, progress)
    except UnicodeError:
        raise InputError(
            _(
                "The text encoding of {label} could not be worked out. Save it as “CSV UTF-8”, or "
                "name its encoding (--encoding on the command line).",
                label=label,
            )
        ) from None
    example = max(foreign[:20], key=len).decode(encoding, "ignore").strip()[:30]
    name = ENCODINGS.get(encoding, encoding)
    note = sentences(
        _("The file does not say how its letters are encoded."),
        _("It was read as {name}, which gives “{example}”.", name=name, example=example)
        if example
        else _("It was read as {name}.", name=name),
        _("If letters look wrong, choose another encoding."),
    )
    return text, (Note("info", "encoding-assumed", note),)


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    strays = text.count("\ufffd")
    return sum(not letter.isascii() for letter in text) - strays >= 3 * max(strays, 1)


def _mended(data: bytes) -> bytes:
    """UTF-8 to which a program has added a few letters in the Western code page."""

    def western(stray: re.Match[str]) -> str:
        return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")

    return re.sub("[\udc80-\udcff]+", western, data.decode(errors="surrogateescape")).encode()


def _code_page(sample: bytes, foreign: list[bytes]) -> str:
    # Headings that are known words settle it.
    cells = [cell for cell in re.split(rb'[\r\n\t,;("]', sample[:2000]) if not cell.isascii()]
    known = {
        name: sum(
            words.is_known_heading(split_unit(one.decode(name, "replace"))[0]) for one in cells
        )
        for name in _CODE_PAGES
    }
    pages = [name for name in _CODE_PAGES if known[name] == max(known.values())]
    # A few accents among numbers are too little for statistics, so the usual pages go first.
    for encoding in ("cp1252", "mac_roman", "cp850"):
        if encoding in pages and all(
            _is_western(word.decode(encoding, "replace")) for word in foreign
        ):
            return encoding
    if len(pages) == 1:
        return pages[0]
    import charset_normalizer

    prose = b" ".join(re.findall(rb"[^\s\d,;.\"|]{2,}", sample))
    best = charset_normalizer.from_bytes(prose, cp_isolation=pages).best()
    return best.encoding if best else pages[0]


def _is_western(word: str) -> bool:
    letters = [letter for letter in word if letter not in _WESTERN_SIGNS]
    accented = [letter for letter in letters if not letter.isascii()]
    is_latin = all(
        unicodedata.name(letter, "").startswith("LATIN") and letter not in "ŽžŠšƒŸ"
        for letter in accented
    )
    is_even = not any(letter.isupper() for letter in accented[:1] if word[0] != letter)
    few = len(accented) <= max(1, 0.7 * len(letters))
    return is_latin and few and (is_even or word.isupper())


def _is_binary(data: bytes) -> bool:
    sample = data[:_SAMPLE]
    return len(_CONTROLS.findall(sample)) > max(len(sample) / 50, 20)


def _not_text(label: str) -> InputError:
    return InputError(
        _(
            "{label} is not a table that can be read: it is neither text nor a workbook, or it is "
            "damaged. Save the data as CSV or xlsx.",
            label=label,
        )
    )
