import zipfile

import pytest

from engine.core.errors import InputError
from engine.files.untouched import place_for
from engine.project.file import open_project, save_marked_project, save_project
from engine.project.project import Project


@pytest.fixture
def path(tmp_path):
    save_marked_project(Project("Cod"), tmp_path / "cod.leadline")
    return tmp_path / "cod.leadline"


def add_a_part(path):
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("notes.txt", "The comment stays, as it does in 7-Zip.")


def test_a_marked_file_is_a_sound_zip_and_may_be_replaced(path):
    with zipfile.ZipFile(path) as archive:
        assert archive.comment.startswith(b"Written by")
    assert open_project(path).name == "Cod"
    assert place_for(path) == path


@pytest.mark.parametrize(
    "change",
    [
        lambda path: save_project(open_project(path), path),
        add_a_part,
        lambda path: path.write_bytes(path.read_bytes() + b"more"),
        lambda path: path.write_bytes(b""),
        lambda path: path.unlink() or path.mkdir(),
    ],
)
def test_any_other_file_is_passed_over(path, change):
    change(path)
    assert place_for(path).name == "cod (2).leadline"


def test_a_file_that_is_saved_after_its_place_was_chosen_is_kept(path):
    save_project(Project("Mine"), place_for(path))
    with pytest.raises(InputError, match="was not replaced"):
        save_marked_project(Project("Cod"), path)
    assert open_project(path).name == "Mine"
