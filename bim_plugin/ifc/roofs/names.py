"""What roofs, and things that only look like them, are called. Patterns are for `words.plain` text."""

import re


def _any(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns))


ROOF = _any(
    r"\broof(s|ing)?\b|thatch|dach\b|\bdach(?!geschoss|boden|terrass)|\btoit|\btetto|copertura|dak\b|strech",
    r"tejado|cubierta|кровл|крыш",
)
NATURE = _any(
    r"\btrees?\b|shrub|hedge|\bbush|planting|vegetation|terrain|\btopo|\bsite\b|landscap|\blawn",
    r"baume?\b|strauch|hecke|bepflanzung|gelande|\barbres?\b|\bhaie|\balber[oi]\b|terreno|\barbol",
    r"boom\b|maaiveld|\bstromy?\b|\bteren\b|\bdrzew[oa]\b|дерево\b|рельеф",
)
SOFT = _any(
    r"thatch|\breeds?\b|\breet|\briet(en|dak|gedekt)?\b|(stroh|schilf|rohr|weich)dach|weiche bedachung",
    r"chaume|strzech|\bdosk(y|ov)|(wood|wooden|timber|cedar|oak|larch) (shingle|shake)|holzschindel",
)
TERRACE = _any(r"roof ?(terrace|deck|garden)|dach(terrasse|garten)|dakterras|terrasse accessible|begehbar")
ROOFLIGHT = _any(
    r"sky ?light|roof ?(light|window)|velux|dach(flachen)?fenster|lichtkuppel|fenetre de toit|lanterneau",
    r"lucernario|dakraam|stresni okno|okno dachowe",
)
AIR_INLET = _any(
    r"(outdoor|outside|fresh) air|air (intake|inlet)|aussenluft|frischluft|air neuf|prise d.air|presa d.aria",
    r"buitenlucht|czerpnia",
)
INTERNAL = _any(
    r"\b(interior|internal|inner) door|innentue?r|zimmertue?r|porte interieure|porta interna|binnendeur"
)
