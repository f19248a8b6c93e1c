import itertools
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

from myodrive.graph.discovery import discovery_environment
from support import network

_WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])
_DOMAINS = itertools.cycle(range(20 + 20 * (_WORKER % 4), 40 + 20 * (_WORKER % 4)))


def pytest_sessionstart(session):
    os.environ.update(discovery_environment("localhost"))


@pytest.fixture(scope="session", autouse=True)
def _own_network():
    network.isolate()


@pytest.fixture(autouse=True)
def _own_folders_and_domain(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ROS_DOMAIN_ID", str(next(_DOMAINS)))
    for variable in ("XDG_STATE_HOME", "ROS_LOG_DIR"):
        monkeypatch.setenv(variable, str(tmp_path / ".state"))


@pytest.fixture
def probe():
    """A node in the test's own process, which also starts graphs and ends them."""
    from support.needs import module

    module("rclpy")
    from support.ros import Probe

    with Probe() as started:
        yield started
