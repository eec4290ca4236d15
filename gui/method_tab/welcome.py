"""What a tab shows while it has no result: what the method needs, or why it was refused."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QFrame

from engine.core.method import Example, Method
from engine.core.result import Note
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
            needs.append(label(f"It can also use: {joined('; ', optional)}.", "muted", wrap=True))
        examples = [
            row(
                button(no_mnemonic(one.title), partial(open_example, one), "link", one.description),
                STRETCH,
            )
            for one in method.examples
        ]
        self._guide = holder(
            column(
                label("What it needs", "heading"),
                *needs,
                row(
                    button("Import a file…", choose_file, "primary"),
                    button("Read about this method", show_help),
                    STRETCH,
                ),
                label("Or try an example", "heading"),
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
        self.state.setText(text)
        self.problems.set_notes(problems)
        self.problems.setVisible(bool(problems))
        self._guide.setVisible(not problems)
