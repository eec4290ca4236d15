"""The settings that both methods have."""

from engine.core.settings import (
    AUTO,
    AUTOMATIC,
    ESTIMATE,
    ESTIMATED,
    Choice,
    Columns,
    Number,
    PerColumn,
    Settings,
)
from engine.core.variants import Variant
from engine.methods.biomass.common.data.index_choice import likely_indices, review_indices
from engine.methods.biomass.common.data.series import Series
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.model.curve import FOX_SHAPE_M, SCHAEFER_SHAPE_M, shape_of
from engine.tables.roles.indices import offered_indices
from engine.tables.spec import POSITIVE, SHARE, Range
from engine.text.message import _

PEAKS = Range(0.1, 0.9)
DEPLETIONS = Range(0.01, 2)
WITH_FREE_SHAPE = ("shape", ("pella-tomlinson",))

SHAPE = Choice(
    name="shape",
    label=_("Production curve"),
    help=_(
        "Schaefer's curve peaks at half of the unfished biomass, and Fox's at 37% of it. "
        "Pella and Tomlinson's may peak anywhere."
    ),
    default="schaefer",
    words={"schaefer": _("Schaefer"), "fox": _("Fox"), "pella-tomlinson": _("Pella-Tomlinson")},
)
INDICES = Columns(
    name="indices",
    label=_("Indices"),
    help=_("The columns that track abundance. “effort” stands for catch divided by effort."),
    table=SERIES.name,
    offered=offered_indices,
    guess=likely_indices,
    role="index",
    most=50,
    review=review_indices,
)
TIMING = PerColumn(
    name="timing",
    label=_("Time of each index"),
    help=_(
        "When in the year each index sees the stock: at its start or end, on average, or "
        "after a share of it. Automatic is the average in continuous time, and otherwise the "
        "start."
    ),
    of=INDICES.name,
    each=Number(
        name="timing",
        label=_("Time of each index"),
        help="",
        default=AUTO,
        valid=SHARE,
        words={**AUTOMATIC, "start": _("Start"), "mean": _("Average"), "end": _("End")},
    ),
    advanced=True,
)
CATCHABILITY = PerColumn(
    name="catchability",
    label=_("Catchability"),
    help=_("Each index divided by the biomass. Give 1 for an estimate of absolute biomass."),
    of=INDICES.name,
    each=Number(
        name="catchability",
        label=_("Catchability"),
        help="",
        default=ESTIMATE,
        valid=POSITIVE,
        words=ESTIMATED,
    ),
    advanced=True,
)


def fixed_shape(settings: Settings) -> float:
    named = {"schaefer": SCHAEFER_SHAPE_M, "fox": FOX_SHAPE_M}
    return named.get(settings["shape"]) or shape_of(settings["peak"])


def timings(series: Series, settings: Settings, usual: str) -> list[float | None]:
    """By index, the share of the year gone, or None for the year's average."""
    shares: dict[str, float | None] = {"start": 0.0, "mean": None, "end": 1.0}
    shares[AUTO] = shares[usual]
    entries = [settings["timing"].get(index.name, AUTO) for index in series.indices]
    return [shares[entry] if isinstance(entry, str) else entry for entry in entries]


def known_catchabilities(series: Series, settings: Settings) -> list[float]:
    """By index. NaN where it is to be estimated."""
    entries = [settings["catchability"].get(index.name, ESTIMATE) for index in series.indices]
    return [float("nan") if entry == ESTIMATE else entry for entry in entries]


def other_curve(settings: Settings) -> Variant:
    if settings["shape"] == "schaefer":
        return Variant(_("Fox's production curve"), {"shape": "fox"})
    return Variant(_("Schaefer's production curve"), {"shape": "schaefer"})
