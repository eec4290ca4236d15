"""Brings tables into the project from files and the clipboard, and sends them out again."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.core.errors import Cancelled, InputError
from engine.core.method import Method
from engine.files.pasting import has_headings, parse_block, parse_copied, pasted_source
from engine.files.reading import Ambiguity, ReadOptions
from engine.files.sources import open_together
from engine.files.tabular.source import SUFFIXES
from engine.management.stocks.writing import save_new
from engine.methods import all_methods
from engine.project.merging import merged
from engine.project.splitting import split
from engine.project.updating.adding import added
from engine.tables.table import Table
from engine.text.language import tr, translated
from engine.text.message import _, plural
from engine.text.wording import joined, labelled, sentences, titled
from gui.clipboard import system_decimal, was_copied_here
from gui.document import Document
from gui.importing import exporting, prompts
from gui.importing.dialog import ImportDialog
from gui.importing.preview import Preview, Request
from gui.importing.splitting import SplitDialog
from gui.projects.waiting import wait_for
from gui.toast import show_toast

_PATTERNS = " ".join(f"*{one}" for one in (*SUFFIXES, ".inp", ".cfg"))
_FILTER = joined(";;", (titled(_("Data files"), _PATTERNS), titled(_("All files"), "*")))


class Importer(QObject):
    """`imported` carries the name of the method that the data went to.

    `extended` carries a description, the project with the added rows, and what was added. `split`
    carries the folder that a table's stocks were saved in.
    """

    imported, extended, split = Signal(str), Signal(object, object, object), Signal(object)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def choose(self, method: Method | None, table_name: str = "") -> None:
        folder = str(prompts.data_folder())
        names, __ = QFileDialog.getOpenFileNames(
            self._window, tr("Import data"), folder, translated(_FILTER)
        )
        if names:
            self.open_paths([Path(name) for name in names], method, table_name)

    def open_paths(
        self,
        paths: Sequence[Path],
        method: Method | None,
        table_name: str = "",
        may_move: bool = False,
    ) -> ImportDialog:
        prompts.remember_folder(paths[0].parent)
        return self._open(
            Request(partial(open_together, paths), method, table_name, may_move=may_move), paths
        )

    def paste(self, text: str, method: Method, table_name: str) -> Table | None:
        """Cells to put at the cursor. A table with headings goes to the dialog, and gives None."""
        is_ours = was_copied_here(text)
        decimal = system_decimal() if is_ours else ""
        try:
            if has_headings(text, method.table(table_name)):
                request = Request(
                    lambda options, __: pasted_source(text, options.decimal),
                    method,
                    table_name,
                    ReadOptions(decimal),
                )
                self._open(request)
                return None
            if is_ours:
                return wait_for(self._window, _("Pasting…"), partial(parse_copied, text, decimal))
            try:
                return self._block(text, "")
            except Ambiguity as ambiguity:
                decimal = prompts.ask(self._window, ambiguity)
                return self._block(text, decimal) if decimal else None
        except InputError as error:
            prompts.tell(self._window, _("Paste"), str(error))
        except Cancelled:
            pass
        return None

    def export(self, method: Method, table_name: str) -> None:
        project, spec = self._document.project, method.table(table_name)
        try:
            self._say(exporting.export(self._window, project, method, spec))
        except InputError as error:
            prompts.tell(self._window, _("Export"), str(error))
        except Cancelled:
            self._say(_("The export was cancelled, and nothing was written."))

    def _block(self, text: str, decimal: str) -> Table:
        return wait_for(self._window, _("Pasting…"), partial(parse_block, text, decimal))

    def _open(self, request: Request, paths: Sequence[Path] = ()) -> ImportDialog:
        dialog = ImportDialog(self._window, self._document.project, all_methods(), request, paths)
        dialog.accepted.connect(lambda: self._apply(dialog.preview, dialog.afresh.isChecked()))
        dialog.split_wanted.connect(lambda: self._split(dialog))
        dialog.open()
        return dialog

    def _apply(self, preview: Preview, afresh: bool) -> None:
        plan, method, source = preview.plan, preview.request.method, preview.request.source
        assert plan and method and source
        project = self._document.project
        description = (
            _("Paste a table") if source.is_pasted else _("Import {names}", names=source.label)
        )
        if preview.adds:
            fields = added(project, plan, preview.additions)
            news = sentences(
                *(labelled(one.spec.title, one.summary) for one in preview.additions.values())
            )
            if project.latest:
                # The dialog must be gone before another can ask for a missing catch.
                QTimer.singleShot(
                    0,
                    self,
                    lambda: self.extended.emit(
                        description, replace(self._document.project, **fields), news
                    ),
                )
                return
            self._document.edit(description, **fields)
            self._say(news)
            self.imported.emit(method.name)
            return
        self._document.edit(description, **merged(project, all_methods(), method, plan, afresh))
        tables = [entry.adapted.table for entry in plan.entries]
        rows = sum(map(len, tables))
        self._say(
            plural(
                "Imported {count:,} row in {other_count} tables.",
                "Imported {count:,} rows in {other_count} tables.",
                rows,
                other_count=len(tables),
            )
            if len(tables) > 1
            else plural("Imported {count:,} row.", "Imported {count:,} rows.", rows)
            if tables
            else _("Imported the settings.")
        )
        self.imported.emit(method.name)

    def _split(self, dialog: ImportDialog) -> None:
        plan, stocks = dialog.preview.plan, dialog.preview.stocks
        method, source = dialog.preview.request.method, dialog.preview.request.source
        assert method and source and plan
        text, folder = _("Making a project for each stock…"), None
        try:
            projects = wait_for(
                dialog, text, partial(split, method, source, plan.entries[0], stocks)
            )
            beside = source.paths[0] if source.paths else prompts.data_folder() / tr("Stocks")
            asking = SplitDialog(dialog, projects, beside.absolute().with_suffix(""))
            if not asking.exec():
                return
            folder = asking.folder
            wait_for(dialog, text, partial(save_new, asking.projects, folder))
        except InputError as error:
            prompts.tell(dialog, _("Import"), str(error))
            return
        except Cancelled:
            if folder is None:
                return
            self._say(_("It was cancelled. The projects that were made are in the folder."))
        dialog.reject()
        self.split.emit(folder)

    def _say(self, text: str) -> None:
        if text:
            show_toast(self._window, text)
