"""The example that both methods share."""

from engine.method import Example, Reference


def albacore(*references: Reference) -> Example:
    return Example(
        "South Pacific albacore, all gears",
        "The catch of all gears from 1967 to 2002, with the longline catch rate as its index.",
        {"series": "albacore/all-gears.csv"},
        references=references,
    )
