"""Whether a layer's name says that it is air."""

import re
from functools import lru_cache

_AIR = re.compile(r"air(gap|space)?|cavity|void|gap|luft(schicht|spalt|raum)?|hohlraum|ringspalt")
_VENTILATED = re.compile(r"vent(ilat)?ed|ventilation|(hinter|be)l(ü|ue)ft(et|ung)\w*")
_BESIDE = re.compile(
    r"space|layer|still|static|closed|sealed|dead|annular|vertical|un(vent(ilat)?ed)|mm|cm|of|"
    r"(ruhend|stehend|geschlossen|senkrecht|unbel(ü|ue)ftet)e?r?|schicht|spalt"
)


@lru_cache(maxsize=256)
def is_air(name: str) -> bool:
    """Every word must fit, since many solids have air in their names.

    >>> is_air("air_gap"), is_air("Luftschicht, ruhend 30 mm"), is_air("Air brick"), is_air("Cavity wall")
    (True, True, False, False)
    """
    words = [word for word in _words(name) if not _BESIDE.fullmatch(word)]
    return bool(words) and all(_AIR.fullmatch(word) or _VENTILATED.fullmatch(word) for word in words)


@lru_cache(maxsize=256)
def is_ventilated_air(name: str) -> bool:
    """
    >>> is_ventilated_air("Hinterlüftung"), is_ventilated_air("ventilated gap"), is_ventilated_air("air")
    (True, True, False)
    """
    return is_air(name) and any(_VENTILATED.fullmatch(word) for word in _words(name))


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", name.lower())
