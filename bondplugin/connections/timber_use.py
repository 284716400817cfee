"""The timber of a joint: its grade from the `[timbers]` table of the settings, or else from our tables."""

from collections.abc import Mapping
from typing import Literal, Self

import pydantic

from bondplugin.inputs.settings import Positive, Settings, Table
from bondplugin.inputs.text import key_of
from bondplugin.materials.names import material_named
from bondplugin.materials.timber import Timber, find_timber
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.fields import SettingsTable
from bondplugin.model.inputs import Inputs, MissingInput


class TimberEntry(Table):
    """A timber grade of the user's own: characteristic strengths, mean moduli and the characteristic density."""

    product: Literal["clt", "glulam", "timber", "lvl"]
    f_t0_k: Positive
    f_t90_k: Positive
    f_c90_k: Positive
    f_v_k: Positive
    f_r_k: Positive
    f_v_net_k: Positive | None = None
    E_0: Positive
    E_90: Positive
    G: Positive
    G_r: Positive
    rho_k: Positive
    softwood: bool = True
    source: str = "the settings"

    @pydantic.model_validator(mode="after")
    def _clt_has_net_shear(self) -> Self:
        if self.product == "clt" and self.f_v_net_k is None:
            raise ValueError("CLT needs f_v_net_k, the shear strength of the layers in one direction.")
        return self


TIMBERS = SettingsTable("timbers", dict[str, TimberEntry])


def is_cross_laminated(inputs: Inputs) -> bool:
    material = inputs.get("MemberMaterial")
    if material in ("clt", "glulam", "lvl"):
        return bool(material == "clt")
    return len(inputs.get("Layup", ())) > 1 or material_named(inputs.get("MemberGrade", "")).kind == "clt"


def timber_of(inputs: Inputs, settings: Settings) -> Timber:
    """The grade from the settings, or else from our tables."""
    material = inputs.get("MemberMaterial")
    if material not in (None, "clt", "glulam", "timber", "lvl"):
        raise RangeError(f"The plate is glued into {material}; the method is for timber")
    name, crossed = inputs.text("MemberGrade"), is_cross_laminated(inputs)
    own = entry_named(settings[TIMBERS], name)
    timber = Timber(name=own, **settings[TIMBERS][own].model_dump()) if own else None
    timber = timber or find_timber(name, cross_laminated=crossed)
    if timber is None or (crossed and timber.product != "clt"):
        raise MissingInput(
            f"There are no values for {'CLT' if crossed else 'timber'} of grade '{name}': give Grade in Bond_Panel "
            f'(such as {"CL24h" if crossed else "C24 or GL24h"}), or its values as [timbers."{name}"] in the settings'
        )
    return timber


def entry_named(table: Mapping[str, object], name: str) -> str | None:
    if not table or name in table:
        return name if table else None
    alike = [title for title in table if key_of(title) == key_of(name)]
    return alike[0] if len(alike) == 1 else None
