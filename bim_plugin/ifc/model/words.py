"""What things are called in models. Patterns are for text in lower case without accents.

A word is matched whole, or with its endings. Only German, Dutch and Nordic words may be parts of compounds.
"""

import re
from functools import lru_cache

from shared_core.base.letters import without_accents


@lru_cache(maxsize=20_000)
def plain(text: str | None) -> str:
    """
    >>> plain("Kouřovod_150"), plain("Kocioł")
    ('kourovod 150', 'kociol')
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text or "").casefold().replace("ł", "l")
    return without_accents(spaced)


def _any(*patterns: str) -> re.Pattern[str]:
    """`<` and `>` stand for a word's start and end. Unlike `\\b` they hold beside a digit."""
    edges = {"<": r"(?<![^\W\d])", ">": r"(?![^\W\d])"}
    return re.compile(re.sub(r"(?<!\(\?)[<>]", lambda sign: edges[sign[0]], "|".join(patterns)))


def says_only(text: str, pattern: re.Pattern[str]) -> bool:
    """Whether nothing but numbers and short marks is left beside the matches.

    >>> [says_only(name, EMPTY_SPACE) for name in ("cold roof space 2a", "loft conversion")]
    [True, False]
    """
    return not re.search(r"[^\W\d]{3}", pattern.sub(" ", text))


def main_part(name: str) -> str:
    """Of a room's name, without what the room only has.

    >>> main_part("zimmer mit balkon | 1.02"), main_part("balcony bedroom"), main_part("bedroom balcony")
    ('zimmer | 1.02', 'bedroom', 'bedroom balcony')
    """
    return _ATTRIBUTE.sub("", name)


_ATTRIBUTE = _any(
    r"<(with|mit|avec|con|met|inkl|incl)>[^|]*",
    r"<(balcony|terrace|garden|patio) (?=\w*room>)|<balkon(?=zimmer)",
)
_LAS = r"<las>(?! (?!schacht|schornstein|system|rohr|kamin|leitung|abgas)[a-z]{3})"
"""German for a concentric flue, unless it is the Spanish article."""

FLUE = _any(
    r"<chimney|<flue(s|pipes?|gas)?>|<(stove|smoke) ?pipe",
    r"schornstein|abgas|rauch(rohr|fang|gas|zug)|ofenrohr|kamin(rohr|zug|schacht|kopf|hut)",
    _LAS,
    r"<fumees?>(?<!verre fumee)|<fumisterie|<tubage|<conduit.{0,5}cheminee|<souches?>",
    r"<cann[ae] fumari|<da fumo>|<comignol[oi]>|<(scarico|condotto) fumi>",
    r"schoorsteen|<rook(kanaal|gas|afvoer)|kachelpijp",
    r"<komin(?!ek|k|i[ao])|<kourovod|<spalin|<dymow|<dymovod",
    r"skorste[ie]?n|savupiippu|<kemeny>|<dimnik|<dimnjak|<chamine>|<humos>|<дымоход|<дымовая",
)
FLUE_OR_FIREPLACE = _any(r"<kamine?>|<cheminees?>|<camin[oi]>|<chimeneas?>")
APPLIANCE = _any(
    r"<(wood|pellet)?stoves?>|<fire ?places?>|<wood ?burner|<boilers?>|<furnaces?>|<masonry heater",
    r"(kamin|kachel|holz|pellet|schweden|grund|speicher|dauerbrand)ofen|<ofen>|feuerstatte",
    r"(?<!druck)(?<!wind)kessel>|(?<!iso)therme>|(kamin|heiz)einsatz|heizkamin|kachelherd|holzherd",
    r"<poeles?>|<chaudieres?>|<foyer (ferme|ouvert)|<(termo)?stuf[ae]>|<caldaia>|caminetto>|<focolare>",
    r"(?<!wand)(?<!boden)kachel>|haard>|ketel>|<kamna>|<krb(>|ov)|<kotel>|<kominek|<kominkow|<piec>|<kociol",
    r"<estufas?>|<calderas?>|<камин|<печь>|<котел>",
)
NO_FIRE = _any(
    r"<electri|<elektr|<elettr|<induction|<induktion",
    r"<hob>|<kitchen(?!.*(chimney|flue))|<cook ?top|<stove ?top|<burners>|<range>|<hoods?>",
    r"<dunst|<hottes?>|<radiator|heizkorper|<heat ?pump|warmepumpe|<tools?>|<mantel(piece|shelf)?s?>",
    r"<surround>|<hearth>|<(fire)?screens?>|<doors?>",
    r"<switch|sensor|<valves?>|<breast>|<flashing>|<sweep|<tur>|fundament|<foundation",
    r"<(stove|fireplace|chimney|flue) (shelf|shelves|rack|trimmers?|header|joists?|framing|guard)>",
)
"""Named like an appliance or a flue, but neither."""
CAP = _any(
    r"<caps?>|<covers?>|<cowls?>|<terminals?>|haube>|(<|kamin|regen|stein)hut>|abdeckung|<chapeau|<comignolo",
    r"<cappello|(<|regen|steen|trek)kap>|<strisk|<daszek|<nasad",
)
AIR = _any(
    r"<combustion air>|<air (supply|intake|inlet).{0,20}<(stove|fire|fireplace|boiler)>(?! damper)",
    r"<(stove|fireplace)>.{0,20}(?<!exhaust )(?<!extract )(?<!hot )(?<!warm )<air>",
    r"verbrennungsluft|zuluft.{0,20}(ofen|kamin|kessel)|(ofen|kamin).{0,20}zuluft",
    r"<air (de combustion|comburant)|<aria (comburente|di combustione)|verbrandingslucht|spalovaci\w* vzduch",
    r"powietrz\w* do spalania",
)
CONCENTRIC = _any(
    r"<[ck]on[cz]entr[iy]\w*>(?!.{0,3}(reduc|reduz|transition|taper))|<[ck]oaxi|<coassial|<balanced>",
    _LAS,
    r"<luft.?abgas|<air.{0,5}flue>|<flue.air>|<ventouse|<lucht.?rookgas|<powietrzno.spalinow",
)
AIR_WAY = _any(r"<air>|<(zu|frisch|aussen)?luft(rohr|kanal|schacht|leitung)?>|<lucht(toevoer|kanaal|buis)?>")
VENTILATED = _any(r"<(hinter|be)luftet|<ventil(ated|e|ee|at[oa])>|<vented>|<geventileerd")
DENIED = _any(r"<(no|not|non|never|without|un|nicht|kein\w*|ohne|pas|sans|senza|niet|geen)>")
USED_AIR = _any(r"<(exhaust|extract|return|used|foul|waste|stale|hot|warm|gap|tight|space|extrait|vicie)>")
"""Beside `AIR_WAY`: no air for a fire."""
DEVICE = _any(
    r"filter|<filtr[eo]?s?>|<separat[oe]u?r|<precipitator|abscheider|<[cz]y[ck]lone?>|<[ck]ataly[sz]",
    r"<silencer|<attenuator|<muffler|dampfer>|<silencieux|<silenziatore|demper>|<tlumi[ck]",
    r"<dampers?>|<flaps?>|(?<!reinigungs)(?<!revisions)klappe>|<drossel|<clapet|<registre>|<serranda|klep>",
    r"<szyber|<przepustnica|<klapka|<шибер|<заслонка",
    r"<fans?>|ventilat(or|eur|ore)>|wentylator|geblase|rauchsauger|<saugzug|<exhauster|<extracteur|<дымосос",
    r"<heat exchanger|<economi[sz]er|warme(tauscher|ubertrager)|<echangeur|<scambiatore|<spark arrest",
)
INSULATION = _any(
    r"<insulat|<lagging>|<wrap|dammung|daemmung|dammschale|isolierung|isolatie|<isola[nmtz]|<coibent",
    r"<calorifug|<aislam|<izolac|<otulina|isolering|изоляци|wool>|wolle>",
)
LAGGING = _any(
    r"(?<!with )(?<!mit )(?<!met )(?<!avec )(?<!con )<(insulation|lagging|isolation|isolamento)>",
    r"(?<!mit )(?<!met )<[^\W\d]*(dammung|daemmung|isolierung|isolatie)>",
)
"""The insulation itself, as against what is insulated."""
VOID = _any(r"<provision for|<clearance (zone|space|volume)|<keep.?out>|durchbruch>|aussparung>|sparing>")
"""A proxy that marks room to be left free."""
BUILT_IN = _any(
    r"<inserts?>|einsatz>|heizkamin|<built.?in>|<foyer ferme|<inserto>|<inbouw|<inzet|<vlozk|<wklad"
)
OPEN_FIRE = _any(
    r"<open fire|<offene[rn]? kamin|<foyer ouvert|<open haard|<camino aperto|<otevreny krb|<kominek otwarty"
)
FIREPLACE = _any(r"<fire ?place|caminetto>|<focolare|haard>|<krb>|<kominek|<камин", FLUE_OR_FIREPLACE.pattern)
STOVE = _any(r"stoves?>|ofen>|<poele|stufa>|kachel|<kamna>|<piec(yk)?>|<free.?standing")
TILED_STOVE = _any(
    r"<tiled? stove|kachelofen|grundofen|<masonry heater|tegelkachel|<kachlova kamna|<piec kaflowy"
)
TILED_COOKER = _any(r"<tiled? cooker|kachelherd")

OUTDOOR_SPACE = _any(
    r"balcon|balkon|<(dach|dak)?terra(ce|s|ss[ae]|zz[ao]|za)s?>",
    r"(?<!winter )<garden>(?! room)|<(vor|dach)?garten>",
    r"<jardin>(?! d.hiver)|<loggia|<patio>|<carport|<outdoor|<outside>|<aussen",
)
PLANT_ROOM = _any(
    r"<(plant|boiler|utility) ?room|<heiz(ungs)?raum|technik|<hauswirtschaft|<hwr>",
    r"<chaufferie|<kotelna|<kotlown|<stookruimte|<centrale termica",
)
UNHEATED_SPACE = _any(
    r"<unheated|<attics?>|<lofts?>|<cellars?>|<basement|garage|<shafts?>|<voids?>|<crawl|<roof ?space",
    r"<stor(es?|eroom|age)>|unbeheizt|dach(boden|raum)|spitzboden|speicher|keller|schacht|lager(raum)?>",
    r"<combles?>|<grenier|<caves?>|<sottotetto|<soffitta|<cantina|zolder|kelder|<puda>|<sklep>|<strych",
    r"<poddasze|<piwnica|<garaz|<чердак|<подвал",
)
HEATED_SPACE = _any(
    r"<living|<lounge|<dining|<kitchen|<bed(room)?s?>|<bath|<room>|<office|<study>|<hall(s|way|e)?>|<heated>",
    r"<wohn|<ess(en|bereich|platz|ecke|raum)>|kuche|<schlaf|bad>|zimmer|buro|flur>|diele>|<galerie|<beheizt",
    r"<sejour|<salon|<cuisine|<chambre|<soggiorno|<cucina|<camera>|kamer>|keuken|<pokoj|<kuchy|<kuchnia",
    r"<loznice|<sypialnia|<гостин|<кухн|<спальн",
)
_LOFT = _any(
    r"<attics?>|<lofts?>|<roof ?(space|void)|<roof>|dach(boden|raum)|spitzboden|<speicher>|<combles?>",
    r"<grenier|<sottotetto|<soffitta|zolder|<puda>|<strych|<чердак",
)
SHAFT = _any(r"<shafts?>|<voids?>|schacht|luftraum|<gaine|<cavedio|<plenum")
NO_ROOM = _any(SHAFT.pattern, r"<open to below|<lifts?>|<elevator|<aufzug|<ascens(eur|ore)|<tremie")
FUEL_STORE = _any(
    r"(oe?l|pellet|brennstoff|holz|kohlen?)(lager|keller)|tankraum|<(fuel|oil|pellet|wood) (store|tank)"
)
STORE = _any(r"<stor(es?|eroom|age)>|\w*lager(raum)?|abstell\w*|<unheated|unbeheizt")
EMPTY_SPACE = _any(
    _LOFT.pattern,
    SHAFT.pattern,
    r"<\w+schacht",
    STORE.pattern,
    r"<(space|area|cold|main|upper|service|flue|chimney|kalt|raum|perdus?|technique)>",
)
"""All that the name of a loft or a void may say of one that nobody lives in."""
USES = {
    "garage": _any(r"garage|<gara[zj]|<autorimessa|<box auto|<гараж|<car ?park|<parking"),
    "stairwell": _any(
        r"<stair(s|well|case|way)?>|treppe(n\w*)?>|stiege|<escaliers?>|<scal[ae]>|<trappenhuis"
    ),
    "bedroom": _any(
        r"<bed(room)?s?>|<schlaf|kinderzimmer|<kind>|<chambre|<camera>|slaapkamer|<loznice|<sypialnia|<спальн"
    ),
    "bathroom": _any(
        r"<bath|<shower|<en.?suite|<wc>|<toilet|bad>|<badezimmer|dusch|<salle d.?(e bains?|eau)",
        r"<bagno|badkamer",
    ),
    "corridor": _any(
        r"<corridor|<hall(way)?>|<lobby|<foyer>|flur>|diele>|<gang>|<couloir|<degagement|<corridoio|<коридор"
    ),
    "plant_room": PLANT_ROOM,
    "living": _any(
        r"<living|<lounge|<sitting|<dining|<family|<office|<study>|<ess(en|bereich|platz|zimmer)",
        r"<wohn(?!ung|haus|heim|geb|einheit|anlage)",
        r"bue?ro|<arbeit|stube>|<sejour|<salon|<salle a manger|<soggiorno|woonkamer|<obyva|<гостин",
    ),
    "kitchen": _any(r"<kitchen|kue?che|<kochen>|<cuisine|<cucina|keuken|<kuchy|<kuchnia|<кухн"),
    "loft": _LOFT,
}
"""The choices of `room.use`. The first that matches holds, so those that may be barred come first."""
DWELLING = _any(
    r"<(apartment|flat|dwelling|unit|maisonette)s?>|wohnung|<we>|nutzungseinheit|<logement|<appartem|<alloggio"
)
EXTRACTOR = _any(
    r"<(cooker|range)?hoods?>|<(extract\w*|exhaust|bath\w*)?fans?>|<extractor|<dr[yi]ers?>|<downdraft",
    r"dunst|haube>|abzug>|<abluft|trockner>|lufter>|ventilator>|<hotte|<vmc>|<cappa>|<campana|afzuig",
    r"<digestor|<okap|<вытяжк|<(extract|exhaust) (air|valve|grille|terminal)",
)
NO_EXTRACTOR = _any(
    r"<recircul|umluft|<recyclage|<(ceiling|desk|table|pedestal|stove) fan",
    r"<fan.?(coil|heater|convector|oven)",
    r"(decken|tisch|stand|ofen)ventilator|(heiz|ent|rohrbe)lufter|<(rain|fire ?place) hood|rauchabzug",
    r"(kamin|regen|abdeck|schutz)haube|<hair|<haar|<hand ?dry|<hande|<towel|handtuch|<[ck]ondens",
    r"<heat.?pump|warmepumpe",
)
"""Named like one, but it takes no air out of the building."""
EXTRACTED_AIR = _any(
    r"(?<!ohne )abluft|fortluft|(?<!non.)<(ducted|vented)>|<(exhaust|extract)( ?air|$)|<air extrait",
    r"<(not|non|nicht|keine?) (recircul|umluft)",
)
"""It overrules `NO_EXTRACTOR`."""
CO_ALARM = _any(
    r"<co[ -]?(alarm|detect|sensor|melder|warn)|<carbon monoxide|kohlenmonoxid|<monoxyde|<monossido"
)
CLEANING_DOOR = _any(
    r"<(soot|sweep\w*|clean\w*|inspection) ?(door|hatch|opening)|<clean.?out",
    r"(reinigungs|revisions)(tue?r|oe?ff|klap|ver)",
    r"(putz|kehr|russ|kamin)tue?r|<trappe de ramonage|<sportello (di )?(pulizia|ispezione)|veegluik",
)
SOFT_FLOOR = _any(
    r"<parquet|parkett|<carpet|teppich|<rugs?>|<vinyl|<laminat(?!ed glass)|<linoleum|<cork>",
    r"<kork|<pvc>|<floor ?boards?>",
    r"dielen|<(hard)?wood(en)? ?floor|<floor\w* \W*wood|holzboden|<moquette|<plancher bois|<tapijt|<parket",
    r"<lvt>|<felt>|filz|<stratifie|<паркет|<ламинат",
)
HARD_FLOOR = _any(
    r"<tiles?>|<tiling|fliese|<(natural )?stone>(?! wool)|naturstein|<marble|marmor|<granit|terrazzo|<slate",
    r"steinzeug|<carrelage|<piastrell|<tegel|<ceramic|<keramik|<porcelain",
)
NO_FINISH = _any(
    INSULATION.pattern,
    r"membran|folie|<foil|<barrier|<damp|<dp[mc]>|abdicht|sperre|bahn>|bitum|<[ex]ps>|<underlay|<joist|balken",
    r"<ceiling|<soffit|<decken|<plafond|<crushed|<gravel|<hardcore|schotter|kies>",
)
"""Layers that lie within or under a floor."""
IN_A_WALL = (
    (
        _any(r"<air ?(brick|inlet|intake|vent)|<vents?>|<louv(re|er)|luft(ungs)?(gitter|durchlass)"),
        "air_inlet",
    ),
    (_any(r"<windows?>(?! (sill|board))|<glazing|fenster>|verglasung|<fenetre|<finestra|<raam>"), "window"),
    (_any(r"<doors?>|tue?r>|<port[ea]>|deur>"), "door"),
)
"""Kinds of `flue.outlet.openings`, for what has no class that tells."""
AT_A_WALL = (
    (_any(r"<gutter|rinne>|<gouttiere|<grondaia"), "gutter"),
    (_any(r"<(down|drain|soil) ?(pipe|spout)|<rainwater|fallrohr|<descente|<pluviale"), "drainpipe"),
)
"""Kinds of `flue.outlet.structures`."""

SURFACES = tuple(
    (_any(pattern), surface)
    for pattern, surface in (
        (r"<corrugat|<flex|flex>|<gewellt|wellrohr", "corrugated_metal"),
        (r"<galvani|verzinkt|<spiral|wickelfalz|<sheet>|blech", "folded_sheet"),
        (r"steel>|stahl(?!beton)|<inox|<acier|<acciaio|staal|<ocel|<stal(>|ow)", "welded_steel"),
        (r"<alumin", "aluminium"),
        (r"<plastic|kunststoff|<polyprop|<pps?>(?!.*beton)(?<!beton pp)|<pvdf", "plastic"),
        (r"[ck]erami|schamott|<fire.?clay|(?<!expanded )<clay>(?! brick)|steinzeug|<stoneware", "ceramic"),
        (r"brick|<masonry|ziegel|mauer|stones?>(?! wool)|steine?>|<brique", "masonry"),
        (r"<concrete|beton", "concrete"),
    )
)
"""The rows of EN 13384-1, Table B.4, by a material's name; the first that matches holds."""
