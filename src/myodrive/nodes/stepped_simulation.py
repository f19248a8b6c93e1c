"""Steps MuJoCo or Gazebo 11 in time with the nodes that drive the robot."""

import time
from operator import add
from typing import Any

from rosgraph_msgs.msg import Clock

from myodrive.control.velocity import STILL, Velocity
from myodrive.control.watchdog import TimedCommand
from myodrive.graph.settings import BaseParameters, RequestParameters
from myodrive.nodes import topics
from myodrive.nodes.base import BaseNode
from myodrive.nodes.chair_sensors import ChairSensors
from myodrive.nodes.messages import seconds, to_stamp, to_velocity
from myodrive.simulation.chair import WheelTorques, load_chair
from myodrive.simulation.lockstep import Lockstep
from myodrive.simulation.simulator import STEP_S, Simulator, SimulatorParameters


class Stepping:
    """Owns `/clock`, and calls `_advance` whenever the nodes have kept up."""

    def __init__(self, node: BaseNode, settings: SimulatorParameters) -> None:
        self._lockstep, self._clock = Lockstep(settings.real_time_factor), node.publisher(topics.CLOCK)
        self.time_s = 0.0
        node.every(STEP_S / min(max(settings.real_time_factor, 1), 4), self._step)

    def _advance(self) -> None:
        raise NotImplementedError

    def _tick(self, time_s: float) -> None:
        self.time_s = time_s
        self._clock.publish(Clock(clock=to_stamp(time_s)))

    def _hear_request(self, message: Any) -> None:
        self._follow("request", self._stamp_s(message))

    def _stamp_s(self, twist: Any) -> float:
        return seconds(twist.header.stamp) if hasattr(twist, "header") else self.time_s

    def _follow(self, follower: str, stamp_s: float) -> None:
        self._lockstep.hear(follower, stamp_s)
        self._step()

    def _step(self) -> None:
        if self._lockstep.may_step(time.monotonic(), self.time_s):
            self._advance()


class SteppedSimulation(Stepping):
    def __init__(self, node: BaseNode, simulator: Simulator, settings: SimulatorParameters) -> None:
        super().__init__(node, settings)
        base = BaseParameters.pick(node.values)
        self._simulator, self._sensors = simulator, ChairSensors(node, load_chair(settings.chair))
        self._command = TimedCommand(base.command_timeout_s)
        self._manual, self._hands = settings.chair == "manual", TimedCommand(base.command_timeout_s)
        if self._manual:
            request = topics.ASSIST_REQUEST
            node.subscribe(topics.torque_topic("assist"), self._hear_assist)
            node.subscribe(topics.RIDER_TORQUE, self._hear_hands)
        else:
            request = topics.request_topic(RequestParameters.pick(node.values).stamped_request)
            node.subscribe(topics.command_topic(base.stamped_cmd_vel), self._hear_command)
        node.subscribe(request, self._hear_request)
        node.subscribe(topics.RIDER_CLOCK, lambda stamp: self._follow("rider", seconds(stamp)))

    def close(self) -> None:
        self._simulator.close()

    def _hear_command(self, message: Any) -> None:
        self._command.hear(self.time_s, to_velocity(message))
        self._follow("command", self._stamp_s(message))

    def _hear_assist(self, message: Any) -> None:
        self._command.hear(self.time_s, _pair(message))
        self._follow("command", self.time_s)

    def _hear_hands(self, message: Any) -> None:
        self._hands.hear(self.time_s, _pair(message))

    def _advance(self) -> None:
        command, hands = self._command.at(self.time_s), self._hands.at(self.time_s)
        if seen := self._simulator.step(WheelTorques(*map(add, command, hands)) if self._manual else command):
            self._tick(seen.time_s)
            self._sensors.publish(seen)


def _pair(torques: Any) -> Velocity:
    """A timed command holds any pair of numbers, and is zero when it has timed out."""
    return Velocity(*torques.data) if len(torques.data) == 2 else STILL
