"""A virtual rider: looks at the chair, and after a human reaction time makes a gesture."""

import math
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence

from myodrive.control.bends import ROLLING_S
from myodrive.control.mapping import MappingParameters
from myodrive.control.taps import HOLD_S
from myodrive.errors import InputError
from myodrive.safety.chair.speed_modes import SpeedModeParameters
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.sequences import PAUSE_S, TAP, Phrase, SequenceParameters
from myodrive.signal.recording import REST_NAME
from myodrive.simulation.course import Course
from myodrive.simulation.engines.simulator import Pose
from myodrive.simulation.riders.bending import Bending
from myodrive.simulation.riders.route import ARRIVED_M, FACING_RAD, LOOK_AHEAD_M, Route
from myodrive.simulation.riders.route import REACTION_S as REACTION_S
from myodrive.simulation.riders.route import View as View
from myodrive.simulation.riders.route import wrapped as wrapped

_WAKE_STEP_S, _TAP_S, _GAP_S = 0.9, 0.35, 0.55
_PATIENCE_S = 1.5  # For the beep that a step of a sequence has counted.
_MOVING, _STRAYING = 0.02, 0.15  # m/s or rad/s
_NOTICED_S, _AFRESH_S = 0.4, 0.8  # To see that the chair does something else, and the longer rest before another try.
_OPEN_M, _WARM_UP_EVERY = 8.0, 3
_WILLING_S = 2.2  # A wary decoder takes most of this to accept a gentle gesture.
# What a practised rider expects of the chair after relaxing: a delay, and then this braking.
_STOP_DELAY_S, _BRAKING_MPS2, _BRAKING_RADPS2 = REACTION_S + 0.12, 1.5, 3.0
_SMALL_TURN_RAD, _FINEST_TURN_RAD, _FINEST_BEND_RAD = 0.25, 0.012, 0.08
_EASY_M = 0.15  # A leg with this tolerance needs no lining up, and with help at doors none does.
_HEMMED_IN_M, _RETREAT_M = 0.08, 0.8
_MAX_FUTILE_TRIES = 4
_SETTLING_S = 3.0  # A simulated chair that stands may go on trembling.

Plan = Iterator[str]  # Yields a gesture each time that the rider looks.


class VirtualRider:
    """Drives with what the chair offers: curves, help and cruise, or else turns on the spot, straights and taps."""

    def __init__(
        self,
        course: Course,
        classes: Sequence[str],
        mapping: MappingParameters,
        sequences: SequenceParameters,
        door_help: bool = False,
    ) -> None:
        self._patterns = mapping.patterns(classes)
        self._tapping, self._lapse_s = bool(mapping.muscles(classes)), mapping.lapse_s
        self._wake_sequence = sequences.sequences(classes)[0]
        modes = sequences.speed_sequences(classes) if isinstance(sequences, SpeedModeParameters) else {}
        self._faster = next((phrase for phrase, by in modes.items() if by > 0), ())
        needed = {"forward", "left", "right"} | {"backward" for leg in course.route if leg.reverse}
        if missing := sorted(needed - set(self._patterns)):
            raise InputError(
                f"the course needs a gesture for {', '.join(missing)}, and the profile has {', '.join(classes)}; "
                f"name one, as in {missing[0]}:=GESTURE"
            )
        self._view = View(0.0, Pose(0, 0, 0), STILL, False)
        self._curves = {turn: name for name, (way, turn) in mapping.curves(classes).items() if way == "forward"}
        self._bends, self._helped = len(self._curves) == 2 or (mapping.bends and not self._tapping), door_help
        self._route, self._plan = Route(course), self._follow()
        self._intended: deque[tuple[float, str]] = deque()
        self._making = REST_NAME
        self._tap_bias_s = dict.fromkeys(self._patterns, -0.05)
        self._contracted_s, self._seated_s = -math.inf, math.inf
        self._person_ahead = self._cornering = self._reversing = False
        self._wake_tries = 0
        self._futile_tries, self._hurries = 0, self._route.longest_m > _OPEN_M
        self.finished = False

    @property
    def repertoire(self) -> set[str]:
        driving = {gesture for gesture, _ in self._patterns.values()} | {*self._curves.values()}
        return driving | {step.removesuffix(TAP) for step in self._wake_sequence}

    def look(self, view: View) -> str:
        """Return the gesture that the rider's muscles are now making."""
        self._view, self._person_ahead = view, self._route.surroundings.person_ahead(view.time_s, view.pose)
        self._route.watch(view.pose)
        self._seated_s = min(self._seated_s, view.time_s)  # A graph's clock has run for a while by then.
        if (gesture := next(self._plan, REST_NAME)) != REST_NAME:
            self._contracted_s = view.time_s
        self._intended.append((view.time_s + REACTION_S, gesture))
        while self._intended[0][0] <= view.time_s:
            self._making = self._intended.popleft()[1]
        return self._making

    def _follow(self) -> Plan:
        route = self._route
        while not route.finished:
            leg, pose = route.leg, _coasted(self._view)
            error, allowed = self._aim(pose)
            if self._person_ahead:
                yield REST_NAME
            elif leg.reverse and self._futile_tries > _MAX_FUTILE_TRIES:  # Backward is not understood, so turn round.
                route.forward_instead()
                self._futile_tries = 0
            elif route.remaining_m(pose) > ARRIVED_M:
                if abs(error) > (_SMALL_TURN_RAD if self._steers() else allowed):
                    yield from self._turn(error)
                else:
                    self._reversing = leg.reverse
                    yield from self._move("backward" if leg.reverse else "forward", self._on_course)
            elif leg.face is not None and abs(error := wrapped(leg.face - pose.yaw)) > FACING_RAD:
                yield from self._turn(error)
            else:
                route.arrive(pose)
        yield from self._settle()
        self.finished = True

    def _tolerance_m(self) -> float:
        leg, route = self._route.leg, self._route
        return max(leg.tolerance_m, _EASY_M * (self._helped and not leg.reverse and not route.held_up))

    def _steers(self) -> bool:
        """Whether this leg is one to correct while rolling."""
        return self._bends and self._tolerance_m() >= _EASY_M and not (self._route.leg.reverse or self._route.held_up)

    def _aim(self, pose: Pose) -> tuple[float, float]:
        """Return the error of heading, and how much of one the leg's tolerance allows."""
        threads = self._steers() and self._route.leg.tolerance_m < _EASY_M
        error, distance_m = self._route.aim(pose, self._route.held_up or threads, LOOK_AHEAD_M * (1 + threads))
        finest = _FINEST_BEND_RAD if self._steers() else _FINEST_TURN_RAD
        return error, max(finest, 0.6 * self._tolerance_m() / distance_m)

    def _on_course(self) -> bool:
        route, view = self._route, self._view
        if route.flows_on(view, self._steers() and view.velocity.linear > 5 * _MOVING):
            route.advance()
            self._cornering = self._bends
        (error, allowed), remaining_m = self._aim(view.pose), route.remaining_m(view.pose)
        self._cornering &= abs(error) > _SMALL_TURN_RAD
        most = 3 * _SMALL_TURN_RAD if self._steers() else 2 * allowed
        in_line = abs(error) < most or remaining_m < LOOK_AHEAD_M or self._cornering
        in_line &= route.leg.reverse == self._reversing
        return in_line and remaining_m > _coasting(view.velocity.linear, _BRAKING_MPS2) and not self._person_ahead

    def _rolling(self, bending: Bending) -> str:
        """Return the gesture that keeps a chair that is going forward on its way."""
        view, (error, allowed) = self._view, self._aim(self._view.pose)
        side = bending.steer(view.time_s, error * (self._steers() or self._cornering), allowed, view.velocity.angular)
        if not side:
            return REST_NAME if view.cruising else self._patterns["forward"][0]
        way = "left" if side > 0 else "right"
        return self._curves[way] if way in self._curves and not view.cruising else self._patterns[way][0]

    def _turn(self, angle: float) -> Plan:
        direction, sign = ("left", 1) if angle > 0 else ("right", -1)
        target = _coasted(self._view).yaw + angle

        def remaining() -> float:
            # Measured from halfway, so that half a turn is not taken for one in the other direction.
            return sign * (wrapped(target - angle / 2 - self._view.pose.yaw) + angle / 2)

        if abs(angle) > _SMALL_TURN_RAD or not self._view.awake:
            yield from self._move(
                direction, lambda: remaining() > _coasting(self._view.velocity.angular, _BRAKING_RADPS2)
            )
            return
        # A small turn is over before the rider could see it, so it is timed, and the timing is learned.
        yield from self._move(direction, lambda: True, _tap_s(abs(angle)) + self._tap_bias_s[direction])
        lacking_s = _tap_s(abs(angle)) - _tap_s(max(abs(angle) - remaining(), 0.0))
        self._tap_bias_s[direction] = min(max(self._tap_bias_s[direction] + 0.4 * lacking_s, -0.25), 0.5)

    def _move(self, direction: str, keep_on: Callable[[], bool], duration_s: float = math.inf) -> Plan:
        if not self._view.awake:
            yield from self._wake()
            return
        if (yield from self._push(direction, keep_on, duration_s)):
            yield from self._retreat(direction)

    def _retreat(self, blocked: str) -> Plan:
        """Make room for another try."""
        self._route.held_up, start = True, self._view.pose[:2]
        for way in ("backward", "forward"):
            if way != blocked and way in self._patterns:
                yield from self._push(way, lambda: math.dist(start, self._view.pose[:2]) < _RETREAT_M)
                if math.dist(start, self._view.pose[:2]) > ARRIVED_M:
                    return

    def _push(
        self, direction: str, keep_on: Callable[[], bool], duration_s: float = math.inf
    ) -> Generator[str, None, bool]:
        """Hold a direction, then rest. Return whether the chair would not go because of a wall."""
        gesture, taps = self._patterns[direction]
        if self._tapping:
            yield from self._choose(gesture, taps)
        start, steered = self._view.pose, direction == "forward" and keep_on == self._on_course
        began_s = self._view.time_s + HOLD_S * self._tapping
        # The last movement may take a moment to die down.
        obeyed_s = began_s + REACTION_S + 2 * _STOP_DELAY_S * (self._view.velocity.speed_mps > _MOVING)
        bending, stood_s, cruised, gave_up = Bending(), began_s, False, False
        while (view := self._view).awake and keep_on() and view.time_s < began_s + duration_s and not gave_up:
            speeds = _speeds(view.velocity)
            unasked = speeds.keys() - {direction, *("left", "right") * (direction == "forward")}
            strays, goes = max(speeds[way] for way in unasked) > _STRAYING, speeds[direction] > _MOVING
            obeyed_s = max(obeyed_s, view.time_s) if goes and not strays else obeyed_s
            stood_s = stood_s if goes else view.time_s
            gave_up = view.time_s - obeyed_s > (_NOTICED_S if strays else _WILLING_S) or cruised > view.cruising
            cruised = view.cruising
            yield self._rolling(bending) if steered and view.time_s - stood_s > ROLLING_S / 2 else gesture
        self._cornering = False
        while self._view.cruising:
            yield self._patterns.get("backward", self._patterns["forward"])[0]
        # Where a bend can put it right afterwards, one gesture follows another with no rest between.
        # A rest after reversing also renews how far one contraction may take the chair.
        runs_on = self._route.reverses_next if direction == "forward" else self._steers() and direction != "backward"
        if self._bends and runs_on and self._view.velocity.speed_mps > _STRAYING and not (cruised or keep_on()):
            return False
        yield from self._hold(REST_NAME, _AFRESH_S * (gave_up or cruised))
        yield from self._settle()
        # A timed turn is too short to lose patience in, so those that come to nothing are counted.
        futile = math.dist(start, self._view.pose) < _FINEST_TURN_RAD / 4
        self._futile_tries = self._futile_tries + 1 if futile else 0
        return (gave_up or self._futile_tries >= _MAX_FUTILE_TRIES) and self._hemmed_in()

    def _settle(self) -> Plan:
        yield from self._hold(REST_NAME, _STOP_DELAY_S + 0.15)
        until_s = self._view.time_s + _SETTLING_S
        while max(map(abs, self._view.velocity)) > _MOVING and self._view.time_s < until_s:
            yield REST_NAME

    def _hemmed_in(self) -> bool:
        return self._route.surroundings.clearance_m(self._view.pose) < _HEMMED_IN_M

    def _choose(self, gesture: str, taps: int) -> Plan:
        yield from self._hold(REST_NAME, self._contracted_s + self._lapse_s + 0.4 - self._view.time_s)
        for _ in range(taps):
            yield from self._hold(gesture, _TAP_S)
            yield from self._hold(REST_NAME, _GAP_S)

    def _wake(self) -> Plan:
        """Where there are long straights, or the wake sequence keeps failing, go by way of the faster mode."""
        yield from self._hold(REST_NAME, max(self._contracted_s, self._seated_s) + PAUSE_S + 0.3 - self._view.time_s)
        self._wake_tries += 1
        in_a_hurry = self._hurries and self._view.speed_mode == "normal" and self._wake_tries < _WARM_UP_EVERY
        if self._wake_tries % _WARM_UP_EVERY == 0:  # It shows the decoder how the band is worn.
            for gesture in dict.fromkeys(gesture for gesture, _ in self._patterns.values()):
                yield from self._hold(gesture, _PATIENCE_S)
        elif self._faster and self._view.speed_mode and (in_a_hurry or self._wake_tries % _WARM_UP_EVERY == 2):
            if (yield from self._sign(self._faster)):
                yield from self._sign(self._wake_sequence[:1])
        else:
            yield from self._sign(self._wake_sequence)
        self._wake_tries *= not self._view.awake

    def _sign(self, phrase: Phrase) -> Generator[str, None, bool]:
        """Return whether its last step was heard to count."""
        previous, hears, mode = "", self._view.sequence_step is not None, self._view.speed_mode
        for count, step in enumerate(() if self._view.awake else phrase, 1):
            if (gesture := step.removesuffix(TAP)) == previous:
                yield from self._hold(REST_NAME, _GAP_S)
            previous = gesture
            if step != gesture or not hears:
                yield from self._hold(gesture, _WAKE_STEP_S if step == gesture else _TAP_S)
                continue
            until_s = self._view.time_s + _PATIENCE_S
            while self._view.sequence_step != count and self._view.time_s < until_s:
                yield gesture
        until_s, counted = self._view.time_s + PAUSE_S + 0.8, self._view.sequence_step == len(phrase)
        while self._view.time_s < until_s and not self._view.awake and self._view.speed_mode == mode:
            yield REST_NAME
        return counted or self._view.speed_mode != mode

    def _hold(self, gesture: str, duration_s: float) -> Plan:
        until_s = self._view.time_s + duration_s
        while self._view.time_s < until_s:
            yield gesture


def _speeds(velocity: Velocity) -> dict[str, float]:
    linear, angular = velocity
    return {"forward": linear, "backward": -linear, "left": angular, "right": -angular}


def _coasting(speed: float, braking: float) -> float:
    return abs(speed) * _STOP_DELAY_S + speed**2 / (2 * braking)


def _coasted(view: View) -> Pose:
    """Return where the chair will stand if the rider lets go now."""
    (x, y, yaw), (linear, angular) = view.pose, view.velocity
    way_m = math.copysign(_coasting(linear, _BRAKING_MPS2), linear)
    turn = math.copysign(_coasting(angular, _BRAKING_RADPS2), angular)
    return Pose(x + way_m * math.cos(yaw), y + way_m * math.sin(yaw), yaw + turn)


def _tap_s(angle: float) -> float:
    """Return for how long the chair must be asked to turn, from standing, to turn by `angle`."""
    return math.sqrt(angle)
