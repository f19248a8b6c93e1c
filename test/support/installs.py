"""For tests that install the package as a user would, away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from support import network

ROOT = Path(__file__).resolve().parents[2]
# The ROS wheels of the environment that runs the tests must not reach into a new one.
_OURS = ("_ROS_WHEELS_BOOTSTRAP_COMPLETE", "LD_LIBRARY_PATH", "PYTHONPATH", "AMENT_PREFIX_PATH")
_SHORT_COURSE = """
description: A short way, and a turn.
time_limit_s: 40
walls: [[[-2, -2], [4, -2]]]
route: [{to: [1, 0]}, {to: [1.7, 0.7]}]
"""


def run(*command, online=False):
    environment = {name: value for name, value in os.environ.items() if name not in _OURS}
    before = network.rejoin if online else None
    ran = subprocess.run(list(map(str, command)), env=environment, capture_output=True, text=True, preexec_fn=before)
    assert ran.returncode == 0, ran.stdout[-2000:] + ran.stderr[-2000:]
    return ran


def pip(*words):
    """Our own pip, at work on the environment `env`, which saves installing another there."""
    return run(sys.executable, "-m", "pip", "--python", "env/bin/python", *words, online=True)


def copied_source():
    ignored = shutil.ignore_patterns(".*", "build", "install", "log", "*.egg-info", "__pycache__")
    return shutil.copytree(ROOT, Path("source").absolute(), ignore=ignored)


def short_course():
    Path("short.yaml").write_text(_SHORT_COURSE)
    return "short.yaml"
