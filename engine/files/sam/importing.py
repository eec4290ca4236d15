"""Decides what becomes of the files of SAM's settings that come with some data."""

from collections.abc import Mapping
from typing import Any

from engine.core.errors import InputError
from engine.core.method import Method
from engine.core.result import Note
from engine.files.reading import SettingsFiles
from engine.files.sam.entries import read
from engine.files.sam.reading import settings_from
from engine.files.tabular.source import plain_errors
from engine.methods.age.state_space import METHOD
from engine.tables.table import Table
from engine.text.message import _
from engine.text.wording import listed, sentences

METHOD_NAME = METHOD.name


def settings_for(
    method: Method, files: SettingsFiles, tables: Mapping[str, Table]
) -> tuple[dict[str, Any], list[Note]]:
    """A file that was only found must not stop the data, so its faults are warnings."""
    if not files.paths:
        return {}, []
    try:
        return _settings(method, files, tables)
    except InputError as error:
        if files.were_chosen:
            raise
        if method is not METHOD:
            return {}, [Note("info", "configuration-for-another", str(error))]
        text = sentences(_("SAM's settings were found beside the data, but not used."), str(error))
        return {}, [Note("warning", "configuration-unused", text)]


def _settings(
    method: Method, files: SettingsFiles, tables: Mapping[str, Table]
) -> tuple[dict[str, Any], list[Note]]:
    names = listed(path.name for path in files.paths)
    if method is not METHOD:
        raise InputError(
            _(
                "The settings in {names} serve only the method “{method}”.",
                names=names,
                method=METHOD.title,
            )
        )
    if len(files.paths) > 1:
        raise InputError(
            _("There are several files of settings: {names}. Import one of them.", names=names)
        )
    with plain_errors(files.paths[0].name):
        configuration = read(files.paths[0])
    return settings_from(configuration, tables)
