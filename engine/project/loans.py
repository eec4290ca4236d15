"""Values that one method takes from another's result, and what the user must know of them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.core.errors import Place
from engine.core.method import Method
from engine.core.result import Note
from engine.methods import all_methods, get_method
from engine.project.project import Project
from engine.project.runs import Snapshot
from engine.text.message import _
from engine.text.wording import labelled, listed, sentences, titled


def loan_notes(project: Project, method: Method, inputs: Snapshot) -> Iterator[Note]:
    """The doubts in a lender's result come with its values."""
    for loan in method.loans:
        if not (values := inputs.borrowed.get(loan.lender)):
            continue
        lender, place = get_method(loan.lender), Place(setting=next(iter(values)))
        settings = [(method.setting(name), value) for name, value in values.items()]
        origin = _(
            "These values come from the {source} tab: {values}.",
            source=lender.title,
            values=listed(titled(one.label, one.describe(one.parse(v))) for one, v in settings),
        )
        yield Note("info", "from-another-tab", origin, place)
        run = project.latest.get(loan.lender)
        is_same = values == project.snapshot(method).borrowed.get(loan.lender)
        if run is None or not is_same or not project.is_current(lender, run):
            text = sentences(origin, _("Its data or settings have changed since. Fit it again."))
            yield Note("serious", "lender-changed", text, place)
            continue
        for note in (*run.result.notes, *loan_notes(project, lender, run.inputs)):
            if note.code in loan.doubts and note.level in ("serious", "warning"):
                text = _("From {source}: {note}", source=lender.title, note=note.text)
                yield replace(note, text=text, place=place)


def borrowed_words(method: Method, inputs: Snapshot) -> dict[str, str]:
    """By setting, as its field shows it."""
    words = {}
    for lender, values in inputs.borrowed.items():
        for name, value in values.items():
            setting = method.setting(name)
            words[name] = labelled(
                _("From {source}", source=get_method(lender).title),
                setting.describe(setting.parse(value)),
            )
    return words


def lenders_first(methods: Sequence[Method]) -> list[Method]:
    def depth(method: Method) -> int:
        return max((1 + depth(get_method(loan.lender)) for loan in method.loans), default=0)

    return sorted(methods, key=depth)


def outdated_by_others(project: Project) -> list[Method]:
    """The fitted methods that are out of date, and share values with another that is fitted."""
    fitted = [one for one in all_methods() if one.name in project.latest]
    names = {one.name for one in fitted}
    pairs = [(one.name, loan.lender) for one in fitted for loan in one.loans]
    linked = {name for pair in pairs if set(pair) <= names for name in pair}
    return [
        one
        for one in lenders_first(fitted)
        if one.name in linked and not project.is_current(one, project.latest[one.name])
    ]
