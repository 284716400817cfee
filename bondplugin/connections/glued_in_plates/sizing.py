"""Other sizes for a glued-in plate to try. The ordinary checks verify them."""

import math
from collections.abc import Iterator
from itertools import product

from bondplugin.connections.glued_in_plates import bond, describe, loading
from bondplugin.connections.glued_in_plates.options import OPTIONS
from bondplugin.inputs.settings import Settings
from bondplugin.mechanics.guards import RangeError
from bondplugin.model.connections import Proposal
from bondplugin.model.inputs import MissingInput
from bondplugin.model.joints import Joint

_UNTESTED_COST = 1e6  # puts every size beyond the tests behind every size within them


def proposals(joint: Joint, settings: Settings) -> Iterator[Proposal]:
    """Every size in the user's ranges, at the cost of its steel: per plate, or per length of edge.

    The spacing varies only where all forces were given per length; a force per plate would not follow it. A perforated
    plate keeps its outline, on which its holes depend. In our own ranges, the sizes near those tested come first.
    """
    options, inputs = settings[OPTIONS], joint.inputs
    legs = [leg for _, leg in describe.legs_of(joint.type, inputs)]
    try:
        plates = [describe.plate_of(leg) for leg in legs]
        bare = sum(loading.free_length(joint.type, leg).per_leg for leg in legs)
        spacing = inputs.get("Spacing")
    except (MissingInput, RangeError):
        return
    plate = plates[0]
    perforated = any(one.holes for one in plates)
    lost = max(one.b - one.b_net for one in plates)
    outlines = [(plate.b, plate.l)] if perforated else list(product(options.widths, options.depths))
    spacings = sorted(options.spacings, reverse=True) if spacing and inputs.actions.per_length else [0.0]
    cautious = not perforated and options.model_fields_set.isdisjoint(("widths", "depths", "thicknesses"))
    for (b, l), t_p, s in product(outlines, options.thicknesses, spacings):
        if b <= lost or b + l > (s or spacing or math.inf):
            continue
        changes = {"Thickness": t_p} if perforated else {"Width": b, "Thickness": t_p, "BondedDepth": l}
        if lost and not perforated:
            changes["NetWidth"] = b - lost
        if s:
            changes["Spacing"] = s
        cost = b * t_p * (len(legs) * l + bare) / (s or 1.0)
        untested = cautious and not bond.is_near_tested(b=b, l=l, t_p=t_p)
        yield Proposal(changes, cost * _UNTESTED_COST if untested else cost)
