"""The flue in words: what it is made of, where it runs, and its designation."""

from collections import Counter
from collections.abc import Sequence

from shared_core.case.tables.section import Duct, Fitting, Section
from shared_core.physics.outlet import ends_in_wall
from shared_core.report.canvas.pages import Cell
from shared_core.report.figures.schematic import outlet_lines, size_text
from shared_core.report.parts.facts import Fact, fact_of, label_of, listed, row, sections_of
from shared_core.report.parts.values import value_text
from shared_core.results.result import Result
from shared_core.text import Language, number, say

_Sections = Sequence[tuple[str, Section]]
_ZONES = ("heated", "unheated", "outdoor", "unknown")


def flue_rows(result: Result, language: Language) -> list[list[Cell]]:
    flue = result.filled.flue
    assert flue
    chimney, connector = sections_of(result, "chimney"), sections_of(result, "connector")
    shafts = [(f"{path}.shaft", section.shaft) for path, section in chimney if section.shaft]
    gaps = (fact_of(result, shaft, path, "gap").text(language) for path, shaft in shafts)
    pipe = [_bore(result, connector, language), _make(result, connector, language)]
    lengths = [_metres(result, connector, name, language) for name in ("length_m", "rise_m")]
    pipe += [
        text and say(f"report.flue.{name}", language, metres=text)
        for name, text in zip(("long", "rising"), lengths, strict=True)
    ]
    working = [fact_of(result, flue, "flue", name).text(language) for name in ("operation", "pressure")]
    if air := flue.secondary_air:
        working.append(value_text("flue.secondary_air.kind", air.kind or "regulator", language))
    outlet = [say("report.flue.in_wall", language)] if ends_in_wall(flue) else outlet_lines(flue, language)
    texts = {
        "bore": _bore(result, chimney, language),
        "make": _make(result, chimney, language),
        "shaft": listed([_bore(result, shafts, language), _make(result, shafts, language)]),
        "gap": listed(gaps),
        "zones": _zones(result, chimney, language),
        "height": _metres(result, chimney, "rise_m", language),
        "fittings": _fittings(chimney, language),
        "connector": say("result.none", language)
        if flue.connector == []
        else listed([*pipe, _fittings(connector, language)], "; "),
        "outlet": listed(outlet),
        "working": listed(working),
    }
    optional = ("fittings", "working", *(() if shafts else ("shaft", "gap")))
    return [
        row(say(f"report.flue.{name}", language), text, language)
        for name, text in texts.items()
        if text or name not in optional
    ]


def designation_rows(result: Result, language: Language) -> list[list[Cell]]:
    needed = result.values.get("designation", {}).get("needed") or say("report.flue.not_known", language)
    texts = {"given": listed((fact.text(language) for fact in designations(result, "chimney")), "; ")}
    texts["needed"] = needed
    if of_pipe := listed((fact.text(language) for fact in designations(result, "connector")), "; "):
        texts["connector"] = of_pipe
    return [row(say(f"report.flue.{name}", language), text, language) for name, text in texts.items()]


def designations(result: Result, part: str) -> list[Fact]:
    """That of each section: its own, else that of the whole."""
    name = "designation" if part == "chimney" else "connector_designation"
    whole = fact_of(result, result.filled.flue, "flue", name)
    own = [fact_of(result, section, path, "designation") for path, section in sections_of(result, part)]
    return [fact if fact.value else whole for fact in own] or [whole]


def _bore(result: Result, ducts: Sequence[tuple[str, Duct]], language: Language) -> str:
    texts = []
    for path, duct in ducts:
        size = fact_of(result, duct, path, "width_mm" if duct.width_mm else "diameter_mm")
        texts.append(size.text(language, size_text(duct, language) if duct.has_size else None))
    return listed(texts)


def _make(result: Result, ducts: Sequence[tuple[str, Duct]], language: Language) -> str:
    texts = []
    for path, duct in ducts:
        if construction := fact_of(result, duct, path, "construction").text(language):
            texts.append(construction)
        elif duct.layers:
            texts.append(
                " + ".join(
                    " ".join(
                        fact_of(result, layer, f"{path}.layers.{position}", name).text(language)
                        for name in ("material", "thickness_mm")
                    ).strip()
                    for position, layer in enumerate(duct.layers)
                )
            )
        else:
            names = ("material", "thermal_resistance_m2k_w")
            texts.append(listed(fact_of(result, duct, path, name).text(language) for name in names))
        if duct.lagging:
            texts.append(label_of(f"{path}.lagging", language))
    return listed(texts, "; ")


def _sum(facts: Sequence[Fact], language: Language) -> str:
    """Empty unless every part is known."""
    if not facts or any(fact.value is None for fact in facts):
        return ""
    total = Fact("", sum(fact.value for fact in facts), next((f.guess for f in facts if f.guess), None))
    return total.text(language, f"{number(total.value, language, 2)}\u00a0m")


def _metres(result: Result, sections: _Sections, name: str, language: Language) -> str:
    return _sum([fact_of(result, section, path, name) for path, section in sections], language)


def _zones(result: Result, sections: _Sections, language: Language) -> str:
    parts: dict[str, list[Fact]] = {zone: [] for zone in _ZONES}
    for path, section in sections:
        length, zone = (fact_of(result, section, path, name) for name in ("length_m", "zone"))
        if length.value is None:
            return ""
        for stated, share in section.stretches():
            name = stated or zone.value or "unknown"
            guess = length.guess or (zone.guess if name == zone.value else None)
            parts["heated" if name == "plant_room" else name].append(Fact("", share * length.value, guess))
    return listed(
        say(f"report.flue.zone.{name}", language, metres=_sum(facts, language))
        for name, facts in parts.items()
        if facts
    )


def _fittings(sections: _Sections, language: Language) -> str:
    counts = Counter[str]()
    for fitting in (fitting for _, section in sections for fitting in section.fittings or ()):
        counts[_fitting(fitting, language)] += fitting.count or 1
    return listed((f"{count}\u00a0×\u00a0{name}" for name, count in counts.items()), "; ")


def _fitting(fitting: Fitting, language: Language) -> str:
    kind = value_text("flue.chimney.0.fittings.0.kind", fitting.kind, language) if fitting.kind else "?"
    return kind if fitting.angle_deg is None else f"{kind}, {number(fitting.angle_deg, language, 0)}°"
