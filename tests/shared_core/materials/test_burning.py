import pytest

from shared_core.materials.burning import burning, worst

BURN = """\
Douglas fir C24; TJI joists; Timber rafters with mineral wool; Brettschichtholz; Fichtenbalken; KVH
Eichendielen aus Eiche; Holzfaserdämmplatte; Vurenhout; Houten balk; Bois lamellé-collé
Legno lamellare; GL24h; Dřevo; Drewno sosnowe; Madera; Trä; Limträ; Сосна; Деревянный брус; OSB/3
EPS035; PIR board; Polystyrol-Hartschaum; Stone pine; Copper beech; Ironwood; Carpet tiles
Glass fibre reinforced polyester; Bitumenbahn Bitumen; Sheep wool; Concrete with EPS; Holzbeton; Ash
wood_spruce_beam; SoftwoodLumber; Strohballen Stroh; PE; Kunststofffenster Kunststoff"""
DO_NOT = """\
Concrete without reinforcement; Stahlbeton C25/30; Leichtbeton 102890359; Porenbeton PP2
Sand-lime brick; Kalksandstein; Hochlochziegel; Mineral wool; Steinwolle-Dämmplatte; Laine de roche
Minerale wol; Schaumglas; Foam glass; Concrete, Cast-in-Place gray; Fly ash concrete
Gypsum Wall Board; Gipskartonplatte; Edelstahl; Metal stud layer; Glass; Roof tiles; Lime plaster
Render; Ceramic liner; Béton armé; Gewapend beton; Железобетон; Cegła; Fire brick; air_gap
Stahlträger; Spannbeton; Beton ohne Holz; Non-combustible board; stone_sand-lime
Mineral wool insulation; Natursteine"""
UNKNOWN = """\
Default; Solid; Insulation; Dämmung; Ceiling tile; Steel sandwich panel; Aluminium composite; Without
Throughout; Shout; Firm; Spine; Street; Stone-look cladding; Wood-effect porcelain
Concrete with Zorbex; Iron bark; Insulated steel panel; Steel/Zorbex; Holzfrei; Wool; Lime; Purlin
Cement bonded board; Zorbex; Dialog; Pinenut; Joist"""


def names(text):
    return [name.strip() for line in text.splitlines() for name in line.split(";")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [(BURN, "combustible"), (DO_NOT, "non_combustible"), (UNKNOWN, "unknown")],
    ids=range(3),
)
def test_names(text, expected):
    assert {name: burning(name) for name in names(text) if burning(name) != expected} == {}


def test_the_category_speaks_where_the_name_does_not():
    assert burning("M-104", "Wood") == "combustible"
    assert burning("M-104", "Concrete") == "non_combustible"
    assert burning("Oak", "Metal") == "combustible"
    assert burning("Concrete", "plastic") == burning(None) == burning("", "Generic") == "unknown"


def test_one_part_decides_for_the_whole():
    assert worst(["non_combustible", "unknown", "combustible"]) == "combustible"
    assert worst(["non_combustible", "unknown"]) == worst([]) == "unknown"
    assert worst(["non_combustible"]) == "non_combustible"
