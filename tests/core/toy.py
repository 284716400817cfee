"""A family small enough to check by eye: a pin whose utilisation is N / Capacity."""

from types import SimpleNamespace

import bondplugin
from bondplugin.model.fields import Family, Field, Quantity
from bondplugin.model.outcomes import Check, Checked, Outcomes

X1 = Check("X1", "Pin", "test", "paper", "extrapolated", "abs(N)", "R", "N")
X2 = Check("X2", "Other", "test", "standard", "tested")
PIN = Family(
    "pin",
    "Pin",
    (Field("Capacity", Quantity.FORCE, "Resistance"), Field("N", Quantity.FORCE, "Pull", action=True)),
)
GLUE = {"Adhesive": "any", "BondThickness": 1, "Surface": "ground", "ServiceClass": 1, "Temperature": 20}


def plugin(name, **hooks):
    return SimpleNamespace(__name__=name, **{key: bondplugin.hookimpl(hook) for key, hook in hooks.items()})


def check_pin(connection, inputs):
    outcomes = Outcomes()
    if connection.type == "pin":
        with outcomes.attempt(X1):
            N, R = inputs.actions["N"], inputs.number("Capacity")
            outcomes.add(Checked(X1, abs(N), R, {"N": N, "R": R}))
    return outcomes


TOY = plugin("toy", declare_families=lambda: [PIN], check_connection=check_pin)


def pin(*extra, forces=(500,), others=(), **inputs):
    """A pin of 1000 N under these forces, with further outcomes from a second plugin."""
    plugins = [TOY, plugin("extra", check_connection=lambda: extra), *others]
    actions = [{"N": force} for force in forces]
    return bondplugin.check_joint("pin", actions=actions, plugins=plugins, **{"Capacity": 1000, **GLUE, **inputs})
