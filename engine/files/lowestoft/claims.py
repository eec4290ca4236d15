"""What has been found of a set so far, and what each data file claims to be."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from engine.core.result import Level, Note
from engine.files.lowestoft import quantities
from engine.files.lowestoft.data_file import DataFile
from engine.files.lowestoft.lines import Text, load_text
from engine.files.lowestoft.quantities import BY_CODE, SURE_NAME, Quantity
from engine.files.reading import ReadOptions

# Doubts below those of any name, and one above them all.
SETTLED, APPENDED_TOTAL, PLACED, CODED = -3, -2, -1, 100


@dataclass(frozen=True, eq=False)
class Claim:
    """A file's claim to be a quantity. Of several for one table, the least `doubt` wins."""

    file: DataFile
    quantity: Quantity
    reason: Literal["name", "code", "place"]
    doubt: int

    @property
    def name(self) -> str:
        return self.file.text.name


@dataclass
class FileSet:
    """`texts` are all the files that were opened, and `unread` those that had to be left out."""

    options: ReadOptions
    title: str = ""
    claims: list[Claim] = field(default_factory=list)
    tuning: Text | None = None
    left_over: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def load(self, path: Path) -> Text:
        self.texts.append(load_text(path, self.options))
        return self.texts[-1]

    def claims_to(self, table: str) -> list[Claim]:
        return [claim for claim in self.claims if claim.quantity.table == table]

    def note(self, level: Level, code: str, text: str) -> None:
        self.notes.append(Note(level, code, text))

    def warn(self, code: str, text: str) -> None:
        self.note("warning", code, text)


def by_name_or_code(file: DataFile) -> Claim | None:
    named = quantities.by_name(file.text.name)
    if named.quantity and (named.doubt < SURE_NAME or file.could_be(named.quantity)):
        return Claim(file, named.quantity, "name", named.doubt)
    coded = BY_CODE.get(file.code)
    if coded and file.could_be(coded):
        is_total = coded.code in quantities.TOTAL_IN_PLACE_OF.values()
        return Claim(file, coded, "code", CODED - is_total)
    return None
