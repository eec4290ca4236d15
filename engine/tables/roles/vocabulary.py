"""Words that show what a column holds, in the languages that the reader knows.

A phrase has _ between its words. Case and accents do not count.
"""

import re

from engine.tables import words


class Terms:
    """Finds whole words in a heading, or any part of it in scripts that use no spaces."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._pattern: re.Pattern[str] | None = None

    def found_in(self, text: str) -> bool:
        # Made on first use, since the window imports this before it paints.
        if self._pattern is None:
            terms = (re.escape(term) for term in sorted(words.keys(self._text)))
            self._pattern = re.compile(
                "|".join(term if term[0] >= "\u0e00" else f"_{term}_" for term in terms)
            )
        return self._pattern.search(f"_{words.spaced_key(text)}_") is not None


CATCH_RATE = Terms(
    "cpue cpues lpue cpua pue npue wpue catch_rate catch_rates catchrate per_unit_effort"
    " per_unit_of_effort abundance abundancia abondance abbondanza kelimpahan rendement"
    " rendements rendimiento rendimento einheitsfang tasa_de_captura taxa_de_captura"
    " taux_de_capture por_unidad_de_esfuerzo par_unite_d_effort laju_tangkap численность"
    " на_усилие 資源量指数 资源量指数 単位努力量 单位努力量 الوفرة"
)
INDEX = Terms(
    "index indices indexes idx indice indeks indeksi endeks survey surveys biomass biomasa"
    " biomasse biomassa ssb acoustic acustico acustica acoustique density densidad densite"
    " densidade campana campagne campanha crucero cruzeiro tokt survei индекс съемка биомасса"
    " 指数 調査 调查 지수 مؤشر"
)
CATCH = Terms(
    "catch catches landing landings landed yield harvest removals captura capturas capture"
    " captures desembarque desembarques desembarco desembarcos descarga descargas prise prises"
    " debarquement debarquements debarque fang fange anlandungen fangst landinger vangst"
    " aanvoer cattura catture sbarchi saalis połowy tangkapan produksi pendaratan sản_lượng"
    " улов вылов 漁獲量 渔获量 水揚 어획량 المصيد الصيد"
)
DISCARDS = Terms(
    "discard discards discarded descarte descartes rejet rejets rejeicoes ruckwurf utkast"
)

UNLANDED = Terms(
    "discard discards discarded unreported unallocated misreported iuu descarte descartes rejet"
    " rejets rejeicoes ruckwurf utkast"
)
EFFORT = Terms(
    "effort efforts esfuerzo esforco aufwand fischereiaufwand sforzo innsats inspanning nakład"
    " upaya усилие усилия 努力量 노력량 الجهد جهد"
)
EFFORT_MEASURE = Terms(
    "days hours hrs hooks trips sets hauls tows duration soak_time dias horas anzuelos viajes"
    " lances mareas duracion jours heures hamecons marees sorties duree anzois viagens duracao"
    " tage stunden seetage dauer giorni ore hari jam часы часов судосутки 日数 時間 时间 أيام ساعات"
)
YEAR = Terms("year years yr ano anos anio annee annees anno jahr jaar tahun год 年 년도 السنة")
PERIOD = Terms(
    "month months mon mes meses mois monat mese maand bulan месяц 月 الشهر quarter qtr trimestre"
    " quartal kuartal квартал semester semestre week semana semaine woche minggu period periodo"
    " periode"
)
TIME = Terms("date fecha datum tanggal дата 日付 日期 التاريخ day dia jour time hora heure timing")
SPECIES = Terms(
    "species spp sp especie especies espece especes specie fischart art soort spesies"
    " jenis_ikan taxon scientific_name common_name nombre_comun nombre_cientifico recurso"
    " stock stocks fishstock вид 魚種 鱼种 어종 النوع"
)
FLEET = Terms(
    "place location village lugar sitio playa lieu localite local lokasi tempat method metodo"
    " methode gear gears fleet fleets metier sector fishery country flag nation port harbour harbor"
    " site beach arte artes aparejo flota pais bandera puerto caleta engin engins flottille"
    " pays pavillon frota porto gerat flotte hafen attrezzo alat_tangkap pelabuhan negara"
    " орудие флот порт страна 漁法 渔具"
)
VESSEL = Terms(
    "vessel vessels boat ship skipper captain fisher canoe barco buque embarcacion embarcacao"
    " nave lancha patron navire bateau pirogue capitaine navio schiff fartoy kapal perahu"
    " судно 船 سفينة"
)
AREA = Terms(
    "area areas zone stratum square rectangle region division subarea ground district"
    " province zona caladero estrato secteur gebiet daerah wilayah район 海域 海区 منطقة"
)
KIND = Terms("class band category type tipo clase categoria classe categorie typ jenis bait season")
GEAR_NAME = Terms(
    "trawl trawls trawler trawlers longline longlines longliners long_line gillnet gillnets"
    " gill_net seine seines seiners purse_seine handline handlines line lines pole troll trap"
    " traps pot pots dredge net nets baitboat ll ps gn otb artisanal industrial commercial"
    " recreational subsistence foreign domestic inshore offshore arrastre palangre espinel"
    " cerco enmalle cortina nasas artesanal chalut chalutiers senne senneurs filet filets"
    " ligne casier casiers artisanale industrielle arrasto espinhel emalhe pukat pancing"
    " jaring rawai трал ярус"
)
OTHERS = Terms("other others rest misc otros otras autres outros andere sonstige lainnya прочие")
# Yearly figures that offices keep beside the catch, and that do not track the stock.
NOT_ABUNDANCE = Terms(
    "price prices value values revenue income cost costs fuel subsidy exchange inflation gdp"
    " usd eur export exports import imports consumption quota tac licence licences license"
    " licenses permits fishers fishermen crew employment population boats vessels canoes power"
    " horsepower temperature temp sst rain rainfall salinity upwelling chlorophyll wind nao"
    " soi enso nino oni climate exploitation harvest_rate mortality fbar growth depth length"
    " size stations samples precio valor exportacion exportaciones cuota licencias pescadores"
    " embarcaciones barcos temperatura talla profundidad prix valeur exportations pecheurs"
    " pirogues navires taille profondeur preco exportacoes preis wert harga nilai nelayan"
    " ekspor цена экспорт"
)
IDENTIFIER = Terms(
    "id no nr nn num nro number numero nomor key row record rec serial seq obs unnamed code"
    " codigo folio item номер 番号 序号"
)
REMARKS = Terms(
    "remark remarks note notes comment comments observacion observaciones observacoes commentaire"
    " commentaires remarque remarques bemerkung keterangan catatan примечание 備考 备注 ملاحظات"
)
LENGTH = Terms(
    "length lengths len lngt tl fl cm mm size talla tallas longitud longueur taille"
    " comprimento lange lunghezza lengde lengte panjang длина 体長 体长 全長 الطول"
)
FISH_LENGTH = Terms(
    "length lengths len lngt lng tl fl sl cl lt lf ml size sizes talla tallas longitud longueur"
    " taille tailles comprimento lange laenge lunghezza lengde lengte panjang длина 体長 体长 全長"
    " الطول class classe classes clase midlength midpoint cm mm"
)
NOT_OF_A_FISH = Terms(
    "vessel boat net nets mesh tow haul line gear hook sample year age rain rainfall crew eslora"
    " malla maille filet navire barco code unit units type"
)
AGE = Terms("age ages edad edades idade alter eta leeftijd alder umur возраст 年齢 年龄 العمر")
# Only the commonest. A name that is not here leads to a question, and never to a guess.
SPECIES_NAME = Terms(
    "cod haddock hake whiting saithe pollock pollack ling tusk plaice sole halibut turbot"
    " flounder herring sprat sardine sardinella anchovy mackerel tuna albacore skipjack"
    " yellowfin bigeye bluefin bonito swordfish marlin shark sharks ray rays skate snapper"
    " grouper emperor bream seabream seabass mullet croaker catfish tilapia perch carp salmon"
    " trout eel monkfish redfish barracuda shrimp shrimps prawn prawns lobster crab nephrops"
    " octopus squid cuttlefish scallop merluza bacalao anchoveta anchoa sardina jurel caballa"
    " atun lenguado mero pargo corvina cabrilla lisa tiburon camaron langosta langostino pulpo"
    " calamar merlu morue cabillaud hareng anchois sardinelle maquereau chinchard thon merou"
    " thiof pageot dorade rouget mulet requin crevette langouste poulpe seiche pescada"
    " bacalhau sardinha atum camarao polvo kabeljau hering torsk sild tongkol cakalang kembung"
    " kerapu kakap udang треска сельдь минтай"
)
