"""Results do not depend on who computes them. The expected values are those of a run with no executor."""

import multiprocessing
import shutil
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import ifcopenshell
import pytest
from distributed import Client, LocalCluster

import bondplugin

SAMPLES = Path(__file__).resolve().parents[2] / "ifc_samples"


@pytest.fixture(scope="module", params=["dask", "process", "threads"])
def executor(request, tmp_path_factory):
    if request.param == "threads":
        with ThreadPoolExecutor(3) as pool:
            yield pool
    elif request.param == "process":
        with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path_factory.mktemp("d"))}
        # With no dashboard the scheduler still serves health checks, by default on every interface.
        local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
            yield client.get_executor()


@pytest.fixture(scope="module")
def alone():
    return dict(bondplugin.check_many(SAMPLES))


def test_models_are_shared_out_in_order_and_a_bad_one_stops_no_other(executor, alone, tmp_path):
    broken = tmp_path / "broken.ifc"
    broken.write_text("not a model")
    outcomes = list(bondplugin.check_many([broken, SAMPLES], executor=executor))
    assert [path for path, _ in outcomes] == [broken, *alone] and len(alone) >= 6
    assert isinstance(outcomes[0][1], bondplugin.InputError)
    for path, result in outcomes[1:]:
        assert result.to_dict(all_combinations=True) == alone[path].to_dict(all_combinations=True)
        result.write(tmp_path / "theirs.ifc")
        alone[path].write(tmp_path / "ours.ifc")
        assert (tmp_path / "theirs.ifc").read_bytes() == (tmp_path / "ours.ifc").read_bytes()


@pytest.mark.parametrize("name", ["clt-house.ifc", "steel-girder.ifc"])
def test_joints_are_shared_out(executor, alone, name):
    assert bondplugin.check(SAMPLES / name, executor=executor).to_dict() == alone[SAMPLES / name].to_dict()


def test_an_open_file_stays_here_while_its_joints_travel(executor, alone):
    result = bondplugin.check(ifcopenshell.open(SAMPLES / "clt-house.ifc"), executor=executor)
    assert result.to_records() == alone[SAMPLES / "clt-house.ifc"].to_records()


def test_a_file_that_changed_is_checked_anew(executor, tmp_path):
    """Dask answers a call from an earlier one with the same arguments, if it still holds that answer."""
    marks = []
    for name in ("lap-joint.ifc", "built-up-beam.ifc") * 5:
        shutil.copy(SAMPLES / name, tmp_path / "model.ifc")
        marks += [result.joints[0].mark for _, result in bondplugin.check_many(tmp_path, executor=executor)]
    assert marks == ["L1", "F1"] * 5
