"""Real exports. What they hold was found by listing their entities with IfcOpenShell."""

import zipfile
from collections import Counter

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from bondplugin.errors import InputError
from bondplugin.ifc.reader import read_model
from bondplugin.ifc.writer import write_model
from bondplugin.model.fields import Quantity
from bondplugin.model.statements import Entry
from tests.conftest import SHARED

NAMES = sorted(path.name for path in (SHARED / "public-ifc").glob("*.ifc*") if "ifc4x1" not in path.name)
FASTENERS = {
    "blenderbim-stair-plates-inch.ifc": {"bolted": 21},
    "sds2-steel-sculpture-inch.ifc": {"bolted": 196 + 62},  # and the proxies that lay them out
    "tekla18-steel-frame.ifc": {"bolted": 121},
    "tekla20-precast-welds.ifc": {"welded": 36},
}


def content(path):
    if not zipfile.is_zipfile(path):
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return archive.read(next(name for name in archive.namelist() if name.lower().endswith(".ifc")))


@pytest.mark.parametrize("name", NAMES)
def test_every_element_is_accounted_for_and_nothing_is_lost(shared, tmp_path, name):
    source = shared / "public-ifc" / name
    model, document = read_model(source)
    original = ifcopenshell.open(source)
    ids = [part.id for part in model.parts]
    assert sorted([*ids, *model.skipped]) == sorted(item.GlobalId for item in original.by_type("IfcElement"))
    assert not any(message.finding for message in model.messages)
    assert not any(part.property_sets or part.material.kind in ("clt", "adhesive") for part in model.parts)
    assert Counter(fastener.fixing for fastener in model.fasteners) == FASTENERS.get(name, {})

    result = {"Bond_Result": [Entry("Utilisation", 0.5, Quantity.NUMBER)]}
    write_model(document, dict.fromkeys(ids[:3], result), tmp_path / name)
    before, after = content(source), content(tmp_path / name)
    end = before.rindex(b"ENDSEC")
    assert after.startswith(before[:end])
    assert after.endswith(before[end:])
    written = ifcopenshell.open(tmp_path / name)
    assert len(written.entity_names()) == len(original.entity_names()) + 3 * len(ids[:3])
    assert all(get_pset(written.by_guid(key), "Bond_Result", "Utilisation") == 0.5 for key in ids[:3])


def test_the_alignment_schema_is_refused_by_name(shared):
    with pytest.raises(InputError, match="schema IFC4X1"):
        read_model(shared / "public-ifc" / "box-girder-stiffened-ifc4x1.ifc")
