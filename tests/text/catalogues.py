"""Keeps the translations in step with the English. `python dev.py messages` runs it.

python dev.py messages                  bring each catalogue up to date, and list what is left to do
python dev.py messages CODE             also start that language
python dev.py messages PAGE.md ...      record that these help pages now say what the English does
"""

import hashlib
import re
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import read_po, write_po

from engine.core.bundled import resource_path
from engine.text.catalogues import catalogue_path, language_codes
from engine.text.message import PLACE

ROOT = Path(__file__).parents[2]
HELP = resource_path("help")
_MARKERS = {"_": None, "tr": None, "plural": (1, 2), "in_context": ((1, "c"), 2)}
_STAMP = re.compile(r"\A<!-- English (\w+) -->\n+")
_KEY = re.compile(r"(?<!&)&[^\s&]")
_HEADER = """\
# Leadline's messages. They were translated by a language model, and no native speaker has
# checked them. docs/languages.md says how to correct them.
msgid ""
msgstr ""
"Content-Type: text/plain; charset=utf-8\\n"
"Language: {code}\\n"
"Plural-Forms: {forms}\\n"

"""


@cache
def template():
    """Every text in the source. Lines are left out, or each edit would change every catalogue."""
    found = Catalog()
    for path in sorted(path for top in ("engine", "gui") for path in (ROOT / top).rglob("*.py")):
        with path.open("rb") as file:
            for _, text, _, context in extract("python", file, _MARKERS):
                found.add(text, locations=[(path.relative_to(ROOT).as_posix(), 0)], context=context)
    return found


def read(code):
    with catalogue_path(code).open("rb") as file:
        return read_po(file, abort_invalid=True)


def write(catalogue, code):
    for message in catalogue:
        # Babel takes “90% interval” for a format of Python's, and editors would then object.
        message.flags &= {"fuzzy"}
    path = catalogue_path(code)
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        file.write(_HEADER.format(code=code, forms=catalogue.plural_forms).encode())
        write_po(file, catalogue, 0, omit_header=True, ignore_obsolete=True, include_lineno=False)


def update(code):
    catalogue = read(code) if catalogue_path(code).exists() else Catalog(code)
    catalogue.update(template(), no_fuzzy_matching=True)
    write(catalogue, code)


def _forms(text):
    return [text] if isinstance(text, str) else list(text)


def _places(text):
    return {place[0] for place in PLACE.finditer(text)}


def fault_of(english, message):
    if message is None or not all(_forms(message.string)):
        return "is missing"
    if message.fuzzy:
        return "is marked as needing work"
    if _forms(message.id) != _forms(english.id):
        return "has other English forms"
    originals, texts = _forms(english.id), _forms(message.string)
    for place, text in enumerate(texts):
        original = originals[min(place, len(originals) - 1)]
        # “One row” may be written with its count, and the other way about.
        optional = {"{count}", "{count:,}"} if len(originals) > 1 and not place else set()
        allowed = _places(" ".join(originals)) | optional
        is_stray = any(mark in PLACE.sub("", text) for mark in "{}")
        if is_stray or not _places(original) - optional <= _places(text) <= allowed:
            return "has a wrong place"
        if len(_KEY.findall(text)) != len(_KEY.findall(original)):
            return "has a wrong number of & keys"
    return ""


def catalogue_faults(catalogue, wanted):
    faults = [
        f"“{_forms(english.id)[0]}” {fault}"
        for english in wanted
        if english.id and (fault := fault_of(english, catalogue.get(english.id, english.context)))
    ]
    unused = (one for one in catalogue if one.id and not wanted.get(one.id, one.context))
    return faults + [f"“{_forms(one.id)[0]}” is no longer in the source" for one in unused]


def digest(english):
    return hashlib.sha256(english.encode()).hexdigest()[:12]


def stamp(page):
    english = (HELP / "en" / page.name).read_text("utf-8")
    text = _STAMP.sub("", page.read_text("utf-8"))
    page.write_text(f"<!-- English {digest(english)} -->\n\n{text}", "utf-8", newline="\n")


def _outline(text):
    """What no translation changes: the links, and the number of headings, items and rows."""
    starts = re.findall(r"^ *(#+|-|\d+\.|\|) ", text, re.MULTILINE)
    return Counter(starts + re.findall(r"\]\(([^)]+)\)", text))


def page_fault(english, text):
    if text is None:
        return "is missing"
    if (found := _STAMP.match(text)) is None or found[1] != digest(english):
        return "is older than its English"
    return "" if _outline(text) == _outline(english) else "has other parts than its English"


def help_faults(code):
    english, pages = (
        {path.name: path.read_text("utf-8") for path in sorted((HELP / one).glob("*.md"))}
        for one in ("en", code)
    )
    faults = {name: page_fault(text, pages.get(name)) for name, text in english.items()}
    faults |= dict.fromkeys(pages.keys() - english.keys(), "has no English")
    return [f"help/{code}/{name} {fault}" for name, fault in faults.items() if fault]


def main(arguments):
    for page in (Path(one) for one in arguments if one.endswith(".md")):
        stamp(page)
    faults = []
    for code in [*language_codes()[1:], *(one for one in arguments if not one.endswith(".md"))]:
        update(code)
        faults += [f"{code}: {one}" for one in catalogue_faults(read(code), template())]
        faults += help_faults(code)
    print(*faults, f"{len(faults)} to do", sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
