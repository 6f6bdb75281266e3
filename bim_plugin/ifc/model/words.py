"""What things are called in models. Patterns are for text in lower case without accents."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=20_000)
def plain(text: str | None) -> str:
    """
    >>> plain("Kouřovod_150"), plain("Kocioł")
    ('kourovod 150', 'kociol')
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text or "").casefold().replace("ł", "l")
    return "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))


def _any(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns))


FLUE = _any(
    r"chimney|\bflues?(\b|\d|pipe|gas)|(stove|smoke) ?pipe",
    r"schornstein|abgas|rauch(rohr|fang|gas|zug)|ofenrohr|kamin(rohr|zug|schacht|kopf|hut)|\blas\b",
    r"fumee|fumisterie|tubage|conduit.{0,5}cheminee|souche",
    r"cann[ae] fumari|da fumo|comignolo|(scarico|condotto) fumi",
    r"schoorsteen|rook(kanaal|gas|afvoer)|kachelpijp",
    r"komin(?!ek|k)|kourovod|spalin|dymow|dymovod",
    r"skorste[ie]?n|savupiippu|\bkemeny\b|dimnik|dimnjak|chamine\b|humos|дымоход|дымовая",
)
FLUE_OR_FIREPLACE = _any(r"\bkamine?(\b|\d)|cheminee|\bcamin[oi]\b|chimenea")
APPLIANCE = _any(
    r"stove|fire ?place|wood ?burner|\bboiler|furnace|masonry heater",
    r"(kamin|kachel|holz|pellet|schweden|grund|speicher|dauerbrand)ofen|\bofen\b|feuerstatte|kessel\b|therme\b",
    r"(kamin|heiz)einsatz|heizkamin|kachelherd|holzherd",
    r"\bpoele|chaudiere|foyer (ferme|ouvert)|\bstuf[ae]\b|caldaia|caminetto|focolare",
    r"kachel\b|haard\b|ketel\b|\bkamna\b|\bkrb(\b|ov)|\bkotel\b|kominek|kominkow|\bpiec\b|kociol",
    r"estufa|caldera|камин|печь|котел",
)
NO_FIRE = _any(
    r"electri|elektr|elettr|induction|induktion",
    r"\bhob\b|kitchen|cook ?top|stove ?top|burners\b|\brange\b|\bhood\b",
    r"dunst|hotte|radiator|heizkorper|heat ?pump|warmepumpe|tools?\b|mantel|surround|hearth|screen|\bdoor\b",
    r"\bswitch|sensor|\bvalve|breast|flashing|sweep|\btur\b|fundament|foundation",
)
"""Named like an appliance or a flue, but neither."""
CAP = _any(
    r"\bcaps?\b|cover|cowl|terminal|haube|hut\b|abdeckung|chapeau|comignolo|cappello|\bkap\b|strisk|daszek|nasad"
)
AIR = _any(
    r"combustion air|air (supply|intake|inlet).{0,20}(stove|fire|boiler)|(stove|fireplace).{0,20}\bair\b",
    r"verbrennungsluft|zuluft.{0,20}(ofen|kamin|kessel)|(ofen|kamin).{0,20}zuluft",
    r"air (de combustion|comburant)|aria (comburente|di combustione)|verbrandingslucht|spalovaci\w* vzduch",
    r"powietrz\w* do spalania",
)
CONCENTRIC = _any(
    r"[ck]on[cz]entri|[ck]oaxi|coassial|balanced|\blas\b|luft.?abgas|ventouse|koncentry|\bair\b|luft|lucht"
)
BUILT_IN = _any(r"insert|einsatz|heizkamin|built.?in|foyer ferme|inserto|inbouw|inzet|vlozk|wklad")
OPEN_FIRE = _any(
    r"open fire|offene[rn]? kamin|foyer ouvert|open haard|camino aperto|otevreny krb|kominek otwarty"
)
FIREPLACE = _any(r"fire ?place|caminetto|focolare|haard\b|\bkrb\b|kominek|камин", FLUE_OR_FIREPLACE.pattern)
STOVE = _any(r"stove|ofen|poele|stufa|kachel|kamna|piec|free.?standing")
TILED_STOVE = _any(
    r"tiled? stove|kachelofen|grundofen|masonry heater|tegelkachel|kachlova kamna|piec kaflowy"
)
TILED_COOKER = _any(r"tiled? cooker|kachelherd")
ROOF = _any(r"roof|\bdach(?!geschoss|boden)|flachdach|toit|tetto|copertura|\bdak\b|strech|кровл|крыш")
TREE = _any(r"tree|baum|arbre|albero|\bboom|strom|drzew|terrain|gelande|topo|\bsite\b")
TIMBER = _any(
    r"wood|timber|lumber|\bosb\b|\bclt\b|glulam|spruce|\bpine\b|\boak\b|holz|fichte|\bkvh\b|\bbsh\b|\bbois\b|legno",
    r"hout|drev|drewn|дерев|древес|\b[ex]ps\b|styr|cellulos|zellulos|thatch|reet",
)

OUTDOOR_SPACE = _any(
    r"balcon|balkon|terra[cs]|garden|garten|jardin|loggia|patio|carport|outdoor|outside|aussen"
)
PLANT_ROOM = _any(
    r"(plant|boiler|utility) ?room|heiz(ungs)?raum|technik|hauswirtschaft|\bhwr\b",
    r"chaufferie|kotelna|kotlown|stookruimte|centrale termica",
)
UNHEATED_SPACE = _any(
    r"unheated|attic|loft|cellar|basement|garage|shaft|void|crawl|roof ?space|stor(e|age)",
    r"unbeheizt|dach(boden|raum)|spitzboden|speicher|keller|schacht|lager|comble|grenier|\bcave\b|sottotetto|soffitta",
    r"cantina|zolder|kelder|\bpuda\b|sklep|strych|poddasze|piwnica|garaz|чердак|подвал",
)
HEATED_SPACE = _any(
    r"living|lounge|dining|kitchen|bed|bath|\broom\b|office|study|\bhall|heated",
    r"wohn|\bess|kuche|schlaf|\bbad|zimmer|buro|flur|diele|galerie|beheizt|sejour|salon|cuisine|chambre|soggiorno|cucina",
    r"camera|kamer|keuken|pokoj|kuchy|kuchnia|loznice|sypialnia|гостин|кухн|спальн",
)

SURFACES = (
    (r"corrugat|flex|gewellt|wellrohr", "corrugated_metal"),
    (r"galvani|verzinkt|spiral|wickelfalz|sheet|blech", "folded_sheet"),
    (r"steel|stahl(?!beton)|inox|acier|acciaio|staal|ocel|\bstal", "welded_steel"),
    (r"alumin", "aluminium"),
    (r"plastic|kunststoff|polyprop|\bpps?\b|pvdf", "plastic"),
    (r"[ck]erami|schamott|fire.?clay|\bclay", "ceramic"),
    (r"brick|masonry|ziegel|mauer|stone|stein|brique", "masonry"),
    (r"concrete|beton", "concrete"),
)
"""The rows of EN 13384-1, Table B.4, by a material's name; the first that matches holds."""
