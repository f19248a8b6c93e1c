"""The only node that publishes `cmd_vel`."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from geometry_msgs.msg import TwistStamped
from rclpy.duration import Duration
from sensor_msgs.msg import Joy, LaserScan
from std_msgs.msg import Bool, String
from std_srvs.srv import Trigger

from myodrive.control.scan import Scan
from myodrive.control.state import Mode, Reason, State
from myodrive.control.supervisor import Supervisor, SupervisorParameters
from myodrive.control.velocity import STILL, Velocity
from myodrive.graph.settings import CommandParameters, LatchParameters, RequestParameters
from myodrive.nodes import topics
from myodrive.nodes.base import ERROR, OK, BaseNode, Health
from myodrive.nodes.clock import TICK_S, NodeClock
from myodrive.nodes.estop_latch import EstopLatch
from myodrive.nodes.messages import seconds, to_classes, to_intent, to_twist, to_velocity

_PAUSED_S = 2.0  # Of real time. Well beyond the simulator's wait for a slow node.


class SafetySupervisorNode(BaseNode):
    """Answers each request at once, and steps by its own clock when none comes."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._settings = SupervisorParameters.pick(self.values)
        self._stage = Supervisor(self._settings)
        self._latch = EstopLatch(LatchParameters.pick(self.values).estop_file, self.get_namespace())
        self._stage.estop_latched = self._latch.latched
        self._stamped = CommandParameters.pick(self.values).stamped_cmd_vel
        self._commands, self._states = map(self.publisher, (topics.command_topic(self._stamped), topics.STATE))
        self._classes: tuple[str, ...] = ()
        self._state: State | None = None
        self._stepped_s, self._twist = -math.inf, TwistStamped()
        self._time = NodeClock(self, self._tick)
        now_s = self._time.now_s
        self.subscribe(topics.EMG_FAULT, lambda message: self._stage.hear_signal(now_s(), message.data))
        self.subscribe(topics.INTENT_UNFAMILIAR, lambda message: self._stage.hear_overwhelmed(message.data))
        self.subscribe(topics.INTENT_INFO, self._hear_classes)
        self.subscribe(topics.INTENT, self._hear_intent)
        self.subscribe(topics.request_topic(RequestParameters.pick(self.values).stamped_request), self._hear_request)
        self.subscribe(topics.ESTOP, self._hear_estop)
        self.subscribe(topics.SCAN.best_effort(), self._hear_scan)
        self.subscribe(topics.ATTENDANT.best_effort(), self._hear_attendant)
        self._serve("wake", lambda: self._stage.wake(now_s()))
        self._serve("park", lambda: self._stage.park(Reason.PARK_SERVICE))
        self._serve("reset", lambda: self._stage.reset(now_s()))
        if self._time.simulated:
            self.every(_PAUSED_S / 4, self._check_paused)
        self._step()

    def health(self) -> Health:
        state = self._stage.state
        if mismatch := self._mismatched_base():
            self.get_logger().error(mismatch, once=True)
            return Health(ERROR, mismatch, {"state": state})
        return Health(ERROR if state.mode is Mode.STOPPED else OK, str(state), {"estop": self._stage.estop_latched})

    def close(self) -> None:
        self._publish(STILL, State(Mode.STOPPED, Reason.SHUTDOWN))
        self._commands.wait_for_all_acked(Duration(seconds=0.5))

    def _mismatched_base(self) -> str:
        """ROS never connects two types, and says nothing about it."""
        for listener in self.get_subscriptions_info_by_topic(self._commands.topic_name):
            if listener.topic_type.endswith("Stamped") != self._stamped:
                remedy = f"set stamped_cmd_vel to {str(not self._stamped).lower()}"
                return f"{listener.node_name} reads cmd_vel as {listener.topic_type}, and hears nothing; {remedy}"
        return ""

    def _check_paused(self) -> None:
        if self._time.stalled_s() > _PAUSED_S and self._stage.state.mode is Mode.DRIVING:
            self._stage.halt(self._time.now_s(), Reason.CLOCK_STALLED)
            self._step()

    def _hear_classes(self, message: String) -> None:
        self._classes = to_classes(message.data)
        if self._classes:
            self._stage.hear_classes(self._classes)

    def _hear_intent(self, joy: Joy) -> None:
        if intent := to_intent(joy, self._classes):
            self._stage.hear_gesture(self._time.now_s(), intent[0], seconds(joy.header.stamp))

    def _hear_request(self, message: Any) -> None:
        stamp_s = seconds(message.header.stamp) if hasattr(message, "header") else 0.0
        self._stage.hear_request(self._time.now_s(), to_velocity(message), stamp_s)
        # While time stands still we say nothing, so that whatever follows times out.
        if self._time.now_s() != self._stepped_s:
            self._step()

    def _hear_scan(self, message: LaserScan) -> None:
        scan = Scan(np.array(message.ranges, float), *(getattr(message, field) for field in Scan._fields[1:]))
        self._stage.hear_scan(self._time.now_s(), self._settings.points(scan), seconds(message.header.stamp))

    def _hear_attendant(self, joy: Joy) -> None:
        self._stage.hear_attendant(self._time.now_s(), self._settings.stick(joy.axes, joy.buttons))

    def _hear_estop(self, message: Bool) -> None:
        self._stage.hear_estop(self._time.now_s(), message.data)
        if message.data:
            self._step()

    def _tick(self) -> None:
        if not 0 <= self._time.now_s() - self._stepped_s < 1.5 * TICK_S:
            self._step()

    def _serve(self, name: str, act: Callable[[], str | None]) -> None:
        def answer(request: Any, response: Any) -> Any:
            refusal = act()
            self._step()
            response.success, response.message = not refusal, refusal or str(self._stage.state)
            return response

        self.create_service(Trigger, name, answer)

    def _step(self) -> None:
        self._stepped_s = self._time.now_s()
        self._publish(self._stage.step(self._stepped_s), self._stage.state)
        try:
            self._latch.keep(self._stage.estop_latched)
        except OSError as error:
            self.get_logger().error(f"the emergency stop's state will not survive a restart: {error}")

    def _publish(self, command: Velocity, state: State) -> None:
        self._commands.publish(to_twist(command, self._time.stamp_s(), self._stamped, self._twist))
        if state != self._state:
            self._state = state
            self._states.publish(String(data=str(state)))
            if state.mode is Mode.STOPPED and state.reason is not Reason.SHUTDOWN:
                self.get_logger().warning(str(state))
