"""The words that offices use in headings, units, totals and footnotes, in several languages.

They are written as `key` gives them: in lower case, with no accents and _ between words.
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import compress

_SYNONYMS = {
    "year": "years yr yrs yy yyyy yearc fishing_year calendar_year ano anos anio anho annee annees"
    " an anno jahr jaar ar aar vuosi rok yil yıl tahun nam год 年 年份 年度 년도 السنة",
    "catch": "catches landings landing yield harvest removals total_catch annual_catch"
    " nominal_catch total_landings catch_weight captura capturas captura_total desembarque"
    " desembarques descargas capture captures prise prises debarquement debarquements fang fange"
    " fangst vangst catture cattura tangkapan улов вылов 漁獲量 渔获量",
    "effort": "efforts eff fishing_effort nominal_effort total_effort standardized_effort"
    " standardised_effort esfuerzo esfuerzo_pesquero esforco effort_de_peche aufwand sforzo"
    " innsats upaya усилие 努力量",
    "cpue": "catch_rate catch_per_unit_effort catch_per_unit_of_effort lpue pue cpua",
    "age": "ages age_group age_class edad edades idade alter eta leeftijd alder umur возраст 年齢",
    "month": "months mes mois monat mese maand bulan месяц",
    "date": "fecha datum data_da_pesca landing_date trip_date tanggal дата",
    "survey": "surveys fleet campana campagne crucero flota flottille",
    "biomass": "biomasa biomasse biomassa",
    "recruits": "recruitment reclutas reclutamiento recrues recrutement",
    "remarks": "remark note notes comment comments observaciones commentaires remarques",
    "cv": "c_v coefficient_of_variation",
}
_TABLE_SYNONYMS = {
    "catch": "catches catch_numbers catch_n canum caa cn captura capturas captures",
    "catch_weight": "catch_weights catch_wt weca cw",
    "stock_weight": "stock_weights stock_wt west sw",
    "maturity": "mat matprop mo maturity_ogive madurez maturite",
    "natural_mortality": "m natmor nm mortalidad_natural mortalite_naturelle",
    "surveys": "survey tuning indices fleets campanas campagnes",
    "records": "logbook logbooks trips hauls",
    "totals": "total total_catch",
}
_UNITS = (
    "t mt ton tons tonne tonnes toneladas tm tn kt kg kgs kilos g gr grams lb lbs pounds metric"
    " thousand thousands million millions billion billions miles millones mil milliers 000 000s"
    " 1000 1000s 100 10 n no number numbers fish individuals count h hr hrs hour hours horas heures"
    " day days dias jours hook hooks anzuelos hamecons trip trips set sets haul hauls tow tows"
    " boat boats vessel vessels kw kwh hp gt m cm mm km km2 nm month months year years yr yrs yyyy"
    " percent proportion ratio unit units т тонн тыс кг トン 吨 噸"
)
_UNIT_WORDS = frozenset(_UNITS.split())
_UNIT_JOINTS = frozenset({"per", "of", "de", "d", "por", "par", "x", "in", "en"})
_UNIT_LABELS = frozenset({"unit", "units", "unidad", "unidades", "unite", "unites", "einheit"})
_TOTAL = re.compile(
    r"(grand|sub|overall|\d{4})?[\W_]*(total|totals|totale|totales|totaux|totaal|totalt|sum|suma"
    r"|summe|somme|soma|gesamt|insgesamt|jumlah|итого|всего|合計|合计|mean|average|avg|promedio"
    r"|moyenne|mittelwert|all.years|all.ages)(.general|.catch|num)?[\W\d_]*"
)
_STATISTICS = frozenset(
    {"min", "max", "minimum", "maximum", "median", "sd", "std", "stdev", "std_dev", "cv", "count"}
    | {"standard_deviation", "variance", "minimo", "maximo", "media", "mediana", "geometric_mean"}
)
# Words that leave a heading's meaning as it is: “Reported landings” are landings.
_QUALIFIERS = frozenset(
    {"total", "annual", "reported", "nominal", "official", "estimated", "observed", "commercial"}
    | {"retained", "landed", "fishing", "standardized", "standardised", "totale", "totales"}
    | {"anual", "annuelle", "annuelles"}
)
# What a heading may be if a method needs the column, and no heading names it better.
_LAST_RESORTS = {
    "year": "season fishing_season temporada saison campagne",
    "effort": "days hours hooks trips sets hauls tows days_fished fishing_days days_at_sea sea_days"
    " boat_days vessel_days kw_days hours_fished fishing_hours trawl_hours number_of_hooks"
    " number_of_trips dias dias_de_pesca horas anzuelos viajes lances jours jours_de_mer"
    " jours_de_peche heures hamecons marees",
    "value": "values data number numbers n index obs",
}
_NOTE = re.compile(
    r"(\*|†|‡|©|```|#(?![A-Z/]+[!?0]|\d)|(sources?|notes?|notas?|fuentes?|fonte|quelle|bron|kilde"
    r"|nb|n\.b\.|remarks?|remarques?)\s*\d?\s*(:|$))",
    re.IGNORECASE,
)


def key(text: str) -> str:
    """The text without what does not tell headings apart: case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "_".join(re.findall(r"[^\W_]+", bare))


def _keys(table: dict[str, str]) -> dict[str, frozenset[str]]:
    return {name: frozenset(map(key, (name, *text.split()))) for name, text in table.items()}


_COLUMN_KEYS, _TABLE_KEYS = _keys(_SYNONYMS), _keys(_TABLE_SYNONYMS)
_KNOWN = frozenset().union(*_COLUMN_KEYS.values()) - _COLUMN_KEYS["remarks"]


def column_synonyms(name: str) -> frozenset[str]:
    return _COLUMN_KEYS.get(name, frozenset({key(name)}))


def could_mean(name: str, column: str) -> bool:
    """More loosely than `means`."""
    plain = "_".join(word for word in key(name).split("_") if word not in _QUALIFIERS)
    return plain in column_synonyms(column) or plain in _LAST_RESORTS.get(column, "").split()


def is_rate(unit: str) -> bool:
    """As “kg/day” is, and “t/year” is not."""
    divisor = re.split(r"/|\b(?:per|por|par)\b", unit.casefold())[1:]
    return bool(divisor) and not means(divisor[-1], "year") and key(divisor[-1]) not in ("y", "a")


def table_synonyms(name: str) -> frozenset[str]:
    return _TABLE_KEYS.get(name, frozenset({key(name)}))


def is_known_heading(name: str) -> bool:
    return key(name) in _KNOWN


def means(name: str, column: str) -> bool:
    return key(name) in column_synonyms(column)


def is_unit(text: str) -> bool:
    parts = set(key(text).split("_")) - _UNIT_JOINTS
    return text.strip() == "%" or (bool(parts) and parts <= _UNIT_WORDS)


def is_unit_label(text: str) -> bool:
    return key(text) in _UNIT_LABELS


def is_total(text: str) -> bool:
    plain = text.lower() if text.isascii() else key(text)
    return _TOTAL.fullmatch(plain) is not None


def is_summary(text: str) -> bool:
    """Whether it could label a row of totals or of statistics."""
    return is_total(text) or (
        not text[-1:].isdigit() and len(text) < 20 and key(text) in _STATISTICS
    )


def summaries_among(texts: Sequence[str], places: Sequence[int]) -> list[int]:
    """Serial numbers such as T1, T2… are judged together, since final digits make no total."""
    stems = [texts[place].rstrip("0123456789") for place in places]
    possible = set(filter(is_summary, set(stems)))
    suspects = compress(places, map(possible.__contains__, stems))
    return [place for place in suspects if is_summary(texts[place])]


def begins_note(text: str) -> bool:
    return _NOTE.match(text) is not None
