"""One joint of each family from plain numbers."""

from functools import cache

import bondplugin

EPOXY = {
    "E": 2500, "G": 900, "peel_strength": 35, "shear_strength": 20, "slip_constant": 246.96, "tau_b0": 25,
    "glass_transition": 80, "gamma_m": 1.5, "eta": 0.8,
}  # fmt: skip
CONFIG = {"adhesives": {"Epoxy": EPOXY}}
GLUED = {"Adhesive": "Epoxy", "BondThickness": 0.5, "Surface": "blasted", "ServiceClass": 1, "Temperature": 20}
STEEL = {"Grade": "S235", "MemberGrade": "S235"}
INPUTS = {
    "lap_joint": {**STEEL, "LapType": "double", "Width": 40, "Overlap": 35, "Thickness": 3, "MemberThickness": 3},
    "plate_on_concrete": {
        "Grade": "S235", "Width": 100, "Thickness": 5, "BondLength": 500, "MemberWidth": 150, "MemberThickness": 200,
        "ConcreteStrength": 26.4, "PullOffStrength": 2,
    },
    "built_up_section": {**STEEL, "FlangeWidth": 100, "FlangeThickness": 10, "WebHeight": 100, "WebThickness": 8},
}  # fmt: skip
ACTIONS = {
    "lap_joint": {"N": 20e3},
    "plate_on_concrete": {"N": 30e3, "NPermanent": 15e3},
    "built_up_section": {"V": 2e3},
}


@cache
def session():
    return bondplugin.Session.open(config=CONFIG)


def joint(kind, actions=None, config=None, **changes):
    """A change to None leaves an input out."""
    inputs = {name: value for name, value in (GLUED | INPUTS[kind] | changes).items() if value is not None}
    where = {"config": CONFIG | config} if config else {"session": session()}
    return bondplugin.check_joint(kind, actions=ACTIONS[kind] if actions is None else actions, **where, **inputs)


def derived(joint):
    return {item.name: item.value for item in joint.derived}


def said(joint):
    return " ".join((*joint.messages, *(row.message for row in joint.checks)))
