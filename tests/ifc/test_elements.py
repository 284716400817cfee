"""Materials, assemblies, layers and fasteners. Each case is built to be what it is expected to be."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondplugin.materials.names import THICKEST_LAYER, layup_in, material_named, product_named
from examples.ifc_builder import SCHEMAS, Builder, Frame, Solid, box, circle, force
from tests.ifc.reading import PLATE, area, named, read, with_plate, world

KINDS = {
    "clt": "CLT|BSP 120|KLH 5s|X-LAM|Brettsperrholz C24|Cross-Laminated Timber|bois lamellé-croisé|Kruislaaghout",
    "glulam": "BSH GL24 I|Glued laminated timber|GL28c|Lamellé-collé|legno lamellare|Brettschichtholz",
    "lvl": "Kerto-Q|BauBuche",
    "timber": "HOLZELEMENTBAU|Timber - Roof|hout|C24|Bois massif|legno|wood_spruce_beam",
    "steel": "STEEL/S355J2|Stahl|acier galvanisé|acciaio|staal|A36|Epoxy coated steel|Betonstahl",
    "aluminium": "Aluminium|AlMgSi0.5",
    "concrete": "C30/37|Stahlbeton|béton armé|calcestruzzo|beton_C20/25|Steel reinforced concrete",
    "adhesive": "Epoxy adhesive|PUR-Klebstoff|colle|Purbond CR 421|lijm",
    "other": "STEEL/NEOPRENE|OSB|Holzfaserdämmung|Plywood|BACKSTEIN|Gipsplaat|Fliesenkleber|Porenbeton",
    "ignore": "ÖFFNUNG HK|virtual_black",
    "": "Undefined/Undefined|Default|C10x20 STAIR STRINGER|Timber-concrete composite|EPOXY ANCHORS|S235 timber",
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_by_name(kind):
    names = KINDS[kind].split("|")
    assert {name: material_named(name).kind for name in names} == dict.fromkeys(names, kind)


def test_grades_by_name():
    grades = {"STEEL/S355J2": "S355J2", "S235/355": "", "Steel S350GD": "S350GD", "CONCRETE/C45/55": "C45/55"}
    grades |= {"BSH GL24h": "GL24h", "CLT C24/C16": "C24/C16", "Holz": ""}
    assert {name: material_named(name).grade for name in grades} == grades


def test_marks_and_names_of_hardware_tell_no_material():
    names = (
        "C24",
        "S355",
        "Column C24",
        "Wall A36",
        "CLT connector",
        "Holzverbinder",
        "Glue plate",
        "Wall with opening",
    )
    assert [product_named(name).kind for name in names] == [""] * len(names)
    assert (product_named("CLT wall A36").kind, product_named("Plate S355").grade) == ("clt", "S355")
    assert product_named("Timber column C30").grade == ""
    assert product_named("Steel bracket S355 for CLT").grade == "S355"


@pytest.mark.parametrize(
    ("name", "layup"),
    [
        ("CLT 100 L3s (30-40-30)", (30, 40, 30)),
        ("BSP 30/20/30/20/30 mm C24", (30, 20, 30, 20, 30)),
        ("X-LAM 5 × 30", (30,) * 5),
        ("KLH 90-30-30-30", (30, 30, 30)),
        ("CLT_30_30_30", (30, 30, 30)),
        ("CLT 30l-30l-20w-30l-30l", (60, 20, 60)),
        ("CLT 100 5s", ()),
        ("CLT 7ss 30-30-30-30-30-30-30", ()),
        ("CLT 12-10-24", ()),
        ("CLT 140-100-140", ()),
        ("CLT 3x30x2400", ()),
        ("CLT 3x30 or 5x20", ()),
    ],
)
def test_a_layup_only_where_the_name_spells_it_out(name, layup):
    assert material_named(name).layup == layup


@given(st.text("CLT 0123456789-/x.,lw()ms", max_size=24))
def test_no_name_gives_an_impossible_layup(name):
    layup = layup_in(name)
    assert not layup or (len(layup) % 2 == 1 and 0 < min(layup) <= max(layup) <= THICKEST_LAYER)
    assert material_named(name).layup in ((), layup)


@pytest.mark.parametrize(
    ("thicknesses", "materials", "name", "kind", "layup"),
    [
        ([30, 20, 30], "CLT", "Wall", "clt", (30, 20, 30)),
        ([30, 20, 30], "C24", "Wall", "clt", (30, 20, 30)),
        ([30, 20, 30], "Layer", "BSP wall", "clt", (30, 20, 30)),
        ([30, 20, 30], "Layer", "Wall", "", ()),
        ([30, 0.2, 20, 0.2, 30], ["CLT", "Glue", "CLT", "Glue", "CLT"], "Wall", "clt", (30, 20, 30)),
        ([12.5, 30, 20, 30], ["Gypsum", "CLT", "CLT", "CLT"], "Wall", "clt", (30, 20, 30)),
        ([30, 30, 20, 30, 30], ["CLT 0°"] * 2 + ["CLT 90°"] + ["CLT 0°"] * 2, "Wall", "clt", (60, 20, 60)),
        ([100], "CLT", "Wall", "clt", ()),
        ([100], "CLT", "CLT 30-40-30", "clt", (30, 40, 30)),
        ([60, 60], "CLT", "Wall", "clt", ()),
        ([100, 100, 100], "CLT", "Wall", "clt", ()),
        ([30, 40, 30], ["CLT", "Insulation", "CLT"], "Wall", "clt", ()),
        ([20, 140, 20], "Timber", "Wall", "timber", ()),
        ([15, 60, 15], ["OSB", "Timber", "OSB"], "Wall", "timber", ()),
    ],
)
def test_layups_from_material_layers(thicknesses, materials, name, kind, layup):
    model = Builder(length_unit="foot")
    wall = model.element("IfcWall", name, PLATE)
    model.element_type("IfcWallType", "Type 1", [wall], material=model.layers(thicknesses, materials))
    found = read(model).parts[0].material
    assert (found.kind, found.layup) == (kind, layup)


def test_profiles_constituents_and_lists():
    model = Builder()
    steel, mild, paint = (model.material(name) for name in ("S355J2", "S235", "Paint"))
    profiles = model.add("IfcMaterialProfileSet", None, None, [model.add("IfcMaterialProfile", None, None, steel)])
    parts = [model.add("IfcMaterialConstituent", None, None, item) for item in (paint, steel)]
    for material in (
        model.add("IfcMaterialProfileSetUsage", profiles),
        model.add("IfcMaterialConstituentSet", None, None, parts),
        model.add("IfcMaterialList", [steel, mild]),
        model.add("IfcMaterial", "M-17", None, "steel"),
    ):
        model.element("IfcMember", "M", PLATE, material=material)
    found = [(part.material.kind, part.material.grade) for part in read(model).parts]
    assert found == [("steel", "S355J2"), ("steel", "S355J2"), ("steel", ""), ("steel", "")]


def sheet(model, start, end, material="C24", left=0, right=3000):
    return model.element(
        "IfcBuildingElementPart", "Layer", box((left, start, 0), (right, end, 2500)), material=material
    )


@pytest.mark.parametrize("own_body", [False, True])
def test_layer_parts_become_one_panel_without_its_lining(own_body):
    model = Builder(turn=25, shift=(2.6e9, 5.4e9, 0))
    layers = [sheet(model, 70, 100), sheet(model, 0, 30), sheet(model, 30, 70, right=900)]
    layers += [sheet(model, 30, 70, left=900)]
    lining = sheet(model, 100, 112.5, "Gypsum")
    envelope = box((0, 0, 0), (3000, 112.5, 2500)) if own_body else None
    wall = model.assembly("Wall", [*layers, lining], "IfcWall", solid=envelope)
    model.properties(wall, "Bond_Panel", FaceGrain="vertical")
    found = read(model, selectors=["material=C24"])
    panel = named(found)["Wall"]
    assert {part.id: len(part.property_sets) for part in found.parts} == {wall.id: 1, lining.id: 0}
    assert (panel.material.kind, panel.material.layup, panel.material.grade) == ("clt", (30, 40, 30), "C24")
    assert area(panel) == pytest.approx(2 * (3000 * 2500 + 100 * 5500) + 2 * 40 * 2500)  # and where two boards meet
    assert found.selections["material=C24"] == {wall.id}


def test_panels_side_by_side_and_ribs_stay_apart():
    model = Builder()
    model.assembly("Roof", [sheet(model, 0, 60), sheet(model, 0, 60, left=3000, right=6000)], "IfcRoof")
    model.assembly("Box", [sheet(model, 0, 30), sheet(model, 30, 90, right=200), sheet(model, 90, 120)], "IfcSlab")
    assert [part.material.layup for part in read(model).parts] == [()] * 5


def test_the_sets_of_an_assembly_reach_the_parts_that_they_are_for():
    model, plate = with_plate()
    wall = model.element("IfcWall", "Wall", box((0, 0, 0), (3000, 90, 2500)), material="CLT")
    inner = model.assembly("Connector", [plate, model.fastener("BOLT", solid=Solid(circle(12), 60))])
    outer = model.assembly("Element", [inner, wall])
    model.properties(outer, "Bond_Joint", Adhesive="PUR")
    model.properties(outer, "Bond_Panel", Layup="30-30-30")
    model.properties(inner, "Bond_Actions", N=force(1))
    found = read(model)
    sets = {part.name: [item.name for item in part.property_sets] for part in found.parts}
    assert sets == {"Plate": ["Bond_Actions", "Bond_Joint"], "Wall": ["Bond_Panel"]}
    assert named(found)["Plate"].assembly == inner.id
    assert found.messages == ()


def test_a_wall_that_hosts_a_plate_keeps_its_body_and_its_sets():
    model, plate = with_plate()
    wall = model.assembly("Wall", [plate], "IfcWall", solid=box((0, 0, 0), (3000, 90, 2500)), material="CLT")
    model.properties(wall, "Bond_Panel", Layup="30-30-30")
    assert {part.name: len(part.property_sets) for part in read(model).parts} == {"Plate": 0, "Wall": 1}


def test_a_broken_part_of_a_declared_assembly_is_not_lost():
    model, plate = with_plate()
    broken = model.element("IfcPlate", "Broken", PLATE._replace(depth=0.0), material="S355")
    model.properties(model.assembly("Pair", [plate, broken]), "Bond_Joint", Adhesive="PUR")
    found = named(read(model))
    assert (found["Broken"].mesh, len(found["Broken"].property_sets)) == (None, 1)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_welds_bolts_and_glue(schema):
    model, plate = with_plate(schema=schema, length_unit="m", shift=(1000, 0, 0))
    other = model.element("IfcPlate", "Other", PLATE)
    model.fastener("GLUE", (plate, other))
    model.fastener("WELD", axis=[(0, 0, 0), (280, 0, 0)])
    model.fastener("BOLT", solid=Solid(circle(20), 60, Frame((50, 0, 50), (0, 1, 0))))
    for words in ("geschweißt", "not glued", "Structural"):
        model.rooted("IfcRelConnectsElements", words, RelatingElement=plate, RelatedElement=other)
    found = read(model)
    glue, weld, bolt, relation = found.fasteners
    assert [item.fixing for item in found.fasteners] == ["bonded", "welded", "bolted", "welded"]
    assert glue.connects == relation.connects == (plate.id, other.id)
    assert weld.points.tolist() == [[1000, 0, 0], [1280, 0, 0]]
    assert bolt.points.mean(axis=0) == pytest.approx([1050, 30, 50])
    assert (list(named(found)), found.messages) == (["Plate", "Other"], ())


def test_connectors_in_misleading_classes_are_parts_and_small_things_are_not():
    model = Builder()
    kept = [("IfcMechanicalFastener", "HSK 280"), ("IfcFastener", "Glued-in plate"), ("IfcBeam", "Ring beam")]
    kept += [("IfcPlate", "Bolt plate"), ("IfcPlate", "Nut 1"), ("IfcPlate", "Ring")]
    for ifc_class, name in [*kept, ("IfcDoor", "Door"), ("IfcReinforcingBar", "Bar")]:
        model.element(ifc_class, name, PLATE, material="Holz" if name == "Nut 1" else "S355")
    model.element("IfcBeam", "MOER", Solid(circle(30, sides=6), 16), material="S235")
    model.element("IfcBuildingElementProxy", "Bond line", PLATE, material="Epoxy adhesive")
    found = read(model)
    assert list(named(found)) == [*(name for _, name in kept), "Bond line"]
    assert (found.parts[-1].material.kind, found.fasteners) == ("adhesive", ())
    assert world(found.parts[0]).max(axis=0).tolist() == [280, 5, 150]
