"""The only node that publishes `cmd_vel`, `assist/commands` or `elbow/commands`."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.duration import Duration
from std_srvs.srv import Trigger

from myodrive.errors import InputError, MyodriveError
from myodrive.graph.settings import RehearsalParameters
from myodrive.nodes.plumbing.lookout import Lookout
from myodrive.nodes.plumbing.wired import WiredNode
from myodrive.safety.button import REPORT_S
from myodrive.safety.latch import EstopLatch
from myodrive.safety.state import Reason
from myodrive.tasks.messages import Twist
from myodrive.tasks.settings import ClockParameters, CommandParameters, LatchParameters, TaskParameters
from myodrive.tasks.supervising import SupervisorWiring
from myodrive.tasks.supervisors import SUPERVISORS
from myodrive.tasks.wiring import ERROR, Health

_PAUSED_S = 2.0  # Of real time. Well beyond the simulator's wait for a slow node.
_LOOK_S = 0.1
_RESET_S = REPORT_S + 0.4
_NAMING_S = 5.0  # A listener with no name is sent zeros for this long, and then counts as a base.
_LINGER_S = 0.5  # Of zeros before the end, since a base that reads best effort may lose one.


class SafetySupervisorNode(WiredNode):
    wiring: SupervisorWiring

    def __init__(self, name: str) -> None:
        super().__init__(name)
        latch = EstopLatch(LatchParameters.pick(self.values).estop_file, self.get_namespace())
        self._guard = RehearsalParameters.pick(self.values)
        watchful = self._guard.guarded_topics or ClockParameters.pick(self.values).use_sim_time
        self._lookout = Lookout(self.get_namespace(), (name, *{*self._guard.own_nodes} - {name})) if watchful else None
        self._objection: MyodriveError | None = None
        self._doubted_s = self._ends_s = math.inf
        self._matched = 0
        self.carry(SUPERVISORS[TaskParameters.pick(self.values).task](self, self.values, latch))
        self._commands = self.outlets[self.wiring.commands]
        for service in ("wake", "park"):
            self.create_service(Trigger, service, partial(self._serve, service))
        # Its answer may have to wait, and Jazzy's EventsExecutor cannot run a coroutine.
        reset: Any = self.create_service(Trigger, "reset", lambda request, response: response)
        reset.send_response = partial(self._reset, reset.send_response)
        if self.time.simulated:
            self.every(_PAUSED_S / 4, self._check_paused)
        if self._lookout:
            self.every(_LOOK_S, self._look)

    def send(self, topic: str, value: Any) -> None:
        if self._lookout and topic == self.wiring.commands:
            # The count is cheap enough for every command, so a new listener is looked at before it gets one.
            if (matched := self.outlets[topic].get_subscription_count()) != self._matched:
                self._matched = matched
                self._look()
            if self._objection or self._doubted_s < math.inf:
                value = Twist(value.stamp_s) if isinstance(value, Twist) else (0.0,) * len(value)
        super().send(topic, value)

    def health(self) -> Health:
        if mismatch := self._type_mismatch():
            self.get_logger().error(mismatch, once=True)
            return Health(ERROR, mismatch, {"state": self.wiring.stage.state})
        return super().health()

    def close(self) -> None:
        super().close()
        self._commands.wait_for_all_acked(Duration(seconds=0.5))
        if self._lookout:
            self._lookout.close()

    def _serve(self, service: str, request: Any, response: Any) -> Any:
        refusal = self.wiring.serve(service)
        response.success, response.message = not refusal, refusal or str(self.wiring.stage.state)
        return response

    def _reset(self, answer: Callable[[Any, Any], None], response: Any, caller: Any) -> None:
        """Only waiting tells a single press from a slow button that is still down. All else goes on meanwhile."""
        presses, ends_s = self.wiring.presses, time.monotonic() + _RESET_S

        def attempt() -> None:
            released = self._serve("reset", None, response).success
            if released or self.wiring.presses != presses or time.monotonic() >= ends_s:
                self.destroy_timer(timer)
                answer(response, caller)

        timer = self.every(_LOOK_S, attempt)
        attempt()

    def _look(self) -> None:
        now_s = time.monotonic()
        if not self._objection and (objection := self._object(now_s)):
            self._objection, self._ends_s = objection, now_s + _LINGER_S
        if self._objection:
            self.wiring.stage.halt(self.now_s(), Reason.FOREIGN_BASE)
        if now_s >= self._ends_s:
            self.failure = self._objection

    def _object(self, now_s: float) -> MyodriveError | None:
        """Return why our commands must not reach those who listen to them."""
        assert self._lookout
        guarded = self._guard.guarded_topics
        outsiders = self._lookout.outsiders({self.outlets[self.wiring.commands].topic_name, *guarded})
        if not guarded:
            if any(each.name == "motor_driver" for each in outsiders):
                return InputError("a motor_driver obeys this node, whose guards pause with /clock; unset use_sim_time")
            return None
        self._doubted_s = min(self._doubted_s, now_s) if outsiders else math.inf
        for name, words in outsiders:
            if name or now_s - self._doubted_s > _NAMING_S:
                remedy = (
                    "start it again to run it apart, or add namespace:=/ to command that listener, "
                    "which the starter profile never does"
                )
                return MyodriveError(f"{words}, so this demo or replay has stopped; {remedy}")
        return None

    def _check_paused(self) -> None:
        if self.time.stalled_s() > _PAUSED_S:
            self.wiring.hear_clock_stalled()

    def _type_mismatch(self) -> str:
        """ROS never connects two types, and says nothing about it."""
        stamped = CommandParameters.pick(self.values).stamped_cmd_vel
        for listener in self.get_subscriptions_info_by_topic(self._commands.topic_name):
            if self.wiring.commands == "cmd_vel" and listener.topic_type.endswith("Stamped") != stamped:
                remedy = f"set stamped_cmd_vel to {str(not stamped).lower()}"
                return f"{listener.node_name} reads cmd_vel as {listener.topic_type}, and hears nothing; {remedy}"
        return ""
