"""The example that both methods share."""

from engine.method import Example, Reference


def albacore(*references: Reference) -> Example:
    return Example(
        "South Pacific albacore, all gears",
        "The catch of all gears, 1967–2002, with the longline catch rate as its index, under Fox's curve.",
        {"series": "albacore/all-gears.csv"},
        {"shape": "fox"},
        references,
    )
