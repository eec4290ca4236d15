import copy
import json
import pickle
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import api
from engine.core.bundled import data_path
from engine.core.errors import InputError
from engine.core.result import Note
from engine.methods import get_method
from engine.text.language import ENGLISH, Translation, speaking, translated
from engine.text.message import _, in_context, plural
from engine.text.wording import amount, day, joined, listed, percent, quoted
from tests.text.pseudo import PSEUDO, english_in

FRENCH = """
msgid ""
msgstr ""
"Language: fr\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: nplurals=2; plural=(n > 1);\\n"

msgid "The catch in {year} was {size}."
msgstr "En {year}, la capture était de {size}."

msgid "{count:,} row"
msgid_plural "{count:,} rows"
msgstr[0] "{count:,} ligne"
msgstr[1] "{count:,} lignes"

msgctxt "command"
msgid "Fit"
msgstr "Ajuster"

msgid "Fit"
msgstr "Ajustement"
"""
CATCH = _("The catch in {year} was {size}.", year=np.int64(2001), size=amount(12345.6, "t", 6))


@pytest.fixture(scope="module")
def french(tmp_path_factory):
    path = tmp_path_factory.mktemp("fr") / "leadline.po"
    path.write_text(FRENCH, "utf-8")
    return Translation.read(path)


def rows(count):
    return plural("{count:,} row", "{count:,} rows", count)


@pytest.mark.parametrize(
    ("message", "english", "in_french"),
    [
        (CATCH, "The catch in 2001 was 12,345.6 t.", "En 2001, la capture était de 12 345,6 t."),
        (rows(0), "0 rows", "0 ligne"),
        (rows(1), "1 row", "1 ligne"),
        (rows(2000), "2,000 rows", "2 000 lignes"),
        (listed("abc"), "a, b and c", "a, b et c"),
        (listed("ab", joint="or"), "a or b", "a ou b"),
        (percent(0.125, 1), "12.5%", "12,5 %"),
        (day(date(2027, 3, 4)), "4 March 2027", "4 mars 2027"),
        (in_context("command", "Fit"), "Fit", "Ajuster"),
        (joined(" / ", [_("Fit"), "Fit", ""]), "Fit / Fit", "Ajustement / Fit"),
        (_("Not yet: {rho:.2f}", rho=-0.5), "Not yet: -0.50", "Not yet: -0,50"),
    ],
)
def test_a_message_is_english_until_it_is_translated(french, message, english, in_french):
    assert message == ENGLISH.text(message) == english
    assert " ".join(french.text(message).split()) == in_french


@given(st.text())
def test_the_users_text_is_never_translated_or_taken_for_a_template(name):
    for text in (name, f"{{name}}{name}1.5"):
        assert text in PSEUDO.text(quoted([text, "x"]))


def test_the_template_survives_copying_and_raising():
    error = InputError(CATCH)
    for kept in (copy.deepcopy(CATCH), pickle.loads(pickle.dumps(CATCH)), str(error)):
        assert PSEUDO.text(kept) == PSEUDO.text(CATCH)
    assert json.dumps(CATCH) == json.dumps("The catch in 2001 was 12,345.6 t.")


def test_plain_data_are_translated_all_the_way_down_and_keep_their_keys():
    (note,) = PSEUDO.everything_in({"notes": (Note("warning", "few-years", CATCH),)})["notes"]
    assert (note.level, note.code, english_in(note.text)) == ("warning", "few-years", set())


def test_a_report_may_speak_another_language_for_a_while(french):
    with speaking(french):
        assert translated(_("Fit")) == "Ajustement"
    assert translated(_("Fit")) == "Fit"


def test_programs_get_plain_strings():
    def kinds(value):
        if isinstance(value, dict):
            value = [*value, *value.values()]
        return set().union(*map(kinds, value)) if isinstance(value, list) else {type(value)}

    files = get_method("two-step").examples[0].files
    result = api.fit("two-step", {name: data_path(path) for name, path in files.items()})
    assert kinds([result, api.methods()]) <= {str, int, float, bool, tuple, type(None)}
