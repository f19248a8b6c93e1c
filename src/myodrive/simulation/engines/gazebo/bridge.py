"""Either Gazebo, stepped through the bridge whose other half is description/gazebo/exchange.hh."""

import os
import select
import shutil
import signal
import socket
import struct
import subprocess
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from myodrive.errors import MyodriveError
from myodrive.isolation import isolate_network
from myodrive.processes import Process, start_child
from myodrive.safety.chair.velocity import Velocity
from myodrive.safety.elbow.limits import ELBOW_JOINT, Elbow
from myodrive.signal.stream import Array
from myodrive.simulation.course import Course
from myodrive.simulation.engines.gazebo.installs import Gazebo
from myodrive.simulation.engines.gazebo.plugin import LIBRARY, compiled_plugin
from myodrive.simulation.engines.gazebo.world import WORLD_FILE, write_world
from myodrive.simulation.engines.simulator import ArmObservation, Observation
from myodrive.simulation.machines.arm import Arm
from myodrive.simulation.machines.chair import Chair, WheelTorques, chair_urdf, load_chair

_START_S, _PAUSED_S = 90.0, 0.1
_SOCKET, _LOG = "bridge", "gazebo.log"
_FLOOR = Course("floor", "Nothing but a floor.", 0, (), (), ())


class Robot(NamedTuple):
    kind: str  # powered, manual or arm
    urdf: str
    joints: tuple[str, ...]
    max_torque_nm: float


class GazeboBridge:
    def __init__(self, gazebo: Gazebo, course: Course, gui: bool, robot: Robot) -> None:
        self._robot, self._asked = robot, False
        with ExitStack() as undo:
            self._folder = Path(undo.enter_context(tempfile.TemporaryDirectory(prefix="myodrive-")))
            shutil.copy(compiled_plugin(gazebo), self._folder / LIBRARY)
            write_world(gazebo, course, self._folder, urdf=robot.urdf)
            listener = undo.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET))
            listener.bind(str(self._folder / _SOCKET))
            listener.listen()
            self._server = self._start(gazebo, gui)
            undo.callback(self._server.wait)
            undo.callback(self._server.kill)  # It has nothing to save, and often hangs when asked to end.
            self._bridge = undo.enter_context(self._accept(listener))
            self._undo = undo.pop_all()

    def exchange(self, commands: tuple[float, float]) -> Observation | None:
        if not self._asked:
            while self.watch(0):  # What it reported while it ran on without us.
                pass
            with suppress(OSError):  # If it has ended, watching will say so.
                self._bridge.send(struct.pack("2d", *commands))
        seen = self.watch(_PAUSED_S)
        self._asked = seen is None
        return seen

    def watch(self, patience_s: float) -> Observation | None:
        """Return the next report, without commanding anything."""
        if not select.select([self._bridge], [], [], patience_s)[0]:
            return None
        with suppress(OSError):
            if packet := self._bridge.recv(65536):
                return self._observation(np.frombuffer(packet))
        raise self._failure("has ended")

    def close(self) -> None:
        self._undo.close()

    def _start(self, gazebo: Gazebo, gui: bool) -> Process:
        inside = gazebo.inside(self._folder)
        environment = gazebo.environment() | {
            "MYODRIVE_SOCKET": str(inside / _SOCKET),
            "MYODRIVE_JOINTS": " ".join(self._robot.joints),
            "MYODRIVE_TORQUE": str(self._robot.max_torque_nm),
            "MYODRIVE_ROBOT": self._robot.kind,
        }
        server, window, settings = (_classic if gazebo.version == "classic" else _harmonic)(inside)
        environment |= settings
        # The window is the server's child, and lasts only as long as it does.
        script = f'setpriv --pdeathsig KILL {window} & exec "$@"' if gui else 'exec "$@"'
        command = gazebo.command(["sh", "-c", script, "sh", *server.split(), inside / WORLD_FILE], self._folder)
        with (self._folder / _LOG).open("wb") as log:
            try:  # Gazebo listens on every address that it has, so give it none but its own.
                return start_child(command, environment, log, signal.SIGKILL, isolate_network)
            except subprocess.SubprocessError:
                return start_child(command, environment, log, signal.SIGKILL)

    def _accept(self, listener: socket.socket) -> socket.socket:
        deadline_s = time.monotonic() + _START_S
        while not select.select([listener], [], [], 0.2)[0]:
            if self._server.poll() is not None or time.monotonic() > deadline_s:
                raise self._failure("did not start")
        return listener.accept()[0]

    def _failure(self, what: str) -> MyodriveError:
        said = (self._folder / _LOG).read_text(errors="replace").strip()[-300:]
        return MyodriveError(f"Gazebo {what}; its last words were: {said}")

    def _observation(self, packet: Array) -> Observation:
        joints = len(self._robot.joints)
        *parts, ranges = np.split(packet, np.cumsum([3, 3, 4, 3, 3, joints, joints]))
        (time_s, touching, speed), position, orientation, turning, felt, angles, speeds = (
            tuple(part.tolist()) for part in parts
        )
        scan = ranges if len(ranges) else None
        return Observation(
            round(time_s, 6), position, orientation, speed, turning, felt, angles, speeds, bool(touching), scan
        )


class GazeboSimulator(GazeboBridge):
    def __init__(self, gazebo: Gazebo, course: Course, gui: bool, chair: Chair | None = None) -> None:
        self._chair = chair = chair or load_chair()
        urdf = chair_urdf(gazebo.version, chair.kind)
        super().__init__(gazebo, course, gui, Robot(chair.kind, urdf, chair.joints, chair.max_torque_nm))

    def step(self, command: Velocity | WheelTorques) -> Observation | None:
        return self.exchange(self._chair.wheel_commands(command))


class GazeboArm(GazeboBridge):
    def __init__(self, gazebo: Gazebo, arm: Arm, gui: bool = False) -> None:
        super().__init__(gazebo, _FLOOR, gui, Robot("arm", arm.urdf(gazebo.version), (ELBOW_JOINT,), arm.max_torque_nm))

    def step(self, torque_nm: float) -> ArmObservation | None:
        if not (seen := self.exchange((torque_nm, 0.0))):
            return None
        return ArmObservation(seen.time_s, Elbow(*seen.joint_angles, *seen.joint_speeds), seen.turn_rates)


def _classic(folder: Path) -> tuple[str, str, dict[str, str]]:
    """Return the server's command, the window's, and the settings that keep both on this machine."""
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    settings = {
        "GAZEBO_PLUGIN_PATH": str(folder),
        "GAZEBO_RESOURCE_PATH": "/usr/share/gazebo-11",
        "GAZEBO_MODEL_DATABASE_URI": "",
        "GAZEBO_MASTER_URI": f"http://127.0.0.1:{port}",
        "GAZEBO_IP": "127.0.0.1",
        "IGN_IP": "127.0.0.1",
    }
    return "gzserver --verbose", "gzclient", settings


def _harmonic(folder: Path) -> tuple[str, str, dict[str, str]]:
    """With -s or -g alone, gz does not fork, so the process that dies with us is the one that matters."""
    rendering = "" if os.environ.get("DISPLAY") else "--headless-rendering"
    settings = {
        "GZ_SIM_SYSTEM_PLUGIN_PATH": str(folder),
        "GZ_IP": "127.0.0.1",
        "GZ_PARTITION": folder.name,
    }
    return f"gz sim -s -r {rendering}", "gz sim -g", settings
