"""A maker's connector, checked against the resistances that its approval tabulates.

    bondplugin check MODEL --hooks hooks/tabulated_connector.py

A steel element that has a `Product` and touches timber becomes a `tabulated_connector`, in place of the built-in types.
The table comes from the settings, so this file holds no resistance of its own:

    [products."HD 280"]
    approval = "name and table of the approval"
    tension = 40000      # characteristic, N
    shear = 25000
    gamma_m = 1.3
    service_class = 2    # the highest that the approval covers
    temperature = 50

Tension and shear are combined linearly, which is on the safe side of the usual quadratic rule.
"""

from collections.abc import Iterator

import numpy as np

from bondplugin import hookimpl
from bondplugin.codes.en1995_1_1_2004 import k_mod
from bondplugin.geometry.scene import Scene
from bondplugin.inputs.settings import PartialFactor, Positive, Settings, Table
from bondplugin.model.connections import Connection
from bondplugin.model.fields import Family, Field, Quantity, SettingsTable
from bondplugin.model.inputs import Inputs
from bondplugin.model.outcomes import Check, Checked, NotChecked, Outcome, OutOfRange, Step
from bondplugin.model.parts import TIMBERS

TYPE = "tabulated_connector"


class Product(Table):
    approval: str
    tension: Positive
    shear: Positive
    gamma_m: PartialFactor
    service_class: int
    temperature: float


PRODUCTS = SettingsTable("products", dict[str, Product])
FIELDS = (
    Field("Product", Quantity.TEXT, "The maker's name for the connector", required=True),
    Field("N", Quantity.FORCE, "Uplift", action=True),
    Field("Vy", Quantity.FORCE, "Shear along the edge", action=True),
)
STEPS = (
    Step("N_d", "k_mod * N_k / gamma_M", "N", "design resistance in tension"),
    Step("V_d", "k_mod * V_k / gamma_M", "N", "design resistance in shear"),
)


@hookimpl
def declare_families() -> list[Family]:
    outside = ("the conditions of the approval, such as distances and timber grade", "anchors, fire and fatigue")
    return [Family(TYPE, "Connector with tabulated resistances", FIELDS, not_covered=outside, settings=(PRODUCTS,))]


@hookimpl
def classify_connections(scene: Scene) -> Iterator[Connection]:
    for part in scene.parts:
        if part.get("Product") and (panels := scene.neighbours(part, kinds=TIMBERS)):
            members = tuple(sorted(panel.id for panel in panels))
            yield Connection(TYPE, (part.id,), members, reason="It has a Product and touches timber", rank=100)


@hookimpl
def check_connection(connection: Connection, inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    if connection.type != TYPE:
        return
    name, service_class, temperature = inputs.need("Product", "ServiceClass", "Temperature")
    product = settings[PRODUCTS].get(name)
    source = product.approval if product else "product approval"
    check = Check("P1", "Tension and shear", source, "paper", "tested", "N / N_d + abs(V_y) / V_d", "1", steps=STEPS)
    if product is None:
        yield NotChecked(check, f'The product {name} is not in the settings. Add [products."{name}"]')
        return
    N, V_y = inputs.actions["N"], inputs.actions["Vy"]
    if service_class > product.service_class or temperature > product.temperature or (N < 0).any():
        limits = f"service class {product.service_class} and {product.temperature:g} °C"
        yield OutOfRange(check, f"The table covers tension and shear only, up to {limits}")
        return
    k = np.array([k_mod(duration=duration, service_class=service_class) for duration in inputs.actions.durations()])
    N_d, V_d = k * product.tension / product.gamma_m, k * product.shear / product.gamma_m
    given = {"N": N, "V_y": V_y, "k_mod": k, "N_k": product.tension, "V_k": product.shear, "gamma_M": product.gamma_m}
    yield Checked(check, N / N_d + abs(V_y) / V_d, 1.0, given | {"N_d": N_d, "V_d": V_d})
