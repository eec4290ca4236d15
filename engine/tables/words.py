"""The words that offices use in headings, totals and footnotes, in several languages.

They are written as `key` gives them: in lower case, with no accents and _ between words.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import compress, count, repeat

_SYNONYMS = {
    "year": "years yr yrs yy yyyy yearc fishing_year calendar_year ano anos anio anho annee annees"
    " an anno jahr jaar ar aar vuosi rok yil yıl tahun nam год"
    " 年 年份 年度 년도 السنة سنة العام سال वर्ष বছর ปี",
    "catch": "catches landings landing yield harvest removals total_catch annual_catch"
    " nominal_catch total_landings catch_weight captura capturas captura_total desembarque"
    " desembarques descargas capture captures prise prises debarquement debarquements fang fange"
    " fangst vangst catture cattura tangkapan улов вылов 漁獲量 渔获量 어획량 المصيد الصيد",
    "effort": "efforts eff fishing_effort nominal_effort total_effort standardized_effort"
    " standardised_effort esfuerzo esfuerzo_pesquero esforco effort_de_peche aufwand sforzo"
    " innsats upaya усилие 努力量 노력량 الجهد جهد جهد_الصيد",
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
    "catch": "catches catch_numbers catch_n canum caa cn captura capturas captures capture"
    " captura_por_edad capturas_por_edad captures_aux_ages captures_par_age",
    "catch_weight": "catch_weights catch_wt weca cw peso_en_la_captura poids_dans_les_captures",
    "stock_weight": "stock_weights stock_wt west sw peso_en_el_stock poids_dans_le_stock",
    "maturity": "mat matprop mo maturity_ogive madurez maturite",
    "natural_mortality": "m natmor nm mortalidad_natural mortalite_naturelle",
    "surveys": "survey tuning indices fleets campanas campagnes",
    "records": "logbook logbooks trips hauls bitacora bitacoras journal_de_peche registros"
    " enregistrements cuaderno_de_pesca",
    "totals": "total total_catch total_catches landings desembarques debarquements"
    " capturas_totales captures_totales",
    "f_before_spawning": "f_antes_del_desove f_avant_la_ponte",
    "m_before_spawning": "m_antes_del_desove m_avant_la_ponte",
    "landed_share": "proporcion_desembarcada part_debarquee",
    "landings_weight": "peso_en_los_desembarques poids_au_debarquement",
    "comparison": "comparacion comparaison",
    "spawner_survey": "campana_de_reproductores campagne_reproducteurs",
    "recruit_survey": "campana_de_reclutas campagne_recrues",
}
# The window's own headings, for the columns that have no synonyms above.
_HEADINGS = {
    "start": "inicio|debut",
    "end": "fin|final",
    "fbar": "mean_f|f_media|f_moyen",
    "source": "fuente",
    "mean_weight": "peso_medio|poids_moyen",
    "egg_biomass": "biomasa_segun_huevos|biomasse_selon_œufs",
    "egg_cv": "cv_segun_huevos|cv_selon_œufs",
    "months_after_may": "meses_despues_de_mayo|mois_apres_mai",
    "catch_before": "captura_previa|capture_anterieure",
    r"weight_\1": r"(?:peso|poids)_(\d+)",
    r"proportion_age_\1": r"proporcion_edad_(\d+)",
    r"months_to_age_\1_catch": r"(?:meses_hasta_captura_edad|mois_avant_capture_age)_(\d+)",
}
_MONTHS = (
    "january enero janvier janv janeiro januar gennaio januari январь",
    "february febrero février févr fevereiro februar febbraio februari февраль",
    "march marzo mars março märz maret maart март",
    "april abril avril aprile апрель",
    "may mayo mai maio maggio mei май",
    "june junio juin junho juni giugno июнь",
    "july julio juillet juil julho juli luglio июль",
    "august agosto août agustus augustus август",
    "september sept septiembre setiembre septembre setembro settembre сентябрь",
    "october octubre octobre outubro oktober ottobre октябрь",
    "november noviembre novembre novembro ноябрь",
    "december diciembre décembre dezembro dezember dicembre desember декабрь",
)
_UNIT_LABELS = frozenset({"unit", "units", "unidad", "unidades", "unite", "unites", "einheit"})
_TOTAL = re.compile(
    r"(grand|sub|overall|\d{4})?[\W_]*(total|totals|totale|totales|totaux|totaal|totalt|sum|suma"
    r"|summe|somme|soma|ensemble|gesamt|insgesamt|jumlah|итого|всего|合計|合计|mean|average|avg|promedio"
    r"|moyenne|mittelwert|all.years|all.ages)(.general|.catch|num)?[\W\d_]*"
)
_TOTAL_WORD = re.compile(
    r"(^|_)((sub|sous)?tot(al|als|ale|ales|aux|aal)|summe|gesamt|zwischensumme|ergebnis|jumlah"
    r"|итого|всего)(_|$)|合計|合计|小計|小计|総計|总计|المجموع"
)
# A quick test that nearly all names fail, ahead of the slower ones.
_TOTAL_HINT = re.compile(r"to[tdu]|sum|ges|erg|jum|all|comb|[^\x00-\u024f]", re.IGNORECASE)
_ALL_WORDS = frozenset(
    {"all", "todos", "todas", "tous", "toutes", "alle", "combined", "все"}
    | {f"all_{noun}" for noun in ("gears", "fleets", "vessels", "areas", "months", "species")}
)
_PIVOT_BLANKS = frozenset(
    {"blank", "en_blanco", "vide", "vazio", "leer", "vuoto", "empty", "пусто"}
)
_SUM_OF = re.compile(
    r"^(sum of|sum -|suma de|somme de|soma de|summe von|somma di|som van|jumlah dari) ",
    re.IGNORECASE,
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
    "year": "season fishing_season temporada saison campagne fy fiscal_year financial_year"
    " ano_fiscal ejercicio exercice row_labels etiquetas_de_fila etiquettes_de_lignes"
    " rotulos_de_linha zeilenbeschriftungen",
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


def spaced_key(text: str) -> str:
    """As `key`, with the words of “CatchKg2” set apart, and its numbers left out."""
    return key(re.sub(r"\d+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text))


def keys(text: str) -> frozenset[str]:
    """Of words with spaces between."""
    return frozenset(map(key, text.split()))


def _keys(table: dict[str, str]) -> dict[str, frozenset[str]]:
    return {name: keys(f"{name} {text}") for name, text in table.items()}


_COLUMN_KEYS, _TABLE_KEYS = _keys(_SYNONYMS), _keys(_TABLE_SYNONYMS)
_MONTH_KEYS = {
    name[:end]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in keys(names)
    for end in (3, None)
    # “Jui” could be juin or juillet.
    if name[:end] != "jui"
}
_KNOWN = frozenset().union(*_COLUMN_KEYS.values()) - _COLUMN_KEYS["remarks"]


def name_for(heading: str) -> str:
    """The column that a heading's key names in Spanish or French, or else that key."""
    for name, pattern in _HEADINGS.items():
        if found := re.fullmatch(pattern, heading):
            return found.expand(name)
    return heading


def column_synonyms(name: str) -> frozenset[str]:
    return _COLUMN_KEYS.get(name, frozenset({key(name)}))


def could_mean(name: str, column: str) -> bool:
    """More loosely than `means`."""
    plain = "_".join(word for word in key(name).split("_") if word not in _QUALIFIERS)
    return plain in column_synonyms(column) or plain in _LAST_RESORTS.get(column, "").split()


def table_synonyms(name: str) -> frozenset[str]:
    return _TABLE_KEYS.get(name, frozenset({key(name)}))


def is_known_heading(name: str) -> bool:
    return key(name) in _KNOWN


def means(name: str, column: str) -> bool:
    return key(name) in column_synonyms(column)


def month_of(text: str) -> int:
    """The number of the month that is named in full or by its first letters, or 0."""
    return _MONTH_KEYS.get(key(text), 0)


def is_month(text: str) -> bool:
    return bool(month_of(text))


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


def says_total(text: str) -> bool:
    """As “Total” does, and also “March total” and “Sous-total Joal”."""
    return is_total(text) or _TOTAL_WORD.search(key(text)) is not None


def mentions_of_totals(texts: Sequence[str], is_wanted: Sequence[int]) -> list[int]:
    """The places of the wanted texts that may label a total or a statistic.

    Serial numbers such as T1, T2… are judged together, since final digits make no total.
    """

    def stems() -> Iterator[str]:
        return map(str.rstrip, compress(texts, is_wanted), repeat("0123456789"))

    possible = {
        stem
        for stem in set(stems())
        if is_summary(stem)
        or (_TOTAL_HINT.search(stem) and (says_total(stem) or key(stem) in _ALL_WORDS))
    }
    places = compress(count(), is_wanted)
    return list(compress(places, map(possible.__contains__, stems()))) if possible else []


def is_pivot_blank(text: str) -> bool:
    return text[:1] == "(" and key(text) in _PIVOT_BLANKS


def without_sum_of(name: str) -> str:
    """A pivot table heads the catch “Sum of Catch”."""
    return _SUM_OF.sub("", name)


def begins_note(text: str) -> bool:
    return _NOTE.match(text) is not None
