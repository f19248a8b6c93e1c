"""Runs the simulated chair, in step with the nodes that drive it."""

import math
import time
from typing import Any

from rosgraph_msgs.msg import Clock
from std_msgs.msg import String

from myodrive.control.velocity import STILL
from myodrive.control.watchdog import Watchdog
from myodrive.graph.settings import BaseParameters
from myodrive.nodes import topics
from myodrive.nodes.base import OK, BaseNode, Health
from myodrive.nodes.chair_sensors import ChairSensors
from myodrive.nodes.messages import seconds, to_stamp, to_velocity
from myodrive.simulation.chair import load_chair
from myodrive.simulation.course import load_course
from myodrive.simulation.lockstep import Lockstep
from myodrive.simulation.simulator import STEP_S, SimulatorParameters, open_simulator


class SimulatorNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        settings, base = SimulatorParameters.pick(self.values), BaseParameters.pick(self.values)
        course = load_course(settings.course)
        self.publisher(topics.COURSE).publish(String(data=course.to_json()))
        self._simulator = open_simulator(settings, course)
        self._lockstep, self._watchdog = Lockstep(settings.real_time_factor), Watchdog(base.command_timeout_s)
        self._sensors, self._clock_publisher = ChairSensors(self, load_chair()), self.publisher(topics.CLOCK)
        self._command, self._time_s = STILL, 0.0
        self.subscribe(topics.command_topic(base.stamped_cmd_vel), self._hear_command)
        self.subscribe(topics.REQUEST, lambda request: self._follow("request", request.header.stamp))
        self.subscribe(topics.RIDER_CLOCK, lambda stamp: self._follow("rider", stamp))
        self.every(STEP_S / min(max(settings.real_time_factor, 1), 4), self._step)

    def health(self) -> Health:
        return Health(OK, "running", {"time_s": self._time_s, "commanded": not self._watchdog.starved(self._time_s)})

    def close(self) -> None:
        self._simulator.close()

    def _hear_command(self, message: Any) -> None:
        command = to_velocity(message)
        self._command = command if all(map(math.isfinite, command)) else STILL
        self._watchdog.feed(self._time_s)
        self._follow("command", message.header.stamp if hasattr(message, "header") else to_stamp(self._time_s))

    def _follow(self, follower: str, stamp: Any) -> None:
        self._lockstep.hear(follower, seconds(stamp))
        self._step()

    def _step(self) -> None:
        if not self._lockstep.may_step(time.monotonic(), self._time_s):
            return
        if seen := self._simulator.step(STILL if self._watchdog.starved(self._time_s) else self._command):
            self._time_s = seen.time_s
            self._clock_publisher.publish(Clock(clock=to_stamp(seen.time_s)))
            self._sensors.publish(seen)
