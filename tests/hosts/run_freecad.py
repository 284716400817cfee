"""Tests the macro in real FreeCAD, which is too large for CI: `python tests/hosts/run_freecad.py PATH/TO/freecad`.

docs/hosts.md says how to install it. On a display, BONDPLUGIN_TEST_PICTURE=/PATH.png saves a view of the result.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))

import bondplugin  # noqa: E402
from bondplugin.model.joints import BANDS  # noqa: E402
from tests.hosts.models import TEXT, hold_downs  # noqa: E402

CASES = {
    "house": ("clt-house.ifc", None),
    "no forces": ("clt-house-no-forces.ifc", None),
    "schedule": ("clt-house-no-forces.ifc", "forces.csv"),
    "lap": ("lap-joint.ifc", None),
    "names": ("Träger & Söhne.ifc", None),
}
# With no screen, FreeCAD hangs when it pops up a notification.
PREFERENCES = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="NotificationArea"><FCBool Name="NotificationAreaEnabled" Value="0"/></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


def expected(folder, model, schedule):
    result = bondplugin.check(folder / model, schedule=schedule and folder / schedule)
    assert result.joints
    return {
        "summary": result.summary,
        "connectors": {key: (j.status, j.utilisation, BANDS[j.band]) for j in result.joints for key in j.connectors},
        "members": sorted({key for joint in result.joints for key in joint.members}),
    }


def main(freecad):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT / "ifc_samples", folder, dirs_exist_ok=True)
        hold_downs([("A", 60)], combination=TEXT, length_unit="m").write(folder / CASES["names"][0])
        cases = {case: expected(folder, *files) for case, files in CASES.items()}
        (folder / "expected.json").write_text(json.dumps(cases))
        models = {path: path.read_bytes() for path in folder.glob("*.ifc")}
        subprocess.run([sys.executable, "-m", "bondplugin.hosts", "freecad", folder], check=True)
        (folder / "home").mkdir()
        environment = os.environ | {"BONDPLUGIN_TEST_FOLDER": name, "FREECAD_USER_HOME": str(folder / "home")}
        if "BONDPLUGIN_TEST_PICTURE" not in environment:
            environment["QT_QPA_PLATFORM"] = "offscreen"
            (folder / "home/user.cfg").write_text(PREFERENCES)
        script = shutil.copy(Path(__file__).with_name("in_freecad.py"), folder / "test.FCMacro")
        done = subprocess.run([freecad, script], env=environment, capture_output=True, text=True, timeout=600)
        if not (folder / "outcomes.json").exists():
            sys.exit(f"FreeCAD did not finish the tests:\n{done.stdout}\n{done.stderr}")
        outcomes = json.loads((folder / "outcomes.json").read_text())
        assert models == {path: path.read_bytes() for path in folder.glob("*.ifc")}, "an IFC file was changed or added"
    for test, fault in outcomes["tests"].items():
        print("FAILED" if fault else "passed", test, fault)
    passed = sum(not fault for fault in outcomes["tests"].values())
    print(f"FreeCAD {outcomes['version']}: {passed} of {len(outcomes['tests'])} passed")
    return 0 if passed and passed == len(outcomes["tests"]) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
