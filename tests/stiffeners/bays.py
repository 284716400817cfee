"""The worked example of the thesis on bonded stiffeners (§8.2), with a made-up adhesive, and ways to vary it."""

import bondplugin

EPOXY = {"E": 2480, "G": 873, "peel_strength": 35, "shear_strength": 20, "glass_transition": 80}
FACTORS = {"gamma_m": 1.5, "eta": 0.8}
BAY = {
    "PanelLength": 3000,
    "PanelWidth": 2000,
    "PanelThickness": 12,
    "Grade": "S235",
    "MemberGrade": "S235",
    "PanelRole": "web",
    "PositiveStress": "tension",
    "EndPost": "rigid",
    "TransverseHeight": 150,
    "TransverseThickness": 15,
    "TransverseSides": 2,
    "StiffenerPosition": 666,
    "StiffenerShape": "hollow",
    "StiffenerHeight": 140,
    "StiffenerWidth": 140,
    "StiffenerThickness": 5,
    "CornerRadius": 7.5,
    "InnerRadius": 5,
}
BOND = {"Fixing": "bonded", "EndGap": 12, "Adhesive": "epoxy", "BondThickness": 2, "Surface": "blasted", "Bow": 5}
BOND |= {"Temperature": 30, "EndDetail": "free"}
STRESSES = {"SigmaTop": -120, "SigmaBottom": 60, "Tau": 30}
LOADS = {**STRESSES, "BondPeel": 11.6, "BondShear": 3}
FLAT = {"StiffenerShape": "flat", "StiffenerHeight": 160, "StiffenerThickness": 16}


def bonded(*actions, options=None, adhesive=None, pieces=(), **changes):
    """A change to None leaves that input out."""
    inputs = {name: value for name, value in {**BAY, **BOND, **changes}.items() if value is not None}
    config = {"adhesives": {"epoxy": adhesive or EPOXY | FACTORS}, "stiffeners": options or {}}
    return bondplugin.check_joint("stiffener", actions=list(actions or [LOADS]), pieces=pieces, config=config, **inputs)


def welded(*actions, **changes):
    return bonded(*(actions or [STRESSES]), **{**dict.fromkeys(BOND), "Fixing": "welded", "EndGap": 0, **changes})


def uniform(sigma):
    return {"SigmaTop": -sigma, "SigmaBottom": -sigma}


def row(joint, check, part=None):
    """The worst result of a check."""
    rows = [row for row in joint.checks if row.id == check and part in (None, row.part)]
    return min(rows, key=lambda row: (row.status.rank, -(row.utilisation or 0)))
