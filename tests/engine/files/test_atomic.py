import os

import pytest

from engine.core.errors import InputError
from engine.files.atomic import atomic_path


def write(path, text):
    with atomic_path(path) as temporary:
        assert temporary.suffix == path.suffix
        temporary.write_text(text)


def test_a_failure_leaves_the_earlier_file_and_nothing_else(tmp_path):
    path = tmp_path / "report.pdf"
    write(path, "good")
    with pytest.raises(ZeroDivisionError), atomic_path(path) as temporary:
        temporary.write_text("half")
        raise ZeroDivisionError
    assert [(one.name, one.read_text()) for one in tmp_path.iterdir()] == [("report.pdf", "good")]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"“a\.csv” could not be saved in .*gone.*does not exist"):
        write(tmp_path / "gone" / "a.csv", "")


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_links_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.touch(0o600)
    link.symlink_to(real)
    write(link, "new")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)


def test_a_file_that_is_held_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    real_replace = os.replace

    def held(*_):
        monkeypatch.setattr(os, "replace", real_replace)
        raise PermissionError

    monkeypatch.setattr(os, "replace", held)
    write(tmp_path / "a.csv", "new")
    assert (tmp_path / "a.csv").read_text() == "new"
