"""The baseline: a rider with a joystick, under the same limits and with the same reaction time."""

import cmath
import math
from collections import deque

from myodrive.safety.chair.attendant import DEAD_BAND
from myodrive.safety.chair.velocity import STILL, SpeedLimits, Velocity
from myodrive.simulation.course import Course
from myodrive.simulation.engines.simulator import STEP_S, Pose
from myodrive.simulation.riders.route import ARRIVED_M, FACING_RAD, REACTION_S, Route, View, wrapped

_FORESIGHT_S = REACTION_S + 0.2  # A practised rider knows what the stick has yet to do.
_TURN_GAIN, _PIVOT_RAD, _CURVE_SHARE = 4.0, 0.25, 0.7


class JoystickRider:
    def __init__(self, course: Course, limits: SpeedLimits) -> None:
        self._route, self._limits = Route(course), limits
        self._intended = deque([STILL] * round(_FORESIGHT_S / STEP_S), maxlen=round(_FORESIGHT_S / STEP_S))
        self._cornering = self.finished = False

    def look(self, view: View) -> tuple[float, float]:
        """Return the stick's deflection, forward and to the left. It is called once in each step of the simulator."""
        self._route.watch(view.pose)
        waits = self._route.surroundings.person_ahead(view.time_s, view.pose) or not view.awake
        self._intended.append(STILL if waits or self._route.finished else self._limits.clamp(self._wanted(view)))
        self.finished = self._route.finished and view.velocity.speed_mps < 0.02
        (speed, turn), limits = self._intended[-1 - round(REACTION_S / STEP_S)], self._limits
        most_mps = limits.max_speed_mps if speed > 0 else limits.reverse_mps
        return _deflection(speed, most_mps), _deflection(turn, limits.max_turn_radps)

    def _wanted(self, view: View) -> Velocity:
        route, pose = self._route, self._foreseen(view)
        if route.flows_on(view, curving=True):
            route.advance()
            self._cornering = True
        if route.remaining_m(pose) > ARRIVED_M:
            error, _ = route.aim(pose, on_line=route.leg.tolerance_m < ARRIVED_M)
            self._cornering &= abs(error) > _PIVOT_RAD / 2
            share = _CURVE_SHARE if self._cornering else float(abs(error) < _PIVOT_RAD)
            speed_mps = -self._limits.reverse_mps if route.leg.reverse else self._limits.max_speed_mps
            return Velocity(share * speed_mps, _TURN_GAIN * error)
        if route.leg.face is not None and abs(error := wrapped(route.leg.face - pose.yaw)) > FACING_RAD:
            return Velocity(0.0, math.copysign(self._limits.max_turn_radps, error))
        route.arrive(pose)
        return STILL

    def _foreseen(self, view: View) -> Pose:
        turn = STEP_S * sum(each.angular for each in self._intended)
        way = cmath.rect(_FORESIGHT_S * view.velocity.linear, view.pose.yaw + turn / 2)
        return Pose(view.pose.x + way.real, view.pose.y + way.imag, view.pose.yaw + turn)


def _deflection(speed: float, most: float) -> float:
    return speed and math.copysign(min(DEAD_BAND + (1 - DEAD_BAND) * abs(speed) / most, 1), speed)
