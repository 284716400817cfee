"""Property set templates, from which a modeller picks our sets and their properties in a CAD program."""

from collections.abc import Iterable

import ifcopenshell

from bondplugin.ifc.parsing import Entity, File
from bondplugin.ifc.units import KINDS
from bondplugin.inputs.modelled import SETS, modelled_fields
from bondplugin.model.connections import derived_id
from bondplugin.model.fields import Family, Field, Quantity
from bondplugin.version import __version__

_TYPES = {quantity: kind.measure for quantity, kind in KINDS.items()} | {
    Quantity.FORCE_PER_LENGTH: "IfcLinearForceMeasure",
    Quantity.NUMBER: "IfcReal",
    Quantity.COUNT: "IfcInteger",
    Quantity.FLAG: "IfcBoolean",
}


def templates(families: Iterable[Family]) -> bytes:
    """An IFC4 file with one template for each set of inputs."""
    file = ifcopenshell.file(schema="IFC4")
    file.header.file_name.name = "bondplugin property set templates"
    file.header.file_name.time_stamp = "2000-01-01T00:00:00"  # fixed, so that the file changes only with its content
    file.header.file_name.originating_system = f"bondplugin {__version__}"
    project = file.createIfcProject(derived_id("templates"), Name="bondplugin property set templates")
    made = [
        file.createIfcPropertySetTemplate(
            derived_id("template", name),
            Name=name,
            Description=SETS[name],
            TemplateType="PSET_TYPEDRIVENOVERRIDE",
            ApplicableEntity="IfcElement,IfcElementType",
            HasPropertyTemplates=[_property(file, name, key, item) for key, item in fields.items()],
        )
        for name, fields in modelled_fields(families).items()
    ]
    file.createIfcRelDeclares(derived_id("templates", "declared"), RelatingContext=project, RelatedDefinitions=made)
    return str(file.to_string()).encode()


def _property(file: File, set_name: str, name: str, item: Field) -> Entity:
    measure = _TYPES.get(item.quantity, "IfcLabel")
    as_text = measure == "IfcLabel" and item.quantity.unit
    template = file.createIfcSimplePropertyTemplate(
        derived_id("template", set_name, name),
        Name=name,
        Description=f"{item.meaning}. Write it with its unit, {item.quantity.unit}" if as_text else item.meaning,
        TemplateType="P_ENUMERATEDVALUE" if item.choices else "P_SINGLEVALUE",
        PrimaryMeasureType=measure,
        AccessState="READWRITE",
    )
    if item.choices:
        values = [file.create_entity(measure, int(one) if measure == "IfcInteger" else one) for one in item.choices]
        template.Enumerators = file.createIfcPropertyEnumeration(f"{set_name}_{name}", values)
    return template
