"""A component that is missing skips a test for an outsider, and fails it in CI."""

import importlib
import os
import shutil

import pytest

from myodrive.errors import InputError
from myodrive.simulation.engines.gazebo.installs import find_gazebo
from myodrive.simulation.engines.simulator import SimulatorParameters


def missing(reason):
    (pytest.fail if "CI" in os.environ else pytest.skip)(reason)


def module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return missing(f"needs the Python package {name}")


def program(name):
    return shutil.which(name) or missing(f"needs the program {name}; run make system-deps")


def engine(name, **settings):
    """Return the simulator's parameters for mujoco, harmonic or classic."""
    if name == "mujoco":
        return SimulatorParameters(**settings)
    try:
        find_gazebo(name)
    except InputError as error:
        missing(str(error))
    return SimulatorParameters(simulator="gazebo", gazebo_version=name, **settings)
