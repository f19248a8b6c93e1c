"""The only node that publishes `cmd_vel`, `assist/commands` or `elbow/commands`."""

import math
from collections.abc import Callable
from typing import Any

from rclpy.duration import Duration
from std_msgs.msg import Bool, String
from std_srvs.srv import Trigger

from myodrive.control.state import Mode, Reason, State
from myodrive.graph.settings import LatchParameters, TaskParameters
from myodrive.nodes import topics
from myodrive.nodes.assist_wiring import AssistWiring
from myodrive.nodes.base import ERROR, OK, BaseNode, Health
from myodrive.nodes.clock import TICK_S, NodeClock
from myodrive.nodes.drive_wiring import DriveWiring
from myodrive.nodes.estop_latch import EstopLatch
from myodrive.nodes.joint_wiring import JointWiring

_PAUSED_S = 2.0  # Of real time. Well beyond the simulator's wait for a slow node.
Wiring = AssistWiring | DriveWiring | JointWiring
_WIRINGS: dict[str, type[Wiring]] = {"gesture": DriveWiring, "push": AssistWiring, "joint": JointWiring}


class SafetySupervisorNode(BaseNode):
    """Answers each request at once, and steps by its own clock when none comes."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._time = NodeClock(self, self._tick)
        self._wiring: Wiring = _WIRINGS[TaskParameters.pick(self.values).task](self, self._time, self._answer)
        self._stage = self._wiring.stage
        self._latch = EstopLatch(LatchParameters.pick(self.values).estop_file, self.get_namespace())
        self._stage.estop_latched = self._latch.latched
        self._states = self.publisher(topics.STATE)
        self._state: State | None = None
        self._stepped_s = -math.inf
        now_s = self._time.now_s
        self.subscribe(topics.EMG_FAULT, lambda message: self._stage.hear_signal(now_s(), message.data))
        self.subscribe(topics.ESTOP, self._hear_estop)
        self.subscribe(topics.BLINK_STOP, self._hear_blinks)
        self._serve("wake", lambda: self._stage.wake(now_s()))
        self._serve("park", lambda: self._stage.park(Reason.PARK_SERVICE))
        self._serve("reset", lambda: self._stage.reset(now_s()))
        if self._time.simulated:
            self.every(_PAUSED_S / 4, self._check_paused)
        self._step()

    def health(self) -> Health:
        state = self._stage.state
        if mismatch := self._wiring.problem():
            self.get_logger().error(mismatch, once=True)
            return Health(ERROR, mismatch, {"state": state})
        return Health(ERROR if state.mode is Mode.STOPPED else OK, str(state), {"estop": self._stage.estop_latched})

    def close(self) -> None:
        self._wiring.rest()
        self._show(State(Mode.STOPPED, Reason.SHUTDOWN))
        self._wiring.commands.wait_for_all_acked(Duration(seconds=0.5))

    def _check_paused(self) -> None:
        if self._time.stalled_s() > _PAUSED_S and self._stage.state.mode is Mode.DRIVING:
            self._stage.halt(self._time.now_s(), Reason.CLOCK_STALLED)
            self._step()

    def _hear_estop(self, message: Bool) -> None:
        self._stage.hear_estop(self._time.now_s(), message.data)
        if message.data:
            self._step()

    def _hear_blinks(self, message: Bool) -> None:
        self._stage.hear_blinks(self._time.now_s(), message.data)
        if message.data:
            self._step()

    def _answer(self) -> None:
        # While time stands still we say nothing, so that whatever follows times out.
        if self._time.now_s() != self._stepped_s:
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
        self._wiring.step(self._stepped_s)
        self._show(self._stage.state)
        try:
            self._latch.keep(self._stage.estop_latched)
        except OSError as error:
            self.get_logger().error(f"the emergency stop's state will not survive a restart: {error}")

    def _show(self, state: State) -> None:
        if state != self._state:
            self._state = state
            self._states.publish(String(data=str(state)))
            if state.mode is Mode.STOPPED and state.reason is not Reason.SHUTDOWN:
                self.get_logger().warning(str(state))
