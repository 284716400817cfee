"""Information Delivery Specifications (IDS 1.0): what a model must hold, and that its joints pass. See docs/ids.md."""

from collections.abc import Collection, Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from bondplugin.inputs.modelled import modelled_fields
from bondplugin.model import common
from bondplugin.model.fields import Family, Field
from bondplugin.version import __version__

_NAMESPACE = "http://standards.buildingsmart.org/IDS"
_ROOT = {
    "xmlns": _NAMESPACE,
    "xmlns:xs": "http://www.w3.org/2001/XMLSchema",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_NAMESPACE} {_NAMESPACE}/1.0/ids.xsd",
}
_JOINT, _PANEL = "Bond_Joint", "Bond_Panel"


class _Pattern(str):
    """A regular expression of XML Schema."""


_ANY, _ACTIONS = _Pattern(".+"), _Pattern("Bond_Actions(_.+)?")


def input_requirements(families: Collection[Family], *, actions: bool = True) -> bytes:
    """What the property sets must hold. Without `actions`, forces are expected from a schedule."""
    sets = modelled_fields(families)
    joint, loads = sets[_JOINT], sets["Bond_Actions"]
    declared = [_having("ObjectPlacement"), _property(_JOINT, _ANY)]
    always = [item for item in common.FIELDS if item.required]
    specifications = [
        _specification(
            "The model declares its connectors",
            declared,
            [
                _property(_JOINT, ("Adhesive", "Fixing"), use="required", why="Name the adhesive, or another fixing"),
                *_optional(_JOINT, joint.values()),
            ],
            needed=True,
        ),
        _specification(
            "A connector with an adhesive says how it is glued",
            [_having("ObjectPlacement"), _property(_JOINT, "Adhesive")],
            [_demand(item) for item in always if item is not common.ADHESIVE],
        ),
        _specification(
            "A bonded connector names its adhesive",
            [_having("ObjectPlacement"), _property(_JOINT, "Fixing", "bonded")],
            [_demand(common.ADHESIVE)],
        ),
        _specification(
            "Panels and members use known values",
            [_having("ObjectPlacement"), _property(_PANEL, _ANY)],
            _optional(_PANEL, sets[_PANEL].values()),
        ),
    ]
    for family in families:
        # Dimensions and grades come from the shape and the material.
        typed = [item for item in family.fields if item.required and not (item.compare or item.geometry)]
        if own := [item for item in typed if item.property_set == _JOINT and item.name not in {a.name for a in always}]:
            stated = [_having("ObjectPlacement"), _property(_JOINT, "JointType", family.type)]
            specifications.append(_specification(f"Inputs of {family.type}", stated, [*map(_demand, own)]))
    if actions:
        names = tuple(name for name, item in loads.items() if item.quantity.unit)
        demands = [
            _property(_ACTIONS, names, use="required", why="Give at least one design action in each combination"),
            *_optional(_ACTIONS, loads.values()),
        ]
        specifications.append(_specification("Each connector has design actions", declared, demands))
    return _document("bondplugin: inputs", "What a model must hold for its glued joints to be checked", specifications)


def pass_requirements() -> bytes:
    """Met only by a model that was checked, in which no declared connector lacks a result, and all joints pass."""
    results = _Pattern("Bond_(Result|Summary)")
    why = "Run bondplugin check, and see the Message of the result"
    specifications = [
        _specification(
            "The model was checked, and every joint passes",
            [_property(results, "Status")],
            [_property(results, "Status", "PASS", use="required", why=why)],
            needed=True,
        ),
        _specification(
            "Every declared connector has a passing result",
            [_having("Representation"), _property(_JOINT, _ANY)],
            [_property("Bond_Result", "Status", "PASS", use="required", why=why)],
        ),
    ]
    return _document("bondplugin: all joints pass", "Every glued joint was checked, and passes", specifications)


def _demand(item: Field) -> Element:
    return _property(item.property_set, item.name, item.choices, use="required", why=item.meaning)


def _optional(name: str, fields: Iterable[Field]) -> list[Element]:
    return [
        _property(name, item.name, item.choices, use="optional", why=item.meaning) for item in fields if item.choices
    ]


def _having(attribute: str) -> Element:
    """Picks elements of any class, and leaves out their types."""
    facet = Element("attribute")
    _value(facet, "name", attribute)
    return facet


def _property(
    set_name: str, name: str | Sequence[str], value: str | Sequence[str] = (), *, use: str = "", why: str = ""
) -> Element:
    """It states no data type, since a number may come as a measure or as text with its unit."""
    facet = Element("property", {"cardinality": use, "instructions": why} if use else {})
    _value(facet, "propertySet", set_name)
    _value(facet, "baseName", name)
    if value:
        _value(facet, "value", value)
    return facet


def _value(facet: Element, tag: str, value: str | Sequence[str]) -> None:
    holder = SubElement(facet, tag)
    if isinstance(value, str) and not isinstance(value, _Pattern):
        SubElement(holder, "simpleValue").text = value
        return
    restriction = SubElement(holder, "xs:restriction", base="xs:string")
    for item in [value] if isinstance(value, str) else value:
        SubElement(restriction, "xs:pattern" if isinstance(value, str) else "xs:enumeration", value=item)


def _specification(name: str, applies: Sequence[Element], demands: Sequence[Element], needed: bool = False) -> Element:
    """A model in which nothing applies meets it, unless it is `needed`."""
    specification = Element("specification", name=name, ifcVersion="IFC2X3 IFC4 IFC4X3_ADD2")
    SubElement(specification, "applicability", minOccurs=str(int(needed)), maxOccurs="unbounded").extend(applies)
    SubElement(specification, "requirements").extend(demands)
    return specification


def _document(title: str, description: str, specifications: Sequence[Element]) -> bytes:
    root = Element("ids", _ROOT)
    info = SubElement(root, "info")
    for tag, text in (("title", title), ("version", __version__), ("description", description)):
        SubElement(info, tag).text = text
    SubElement(root, "specifications").extend(specifications)
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True)) + b"\n"
