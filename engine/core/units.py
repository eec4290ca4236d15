"""Units of weight, number and length, in every language that the reader knows.

A unit that is not known has no size. It still labels results, but nothing is converted by it.
"""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from engine.tables import words
from engine.text.message import _
from engine.text.wording import joined

_GRAMS = {
    1e-3: "mg milligram milligrams",
    1.0: (
        "g gr grs gram grams gramme grammes gramo gramos grama gramas gramm grammi г гр грамм "
        "граммы граммах 克 グラム 그램 غرام جرام"
    ),
    1e3: (
        "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes kilogramo kilogramos "
        "kilograma quilo quilos quilograma quilogramas kilogramm chilogrammi chili кг килограмм "
        "килограммы килограммах 公斤 千克 キロ キログラム 킬로그램 كغ كغم كجم كيلوغرام"
    ),
    1e6: (
        "t mt tm tn ton tons tonne tonnes tonelada toneladas tonnen tonnellata tonnellate tonn "
        "tonnia tona tony tấn т тонн тонна тонны тоннах トン 吨 噸 公吨 公噸 톤 طن أطنان"
    ),
    1e9: "kt kton ktons ktonnes kiloton kilotons kilotonne kilotonnes",
    453.59237: "lb lbs pound pounds libra libras",
}
_CENTIMETRES = {
    0.1: "mm millimetre millimetres millimeter millimeters milimetro milimetros мм",
    1.0: "cm cms centimetre centimetres centimeter centimeters centimetro centimetros см",
    2.54: "in inch inches pulgadas pouces",
    100.0: "m metre metres meter meters metros",
}
# Left out, since their size depends on the country: quintal, billón, and the short and long ton.
_MULTIPLES = {
    1e2: "hundred hundreds cientos centaines",
    1e3: (
        "thousand thousands thous k mil miles millar millares milhar milhares mille millier "
        "milliers tausend tsd mila migliaia duizend tusen tusind tuhat tys bin ribu ribuan nghìn "
        "тыс тысяч тысячи тысячах 千 천 ألف آلاف"
    ),
    1e4: "万 萬 만",
    1e6: (
        "million millions mio mill millón millones milhão milhões millionen milione milioni "
        "miljoen millioner mln milyon juta triệu млн миллион миллионов 百万 百萬 백만 مليون"
    ),
    1e8: "亿 億 억",
    1e9: (
        "billion billions bn milliard millardo millardos milliards milliarde milliarden mrd "
        "miliardi miljard bilhão bilhões miliar milyar млрд مليار"
    ),
}
_FISH = (
    "fish n no nos number numbers individual individuals ind indiv count pcs pieces individuos "
    "ejemplares peces número números piezas unidades individus poissons nombre peixes stück anzahl "
    "aantal stuks antall individer individui adet ekor шт штук экз 尾 匹 마리 عدد"
)
# These say how the fish were weighed, and leave the size as it is.
_FILLERS = (
    "of de d di in en em x metric métrica métricas métrique métriques live round wet fresh whole "
    "weight wt peso vivo poids vif в"
)
_OTHER_UNITS = (
    "h hr hrs hour hours hora horas heure heures day days dia dias jour jours hari jam hook hooks "
    "anzuelos hamecons trip trips viajes marees sorties set sets lances haul hauls tow tows boat "
    "boats vessel vessels kw kwh hp gt m cm mm km km2 nm min minutes month months year years yr "
    "yrs yyyy percent proportion ratio unit units"
)
_PER = re.compile(r"/|\b(?:per|por|par|pro)\b")
_POWER = re.compile(r"\b10\s*(?:\^|\*\*)\s*(\d+)|\b1e\+?(\d+)|\b10([²³⁴⁵⁶⁷⁸⁹])")
_ZEROS = re.compile(r"10+|000|000000")
# Chinese, Japanese and Korean write a multiple and its unit with no space between.
_UNSPACED = re.compile("(百[万萬]|백만|千(?!克)|[万萬亿億천만억])")
_BRACKETED = re.compile(r"[(\[（]([^()\[\]（）]{1,40})[)\]）]")
_INTRODUCED = re.compile(
    r"(?:\b(?:in|en|em|dalam|в)\s|(?:units?|unidad(?:es)?|unités?|einheit|satuan|単位|单位)\s*[:：]"
    r"|,\s)\s*(?=([^,;:()\[\]]{1,50}))",
    re.IGNORECASE,
)
_WEIGHT_NAMES = {1.0: "g", 1e3: "kg", 1e6: "t", 1e9: _("thousand t"), 1e12: _("million t")}
_MOST_WORDS = 4


@dataclass(frozen=True)
class Size:
    """`amount` is in grams or in fish. A bare multiple, such as “thousands”, is a number."""

    kind: Literal["weight", "number"]
    amount: float


def _keyed(table: dict[float, str]) -> dict[str, float]:
    return {word: size for size, text in table.items() for word in words.keys(text)}


_GRAM_KEYS, _MULTIPLE_KEYS = _keyed(_GRAMS), _keyed(_MULTIPLES)
_FISH_KEYS, _FILLER_KEYS, _OTHER_KEYS = map(words.keys, (_FISH, _FILLERS, _OTHER_UNITS))
_UNIT_KEYS = frozenset({*_GRAM_KEYS, *_MULTIPLE_KEYS, *_FISH_KEYS, *_OTHER_KEYS})
_JOINTS = _FILLER_KEYS | {"per", "por", "par", "pro"}


@lru_cache(maxsize=1024)
def size_of(unit: str) -> Size | None:
    """None for a unit that is not given, not known, or a rate. “t/year” is tonnes."""
    if is_rate(unit):
        return None
    parts = [part for part in _parts(_PER.split(unit.casefold())[0]) if part not in _FILLER_KEYS]
    amount, weights, counts = 1.0, 0, 0
    for part in parts:
        if part in _GRAM_KEYS:
            amount, weights = amount * _GRAM_KEYS[part], weights + 1
        elif part in _MULTIPLE_KEYS:
            amount *= _MULTIPLE_KEYS[part]
        elif _ZEROS.fullmatch(part):
            amount *= 10.0 ** part.count("0")
        elif part in _FISH_KEYS:
            counts += 1
        else:
            return None
    if not parts or weights > 1 or (weights and counts):
        return None
    return Size("weight" if weights else "number", amount)


def factor(unit: str, wanted: str) -> float | None:
    """What turns an amount in `unit` into one in `wanted`, or None if that is not known."""
    if unit.strip().casefold() == wanted.strip().casefold():
        return 1.0
    own, other = size_of(unit), size_of(wanted)
    return own.amount / other.amount if own and other and own.kind == other.kind else None


def grams_in(unit: str) -> float | None:
    size = size_of(unit)
    return size.amount if size and size.kind == "weight" else None


def centimetres_in(unit: str) -> float | None:
    """Words beside the unit, as in “cm TL” and “in mm”, do not count."""
    sizes = _keyed(_CENTIMETRES)
    found = [sizes[part] for part in words.key(unit).split("_") if part in sizes]
    return min(found, default=None)


def fish_in(unit: str) -> float | None:
    size = size_of(unit)
    return size.amount if size and size.kind == "number" else None


def product(of_numbers: str, of_weights: str) -> str:
    """The unit of numbers of fish times their mean weight: thousands times kg is t."""
    fish, grams = fish_in(of_numbers), grams_in(of_weights)
    for size, name in _WEIGHT_NAMES.items():
        if fish and grams and math.isclose(fish * grams, size):
            return name
    return joined(" × ", (of_numbers, of_weights))


def is_rate(unit: str) -> bool:
    """As “kg/day” is, and “t/year” is not."""
    divisor = _PER.split(unit.casefold())[1:]
    return bool(divisor) and not (
        words.means(divisor[-1], "year") or words.key(divisor[-1]) in ("y", "a")
    )


def rate_parts(unit: str) -> tuple[str, str]:
    """“kg/1000 hooks” gives kg and 1000 hooks. Both are "" if it is no rate."""
    parts = re.split(_PER.pattern, unit, maxsplit=1, flags=re.IGNORECASE)
    return (parts[0].strip(), parts[1].strip()) if is_rate(unit) else ("", "")


def is_unit(text: str) -> bool:
    """Of anything: weight, number, effort, length or time."""
    parts = set(_parts(text)) - _JOINTS
    known = all(part in _UNIT_KEYS or _ZEROS.fullmatch(part) for part in parts)
    return text.strip() == "%" or (bool(parts) and known)


def named_in(title: str) -> list[str]:
    """The units of weight or number in “Landings (t)”, “Capturas en toneladas” or “Unit: kg”."""
    bracketed = [re.sub(r"^(in|en|em) ", "", one.strip()) for one in _BRACKETED.findall(title)]
    found = [one for one in bracketed if size_of(one)]
    for phrase in _INTRODUCED.findall(_BRACKETED.sub(";", title)):
        pieces = phrase.strip(" .").split()
        ends = range(min(len(pieces), _MOST_WORDS), 0, -1)
        for end in ends:
            start, rest = " ".join(pieces[:end]).strip("."), " ".join(pieces[end:])
            is_whole = words.key(pieces[end - 1]) not in _FILLER_KEYS
            # In “in thousands of dollars” and “in kg per day”, the first words are not the unit.
            goes_on = re.match(r"(of|de|per|por|par|/)( |$)", rest, re.IGNORECASE)
            if is_whole and size_of(start) and (not goes_on or _is_weight_of(start, rest)):
                found.append(start)
                break
    # In “Catch in numbers (thousands)”, the first says only what kind of unit the second is.
    if any(size and size.kind == "number" and size.amount > 1 for size in map(size_of, found)):
        found = [one for one in found if size_of(one) != Size("number", 1.0)]
    # “(n)” and “, No” are too short to be trusted in running text.
    return [one for one in found if grams_in(one) or len(one) > 2]


def _is_weight_of(unit: str, rest: str) -> bool:
    """As in “tonnes of hake”."""
    return bool(grams_in(unit)) and rest.casefold().startswith(("of ", "de "))


def _parts(unit: str) -> list[str]:
    text = _POWER.sub(lambda found: f" 1{'0' * _exponent(found)} ", unit)
    text = re.sub(r"(?<=\d)[ ,.'’\u00a0\u202f](?=000)", "", text)
    text = re.sub(r"(?<=000)s\b", "", text)
    text = re.sub(r"(?<=0)(?=[^\W\d])|(?<=\b[xX])(?=\d)", " ", _UNSPACED.sub(r" \1 ", text))
    return [part for part in words.key(text).split("_") if part]


def _exponent(found: re.Match[str]) -> int:
    return min(int(words.key(found[1] or found[2] or found[3])), 30)
