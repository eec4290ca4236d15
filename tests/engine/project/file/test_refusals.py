import zipfile
from dataclasses import replace

import pytest

from engine.core.errors import Cancelled, InputError
from engine.core.progress import Progress
from engine.project.file import ChangedElsewhere, layout, open_project, save_project
from engine.project.project import Project
from tests.engine.project.file.damage import edit_manifest, rewrite
from tests.engine.project.file.samples import assert_same, full_project


@pytest.fixture
def path(tmp_path):
    save_project(full_project(), tmp_path / "stock.leadline")
    return tmp_path / "stock.leadline"


def refusal(path):
    with pytest.raises(InputError) as caught:
        open_project(path)
    assert path.name in str(caught.value)
    return str(caught.value)


def test_a_file_cut_short_anywhere_is_called_damaged(path):
    whole = path.read_bytes()
    for length in [0, 1, *range(2, len(whole), 97), len(whole) - 1]:
        path.write_bytes(whole[:length])
        assert "damaged or incomplete" in refusal(path)


def test_a_changed_byte_is_refused_or_harmless(path):
    whole, wanted, refused = path.read_bytes(), full_project(), 0
    for place in range(0, len(whole), 23):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :])
        try:
            assert_same(open_project(path), wanted)
        except InputError:
            refused += 1
    assert refused > 100


@pytest.mark.parametrize(
    "edit",
    [
        lambda manifest: manifest.update(format_version=layout.FORMAT_VERSION + 1, project=None),
        lambda manifest: manifest["project"].update(a_later_field=1),
        lambda manifest: manifest["project"].update(advice={"$type": "os.system"}),
    ],
)
def test_a_newer_file_is_refused_with_its_version(path, edit):
    edit_manifest(path, edit)
    edit_manifest(path, lambda manifest: manifest.update(program_version="9.1.0"))
    assert "newer version of Leadline (9.1.0)" in refusal(path)


def test_absent_optional_fields_take_their_defaults(path):
    def strip(manifest):
        del manifest["project"]["links"], manifest["project"]["runs"][0]["analyses"]

    edit_manifest(path, strip)
    project = open_project(path)
    assert (project.links, project.runs[0].analyses) == ((), {})


@pytest.mark.parametrize(
    "edit",
    [
        lambda project: project["runs"][0].pop("result"),
        lambda project: project.update(name=3),
        lambda project: project.update(tables={"catch": [1]}),
        lambda project: project["tables"]["catch"].update(rows=4),
        lambda project: project["tables"]["catch"].update(rows=10**12),
        lambda project: project["tables"]["catch"].update(file="absent.csv"),
    ],
)
def test_a_badly_mended_manifest_is_called_damaged(path, edit):
    edit_manifest(path, lambda manifest: edit(manifest["project"]))
    assert "damaged" in refusal(path)


@pytest.mark.parametrize("in_a_run", [False, True])
@pytest.mark.parametrize(
    "rows", [[-1], "past the end", [10**30], [0.5], ["1"], [True], [[0]], "1", "", {}, 1, None]
)
def test_damaged_left_out_rows_are_called_damaged(path, rows, in_a_run):
    def damage(manifest):
        project = manifest["project"]
        tables = (project["runs"][0]["inputs"] if in_a_run else project)["tables"]
        table = next(iter(tables.values()))
        table["left_out"] = [table["rows"]] if rows == "past the end" else rows

    edit_manifest(path, damage)
    assert "damaged" in refusal(path)


def test_a_table_edited_in_the_zip_does_not_pass_for_the_fitted_one(path):
    rewrite(path, "tables/catch.csv", lambda content: content.replace(b"2004", b"2003"))
    assert "tables/catch.csv was changed outside Leadline" in refusal(path)


def test_other_files_are_told_apart(tmp_path):
    (tmp_path / "table.leadline").write_text("year,catch\n")
    with zipfile.ZipFile(tmp_path / "book.leadline", "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    assert "not a Leadline project" in refusal(tmp_path / "table.leadline")
    assert "not a Leadline project" in refusal(tmp_path / "book.leadline")
    assert "no such file" in refusal(tmp_path / "absent.leadline")
    assert "a folder" in refusal(tmp_path)


def test_an_archive_that_says_it_is_too_large_is_not_unpacked(path):
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("tables/huge.csv", "0")
        archive.getinfo("tables/huge.csv").file_size = layout.MOST_BYTES
    assert "unpacks to more than 4 GiB" in refusal(path)


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_JSON_BYTES", "MOST_CELLS", "MOST_MEMBERS"])
def test_what_could_not_be_opened_is_not_saved(path, monkeypatch, limit):
    whole = path.read_bytes()
    monkeypatch.setattr(layout, limit, 3)
    assert "larger than Leadline accepts" in refusal(path)
    with pytest.raises(InputError, match="too large to save"):
        save_project(full_project(), path)
    assert path.read_bytes() == whole


def test_a_cancelled_save_leaves_the_file(path):
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(Cancelled):
        save_project(replace(full_project(), name="Other"), path, progress)
    assert_same(open_project(path), full_project())
    assert list(path.parent.iterdir()) == [path]


def test_a_save_by_another_is_noticed_even_in_the_middle_of_ours(path):
    stamp = save_project(Project("Ours"), path)
    stamp = save_project(Project("Ours again"), path, replacing=stamp)
    meanwhile = Progress(lambda *_: save_project(Project("Theirs"), path))
    with pytest.raises(ChangedElsewhere):
        save_project(full_project(), path, meanwhile, replacing=stamp)
    assert open_project(path).name == "Theirs"
