"""The entries of a model.cfg that ask for what the state-space age model cannot do."""

from collections.abc import Iterator

from engine.files.sam.entries import (
    BIOMASS_KINDS,
    CORRELATIONS,
    F_CORRELATIONS,
    KEYS,
    Configuration,
)

_FOLLOWED = {
    *KEYS.values(),
    *("minAge", "maxAge", "maxAgePlusGroup", "fbarRange", "keyVarLogN", "keyCorObs"),
    *("noScaledYears", "keyScaledYears", "keyParScaledYA"),
}
# These matter only if another entry, which is then named itself, switches them on.
_DEPENDENT_PREFIXES = (
    *("constRecBreaks", "hockeyStickCurve", "keyStockWeight", "keyCatchWeight", "keyMature"),
    "keyMortality",
)
_CHOICES = {
    "corFlag": set(map(str, F_CORRELATIONS.values())),
    "obsCorStruct": {*CORRELATIONS.values(), "NA"},
    "keyBiomassTreat": {*map(str, BIOMASS_KINDS.values()), "-1", "NA"},
    "obsLikelihoodFlag": {"LN", "NA"},
}


def not_followed(configuration: Configuration) -> Iterator[str]:
    """An entry that is not known here is named too, unless its values switch nothing on."""
    for name in configuration.entries:
        if name in _FOLLOWED or name.startswith(_DEPENDENT_PREFIXES):
            continue
        words = set(configuration.words(name))
        # In a matrix of keys, 0 is the first parameter. Elsewhere it means off.
        has_keys = name.startswith("key") or name == "predVarObsLink"
        off = {"NA", "-1"} if has_keys else {"NA", "-1", "0", "0.0", "FALSE"}
        if not words <= _CHOICES.get(name, off):
            yield name
