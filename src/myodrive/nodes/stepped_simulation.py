"""Steps MuJoCo or Gazebo 11 in time with the nodes that drive the chair."""

import time
from typing import Any

from rosgraph_msgs.msg import Clock

from myodrive.control.watchdog import TimedCommand
from myodrive.graph.settings import BaseParameters, RequestParameters
from myodrive.nodes import topics
from myodrive.nodes.base import BaseNode
from myodrive.nodes.chair_sensors import ChairSensors
from myodrive.nodes.messages import seconds, to_stamp, to_velocity
from myodrive.simulation.chair import load_chair
from myodrive.simulation.lockstep import Lockstep
from myodrive.simulation.simulator import STEP_S, Simulator


class SteppedSimulation:
    def __init__(self, node: BaseNode, simulator: Simulator, real_time_factor: float) -> None:
        base = BaseParameters.pick(node.values)
        self._simulator, self._lockstep = simulator, Lockstep(real_time_factor)
        self._sensors, self._clock = ChairSensors(node, load_chair()), node.publisher(topics.CLOCK)
        self._command, self.time_s = TimedCommand(base.command_timeout_s), 0.0
        node.subscribe(topics.command_topic(base.stamped_cmd_vel), self._hear_command)
        node.subscribe(topics.request_topic(RequestParameters.pick(node.values).stamped_request), self._hear_request)
        node.subscribe(topics.RIDER_CLOCK, lambda stamp: self._follow("rider", seconds(stamp)))
        node.every(STEP_S / min(max(real_time_factor, 1), 4), self._step)

    def close(self) -> None:
        self._simulator.close()

    def _hear_command(self, message: Any) -> None:
        self._command.hear(self.time_s, to_velocity(message))
        self._follow("command", self._stamp_s(message))

    def _hear_request(self, message: Any) -> None:
        self._follow("request", self._stamp_s(message))

    def _stamp_s(self, twist: Any) -> float:
        return seconds(twist.header.stamp) if hasattr(twist, "header") else self.time_s

    def _follow(self, follower: str, stamp_s: float) -> None:
        self._lockstep.hear(follower, stamp_s)
        self._step()

    def _step(self) -> None:
        if not self._lockstep.may_step(time.monotonic(), self.time_s):
            return
        if seen := self._simulator.step(self._command.at(self.time_s)):
            self.time_s = seen.time_s
            self._clock.publish(Clock(clock=to_stamp(seen.time_s)))
            self._sensors.publish(seen)
