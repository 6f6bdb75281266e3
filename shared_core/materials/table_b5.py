"""EN 13384-1, Table B.5. A number in a key is the density in kg/m³."""

from typing import NamedTuple

from shared_core.base.interpolate import interpolate


class Material(NamedTuple):
    density_kg_m3: float
    heat_capacity_j_kgk: float
    temperatures_c: tuple[float, ...]
    conductivities_w_mk: tuple[float, ...]
    is_masonry: bool = False

    def conductivity(self, t_c: float) -> float:
        """Above the table it goes on rising as between the last two rows.

        >>> [round(MATERIALS["mineral_wool"].conductivity(t), 3) for t in (150, 300)]
        [0.055, 0.085]
        """
        ts, values = self.temperatures_c, self.conductivities_w_mk
        if len(ts) > 1 and t_c > ts[-1]:
            return values[-1] + (values[-1] - values[-2]) * (t_c - ts[-1]) / (ts[-1] - ts[-2])
        return interpolate(t_c, ts, values)


_MASONRY = {
    "clinker": {1800: 0.55, 2000: 0.64, 2200: 0.74},
    "brick": {1200: 0.33, 1400: 0.40, 1600: 0.47, 1800: 0.55},
    "sand_lime_brick": {1000: 0.30, 1200: 0.36, 1400: 0.46, 1600: 0.61, 1800: 0.81},
    "lightweight_concrete": {800: 0.33, 1000: 0.41, 1200: 0.52, 1400: 0.66, 1600: 0.83, 1800: 1.08},
    "expanded_clay_concrete": {800: 0.25, 1000: 0.32, 1200: 0.41, 1400: 0.51, 1600: 0.63},
    "concrete_block": {2400: 1.72},
    "mortar": {1800: 0.93},
}

MATERIALS = {
    "aluminium": Material(2800, 880, (10,), (160,)),
    "steel": Material(7800, 450, (10,), (50,)),
    "stainless_steel": Material(7900, 460, (10,), (17,)),
    "ceramic": Material(2000, 920, (20, 200), (1.0, 1.1)),
    "mineral_wool": Material(100, 750, (20, 100, 200), (0.035, 0.045, 0.065)),
    "glass": Material(2200, 800, (20, 100, 200), (1.07, 1.2, 1.37)),
    "pvdf": Material(1800, 960, (20,), (0.19,)),
    "polypropylene": Material(900, 1700, (20,), (0.22,)),
    **{
        f"{name}_{density}": Material(density, 1000, (10,), (value,), is_masonry=True)
        for name, rows in _MASONRY.items()
        for density, value in rows.items()
    },
}
