"""What the import dialog says: what stands in the way, and what importing will change."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from engine.core.method import Method
from engine.core.result import Note
from engine.files.reading import Ambiguity
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.planning import Plan
from engine.project.merging import Leftovers
from engine.project.project import Project
from engine.project.updating.adding import doubt_in, winners
from engine.text.message import _, plural
from engine.text.wording import in_quotes, joined, labelled, listed, quoted
from gui.importing.preview import Preview, Request, with_answer, with_choices, with_method

_MOST_LINES = 3


@dataclass(frozen=True)
class Obstacle:
    text: str = ""
    level: str = "warning"
    can_import: bool = False
    answers: Mapping[str, Request] = field(default_factory=dict)


def obstacle(preview: Preview) -> Obstacle:
    request, error = preview.request, preview.error
    if isinstance(error, Ambiguity):
        answers = {text: with_answer(request, error, value) for value, text in error.answers}
        return Obstacle(error.question, answers=answers)
    if error:
        return Obstacle(str(error), "serious")
    entries = preview.plan.entries if preview.plan else ()
    if bare := [entry for entry in entries if not len(entry.found.table)]:
        return Obstacle(
            _("{entry} has headings, but no rows of data.", entry=bare[0].label), "serious"
        )
    better = preview.better_method
    elsewhere = (
        {_("Import into “{better}” instead", better=better.title): with_method(request, better)}
        if better
        else {}
    )
    if faults := [(entry, fault) for entry in entries for fault in entry.adapted.faults]:
        lines = [
            labelled(entry.spec.title, fault.sentence) for entry, fault in faults[:_MOST_LINES]
        ]
        entry, first = faults[0]
        answers = {} if first.lacks else _answering(request, entry.spec.name, first.answers)
        if any(fault.column for __, fault in faults) and not answers:
            lines.append(_("At the left, give each column its role."))
        can_import = all(fault.lacks for __, fault in faults)
        return Obstacle(joined("\n", lines), can_import=can_import, answers=elsewhere | answers)
    if better and request.method:
        text = _("These data do not look like what “{method}” takes.", method=request.method.title)
        return Obstacle(text, can_import=True, answers=elsewhere)
    if preview.question:
        table, question = preview.question
        return Obstacle(question.text, answers=_answering(request, table, question.answers))
    if (doubt := doubt_in(preview.compared)) and request.winner not in winners(preview.compared):
        offered = winners(preview.compared).items()
        return Obstacle(
            doubt, answers={text: replace(request, winner=one) for one, text in offered}
        )
    if grave := [
        n for one in preview.additions.values() for n in one.notes if n.level == "serious"
    ]:
        return Obstacle(grave[0].text, "serious", can_import=True)
    lines = [problem.text for problem in preview.to_correct[:_MOST_LINES]]
    if more := len(preview.to_correct) - len(lines):
        lines.append(plural("And {count:,} more problem.", "And {count:,} more problems.", more))
    if lines:
        lines.append(_("You can import the data as they are, and correct them in the grid."))
    has_settings = bool(preview.plan and preview.plan.settings)
    return Obstacle(joined("\n", lines), can_import=bool(entries) or has_settings)


def _answering(
    request: Request, table: str, answers: Mapping[str, ColumnChoices]
) -> dict[str, Request]:
    """The species that the project already holds comes first."""
    held = {one["catch"].original_name for one in request.project.tables.values() if "catch" in one}
    texts = sorted(answers, key=lambda text: text not in held)
    return {text: with_choices(request, table, answers[text]) for text in texts}


def afresh_offer(leftovers: Leftovers) -> str:
    if leftovers.has_advice:
        return _(
            "This is another stock: clear the adopted advice, the settings and the other tables"
        )
    if not leftovers.tables:
        return _("This is another stock: reset the settings")
    tables = quoted((one.title for one in leftovers.tables), most=2)
    if leftovers.has_settings:
        return _("This is another stock: clear {tables}, and reset the settings", tables=tables)
    return _("This is another stock: clear {tables}", tables=tables)


def changes(project: Project, method: Method, plan: Plan, afresh: bool) -> Iterator[Note]:
    now = project.snapshot(method)
    replaced = [in_quotes(one.spec.title) for one in plan.entries if one.spec.name in now.tables]
    if replaced and not plan.completes:
        text = _(
            "This replaces what the project has in {replaced}. Undo brings it back.",
            replaced=listed(replaced),
        )
        yield Note("info", "replaces", text)
        if any(project.cleaning.get(one.spec.key) for one in plan.entries):
            text = _(
                "Your merged spellings, filter and made columns are lost with it. To keep them, "
                "choose “Add to the project's rows”."
            )
            yield Note("warning", "cleaning-lost", text)
    shown = []
    for name, entry in plan.settings.items():
        setting = method.setting(name)
        before = setting.default if afresh else now.settings.get(name, setting.default)
        if entry != before and (value := setting.parse(entry)) != setting.parse(setting.default):
            shown.append(labelled(setting.label, setting.describe(value)))
        elif entry != before and before != setting.default:
            shown.append(_("{setting}: back to its default", setting=setting.label))
    if not plan.entries:
        yield from (Note("info", "sets", text) for text in shown)
    elif shown:
        yield Note(
            "info", "sets", _("It also changes settings. {shown}.", shown=joined("; ", shown))
        )
