"""What the tests of reading and writing share."""

import ifcopenshell.validate
import numpy as np

from bondplugin.ifc.reader import read_model
from examples.ifc_builder import Builder, box

PLATE = box((0, 0, 0), (280, 5, 150))


def read(builder, **options):
    return read_model(builder.file(), **options)[0]


def read_text(folder, content, name="model.ifc", **options):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_model(folder / name, **options)


def with_plate(**options):
    model = Builder(**options)
    return model, model.element("IfcPlate", "Plate", PLATE, material="S355")


def world(part):
    return part.mesh.vertices @ part.placement[:3, :3].T + part.placement[:3, 3]


def area(part):
    a, b, c = part.mesh.vertices[part.mesh.faces].transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def named(model):
    return {part.name: part for part in model.parts}


def entries(part):
    return {entry.name: entry for item in part.property_sets for entry in item.entries}


def schema_errors(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    return [str(statement["message"])[:300] for statement in log.statements]
