"""Checks one joint of every type from plain numbers, with no model: `python examples/plain_numbers.py`.

Numbers are N, mm, MPa and degrees; text may carry its own unit. Every input is made up, the epoxy included.
"""

from bondplugin import Joint, Session, check_joint

EPOXY = {"E": 2480, "G": 873, "peel_strength": 35, "shear_strength": 20, "slip_constant": 247, "tau_b0": 25}
SETTINGS = {"adhesives": {"Example epoxy": {**EPOXY, "glass_transition": 80, "gamma_m": 1.5, "eta": 0.8}}}

CLIMATE = {"ServiceClass": 1, "Temperature": 30}
PLATE = {"Width": 280, "Thickness": 5, "Grade": "S355", "Surface": "ground"}
SLOT = {"Adhesive": "Purbond CR 421", "BondThickness": 1, "SlotGrain": "end", "Eccentricity": 0, **CLIMATE}
TIMBER = {"MemberGrade": "CL24h", "CornerDistance": 600, "TimberDepth": 2000}
IN_ROOF = {**PLATE, **SLOT, **TIMBER, "Layup": "30-30-30", "BondedDepth": 75, "FreeLength": 20, "Spacing": 600}
IN_WALL = {**PLATE, **SLOT, **TIMBER, "Layup": "30-30-30-30-30", "BondedDepth": 100, "FreeLength": 40, "Spacing": 1000}
ON_STEEL = {"Adhesive": "Example epoxy", "Surface": "blasted", "Grade": "S235", "MemberGrade": "S235", **CLIMATE}
SHORT = {"LoadDuration": "short"}

BAY = {"PanelLength": 3000, "PanelWidth": 2000, "PanelThickness": 12, "PanelRole": "web", "Bow": 5}
BAY_ENDS = {"TransverseSupport": "rigid", "EndPost": "rigid", "EndDetail": "free", "EndGap": 12}
TUBE = {"StiffenerShape": "hollow", "StiffenerHeight": 140, "StiffenerWidth": 140, "StiffenerThickness": 5}
TUBE |= {"CornerRadius": 7.5, "InnerRadius": 5, "StiffenerPosition": 666}
TEE = {"FlangeWidth": 100, "FlangeThickness": 10, "WebHeight": 100, "WebThickness": 8}
BEAM = {"MemberWidth": 150, "MemberThickness": 200, "MemberGrade": "C25/30", "PullOffStrength": 2}

JOINTS = {  # inputs and actions, by type
    "wall_floor": ({**IN_WALL, "AnchorDistance": 40, "AnchorOffset": 0}, {"N": "25 kN", "Vy": "5 kN", **SHORT}),
    "folded_plate": ({**IN_ROOF, "FoldAngle": 60}, {"H": 4000, "Q": 1000, "T": 12_000, **SHORT}),
    "panel_splice": (IN_ROOF, {"Vy": "20 kN/m", **SHORT}),
    "glued_in_plate": (
        IN_WALL,
        [
            {"Combination": "wind", "N": "14 kN", **SHORT},
            {"Combination": "dead", "N": "11 kN", "LoadDuration": "permanent"},
        ],
    ),
    "stiffener": (
        {**BAY, **BAY_ENDS, **TUBE, **ON_STEEL, "BondThickness": 2, "PositiveStress": "tension"},
        {"SigmaTop": -120, "SigmaBottom": 60, "Tau": 30, "BondPeel": 11.6, "BondShear": 3},
    ),
    "lap_joint": (
        {**ON_STEEL, "BondThickness": 0.5, "LapType": "double", "Overlap": 35}
        | {"Width": 40, "Thickness": 3, "MemberThickness": 3},
        {"N": "20 kN"},
    ),
    "plate_on_concrete": (
        {**ON_STEEL, **BEAM, "Width": 100, "Thickness": 5, "BondLength": 500},
        {"N": "30 kN", "NPermanent": "15 kN"},
    ),
    "built_up_section": ({**ON_STEEL, **TEE, "BondThickness": 0.5}, {"V": "2 kN"}),
}


def main() -> dict[str, Joint]:
    session = Session.open(config=SETTINGS)
    joints = {}
    for kind, (inputs, actions) in JOINTS.items():
        joints[kind] = joint = check_joint(kind, actions=actions, session=session, **inputs)
        print(f"{kind:18} {joint.status:12} {joint.message}")
    return joints


if __name__ == "__main__":
    main()
