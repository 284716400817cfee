"""An unknown name gets a hint only where it is a slip of the pen."""

import pytest

from bondplugin import Session

VOCABULARY = Session.open().vocabulary
SLIPS = {
    "Widht [mm]": "Width",
    "Makr": "Mark",
    "Tua": "Tau",
    "Vyy": "Vy",
    "hickness": "Thickness",
    "Bond thick": "BondThickness",
    "Adheisve": "Adhesive",
    "Klebstof": "Adhesive",
}
OTHER_WORDS = "Remarks Remark Comment Storey Level Drawn Status Description Bemerkung Price Cost Weight Profile No [kN]"


@pytest.mark.parametrize(("given", "meant"), SLIPS.items())
def test_a_slip_gets_the_name_that_was_meant(given, meant):
    assert VOCABULARY.hint(given) == f"The nearest is {meant}."


@pytest.mark.parametrize("given", OTHER_WORDS.split())
def test_another_word_gets_no_hint(given):
    assert VOCABULARY.hint(given) == ""
