"""Puts notes in the order in which they matter, with repeats merged and housekeeping apart."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.core.result import LEVELS, Note
from engine.text.message import _, plain
from engine.text.wording import labelled, listed, sentences

# Among warnings, these come first: each says that the answer itself may be far off.
_OF_THE_ANSWER = (
    *("weakly-determined", "several-species", "methods-disagree", "at-bound", "rival-optima"),
    *("likely-unit-change", "likely-slip", "prior-dominates", "settings-matter", "other-settings"),
    *("retrospective", "status-uncertain", "near-collapse", "advice-risky", "confounded"),
    "outliers",
)


@dataclass(frozen=True)
class Digest:
    """`pressing` are the warnings that bear on the answer and have not been seen, the worst first.

    Each one that was `seen` goes with the user's reason.
    """

    pressing: tuple[Note, ...] = ()
    seen: tuple[tuple[Note, str], ...] = ()
    passed: tuple[Note, ...] = ()
    housekeeping: tuple[Note, ...] = ()


def digest(notes: Iterable[Note], seen: Mapping[str, str]) -> Digest:
    distinct = sorted({note.text: note for note in notes}.values(), key=weight)
    accepted = tuple((one, why) for one in distinct if (why := reason_seen(one, seen)))
    rest = [one for one in distinct if not reason_seen(one, seen)]
    return Digest(
        tuple(one for one in rest if one.level in ("serious", "warning") and not one.is_minor),
        accepted,
        tuple(one for one in rest if one.level == "passed"),
        tuple(one for one in rest if one.level == "info" or one.is_minor),
    )


def weight(note: Note) -> tuple[int, bool, int]:
    """Sorts those that matter most to the front. Serious notes keep their order: causes first."""
    rank = (*_OF_THE_ANSWER, note.code).index(note.code) if note.level == "warning" else 0
    return LEVELS.index(note.level), note.is_minor, rank


def reason_seen(note: Note, seen: Mapping[str, str]) -> str:
    """A warning stays seen where another tab repeats it, and comes back if its figures change."""
    found = (why for text, why in seen.items() if note.level == "warning" and text in note.text)
    return next(found, "")


def with_seen(seen: Mapping[str, str], note: Note, reason: str) -> dict[str, str]:
    """With no reason, the warning is no longer seen."""
    others = {text: why for text, why in seen.items() if text not in note.text}
    return others | {plain(note.text): reason.strip()} if reason.strip() else others


def merged_notes(by_run: Mapping[str, Sequence[Note]]) -> list[Note]:
    """One note for each warning that runs share, under all their titles."""
    groups: dict[tuple[object, ...], dict[str, Note]] = {}
    for title, notes in by_run.items():
        kinds = [(one.level, one.code) for one in notes]
        for place, note in enumerate(notes):
            groups.setdefault((*kinds[place], kinds[:place].count(kinds[place])), {})[title] = note
    merged = []
    for group in groups.values():
        first = next(iter(group.values()))
        same = [title for title, one in group.items() if one.text == first.text]
        others = [title for title in group if title not in same]
        alike = _("A like warning stands for {runs}.", runs=listed(others)) if others else ""
        merged.append(replace(first, text=sentences(labelled(listed(same), first.text), alike)))
    return merged
