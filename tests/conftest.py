import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as on the command line

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of models and public exports that lies beside the checkout."""
    if not (SHARED / "models").is_dir():
        pytest.skip("needs the folder ../shared, which holds other people's files and is not part of the project")
    return SHARED


@pytest.fixture
def samples(tmp_path, monkeypatch):
    """A working folder that holds a copy of ifc_samples/ and hooks/. Gives the copy of the samples."""
    for name in ("ifc_samples", "hooks"):
        shutil.copytree(Path(__file__).parent.parent / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "ifc_samples"
