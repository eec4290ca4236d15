"""The languages that Leadline has: English, and each folder of resources/locale."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from pathlib import Path

from engine.text.language import ENGLISH, Language, Translation

FOLDER = Path(str(files("resources").joinpath("locale")))


def catalogue_path(code: str) -> Path:
    return FOLDER / code / "leadline.po"


@cache
def language_codes() -> tuple[str, ...]:
    return (ENGLISH.code, *sorted(path.parent.name for path in FOLDER.glob("*/leadline.po")))


@cache
def language(code: str) -> Language:
    return ENGLISH if code == ENGLISH.code else Translation.read(catalogue_path(code))


def own_name(code: str) -> str:
    """What the language's speakers call it, so that they can find it from any other."""
    from babel import Locale

    return str(Locale(code).get_display_name()).capitalize()


def first_known(tags: Iterable[str]) -> str:
    """The code for the first of a user's languages, such as `es-PE`, that Leadline has."""
    codes = (tag.replace("_", "-").partition("-")[0].lower() for tag in tags)
    return next((code for code in codes if code in language_codes()), ENGLISH.code)
