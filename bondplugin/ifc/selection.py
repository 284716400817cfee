"""The elements that the selectors of rules pick."""

import difflib
import re

import ifcopenshell

from bondplugin.errors import InputError
from bondplugin.ifc.parsing import Entity, File

_HELP = 'Put values that hold spaces or signs in quotes (Name="Plate 1") or slashes (Name=/Plate.*/)'
_RENAMED = {"ifcbuiltelement": "IfcBuildingElement", "ifcbuildingelement": "IfcBuiltElement"}
_SCHEMAS = ("IFC4", "IFC2X3", "IFC4X3_ADD2")


def select(file: File, selector: str) -> set[Entity]:
    """Refuses a selector that cannot be parsed, or that names a class or attribute which no schema has."""
    import lark
    from ifcopenshell.util.selector import FacetTransformer, filter_elements_grammar

    try:
        tree = filter_elements_grammar.parse(selector)
    except lark.exceptions.LarkError as error:
        column = getattr(error, "column", -1)
        where = f" at character {column}" if column > 0 else ""
        raise InputError(f"The selector '{selector}' cannot be read{where}. {_HELP}.") from None
    for node in tree.find_data("ifc_class"):
        node.children[0] = node.children[0].update(value=_class(file, node.children[0].value, selector))
    for node in tree.find_data("attribute_name"):
        _require_attribute(file, node.children[0].value, selector)

    class Facets(FacetTransformer):  # type: ignore[misc]
        def compare(self, found: object, comparison: str, value: object) -> bool:
            if isinstance(found, bool) and isinstance(value, str) and value.lower() in ("true", "false"):
                value = value.lower() == "true"
            elif isinstance(value, re.Pattern) and not isinstance(found, str | list | tuple | None):
                found = str(found)
            return bool(super().compare(found, comparison, value))

        def material(self, args: list[object]) -> None:
            # The library turns the answer round for every comparison but "=", so "*=" would pick the others.
            comparison, value = args
            if comparison == "*=" and isinstance(value, str):
                args = ["=", re.compile(".*" + re.escape(value))]
            elif comparison in ("!=", "!*="):
                self.add_default_elements()
                before = set(self.elements)  # type: ignore[has-type]
                self.material([str(comparison)[1:], value])
                self.elements = before - self.elements  # type: ignore[has-type]
                return
            super().material(args)

    facets = Facets(file)
    try:
        facets.transform(tree)
    except (lark.exceptions.VisitError, RecursionError) as error:
        cause = getattr(error, "orig_exc", error)
        raise InputError(f"The selector '{selector}' cannot be applied: {cause}. Correct it.") from None
    return set(facets.get_results())


def _class(file: File, name: str, selector: str) -> str:
    """The name of the class in the file's schema."""
    for schema in (file.schema_identifier, *_SCHEMAS):
        try:
            ifcopenshell.schema_by_name(schema).declaration_by_name(name)
        except RuntimeError:
            continue
        return name if schema == file.schema_identifier else _RENAMED.get(name.lower(), name)
    known = [entity.name() for entity in ifcopenshell.schema_by_name(file.schema_identifier).entities()]
    raise InputError(f"The selector '{selector}' names {name}, which is no IFC class. {_suggestion(name, known)}")


def _require_attribute(file: File, name: str, selector: str) -> None:
    if name not in ("Name", "Tag", "GlobalId", "Description", "ObjectType", "PredefinedType"):
        schema = ifcopenshell.schema_by_name(file.schema_identifier)
        known = {item.name() for entity in schema.entities() for item in entity.attributes()}
        if name not in known or name in ("Material", "Location"):
            hint = _suggestion(name, ["Name", "Tag", "material", "type", "location", "parent", "group", "ObjectType"])
            raise InputError(f"The selector '{selector}' names {name}, which is no attribute of an element. {hint}")


def _suggestion(name: str, known: list[str]) -> str:
    spellings = {item.lower(): item for item in known}
    close = difflib.get_close_matches(name.lower(), spellings, n=1)
    return f"Did you mean {spellings[close[0]]}?" if close else "Check its spelling."
