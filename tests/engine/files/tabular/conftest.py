import pytest

from tests.engine.files.tabular.support import Imported


@pytest.fixture
def imported(tmp_path):
    def from_content(content, *target, **options):
        path = tmp_path / "données 1.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Imported(path, *target, **options)

    return from_content
