"""What a tab shows while it has no result: what the method needs, or why it was refused."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QFrame

from engine.core.method import Example, Method
from engine.core.result import Note
from engine.text.language import translated
from engine.text.message import _
from engine.text.wording import joined
from gui.results.notes import NoteList
from gui.widgets import STRETCH, button, column, holder, label, no_mnemonic, row


class Welcome(QFrame):
    def __init__(
        self,
        method: Method,
        choose_file: Callable[[], None],
        open_example: Callable[[Example], None],
        show_help: Callable[[], None],
    ) -> None:
        super().__init__()
        self.setObjectName("card")
        self.state = label(role="summary", wrap=True)
        self.problems = NoteList()
        needs = [
            label(joined(". ", (spec.title, spec.help)), wrap=True)
            for spec in method.tables
            if spec.required
        ]
        if optional := [spec.title for spec in method.tables if not spec.required]:
            needs.append(
                label(
                    _("It can also use: {optional}.", optional=joined("; ", optional)),
                    "muted",
                    wrap=True,
                )
            )
        examples = [
            row(
                button(no_mnemonic(one.title), partial(open_example, one), "link", one.description),
                STRETCH,
            )
            for one in method.examples
        ]
        self._guide = holder(
            column(
                label(_("What it needs"), "heading"),
                *needs,
                row(
                    button(_("Import a file…"), choose_file, "primary"),
                    button(_("Read about this method"), show_help),
                    STRETCH,
                ),
                label(_("Or try an example"), "heading"),
                *examples,
                STRETCH,
                spacing=10,
            )
        )
        about = label(method.description, "muted", wrap=True)
        layout = column(
            label(method.title, "title"),
            about,
            self.state,
            self.problems,
            self._guide,
            spacing=12,
            margin=28,
        )
        for filler in (self.problems, self._guide):
            layout.setStretchFactor(filler, 1)
        self.setLayout(layout)

    def show_state(self, text: str, problems: Sequence[Note]) -> None:
        self.state.setText(translated(text))
        self.problems.set_notes(problems)
        self.problems.setVisible(bool(problems))
        self._guide.setVisible(not problems)
