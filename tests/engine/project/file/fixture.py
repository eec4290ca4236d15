"""Makes version-N.leadline, which holds a real run of every method and one of everything else.

    python -m tests.engine.project.file.fixture

Run it once for each format version. Once a version is released, its file is never made again.
"""

from dataclasses import replace
from pathlib import Path

from engine.methods import all_methods
from engine.project.examples import example_project
from engine.project.file import SUFFIX, layout, save_project
from engine.project.project import Link
from engine.project.runs import make_run
from tests.engine.project.file.samples import awkward_table, full_project, table_with_roles


def fixture_path(version):
    return Path(__file__).with_name(f"version-{version}{SUFFIX}")


def fixture_project():
    tables, settings = {"awkward": awkward_table(), "roles": table_with_roles()}, {}
    # Two-step's table has the effort, which some of those that share it need.
    for method in sorted(all_methods(), key=lambda one: one.name != "two-step"):
        example = example_project(method, method.examples[0])
        # Where methods share a table, the first example serves them all.
        tables = {**example.tables, **tables}
        for name, entries in example.settings.items():
            settings[name] = {**entries, **settings.get(name, {})}
    project = replace(full_project(), tables=tables, settings=settings, advice={})
    latest = {method.name: make_run(method, project.snapshot(method)) for method in all_methods()}
    link = Link("awkward", ("catch",), "two-step", latest["two-step"].inputs.fingerprint)
    return replace(project, latest=latest, links=(link,))


if __name__ == "__main__":
    path = fixture_path(layout.FORMAT_VERSION)
    save_project(fixture_project(), path)
    print(f"Made {path.name} ({path.stat().st_size // 1024} KiB)")
