import pytest

from engine.core.errors import InputError
from tests.engine.files.tabular.support import CLEAN, ROWS


@pytest.mark.parametrize(
    ("headings", "unit", "encodings"),
    [
        ("Año,Captura,Esfuerzo (días)", "días", "utf-8 utf-8-sig cp1252 mac_roman cp850"),
        ("Année,Captures,Effort (marées)", "marées", "utf-16 utf-16-le utf-16-be utf-32"),
        ("Год,Вылов,Усилие (сутки)", "сутки", "cp1251 koi8_r cp866"),
        ("年,漁獲量,努力量（日）", "日", "cp932"),
        ("年份,渔获量,努力量（天）", "天", "gb18030"),
        ("Yıl,catch,effort (gün)", "gün", "cp1254"),
    ],
)
def test_finds_the_encoding(imported, headings, unit, encodings):
    for encoding in encodings.split():
        result = imported(f"{headings}\n{ROWS}".encode(encoding))
        assert (result.cells, result.table["effort"].unit) == (CLEAN, unit), encoding
        assert ("encoding-assumed" in result.notes) != encoding.startswith("utf")


def test_one_stray_byte_does_not_spoil_utf8(imported):
    rows = "vessel,catch,effort\nMaría,1,1\nJosé,1,1\nSão,1,1\n".encode()
    result = imported(rows + "José,1,1\n".encode("cp1252"), "standardize")
    assert result.cells["vessel"] == ["María", "José", "São", "José"]


def test_an_encoding_can_be_named(imported):
    content = "vessel,catch,effort\nŁódź,1,1\n".encode("cp1250")
    assert imported(content, "standardize", encoding="cp1250").cells["vessel"] == ["Łódź"]
    with pytest.raises(InputError, match="not valid utf-8"):
        imported(content, "standardize", encoding="utf-8")
    with pytest.raises(InputError, match="no encoding “latin-0”"):
        imported(content, "standardize", encoding="latin-0")
