"""The sizes that Merkblatt 5 suggests for 800 m and 0 °C, and its materials."""

from typing import NamedTuple

PIPES_MM = (80, 90, 100, 125, 140, 150, 160, 180, 190, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630)
"""The sheet's pipes from 90 to 224 mm, and the usual sizes of ventilation ducts beyond them."""
STOVE_HEIGHTS_MM = (40, 60, 80, 100)
COOKER_HEIGHTS_MM = (50,)

# Tables 1 and 2 by fuel load: the pipe, then the width of a duct of each height (0: none).
_STOVE = {
    5: (100, 210, 130, 90, 80),
    6: (100, 260, 150, 110, 90),
    7: (125, 310, 180, 130, 110),
    8: (125, 360, 210, 150, 120),
    9: (140, 420, 240, 170, 140),
    10: (140, 470, 270, 190, 150),
    11: (150, 530, 300, 210, 170),
    12: (150, 590, 340, 230, 180),
    13: (160, 0, 370, 260, 200),
    14: (160, 0, 400, 280, 210),
    15: (180, 0, 440, 300, 230),
    16: (180, 0, 470, 320, 250),
    17: (180, 0, 510, 340, 260),
    18: (190, 0, 540, 370, 280),
    19: (190, 0, 580, 390, 300),
    20: (190, 0, 0, 420, 310),
    21: (200, 0, 0, 440, 330),
    22: (200, 0, 0, 460, 350),
    23: (224, 0, 0, 490, 370),
    24: (224, 0, 0, 510, 390),
    25: (224, 0, 0, 540, 410),
    26: (224, 0, 0, 570, 420),
}
# Table 3.
_COOKER = {
    1.33: (90, 120),
    1.35: (90, 120),
    1.4: (90, 120),
    1.5: (90, 130),
    1.6: (90, 140),
    1.7: (100, 150),
    1.8: (100, 160),
    1.9: (100, 170),
    2.0: (100, 180),
}

INSULATION_W_MK = 0.04
"""The insulation of 5.2.4."""
CONDUCTIVITIES_W_MK = {
    "insulation": INSULATION_W_MK,
    "calcium_silicate": 0.06,
    "vermiculite": 0.14,
    "wood": 0.17,
    "aerated_concrete": 0.20,
    "solid_brick": 0.70,
    "fireclay": 0.93,
    "concrete": 2.10,
}
"""Table 5."""


class Suggestion(NamedTuple):
    fuel_kg: float
    diameter_mm: int
    widths_mm: dict[int, int]
    """By the duct's height."""


def suggestion(fuel_kg: float, *, cooker: bool) -> Suggestion | None:
    """The row of this fuel load or the next above it; None outside the tables.

    >>> suggestion(21.5, cooker=False)
    Suggestion(fuel_kg=22, diameter_mm=200, widths_mm={80: 460, 100: 350})
    """
    rows = list(_COOKER.items()) if cooker else list(_STOVE.items())
    heights = COOKER_HEIGHTS_MM if cooker else STOVE_HEIGHTS_MM
    if fuel_kg < rows[0][0]:
        return None
    for load, (diameter, *widths) in rows:
        if round(fuel_kg, 2) <= load:
            return Suggestion(load, diameter, {h: w for h, w in zip(heights, widths, strict=True) if w})
    return None
