"""Installs what a chair has, with no TensorFlow, and drives with a network there."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from myodrive.decoding.profile_file import save_profile
from support import network
from support.models import model_profile, unseen_windows
from support.needs import program

pytestmark = [pytest.mark.install, pytest.mark.ros]
ROOT = Path(__file__).resolve().parents[2]
# The ROS wheels of the environment that runs the tests must not reach into a new one.
_OURS = ("_ROS_WHEELS_BOOTSTRAP_COMPLETE", "LD_LIBRARY_PATH", "PYTHONPATH", "AMENT_PREFIX_PATH")
COURSE = """
description: A short way, and a turn.
time_limit_s: 40
walls: [[[-2, -2], [4, -2]]]
route: [{to: [1, 0]}, {to: [1.7, 0.7]}]
"""
PROBE = """
import importlib.util, json, numpy
from myodrive.decoding.profile_file import load_profile
found = [name for name in ("tensorflow", "ai_edge_litert", "tflite_runtime") if importlib.util.find_spec(name)]
windows = numpy.load("windows.npy")
print(json.dumps([found, *(load_profile(p).model.probabilities(windows).tolist() for p in ("float", "int8"))]))
"""


def run(*command, online=False):
    environment = {name: value for name, value in os.environ.items() if name not in _OURS}
    before = network.rejoin if online else None
    ran = subprocess.run(list(map(str, command)), env=environment, capture_output=True, text=True, preexec_fn=before)
    assert ran.returncode == 0, ran.stdout[-2000:] + ran.stderr[-2000:]
    return ran.stdout


@pytest.mark.parametrize("runtime", ["ai_edge_litert", "tflite_runtime"])
def test_a_cnn_completes_a_course_in_the_ros_graph_without_tensorflow(runtime):
    old = runtime == "tflite_runtime"
    python = program("python3.11") if old and sys.version_info >= (3, 12) else sys.executable
    profiles, windows = (model_profile("cnn"), model_profile("cnn", int8=True)), unseen_windows("cnn").cut()
    for profile, name in zip(profiles, ("float", "int8"), strict=True):
        save_profile(profile, Path(name))
    np.save("windows.npy", windows)
    Path("short.yaml").write_text(COURSE)
    shutil.copytree(ROOT, "source", ignore=shutil.ignore_patterns(".*", "build", "install", "log", "*.egg-info"))
    run(python, "-m", "venv", "--without-pip", "env")
    wanted = ("./source[ros]", "tflite-runtime", "numpy==1.26.*") if old else ("./source[ros,litert]",)
    run(sys.executable, "-m", "pip", "--python", "env/bin/python", "install", "--no-compile", *wanted, online=True)

    found, as_float, as_int8 = json.loads(run("env/bin/python", "-c", PROBE))
    assert found == [runtime]
    np.testing.assert_allclose(as_float, profiles[0].model.probabilities(windows), atol=1e-4)
    assert np.mean(np.argmax(as_int8, axis=1) == profiles[1].model.probabilities(windows).argmax(axis=1)) > 0.98
    words = ("demo", "--profile", "float", "--course", "short.yaml", "--json", "real_time_factor:=10")
    result = json.loads(run("env/bin/myodrive", *words))
    assert (result["transport"], result["completed"]) == ("ros2", True)
