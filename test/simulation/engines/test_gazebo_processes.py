"""Which Gazebo runs, how it ends, and what it does when it is left alone."""

import os
import select
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from myodrive.errors import InputError, MyodriveError
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.catalogue import open_simulator
from myodrive.simulation.engines.gazebo.former import HarmonicProcesses
from myodrive.simulation.engines.gazebo.installs import Gazebo, find_gazebo
from myodrive.simulation.machines.chair import chair_urdf
from support.needs import engine, program


def opened(version):
    return closing(open_simulator(engine(version), load_course("default")))


def stand_in(name, script):
    Path(name).write_text(f"#!/bin/sh\n{script}\n")
    Path(name).chmod(0o755)


@pytest.mark.parametrize("simulator", ["any", "classic", "harmonic"])
def test_the_urdf_is_valid(simulator):
    Path("chair.urdf").write_text(chair_urdf(simulator))
    checked = subprocess.run([program("check_urdf"), "chair.urdf"], capture_output=True, text=True, check=True)
    assert "root Link: base_link" in checked.stdout


def test_harmonic_is_preferred_and_the_systems_to_the_cached(monkeypatch):
    monkeypatch.setenv("PATH", str(Path.cwd()))
    monkeypatch.setenv("XDG_CACHE_HOME", str(Path.cwd()))
    with pytest.raises(InputError, match="Gazebo is not installed; run make system-deps"):
        find_gazebo()
    stand_in("gzserver", "")
    stand_in("gz", "echo Invalid arguments")
    (cached := Path("myodrive/harmonic").absolute()).mkdir(parents=True)
    assert find_gazebo() == Gazebo("classic"), "half an install is none"
    (cached / "installed").touch()
    stand_in("gz", "echo 7.9.0")
    assert find_gazebo() == Gazebo("harmonic", cached)
    stand_in("gz", "echo 8.10.0; echo 7.9.0")
    assert (find_gazebo(), find_gazebo("classic")) == (Gazebo("harmonic"), Gazebo("classic"))


@pytest.mark.parametrize("version", ["harmonic", "classic"])
def test_the_wheels_stop_by_themselves_when_commands_cease(version):
    with opened(version) as simulator:
        while not (before := simulator.step(Velocity(0.3, 0))) or before.time_s < 1:
            pass
        while not (after := simulator.watch(1)) or after.time_s < before.time_s + 1:
            pass
    assert (before.speed_mps, after.speed_mps) == pytest.approx((0.3, 0), abs=0.02)
    assert 0.3 * 0.1 < after.pose.x - before.pose.x < 0.3 * 0.25


def test_harmonic_has_no_network_but_its_own_and_its_end_is_an_error():
    settings = engine("harmonic")
    with closing(HarmonicProcesses(find_gazebo(), load_course("default"), settings, "/")) as simulator:
        simulator.check()
        process = Path("/proc", str(simulator._server.pid))
        assert b"\0GZ_IP=127.0.0.1\0" in (process / "environ").read_bytes()
        assert os.readlink(process / "ns/net") != os.readlink("/proc/thread-self/ns/net")
        simulator._server.kill()
        simulator._server.wait()
        for asking in (simulator.check, lambda: simulator.step(STILL)):
            with pytest.raises(MyodriveError, match="Gazebo has ended"):
                asking()


def test_harmonic_dies_with_a_commander_that_is_killed():
    engine("harmonic")
    commander = """if True:
        from myodrive.simulation.course import load_course
        from myodrive.simulation.engines.catalogue import SimulatorParameters, open_simulator
        simulator = open_simulator(SimulatorParameters(simulator="gazebo"), load_course("default"))
        print(simulator._server.pid, flush=True)
        input()"""
    with subprocess.Popen([sys.executable, "-c", commander], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        server = os.pidfd_open(int(process.stdout.readline()))
        process.kill()
    assert select.select([server], [], [], 30)[0]
    os.close(server)
