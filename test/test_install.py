"""Installs the package as a user would, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import network
from support.needs import module, program

pytestmark = pytest.mark.install
ROOT = Path(__file__).resolve().parents[1]
# The ROS wheels of the environment that runs the tests must not reach into a new one.
_OURS = ("_ROS_WHEELS_BOOTSTRAP_COMPLETE", "LD_LIBRARY_PATH", "PYTHONPATH", "AMENT_PREFIX_PATH")


def run(*command, online=False, **extra):
    environment = {name: value for name, value in os.environ.items() if name not in _OURS} | extra
    before = network.rejoin if online else None
    ran = subprocess.run(list(map(str, command)), env=environment, capture_output=True, text=True, preexec_fn=before)
    assert ran.returncode == 0, ran.stdout[-2000:] + ran.stderr[-2000:]
    return ran


@pytest.fixture
def copy(tmp_path):
    ignored = shutil.ignore_patterns(".*", "build", "install", "log", "*.egg-info", "__pycache__")
    return shutil.copytree(ROOT, tmp_path / "source", ignore=ignored)


def demo(*words):
    ran = run("env/bin/myodrive", "demo", "--json", "real_time_factor:=10", *words)
    result = json.loads(ran.stdout)
    assert result["completed"]
    return result["transport"], ran.stderr


def test_the_demo_completes_from_a_wheel_without_ros_and_from_git_with_it(copy):
    git = (program("git"), "-C", copy, "-c", "user.name=test", "-c", "user.email=test@localhost")
    for words in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
        run(*git, *words)
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "wheel", "--no-deps", "--wheel-dir", "wheels", copy, online=True)
    run("env/bin/pip", "install", "--no-compile", *Path("wheels").iterdir(), online=True)
    transport, said = demo()
    assert transport == "direct"
    assert "rclpy does not import" in said

    run("env/bin/pip", "uninstall", "--yes", "myodrive")
    run("env/bin/pip", "install", "--no-compile", f"myodrive[ros] @ git+file://localhost{copy}", online=True)
    shutil.rmtree(copy)
    assert demo()[0] == "ros2"
    assert Path("env/share/myodrive/launch/sim.launch.py").is_file()


def test_colcon_builds_a_package_that_finds_its_own_files(copy):
    module("colcon_ros")
    run(sys.executable, "-m", "colcon", "build", "--base-paths", copy)
    shutil.rmtree(copy)
    prefix = Path("install/myodrive").absolute()
    assert (prefix / "share/ament_index/resource_index/packages/myodrive").is_file()
    assert os.access(prefix / "lib/myodrive/safety_supervisor", os.X_OK)
    finding = "from myodrive.resources import share_folder; print(share_folder())"
    script = f". install/setup.sh && {sys.executable} -c '{finding}' && {prefix}/lib/myodrive/myodrive demo --direct"
    found, verdict = run("sh", "-c", script).stdout.splitlines()
    assert found == str(prefix / "share/myodrive")
    assert verdict.startswith("Completed")
