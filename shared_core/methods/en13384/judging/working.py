"""Each condition worked out with its numbers put in.

The longest section of the chimney stands for all; the exhibits hold the same terms for the others.
"""

from collections.abc import Iterator, Sequence

from shared_core.methods.en13384.judging.conditions import Condition
from shared_core.methods.en13384.judging.values import section_values
from shared_core.methods.en13384.reading.system import System
from shared_core.methods.en13384.solving.outcome import Outcome
from shared_core.methods.en13384.solving.passes import Pass
from shared_core.physics.equations import gas as properties
from shared_core.physics.equations.friction import friction_factor, reynolds_number
from shared_core.physics.equations.heat import LEAST_VELOCITY
from shared_core.physics.flow.march import Passage
from shared_core.physics.flow.weather import Weather
from shared_core.results.exhibits import Step, step

_COEFFICIENT = "W/(m²·K)"


def working(system: System, outcome: Outcome, condition: Condition, p_l: float) -> Sequence[Step]:
    if condition.unit == "°C":
        return list(_temperature(system, outcome, condition))
    if condition.equation == "54":
        return [step("P_NL − P_FV1", "", {}, condition.value or 0, "Pa", "(54)")]
    through = outcome.warm if condition.wind or condition.equation == "57" else outcome.cold
    main = condition.equation in ("1", "3")
    lead = [*_outdoors(system, through.weather), *_section(system, through)] if main else []
    return [*lead, *_sums(through), *_pressure(system, outcome, condition, through, p_l)]


def _outdoors(system: System, weather: Weather) -> Iterator[Step]:
    terms = {"z": system.altitude_m, "t_L": weather.t_outdoor, "p_L": weather.pressure}
    yield step(
        "p_L", "97000 · exp(−9.81 · {z} / (288 · ({t_L} + 273.15)))", terms, weather.pressure, "Pa", "(12)"
    )
    yield step("ρ_L", "{p_L} / (288 · ({t_L} + 273.15))", terms, weather.density, "kg/m³", "(13)")


def _section(system: System, through: Pass, pressures: bool = True) -> Iterator[Step]:
    p = max((p for p in through.passages if p.pipe.in_chimney), key=lambda p: p.pipe.length)
    pipe, weather = p.pipe, through.weather
    bore, eta, lam = pipe.bore, properties.viscosity(p.t_m), properties.conductivity(p.t_m)
    reynolds = reynolds_number(max(p.velocity, LEAST_VELOCITY), bore.diameter, p.density, eta)
    terms = {
        "ṁ": p.gas.flow, "R": p.gas.constant, "p_L": weather.pressure, "ρ_L": weather.density, "t_e": p.t_in,
        "t_m": p.t_m, "t_u": p.t_u, "ρ_m": p.density, "w_m": p.velocity, "A": bore.area, "U": bore.girth,
        "D_h": bore.diameter, "D_ha": pipe.lining.outside.diameter, "L": pipe.length, "H": pipe.rise,
        "L_tot": pipe.whole_length, "r": pipe.roughness, "η_A": eta, "λ_A": lam, "c_p": p.c_p,
        "Re": p.reynolds, "Re_α": reynolds, "ψ": p.psi,
        "ψ_α": friction_factor(reynolds, pipe.roughness / bore.diameter),
        "ψ_smooth": friction_factor(reynolds, 0), "Pr": eta * p.c_p / lam,
        "Nu": p.alpha_i * bore.diameter / lam,
        "α_i": p.alpha_i, "α_a": pipe.outer_coefficient, "S_H": weather.s_h, "1/Λ": p.resistance, "k": p.k,
        "K": p.cooling, "Σζ": pipe.zeta, "P_E": p.p_e, "P_G": p.p_g, "S_E": weather.s_e,
        "S_EG": weather.s_e if p.p_g > 0 else 1.0,
    }  # fmt: skip
    yield step("ρ_m", "{p_L} / ({R} · ({t_m} + 273.15))", terms, p.density, "kg/m³", "(27)")
    yield step("w_m", "{ṁ} / ({A} · {ρ_m})", terms, p.velocity, "m/s", "(28)")
    yield step("Re", "max(2300; {w_m} · {D_h} · {ρ_m} / {η_A})", terms, p.reynolds, "", "(26)")
    yield step("ψ", "(−2 · lg(2.51 / ({Re} · √{ψ}) + {r} / (3.71 · {D_h})))^−2", terms, p.psi, "", "(35)")
    nusselt = (
        "({ψ_α} / {ψ_smooth})^0.67 · 0.0214 · ({Re_α}^0.8 − 100) · {Pr}^0.4 · (1 + ({D_h} / {L_tot})^0.67)"
    )
    yield step("Nu", nusselt, terms, terms["Nu"], "", "(24)")
    yield step("α_i", "{λ_A} · {Nu} / {D_h}", terms, p.alpha_i, _COEFFICIENT, "(23)")
    yield from _cooling(p, terms, in_segments=system.segmented or any(q.condensate for q in through.passages))
    if pressures:
        yield step("P_H,j", "{H} · 9.81 · ({ρ_L} − {ρ_m})", terms, p.p_h, "Pa", "(31)")
        yield step("P_E", "({ψ} · {L} / {D_h} + {Σζ}) · {ρ_m} / 2 · {w_m}^2", terms, p.p_e, "Pa", "(33)")
        yield step("P_R,j", "{S_E} · {P_E} + {S_EG} · {P_G}", terms, p.p_r, "Pa", "(32)")


def _cooling(p: Passage, terms: dict[str, float], in_segments: bool) -> Iterator[Step]:
    if in_segments:
        yield step("k", "", terms, p.k, _COEFFICIENT, "(98)")
    else:
        formula = "1 / (1 / {α_i} + {S_H} · ({1/Λ} + {D_h} / ({D_ha} · {α_a})))"
        yield step("k", formula, terms, p.k, _COEFFICIENT, "(22)")
    yield step("K", "{U} · {k} · {L} / ({ṁ} · {c_p})", terms, p.cooling, "", "(20)")
    if in_segments:
        formula = "" if p.condensate else "{t_e} − {K} · ({t_m} − {t_u})"
        yield step("t_o", formula, terms, p.t_out, "°C", "(164)" if p.condensate else "(76)")
    else:
        yield step("t_m", "{t_u} + ({t_e} − {t_u}) / {K} · (1 − exp(−{K}))", terms, p.t_m, "°C", "(16)")
        yield step("t_o", "{t_u} + ({t_e} − {t_u}) · exp(−{K})", terms, p.t_out, "°C", "(17)")


def _sums(through: Pass) -> Iterator[Step]:
    start = through.passages[-1].gas.co2 if through.dilution else None
    sections = [row for row in section_values(through) if start is None or row["co2_percent"] == start]
    chimney = [row for row in sections if ".chimney." in row["path"]]
    for symbol, value, clause in (("P_H", through.p_h, "(31)"), ("P_R", through.p_r, "(32)")):
        terms = {f"{symbol},{n}": row[symbol] for n, row in enumerate(chimney, 1)}
        yield step(symbol, " + ".join(f"{{{name}}}" for name in terms), terms, value, "Pa", clause)
    if connector := [row for row in sections if row not in chimney]:
        terms = {"P_RV": sum(row["P_R"] for row in connector), "P_HV": sum(row["P_H"] for row in connector)}
        yield step("P_FV", "{P_RV} − {P_HV}", terms, through.p_fv, "Pa", "(38)")
    if through.air and through.p_b is not None:
        terms = {
            "ΣP_RB": through.p_b - sum(air.p_h for air in through.air),
            "ΣP_HB": sum(air.p_h for air in through.air),
        }
        yield step("P_B", "{ΣP_RB} + {ΣP_HB}", terms, through.p_b, "Pa", "(62)")


_SIDES = {
    "1": ("P_Z", "{P_H} − {P_R} − {P_L}", "P_Ze", "{P_W} + {P_FV} + {P_B}"),
    "2": ("P_Z", "{P_H} − {P_R} − {P_L}", "P_B", ""),
    "59": ("P_Z", "{P_H} − {P_R} − {P_L}", "P_RB + P_HB", ""),
    "2a": ("P_Zmax", "{P_H} − {P_R}", "P_Zemax", "{P_Wmax} + {P_FV} + {P_B}"),
    "58a": ("P_Zmax", "{P_H} − {P_R}", "P_Zemax", "{P_B} + {P_NL} + {P_FV}"),
    "57": ("a_0", "", "P_W + P_FV1", ""),
    "3": ("P_ZO", "{P_R} − {P_H} + {P_L}", "P_ZOe", "{P_WO} − {P_B} − {P_FV}"),
    "4": ("P_ZO", "{P_R} − {P_H} + {P_L}", "P_Zexcess", ""),
    "60": ("P_ZO", "{P_R} − {P_H} + {P_L}", "P_lim", "{P_Zexcess} − {P_RB+HB}"),
    "5": ("P_ZO + P_FV", "{P_R} − {P_H} + {P_L} + {P_FV}", "P_ZVexcess", ""),
    "61": ("P_ZO + P_FV", "{P_R} − {P_H} + {P_L} + {P_FV}", "P_lim", "{P_ZVexcess} − {P_B}"),
    "5a": ("P_ZOmin", "{P_R} − {P_H}", "P_ZOemin", "{P_WOmin} − {P_B} − {P_FV}"),
}


def _pressure(
    system: System, outcome: Outcome, condition: Condition, through: Pass, p_l: float
) -> Iterator[Step]:
    duty = outcome.duty
    known = {
        "P_H": through.p_h, "P_R": through.p_r, "P_L": p_l, "P_FV": through.p_fv, "P_B": through.p_b,
        "P_W": outcome.p_w, "P_WO": outcome.p_w, "P_Wmax": duty.draught_max,
        "P_WOmin": duty.pressure_min, "P_Zexcess": system.rated, "P_ZVexcess": system.connector_rated,
        "P_RB+HB": through.p_shaft, "P_NL": through.dilution.p_nl if through.dilution else None,
    }  # fmt: skip
    terms = {name: value for name, value in known.items() if value is not None}
    left, left_formula, right, right_formula = _SIDES[condition.equation]
    clause = f"({condition.equation})"
    yield step(left, left_formula, terms, (condition.value or 0) + condition.wind * p_l, "Pa", clause)
    yield step(right, right_formula, terms, condition.limit or 0, "Pa", clause)


def _temperature(system: System, outcome: Outcome, condition: Condition) -> Iterator[Step]:
    through = outcome.temperatures
    last, weather = through.passages[-1], through.weather
    if bare := condition.place:
        terms = {"t_rb": bare.t_out, "k_b": bare.k, "α_i": bare.alpha_i, "t_ur": bare.t_u}
        formula = "" if system.segmented or bare.condensate else "{t_rb} − {k_b} / {α_i} · ({t_rb} − {t_ur})"
        yield step("t_irb", formula, terms, bare.t_wall, "°C", "(46)")
        return
    yield from _outdoors(system, weather)
    if dilution := through.dilution:
        yield step("ṁ_NL", "", {}, dilution.air_flow, "kg/s", "(58)")
        yield step("a_0", "", {}, dilution.setting, "Pa", "(56), (57)")
        yield step("P_NL", "", {}, dilution.p_nl, "Pa", "(54), (55)")
        yield step("t_M", "", {}, dilution.t_mixed, "°C", "(48)")
    yield from _section(system, through, pressures=False)
    wall = through.outlet
    terms = {
        "t_ob": last.t_out,
        "k_ob": wall.k,
        "α_io": wall.alpha_i,
        "t_uo": weather.t_outlet,
        "Δt_K": wall.latent,
    }
    formula = "{t_ob} − {k_ob} / {α_io} · ({t_ob} − {t_uo})" + (" + {Δt_K}" if wall.latent else "")
    yield step(
        "t_iob",
        formula,
        terms,
        wall.t,
        "°C",
        "(152)" if wall.latent else "(139)" if system.segmented else "(44)",
    )
    terms = {
        "σ(H₂O)": last.gas.vapour,
        "p_L": weather.pressure,
        "t_p": outcome.t_p,
        "Δt_sp": outcome.acid_rise,
    }
    yield step(
        "t_p", "4077.9 / (23.6448 − ln({σ(H₂O)} / 100 · {p_L})) − 236.67", terms, outcome.t_p, "°C", "(B.7)"
    )
    yield step("t_g", "" if outcome.wet else "{t_p} + {Δt_sp}", terms, outcome.t_g, "°C", "5.3")
