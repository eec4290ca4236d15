"""Each language has every message and every help page, as the English now stands."""

import re
from collections import Counter

import pytest
from babel.messages.catalog import Catalog

from engine.files.printable import words_of
from engine.methods import all_methods
from engine.text.catalogues import catalogue_path, first_known, language, language_codes, own_name
from engine.text.column_words import column_word
from engine.text.language import Translation
from engine.text.message import _, plural
from engine.text.wording import amount, between, chance, listed, percent
from tests.text import catalogues
from tests.text.catalogues import catalogue_faults, digest, help_faults, page_fault, template

CODES = language_codes()[1:]
ADVICE = "Run `python dev.py messages`, and see docs/languages.md."


@pytest.mark.parametrize("code", CODES)
def test_every_message_is_translated_with_its_places(code):
    assert catalogue_faults(catalogues.read(code), template()) == [], ADVICE


@pytest.mark.parametrize("code", CODES)
def test_every_help_page_is_as_new_as_its_english(code):
    assert help_faults(code) == [], ADVICE


@pytest.mark.parametrize(
    ("english", "text", "fault"),
    [
        ("In {year}", "En {year}", ""),
        ("In {year}", "", "is missing"),
        ("In {year}", "En {año}", "has a wrong place"),
        ("In {year}", "En el año", "has a wrong place"),
        ("In {year}", "En {year} {", "has a wrong place"),
        ("At {share:.0%}", "Al {share}", "has a wrong place"),
        ("&Fit", "Ajustar", "has a wrong number of & keys"),
        (("One row", "{count} rows"), ("{count} fila", "{count} filas"), ""),
        (("One row", "{count} rows"), ("Una fila", "Filas"), "has a wrong place"),
        (("One row", "{count} rows"), ("Una fila", ""), "is missing"),
    ],
)
def test_a_fault_in_a_message_is_found(english, text, fault):
    wanted, catalogue = Catalog(), Catalog("es")
    wanted.add(english)
    catalogue.add(english, text)
    found = catalogue_faults(catalogue, wanted)
    assert [one.partition("” ")[2] for one in found] == [fault] * bool(fault)


def test_a_message_that_is_absent_or_unused_is_found():
    wanted, catalogue = Catalog(), Catalog("es")
    wanted.add("New")
    catalogue.add("Old", "Viejo")
    assert catalogue_faults(catalogue, wanted) == [
        "“New” is missing",
        "“Old” is no longer in the source",
    ]


def test_a_page_that_lags_behind_its_english_is_found():
    english = "# Title\n\n- See [this](a.md).\n"
    page = f"<!-- English {digest(english)} -->\n\n# Título\n\n- Véase [esto](a.md).\n"
    assert page_fault(english, page) == ""
    assert page_fault(english, None) == "is missing"
    assert page_fault(english.replace("See", "Read"), page) == "is older than its English"
    assert page_fault(english, page.replace("a.md", "b.md")) == "has other parts than its English"


@pytest.mark.parametrize("code", CODES)
def test_a_translation_keeps_the_figures_of_its_english(code):
    def figures(text):
        return set(re.findall(r"\d+", re.sub(r"\{[^}]*\}|(?<=\d)[,\u00a0](?=\d{3})", "", text)))

    def last(forms):
        return forms if isinstance(forms, str) else forms[-1]

    differing = [
        (last(one.id), last(one.string))
        for one in catalogues.read(code)
        if one.id and not figures(last(one.id)) <= figures(last(one.string))
    ]
    assert differing == []


@pytest.mark.parametrize("code", CODES)
def test_the_choices_of_a_setting_stay_apart(code):
    """A typed choice is found again by its words."""
    for method in all_methods():
        for setting in method.settings:
            words = Counter(language(code).text(one).casefold() for one in setting.words.values())
            assert max(words.values(), default=1) == 1, (method.name, setting.name)


@pytest.mark.parametrize(
    ("code", "written"),
    [
        ("es", ["12 500 t", "0,435", "<1 %", "87,5 %", "a, b y c", "2 filas", "RMS"]),
        ("fr", ["12 500 t", "0,435", "<1 %", "87,5 %", "a, b et c", "2 lignes", "RMD"]),
    ],
)
def test_numbers_and_lists_follow_the_language(code, written):
    texts = [amount(12_500, "t"), amount(0.435, ""), chance(0), percent(0.875, 1), listed("abc")]
    texts += [plural("{count:,} row", "{count:,} rows", 2), _("MSY")]
    assert [language(code).text(one).replace("\u00a0", " ") for one in texts] == written


@pytest.mark.parametrize(
    ("tags", "code"),
    [
        (["es-PE", "en-US"], "es"),
        (["wo-SN", "fr_SN"], "fr"),
        (["en-GB", "fr-FR"], "en"),
        (["pt-BR"], "en"),
        ([], "en"),
    ],
)
def test_the_first_of_the_users_languages_that_is_known_is_taken(tags, code):
    assert first_known(tags) == code


def test_a_slip_in_an_offices_own_correction_costs_only_that_message(tmp_path):
    text = catalogue_path("es").read_text("utf-8")
    slipped = text.replace('msgstr "{low} a {high}"', 'msgstr "{bajo} a {high}"')
    assert slipped != text
    (path := tmp_path / "leadline.po").write_bytes(slipped.encode("cp1252", "replace"))
    spanish = Translation.read(path)
    assert spanish.text(between("1", "2")) == "1 to 2"
    assert spanish.text(_("Catch")) == "Captura"


def test_each_language_goes_by_its_own_name():
    assert list(map(own_name, ("en", "es", "fr"))) == ["English", "Español", "Français"]


def test_an_amount_is_never_broken_across_lines():
    text = language("es").text(_("{label}: {text}", label="Captura", text=amount(12_500, "t")))
    assert words_of(text) == ["Captura:", "12\u00a0500\u00a0t"]


def test_a_declared_column_goes_by_its_heading_unless_a_files_own_word_is_quoted():
    took = _("“{heading}” as {name}", heading="catch", name="catch")
    assert language("es").text(took) == "«catch» como captura"
    assert language("fr").text(listed(["year", "cpue", "age_0", "Zone"])) == (
        "année, CPUE, âge 0 et Zone"
    )
    assert (column_word("month"), language("es").text(column_word("month"))) == ("month", "mes")
    assert language("es").text("month") == "month"
