"""Finding the result sets of an earlier run, and all that is there only for them."""

from typing import NamedTuple

from bondplugin.ifc.parsing import Entity, File, entities, is_a
from bondplugin.ifc.properties import definitions, is_result_set


class Earlier(NamedTuple):
    removed: frozenset[int] = frozenset()
    unlinked: frozenset[int] = frozenset()  # entities that stay, but list some of those that go


def earlier_results(file: File) -> Earlier:
    sets = [item for item in file.by_type("IfcPropertySet") if is_result_set(item.get_argument(2))]
    going = {item.id(): item for item in sets}
    unlinked = set()
    for user in {user.id(): user for item in sets for user in file.get_inverse(item)}.values():
        if _needs(user, going):
            going[user.id()] = user
        else:
            unlinked.add(user.id())
    wave = list(going.values())
    while wave:
        below = {child.id(): child for item in wave for child in _children(item)}
        wave = [
            child
            for number, child in below.items()
            if number not in going
            and (file.get_total_inverses(child) == 1 or all(user.id() in going for user in file.get_inverse(child)))
        ]
        going.update((child.id(), child) for child in wave)
    return Earlier(frozenset(going), frozenset(unlinked))


def _needs(user: Entity, going: dict[int, Entity]) -> bool:
    """Whether it is a relation that would be left with an empty side."""
    if not user.is_a("IfcRelationship"):
        return False
    sides = [definitions(user[index]) or entities(user[index]) for index in range(4, len(user))]
    return any(side and all(item.id() in going for item in side) for side in sides)


def _children(entity: Entity) -> list[Entity]:
    """Properties, units and owner histories; never an object, which exists in its own right."""
    if entity.is_a() == "IfcPropertySingleValue":
        return entities(entity.get_argument(3), "IfcNamedUnit", "IfcDerivedUnit")
    found = [item for index in range(len(entity)) for item in entities(entity[index])]
    return [item for item in found if item.id() and not is_a(item, "IfcRoot")]
