"""The inputs as a modeller meets them: by property set, and under the name that they have there."""

from collections.abc import Iterable
from dataclasses import replace

from bondplugin.inputs.vocabulary import Vocabulary
from bondplugin.model import common
from bondplugin.model.fields import Family, Field, Quantity

SETS = {
    "Bond_Joint": "Declares a connector to be glued, and gives what its shape and material do not tell",
    "Bond_Panel": "Gives what the shape and material of a panel or member do not tell",
    "Bond_Actions": "Design actions of one combination. For further ones add Bond_Actions_ULS2 and so on",
}

_OWN_NAMES = {on_joint: own for own, on_joint in common.ON_MEMBER.items()}
_SCHEDULE_ONLY = (common.GLOBAL_ID.name, common.COUNT.name)


def modelled_fields(families: Iterable[Family]) -> dict[str, dict[str, Field]]:
    """By set and property name. Inputs that are seldom typed are left out, unless a pass needs them."""
    sets: dict[str, dict[str, Field]] = {name: {} for name in SETS}
    for item in Vocabulary(families).fields.values():
        usual = not item.advanced or item.required or item.choices == common.MATERIALS
        if usual and item.quantity is not Quantity.DATA and item.name not in _SCHEDULE_ONLY:
            name = _OWN_NAMES.get(item.name, item.name)
            sets[item.property_set][name] = replace(item, name=name)
    return sets
