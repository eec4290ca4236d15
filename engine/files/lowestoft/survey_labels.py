"""Names for the fleets of a tuning file, which SAM finds by their first letter."""

import re
from collections.abc import Sequence

from engine.text.message import verbatim


def labels_for_sam(names: Sequence[str]) -> list[str]:
    """Distinct names that begin with A to Z. One that is good already is kept."""
    labels: list[str] = []
    for name in names:
        label = stem = _readable(name)
        copy = 1
        while label in labels or (label != name and label in names):
            copy += 1
            label = f"{stem} ({copy})"
        labels.append(label)
    return labels


def _readable(name: str) -> str:
    # A reader takes these marks at the end of a line for a spreadsheet's padding.
    name = " ".join(name.split()).rstrip(',;" ')
    if re.match("[A-Za-z]", name):
        return name[0].upper() + name[1:]
    return verbatim(f"Survey {name}").strip()
