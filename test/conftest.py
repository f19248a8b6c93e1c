import itertools
import os
import signal
import subprocess
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Hundreds of processes are started, and with this set each would compile NumPy, SciPy and ROS for itself.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# A shell's background job ignores Ctrl-C, and the programs under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

import pytest

from myodrive.graph.discovery import discovery_environment
from support import network, sharing

_WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])
_DOMAINS = itertools.cycle(range(20 + 20 * (_WORKER % 4), 40 + 20 * (_WORKER % 4)))
_ALONE = "MYODRIVE_TEST_ALONE"


def pytest_sessionstart(session):
    os.environ.update(discovery_environment("localhost"))


def pytest_pyfunc_call(pyfuncitem):
    """Run a test that is marked `own_process` in a new pytest."""
    if not pyfuncitem.get_closest_marker("own_process") or _ALONE in os.environ:
        return None
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", pyfuncitem.nodeid]
    root, environment = pyfuncitem.config.rootpath, os.environ | {_ALONE: "1"}
    ran = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True, check=False)
    if ran.returncode or "1 passed" not in ran.stdout:
        pytest.fail(ran.stdout + ran.stderr, pytrace=False)
    return True


@pytest.fixture(scope="session", autouse=True)
def _own_network():
    network.isolate()


@pytest.fixture(scope="session", autouse=True)
def _shared_between_workers(tmp_path_factory, request):
    own = tmp_path_factory.getbasetemp()
    sharing.folder = own.parent if hasattr(request.config, "workerinput") else own


@pytest.fixture(autouse=True)
def _own_folders_and_domain(tmp_path, monkeypatch, request):
    if request.node.get_closest_marker("ros"):
        network.renew_shared_memory()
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
