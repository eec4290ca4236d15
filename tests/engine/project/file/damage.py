"""Changes a project file as somebody with a zip program might."""

import json
import zipfile

from engine.project.file import layout, save_project
from engine.project.project import Project
from engine.tables.table import Table


def rewrite(path, name, change):
    with zipfile.ZipFile(path) as archive:
        parts = {part: archive.read(part) for part in archive.namelist()}
    parts[name] = change(parts[name])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, content in parts.items():
            archive.writestr(part, content)


def edit_manifest(path, edit):
    def change(content):
        manifest = json.loads(content)
        edit(manifest)
        return json.dumps(manifest)

    rewrite(path, layout.MANIFEST, change)


def save_leaving_out_an_absent_row(path):
    table = Table.of({"year": [2000, 2001], "catch": [1, 2], "effort": [4, 5]})
    save_project(Project(tables={"series": table}, settings={"two-step": {}}), path)
    edit_manifest(path, lambda it: it["project"]["tables"]["series"].update(left_out=[2]))
