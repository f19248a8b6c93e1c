"""Starts Gazebo Harmonic and its ROS bridge, as children that cannot outlive the node that guards them."""

import os
import signal
import tempfile
from pathlib import Path

from myodrive.errors import InputError, MyodriveError
from myodrive.processes import end_children, start_child
from myodrive.resources import ros_executable, share_folder
from myodrive.simulation.course import Course
from myodrive.simulation.engines.gazebo.installs import Gazebo
from myodrive.simulation.engines.gazebo.world import WORLD_FILE, write_world
from myodrive.simulation.engines.simulator import SimulatorParameters


class HarmonicProcesses:
    def __init__(self, gazebo: Gazebo, course: Course, settings: SimulatorParameters, namespace: str) -> None:
        if settings.chair != "powered":
            raise InputError("Gazebo Harmonic has only the powered chair; use MuJoCo or Gazebo 11")
        if course.people:
            raise InputError("Gazebo Harmonic has no people who walk; use MuJoCo or Gazebo 11")
        self._folder = tempfile.TemporaryDirectory(prefix="myodrive-")
        # It does not wait for the nodes, so it must not outrun them.
        write_world(gazebo, course, Path(self._folder.name), min(settings.real_time_factor, 1.0))
        environment = gazebo.environment() | {"GZ_IP": "127.0.0.1", "GZ_PARTITION": f"myodrive-{os.getpid()}"}
        rendering = [] if os.environ.get("DISPLAY") else ["--headless-rendering"]
        topics = share_folder() / "description" / "gazebo" / "harmonic_bridge.yaml"
        bridge = str(ros_executable("ros_gz_bridge", "parameter_bridge"))
        # With -s or -g alone, gz does not fork, so the process that dies with us is the one that matters.
        commands = {
            "Gazebo": ["gz", "sim", "-s", "-r", *rendering, str(Path(self._folder.name) / WORLD_FILE)],
            "ros_gz_bridge": [bridge, "--ros-args", "-p", f"config_file:={topics}", "-r", f"__ns:={namespace}"],
        } | ({"window": ["gz", "sim", "-g"]} if settings.gui else {})
        self._children = {
            name: start_child(words, environment, None, signal.SIGKILL) for name, words in commands.items()
        }

    def check(self) -> None:
        """Without the bridge, Gazebo would keep its last command for ever."""
        for name, child in self._children.items():
            if name != "window" and child.poll() is not None:
                raise MyodriveError(f"{name} has ended with code {child.returncode}; see its messages above")

    def close(self) -> None:
        end_children(self._children.values())
        self._folder.cleanup()
