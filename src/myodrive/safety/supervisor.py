"""The last stage before the motors. It trusts nothing upstream, and its answer to any doubt is to brake."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from myodrive.errors import InputError
from myodrive.parameters import parameter
from myodrive.safety.battery import Battery, BatteryParameters, CutOffParameters
from myodrive.safety.button import Button
from myodrive.safety.chair.attendant import Attendant, JoystickParameters
from myodrive.safety.chair.commander import Commander
from myodrive.safety.chair.cruise import Cruise, CruiseParameters
from myodrive.safety.chair.motion import MAX_STEP_S, Motion
from myodrive.safety.chair.obstacles import ObstacleParameters
from myodrive.safety.chair.scan import LidarMount
from myodrive.safety.chair.speed_modes import GAINS, SpeedModeParameters, shifted
from myodrive.safety.chair.switching import SwitchParameters, all_or_nothing
from myodrive.safety.chair.tilt import TiltParameters
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.hand import PostureParameters
from myodrive.safety.holding import HoldTimer, Reach, ReachParameters
from myodrive.safety.inputs import InputMonitor, InputParameters
from myodrive.safety.sequences import TAP, Phrase, PhraseReader, SequenceParameters
from myodrive.safety.state import Caution, Mode, Reason, State
from myodrive.safety.waiting import Waiting, WaitingParameters
from myodrive.safety.watchdog import Backlog, DriftParameters
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array

_TAPPING_MPS = 0.1  # For the first of the taps that park. The others move nothing.
_SMOOTHING_S = 0.05  # How long a planner's request may wait in its smoother.
_ATTENDED = State(Mode.DRIVING, Reason.ATTENDANT)


@dataclass(frozen=True)
class _ModeParameters(SequenceParameters, JoystickParameters, ObstacleParameters, InputParameters, PostureParameters):
    idle_park_s: float = parameter(30.0, "The chair parks after standing for this long.", "s", (2, 600))
    max_hold_s: float = parameter(30.0, "The chair parks when one gesture is held for this long.", "s", (3, 300))
    require_gesture: bool = parameter(
        True, "Whether the chair moves only while a gesture is held, whoever sent the request. Nav2 needs false."
    )


@dataclass(frozen=True)
class SupervisorParameters(
    CutOffParameters,
    SwitchParameters,
    WaitingParameters,
    SpeedModeParameters,
    CruiseParameters,
    BatteryParameters,
    TiltParameters,
    DriftParameters,
    ReachParameters,
    _ModeParameters,
):
    """Fields are taken from the last base first, so a new base goes in front."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.cruise and not (self.lidar and (self.stop_button or self.blink_profile)):
            raise InputError(
                "cruise needs a lidar and a second way to stop; set lidar, and stop_button or blink_profile"
            )
        if self.switched and self.speed_mode != "normal":
            raise InputError("a chair that is driven by switches has one speed; leave speed_mode out")


class Supervisor:
    """Hears its inputs as they come, and on each `step` says what the chair may do. Times are the receiver's."""

    def __init__(self, parameters: SupervisorParameters, awake: bool = False) -> None:
        self._parameters = parameters
        self._inputs, self._motion = InputMonitor(parameters), Motion(parameters, parameters, parameters.switched)
        self._ramp, self._button, self._battery = (
            self._motion.ramp,
            Button(),
            Battery(parameters, parameters.battery_cut_off),
        )
        self._attendant = Attendant(parameters.input_timeout_s)
        self._intent_backlog, self._scan_backlog = (
            Backlog(parameters.max_clock_drift),
            Backlog(parameters.max_clock_drift),
        )
        self._holds, self._reach, self._hand_gestures = HoldTimer(), Reach(parameters), parameters.hand_gestures
        self._phrases = PhraseReader()
        self._wake_sequence: Phrase = ()
        self._park_sequence: Phrase = ()
        self._park_taps: Phrase = ()
        self._speed_sequences: dict[Phrase, int] = {}
        self._waiting, self.cruise, self.speed_mode = Waiting(parameters), Cruise(parameters), parameters.speed_mode
        self._gesture, self._request = REST_NAME, STILL
        self._commander = Commander(None, parameters.max_clock_drift)
        self._overwhelmed = self._relaxed = self._unproven = self._handed_over = False
        self._stepped_s: float | None = None
        self._idle_s = 0.0
        self.estop_latched = False
        self.state = State(Mode.DRIVING if awake else Mode.PARKED, Reason.STARTUP)

    @property
    def caution(self) -> Caution | None:
        if self._handed_over:
            return Caution.NEW_COMMANDER
        return Caution.RELEASE if self._reach.spent else self._motion.caution or self._battery.caution

    @property
    def obeys_gesture(self) -> bool:
        """Whether the rider holds a gesture that may move something now."""
        return self.state.mode is Mode.DRIVING and not self._attendant.in_control and self._gesture != REST_NAME

    @property
    def sequence_step(self) -> int:
        """How many steps the rider of a parked chair has made of a sequence that it listens for."""
        listened = (self._wake_sequence, *self._speed_sequences) if self.state.mode is Mode.PARKED else ()
        return max(map(self._phrases.steps_made, listened), default=0)

    def hear_classes(self, classes: Sequence[str]) -> None:
        self.cruise.hear_classes(classes)
        self._speed_sequences = {} if self._parameters.switched else self._parameters.speed_sequences(classes)
        self._park_taps = self._parameters.park_taps(classes)
        self._wake_sequence, self._park_sequence = self._parameters.sequences(classes)

    def hear_signal(self, now_s: float, fault: str) -> None:
        self._inputs.signal.feed(now_s)
        if fault:
            self.report_fault(now_s, Reason.of_signal_fault(fault))

    def hear_gesture(self, now_s: float, gesture: str, stamp_s: float | None, relaxed: bool = True) -> None:
        """`relaxed` says whether rest is the decoder's best guess, and not only its answer to doubt."""
        self._inputs.intent.feed(now_s)
        self._gesture, self._relaxed = gesture, relaxed and gesture == REST_NAME
        if self._intent_backlog.lateness_s(now_s, stamp_s) > self._parameters.input_timeout_s:
            self.report_fault(now_s, Reason.INTENT_LATE)
        phrase, held_s = self._phrases.hear(now_s, gesture), self._holds.hear(now_s, gesture)
        self._reach.hear_hold(gesture, held_s)
        self._waiting.hear(now_s, self._relaxed, (gesture,) == self._wake_sequence[:1])
        if self._attendant.in_control:
            self._phrases.restart()
        elif held_s > self._parameters.max_hold_s:
            self.park(Reason.HELD_TOO_LONG)
        elif phrase and self.state.mode is Mode.PARKED:
            self._hear_while_parked(now_s, phrase)
        elif phrase and self._parks(phrase):
            self.park(Reason.PARK_GESTURE)

    def hear_overwhelmed(self, overwhelmed: bool) -> None:
        self._overwhelmed = overwhelmed

    def hear_unproven(self, unproven: bool) -> None:
        """Whether the signal, though it has no fault, fails to show a working muscle."""
        self._unproven = unproven

    def hear_request(
        self, now_s: float, request: Velocity, stamp_s: float = 0.0, riders: bool = False, early: bool = False
    ) -> None:
        """A request with no stamp has one of zero. `riders` tells the mapper's requests from another program's.

        One that is `early` has overtaken a simulator's clock, and is no measure for those after it.
        """
        if riders != self._commander.is_rider:
            self._commander = Commander(riders, self._parameters.max_clock_drift)
            self._inputs.forget_requests()
            self._handed_over = self.state.mode is Mode.DRIVING and self._inputs.requests.ever_fed
        if stamp_s and self._inputs.is_new_request(now_s, stamp_s):
            if self._commander.lateness_s(now_s, stamp_s, early) > self._parameters.input_timeout_s + _SMOOTHING_S:
                self.report_fault(now_s, Reason.REQUEST_SILENT)
        elif stamp_s and not self._commander.ramps(now_s, stamp_s, request, self._request):
            return
        self._inputs.requests.feed(now_s)
        valid = all(map(math.isfinite, request))
        self._request = request if valid else STILL
        if not valid:
            self.report_fault(now_s, Reason.REQUEST_INVALID)

    def place_lidar(self, mount: LidarMount) -> None:
        self._motion.sight.place_lidar(mount)

    def hear_scan(
        self, now_s: float, points: Array | None, stamp_s: float | None = None, blind: Array | None = None
    ) -> None:
        """`points` and `blind` are as `LidarMount` gives them."""
        self._inputs.scans.feed(now_s)
        late = self._scan_backlog.lateness_s(now_s, stamp_s) > self._parameters.input_timeout_s
        if points is not None and np.shape(points)[1:] == (2,) and np.isfinite(points).all():
            self._motion.sight.see(now_s, np.asarray(points), blind, late)
            fault = Reason.LIDAR_LATE if late else None
        else:
            self._motion.sight.see_nothing()
            fault = Reason.LIDAR_INVALID
        if fault and self._parameters.lidar:
            self.report_fault(now_s, fault)

    def hear_odometry(self, now_s: float, measured: Velocity) -> None:
        """A chair that is parked may be pushed. Wheels that disobey get no ramp, which would only swing it further."""
        if self._motion.wheels_disobey(now_s, measured) and self.state.mode is Mode.DRIVING:
            self.halt(now_s, Reason.WHEELS_DISOBEY)

    def hear_imu(
        self, now_s: float, orientation: Sequence[float], turn_rates: Sequence[float], felt: Sequence[float]
    ) -> None:
        if self._motion.tilt.stops(now_s, orientation, felt, self._ramp.velocity):
            self.report_fault(now_s, Reason.TILTED)
        if self._motion.turning_disobeys(now_s, turn_rates) and self.state.mode is Mode.DRIVING:
            self.halt(now_s, Reason.WHEELS_DISOBEY)

    def hear_motors(self, now_s: float, fault: str) -> None:
        self._inputs.hear_motors(now_s)
        if fault:
            self.report_fault(now_s, Reason.MOTOR_FAULT)

    def hear_battery(self, now_s: float, charge: float) -> None:
        self._battery.hear(now_s, charge)

    def hear_attendant(self, now_s: float, stick: Velocity | None) -> None:
        """`stick` is nothing while the attendant leaves the chair to its rider."""
        if self._attendant.in_control != (stick is not None):
            self.park(Reason.ATTENDANT_RELEASED if stick is None else Reason.ATTENDANT)
        self._attendant.hear(now_s, stick)
        if stick is not None and not all(map(math.isfinite, stick)):
            self.report_fault(now_s, Reason.ATTENDANT_INVALID)

    def hear_estop(self, now_s: float, pressed: bool) -> None:
        self._inputs.button.feed(now_s)
        self._button.hear(now_s, pressed)
        if pressed:
            self._latch()

    def hear_blinks(self, now_s: float, stop: bool) -> None:
        self._inputs.blinks.feed(now_s)
        if stop and self._parameters.blinks_latch:
            self._latch()
        elif stop:
            self.park(Reason.BLINKS)
            self._phrases.restart()

    def report_fault(self, now_s: float, reason: Reason) -> None:
        self._inputs.report(now_s, reason)
        if self._matters(reason):
            self._stop(reason)

    def halt(self, now_s: float, reason: Reason) -> None:
        """Stop with no ramp, for when whatever follows has timed out or does not obey."""
        self.report_fault(now_s, reason)
        self._ramp.halt()

    def wake(self, now_s: float, reason: Reason = Reason.WAKE_SERVICE) -> str:
        """Return why the chair may not wake, or nothing if it is now awake."""
        if fault := self._fault(now_s):
            return f"the chair is stopped ({fault.value})"
        if self._attendant.in_control:
            return "an attendant has the chair; let go of the joystick's button first"
        if self.state.mode is Mode.DRIVING:
            return ""
        if self._gesture != REST_NAME or self._overwhelmed or self._request != STILL or self._ramp.velocity != STILL:
            return "the chair wakes only from rest; relax and try again"
        self.state, self._idle_s = State(Mode.DRIVING, reason), 0.0
        return ""

    def park(self, reason: Reason = Reason.PARK_SERVICE) -> None:
        self._waiting.end()
        if self.state == _ATTENDED:
            self._attendant.distrust()
        if self.state.mode is Mode.DRIVING:
            self.state = State(Mode.PARKED, reason)

    def reset(self, now_s: float) -> str:
        """Release a latched stop, which leaves the chair parked. Return why not, or nothing."""
        if self.estop_latched and self._button.may_be_pressed(now_s):
            return "the stop button is still pressed; release it first"
        self.estop_latched = False
        return ""

    def step(self, now_s: float) -> Velocity:
        step_s = 0.0 if self._stepped_s is None else now_s - self._stepped_s
        self._stepped_s = now_s
        if step_s < 0:
            self.report_fault(now_s, Reason.CLOCK_JUMPED)
        self._update_state(now_s, step_s)
        self._follow_cruise(now_s, step_s)
        # Whatever follows has timed out during so long a pause, and must not be given its old speed again.
        stalled = not 0 <= step_s <= self._parameters.input_timeout_s + MAX_STEP_S
        if stalled and self.state.mode is Mode.DRIVING:
            self.report_fault(now_s, Reason.CLOCK_STALLED)
        if stalled or self.estop_latched:
            self._ramp.halt()
        self._follow_reach(step_s)
        wanted = self._target() if self.state.mode is Mode.DRIVING else None
        self._handed_over &= not self._relaxed
        crawl = self._battery.caution if self._battery.caution is Caution.BATTERY_VERY_LOW else None
        return self._parameters.clamp(self._motion.step(now_s, step_s, wanted, crawl))

    def _hear_while_parked(self, now_s: float, phrase: Phrase) -> None:
        waiting = self._waiting.goes_on(now_s)
        self._waiting.end()
        if phrase == self._wake_sequence:
            self.wake(now_s, Reason.WAKE_GESTURE)
        elif waiting and phrase == self._wake_sequence[:1]:
            self.wake(now_s, Reason.SHORT_WAKE)
        elif phrase in self._speed_sequences:
            self.speed_mode = shifted(self.speed_mode, self._speed_sequences[phrase])
            self._waiting.begin(now_s)

    def _parks(self, phrase: Phrase) -> bool:
        """A rider whose taps are sometimes missed adds a few."""
        tapped = set(phrase) == set(self._park_taps) and len(phrase) >= len(self._park_taps)
        return tapped or phrase == self._park_sequence

    def _target(self) -> Velocity:
        if self._attendant.in_control:
            return self._possible(self._attendant.request)
        held = self._gesture != REST_NAME or not self._parameters.require_gesture
        wanted = STILL if self._reach.spent or self._handed_over else self.cruise.allowed(self._request, held)
        wanted = self._possible(wanted, GAINS[self.speed_mode])
        taps = self._phrases.taps_before(self._gesture) if self._gesture + TAP in self._park_taps else None
        return wanted if taps is None else wanted.within(0.0 if taps or self._parameters.switched else _TAPPING_MPS)

    def _possible(self, request: Velocity, gain: float = 1.0) -> Velocity:
        limits = self._parameters
        return all_or_nothing(limits, request) if limits.switched else limits.clamp(request, gain)

    def _follow_cruise(self, now_s: float, step_s: float) -> None:
        riders = self.state.mode is Mode.DRIVING and not self._attendant.in_control
        guarded = riders and not (self._motion.caution or self._reach.spent or self._unproven or self._handed_over)
        self.cruise.follow(now_s, step_s, self._gesture, self._relaxed, self._request.linear, guarded)

    def _follow_reach(self, step_s: float) -> None:
        """An attendant, a planner or a cruise that drives without a gesture uses none of it."""
        needs_gesture = self._parameters.require_gesture and not self.cruise.coasting
        by_muscles = not self._attendant.in_control and (needs_gesture or not self._relaxed)
        speed_mps = self._ramp.velocity.speed_mps * by_muscles
        stopping_m = speed_mps * (self._parameters.obstacle_delay_s + speed_mps / self._parameters.max_braking_mps2 / 2)
        self._reach.follow(step_s, speed_mps, stopping_m, self._relaxed, self._unproven)

    def _update_state(self, now_s: float, step_s: float) -> None:
        idle = self._target() == STILL and self._gesture not in self._hand_gestures
        self._idle_s = self._idle_s + step_s if idle else 0.0
        if self._battery.empty:
            self.report_fault(now_s, Reason.BATTERY_EMPTY)
        if self._attendant.lost(now_s):
            self._attendant.in_control = False
            self.report_fault(now_s, Reason.ATTENDANT_SILENT)
        if fault := self._fault(now_s):
            self._stop(fault)
        elif self._attendant.in_control:
            self.state = _ATTENDED
        elif self.state.mode is Mode.STOPPED:
            self.state = State(Mode.PARKED, self.state.reason)
        elif self._overwhelmed:
            self.park(Reason.UNFAMILIAR_ACTIVITY)
            self._phrases.restart()
        elif self.state.mode is Mode.DRIVING and self._idle_s >= self._parameters.idle_park_s:
            self.park(Reason.IDLE)
            self._waiting.begin(now_s)

    def _latch(self) -> None:
        """Not left to the next step, since a reset may come before it."""
        self.estop_latched = True
        self._stop(Reason.ESTOP)
        self._ramp.halt()

    def _stop(self, reason: Reason) -> None:
        self._phrases.restart()
        self._waiting.end()
        if not reason.is_riders and reason is not Reason.BATTERY_EMPTY:
            self._attendant.distrust()
        # Inputs are silent while the graph starts, and that is no fault of a chair that has never been woken.
        starting = self.state == (Mode.PARKED, Reason.STARTUP) and reason in self._inputs.silences
        # One fault brings others after it. The first is the one to name.
        if not starting and (self.state.mode is not Mode.STOPPED or reason is Reason.ESTOP):
            self.state = State(Mode.STOPPED, reason)

    def _fault(self, now_s: float) -> Reason | None:
        if self.estop_latched:
            return Reason.ESTOP
        return next(filter(self._matters, self._inputs.faults(now_s)), None)

    def _matters(self, fault: Reason) -> bool:
        """An attendant needs no muscles, and may crawl to a charger."""
        return not (self._attendant.in_control and (fault.is_riders or fault is Reason.BATTERY_EMPTY))
