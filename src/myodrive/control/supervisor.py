"""The last stage before the motors. It trusts nothing upstream, and its answer to any doubt is to brake."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.control.ramp import RampLimits, VelocityRamp
from myodrive.control.sequences import Phrase, PhraseReader, SequenceParameters
from myodrive.control.state import Mode, Reason, State
from myodrive.control.velocity import STILL, SpeedLimits, Velocity
from myodrive.control.watchdog import Backlog, Watchdog
from myodrive.parameters import parameter
from myodrive.signal.recording import REST_NAME

# After a long pause between steps, speed grows by no more than this much time allows.
_MAX_RAMP_STEP_S = 0.05
# A fault has cleared once it has been absent for this long.
_FAULT_HOLD_S = 0.5


@dataclass(frozen=True)
class SupervisorParameters(SequenceParameters, RampLimits, SpeedLimits):
    input_timeout_s: float = parameter(
        0.15, "Input that is silent or late by this much stops the chair.", "s", (0.06, 0.18)
    )
    idle_park_s: float = parameter(30.0, "The chair parks after standing for this long.", "s", (2, 600))
    stop_button: bool = parameter(False, "Whether a stop button keeps publishing `estop`. Its silence then stops.")
    require_gesture: bool = parameter(
        True, "Whether the chair moves only while a gesture is held, whoever sent the request. Nav2 needs false."
    )


class Supervisor:
    """Hears its inputs as they come, and on each `step` says what the chair may do. Times are the receiver's."""

    def __init__(self, parameters: SupervisorParameters, awake: bool = False) -> None:
        self._parameters = parameters
        self._ramp = VelocityRamp(parameters)
        self._signal, self._intent, self._requests, self._button = (
            Watchdog(parameters.input_timeout_s) for _ in range(4)
        )
        self._backlog = Backlog()
        self._phrases = PhraseReader()
        self._wake_sequence: Phrase = ()
        self._park_sequence: Phrase = ()
        self._gesture, self._request = REST_NAME, STILL
        self._overwhelmed = self._button_pressed = False
        self._recent_fault, self._recent_fault_timer = Reason.STARTUP, Watchdog(_FAULT_HOLD_S)
        self._stepped_s: float | None = None
        self._idle_s = 0.0
        self.estop_latched = False
        self.state = State(Mode.DRIVING if awake else Mode.PARKED, Reason.STARTUP)

    def hear_classes(self, classes: Sequence[str]) -> None:
        self._wake_sequence, self._park_sequence = self._parameters.sequences(classes)

    def hear_signal(self, now_s: float, fault: str) -> None:
        self._signal.feed(now_s)
        if fault:
            self.report_fault(now_s, Reason.of_signal_fault(fault))

    def hear_gesture(self, now_s: float, gesture: str, stamp_s: float) -> None:
        self._intent.feed(now_s)
        self._gesture = gesture
        if self._backlog.lateness_s(now_s, stamp_s) > self._parameters.input_timeout_s:
            self.report_fault(now_s, Reason.INTENT_LATE)
        phrase = self._phrases.hear(now_s, gesture)
        if phrase and self.state.mode is Mode.DRIVING and phrase == self._park_sequence:
            self.park(Reason.PARK_GESTURE)
        elif phrase and phrase == self._wake_sequence:
            self.wake(now_s, Reason.WAKE_GESTURE)

    def hear_overwhelmed(self, overwhelmed: bool) -> None:
        self._overwhelmed = overwhelmed

    def hear_request(self, now_s: float, request: Velocity) -> None:
        self._requests.feed(now_s)
        valid = all(map(math.isfinite, request))
        self._request = request if valid else STILL
        if not valid:
            self.report_fault(now_s, Reason.REQUEST_INVALID)

    def hear_estop(self, now_s: float, pressed: bool) -> None:
        self._button.feed(now_s)
        self._button_pressed = pressed
        if pressed:  # Not left to the next step, since a reset may come before it.
            self.estop_latched = True
            self._stop(Reason.ESTOP)
            self._ramp.halt()

    def report_fault(self, now_s: float, reason: Reason) -> None:
        self._recent_fault = reason
        self._recent_fault_timer.feed(now_s)
        self._stop(reason)

    def halt(self, now_s: float, reason: Reason) -> None:
        """Stop with no ramp, for when whatever follows has already timed out."""
        self.report_fault(now_s, reason)
        self._ramp.halt()

    def wake(self, now_s: float, reason: Reason = Reason.WAKE_SERVICE) -> str:
        """Return why the chair may not wake, or nothing if it is now awake."""
        if fault := self._fault(now_s):
            return f"the chair is stopped ({fault.value})"
        if self.state.mode is Mode.DRIVING:
            return ""
        if self._gesture != REST_NAME or self._overwhelmed or self._request != STILL or self._ramp.velocity != STILL:
            return "the chair wakes only from rest; relax and try again"
        self.state, self._idle_s = State(Mode.DRIVING, reason), 0.0
        return ""

    def park(self, reason: Reason = Reason.PARK_SERVICE) -> None:
        if self.state.mode is Mode.DRIVING:
            self.state = State(Mode.PARKED, reason)

    def reset(self, now_s: float) -> str:
        """Release a latched stop, which leaves the chair parked. Return why not, or nothing."""
        if self._button_pressed and not self._button.starved(now_s):
            return "the stop button is still pressed; release it first"
        self.estop_latched = False
        return ""

    def step(self, now_s: float) -> Velocity:
        step_s = 0.0 if self._stepped_s is None else now_s - self._stepped_s
        self._stepped_s = now_s
        if step_s < 0:
            self.report_fault(now_s, Reason.CLOCK_JUMPED)
        self._update_state(now_s, step_s)
        # Whatever follows has timed out during so long a pause, and must not be given its old speed again.
        stalled = not 0 <= step_s <= self._parameters.input_timeout_s + _MAX_RAMP_STEP_S
        if stalled and self.state.mode is Mode.DRIVING:
            self.report_fault(now_s, Reason.CLOCK_STALLED)
        if stalled or self.estop_latched:
            self._ramp.halt()
        if self.state.mode is not Mode.DRIVING:
            self._ramp.let_go()
        return self._parameters.clamp(self._ramp.follow(self._target(), min(step_s, _MAX_RAMP_STEP_S)))

    def _target(self) -> Velocity:
        held = self._gesture != REST_NAME or not self._parameters.require_gesture
        return self._parameters.clamp(self._request) if self.state.mode is Mode.DRIVING and held else STILL

    def _update_state(self, now_s: float, step_s: float) -> None:
        self._idle_s = self._idle_s + step_s if self._target() == STILL else 0.0
        if fault := self._fault(now_s):
            self._stop(fault)
        elif self.state.mode is Mode.STOPPED:
            self.state = State(Mode.PARKED, self.state.reason)
        elif self._overwhelmed:
            self.park(Reason.UNFAMILIAR_ACTIVITY)
            self._phrases.restart()
        elif self._idle_s >= self._parameters.idle_park_s:
            self.park(Reason.IDLE)

    def _stop(self, reason: Reason) -> None:
        self._phrases.restart()
        # Inputs are silent while the graph starts, and that is no fault of a chair that has never been woken.
        starting = self.state == (Mode.PARKED, Reason.STARTUP) and reason in _SILENCES
        # One fault brings others after it. The first is the one to name.
        if not starting and (self.state.mode is not Mode.STOPPED or reason is Reason.ESTOP):
            self.state = State(Mode.STOPPED, reason)

    def _fault(self, now_s: float) -> Reason | None:
        checks = (
            (Reason.ESTOP, self.estop_latched),
            (Reason.STOP_BUTTON_SILENT, self._parameters.stop_button and self._button.starved(now_s)),
            (Reason.SIGNAL_SILENT, self._signal.starved(now_s)),
            (Reason.INTENT_SILENT, self._intent.starved(now_s)),
            (Reason.REQUEST_SILENT, self._requests.starved(now_s)),
            (self._recent_fault, not self._recent_fault_timer.starved(now_s)),
        )
        return next((reason for reason, failed in checks if failed), None)


_SILENCES = (Reason.SIGNAL_SILENT, Reason.INTENT_SILENT, Reason.REQUEST_SILENT, Reason.STOP_BUTTON_SILENT)
