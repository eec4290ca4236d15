"""Every text in the source is marked for translation, and its places match its arguments."""

import ast
import re
from pathlib import Path

import pytest

from engine.text.message import PLACE
from tests.text.catalogues import template

ROOT = Path(__file__).parents[2]
TEMPLATES = {"_": slice(1), "tr": slice(1), "plural": slice(2), "in_context": slice(1, 2)}
# The command line is in English, as its options are. The rest hold words to recognise, or XML.
NOT_FOR_READERS = re.compile(
    r"engine/cli/|tables/words|roles/vocabulary|core/units|tabular/numerals|tabular/archives"
    r"|fleet_names|report/word|version_1|charts/fonts"
)
FOR_PROGRAMMERS = re.compile(
    r"verbatim|Reference|TypeVar|re\.\w+|.*Terms|(?!Input).*Error|logging\..*|_?log\.\w+"
    r"|.*\.(strftime|startswith|endswith|split|setObjectName)"
)


def parsed(source):
    tree = ast.parse(source)
    for node in ast.walk(tree):
        for child in ast.iter_child_nodes(node):
            child.parent = node
    return tree


def sources():
    paths = sorted(path for top in ("engine", "gui") for path in (ROOT / top).rglob("*.py"))
    return {path.relative_to(ROOT).as_posix(): parsed(path.read_text("utf-8")) for path in paths}


SOURCES = sources()


def marker_calls(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in TEMPLATES:
            yield node, node.args[TEMPLATES[ast.unparse(node.func)]]


def is_prose(text):
    if re.search(r"\\[dwsW]|\(\?|</?\w+[ >]|'>|\|", text) or text == "Leadline":
        return False
    return bool(re.search(r"[a-z]{2} | [a-z]{2}|^&?[A-Z][a-z&]{2,}[.…:]?$", text))


def is_excused(node):
    while (parent := getattr(node, "parent", None)) is not None:
        if isinstance(parent, ast.Call) and node is not parent.func:
            name = ast.unparse(parent.func)
            is_template = name in TEMPLATES and node in parent.args[:2]
            if (is_template and isinstance(node, ast.Constant)) or FOR_PROGRAMMERS.fullmatch(name):
                return True
        if isinstance(parent, ast.Expr) and isinstance(node, ast.Constant):
            return True
        if isinstance(parent, ast.keyword) and parent.arg in ("synonyms", "citations"):
            return True
        if node in (getattr(parent, "annotation", None), getattr(parent, "returns", None)):
            return True
        if isinstance(parent, ast.Assign) and ast.unparse(parent.targets[0]) == "__all__":
            return True
        if getattr(parent, "name", "") == "diagnostics_text":
            return True
        node = parent
    return False


def unmarked(tree):
    texts = (one for one in ast.walk(tree) if isinstance(getattr(one, "value", None), str))
    return [one.value for one in texts if is_prose(one.value) and not is_excused(one)]


def test_no_text_in_the_source_is_unmarked():
    found = {
        name: texts
        for name, tree in SOURCES.items()
        if not NOT_FOR_READERS.search(name) and (texts := unmarked(tree))
    }
    assert found == {}


@pytest.mark.parametrize(
    "source",
    ['label("Fit it again.")', 'x = f"{n} rows left"', '_("In {a}", a="the sea")', 'y = "Year"'],
)
def test_the_search_finds_an_unmarked_text(source):
    assert len(unmarked(parsed(source))) == 1


def test_templates_are_written_out_and_name_exactly_their_arguments():
    faults = []
    for name, tree in SOURCES.items():
        for call, templates in marker_calls(tree):
            if name == "engine/text/language.py":
                continue
            texts = [one.value for one in templates if isinstance(one, ast.Constant)]
            places = {place[1] for text in texts for place in PLACE.finditer(text)}
            given = {one.arg for one in call.keywords}
            if len(templates) > 1:
                places, given = places | {"count"}, given | {"count"}
            is_whole = all(
                text == text.strip() and "{" not in PLACE.sub("", text) for text in texts
            )
            if len(texts) < len(templates) or places != given or not is_whole:
                faults.append(f"{name}:{call.lineno}")
    assert faults == []


def test_the_catalogue_for_translators_has_every_template():
    extracted = {one.id[0] if one.pluralizable else one.id for one in template() if one.id}
    firsts = [templates[0] for tree in SOURCES.values() for _, templates in marker_calls(tree)]
    assert extracted == {one.value for one in firsts if isinstance(one, ast.Constant)}
