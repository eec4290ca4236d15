"""For Windows' windowed program, which has nowhere to print why a command failed."""

import io
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout

from engine.text.message import _
from engine.text.wording import sentences
from gui.app import make_application
from gui.languages import code_of, speak, window_choice
from gui.projects import prompts

_MOST_LINES = 25


def run_and_tell(command: Callable[[], int]) -> int:
    """A command that works ends in silence, since a script may be waiting for it."""
    # First, or a report would start Qt with no screen.
    make_application()
    printed, is_cut_short = io.StringIO(), False
    with redirect_stdout(printed), redirect_stderr(printed):
        try:
            status = command()
        except SystemExit as leaving:
            status, is_cut_short = int(leaving.code or 0), True
    if status or is_cut_short:
        speak(code_of(window_choice()))
        _tell(printed.getvalue().strip(), has_failed=bool(status))
    return status


def _tell(printed: str, has_failed: bool) -> None:
    advice = _(
        "To open the window, start Leadline with no argument or with one project file. For the "
        "command line, use leadline-cli.exe, in the same folder."
    )
    failure = _("Leadline could not do what it was started with.")
    lines = printed.splitlines()
    shown = lines[-_MOST_LINES:] if has_failed else lines[:_MOST_LINES]
    prompts.tell(None, sentences(failure if has_failed else "", advice), "\n".join(shown))
