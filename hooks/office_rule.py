"""An office rule: stricter limits on bond thickness and temperature for plates in timber.

    bondplugin check MODEL --hooks hooks/office_rule.py

It adds two rules to the built-in checks, and its limits to the settings:

    [office]
    thickest_bond = 1.5
    hottest_timber = 45
"""

from collections.abc import Iterator

from bondplugin import hookimpl
from bondplugin.inputs.settings import Positive, Settings, Table
from bondplugin.model.connections import Connection
from bondplugin.model.fields import Family, SettingsTable
from bondplugin.model.inputs import Inputs
from bondplugin.model.outcomes import Check, Outcome, Requirement

IN_TIMBER = ("wall_floor", "folded_plate", "panel_splice", "glued_in_plate")


class Office(Table):
    thickest_bond: Positive = 1.5
    hottest_timber: float = 45.0


OFFICE = SettingsTable("office", Office)
O1 = Check("O1", "Office limit on the bond line", "office rule", "proposal", "untested")
O2 = Check("O2", "Office limit on temperature", "office rule", "proposal", "untested")


@hookimpl
def declare_families() -> list[Family]:
    return [Family(kind, settings=(OFFICE,)) for kind in IN_TIMBER]


@hookimpl
def check_connection(connection: Connection, inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    if connection.type not in IN_TIMBER:
        return
    office = settings[OFFICE]
    thickness, temperature = inputs.need("BondThickness", "Temperature")
    text = f"The bond line is {thickness:g} mm thick; the office allows {office.thickest_bond:g} mm"
    yield Requirement(O1, thickness <= office.thickest_bond, text)
    text = f"The service temperature is {temperature:g} °C; the office allows {office.hottest_timber:g} °C"
    yield Requirement(O2, temperature <= office.hottest_timber, text)
