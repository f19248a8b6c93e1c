"""The powered chair's guards together: from the velocity that is wanted to the one that is safe."""

import math
from collections.abc import Sequence

from myodrive.safety.chair.obstacles import ObstacleGuard, ObstacleParameters
from myodrive.safety.chair.ramp import VelocityRamp
from myodrive.safety.chair.sight import Sight
from myodrive.safety.chair.tilt import TiltGuard, TiltParameters
from myodrive.safety.chair.velocity import CRAWL_MPS, STILL, Velocity
from myodrive.safety.chair.wheels import HALF_TRACK_M, WheelCheck, wheel_speeds
from myodrive.safety.state import Caution
from myodrive.safety.watchdog import Watchdog

MAX_STEP_S = 0.05  # After a long pause between steps, speed grows by no more than this much time allows.
_LOST_S = 1.0
# A wheel in the air loses half of a pivot, and scrubbing tyres up to a quarter. A gyroscope's bias hides slow ones.
_GRIP, _PIVOT_RADPS = 0.72, 0.15


class Motion:
    def __init__(self, parameters: ObstacleParameters, tilt: TiltParameters, switched: bool = False) -> None:
        """A chair that is `switched` ramps by itself, and `ramp` is then our estimate of what it does."""
        self._switched, self._closed = switched, STILL
        self.ramp, self._obstacles, self.tilt = VelocityRamp(parameters), ObstacleGuard(parameters), TiltGuard(tilt)
        self.sight = Sight(parameters, self._obstacles)
        self._wheels, self._turning = WheelCheck(), WheelCheck()
        self._grip, self._wheels_radps = WheelCheck(_GRIP, 0.0), 0.0
        self.odometry, self.imu = Watchdog(_LOST_S), Watchdog(_LOST_S)
        self._has_gyro = False
        self.caution: Caution | None = None

    def wheels_disobey(self, now_s: float, measured: Velocity) -> bool:
        """Hear the odometry. If it makes no sense, it counts as silent."""
        if not all(map(math.isfinite, measured)):
            return False
        self.odometry.feed(now_s)
        self._grip.tell(now_s, [measured.angular * HALF_TRACK_M])
        self._wheels_radps = measured.angular
        return self._wheels.disobeys(now_s, wheel_speeds(measured))

    def turning_disobeys(self, now_s: float, turn_rates: Sequence[float]) -> bool:
        """Hear the gyroscope, which knows of a lifted or slipping wheel. A chair that stands may be in a bus."""
        if self.tilt.measured:  # Or it counts as silent.
            self.imu.feed(now_s)
        self._has_gyro |= any(turn_rates)
        usable = self._has_gyro and self.tilt.upright and len(turn_rates) == 3 and not self._turning.told_to_stand
        if not usable:
            return False
        felt_mps, pivoting = [turn_rates[2] * HALF_TRACK_M], abs(self._wheels_radps) > _PIVOT_RADPS
        slipping = pivoting and not self.odometry.starved(now_s) and self._grip.disobeys(now_s, felt_mps)
        return self._turning.disobeys(now_s, felt_mps) or slipping

    def step(self, now_s: float, step_s: float, wanted: Velocity | None, crawl: Caution | None) -> Velocity:
        """`wanted` is nothing while the chair may not drive, and `crawl` any other reason to go slowly."""
        self._obstacles.move(now_s, self.ramp.velocity, step_s)
        self.sight.move(self.ramp.velocity.speed_mps * step_s)
        self.caution = None
        if wanted is None or self._obstacles.must_brake(self.ramp.velocity):
            self.ramp.let_go()
            target = STILL
        else:
            crawl = self._doubt(now_s, wanted) or crawl
            target = self.tilt.allowed(wanted.within(CRAWL_MPS) if crawl else wanted)
            target = self._whole(target, wanted) if self._switched else self._obstacles.slowed(target)
            self.caution = self._obstacles.blocker or crawl
        command = self.ramp.follow(target, min(step_s, MAX_STEP_S))
        self._wheels.tell(now_s, wheel_speeds(command))
        self._turning.tell(now_s, (command.angular * HALF_TRACK_M, command.linear))
        self._closed = target
        return target if self._switched else command

    def _whole(self, allowed: Velocity, wanted: Velocity) -> Velocity:
        """A switch may give full speed at once. Closing it needs more room than keeping it so, or it would chatter."""
        hindered = self._obstacles.hinders(wanted, starting=wanted != self._closed)
        return STILL if hindered or allowed != wanted else wanted

    def _doubt(self, now_s: float, wanted: Velocity) -> Caution | None:
        if self.tilt.steep:
            return Caution.SLOPE
        lost = any(sensor.ever_fed and sensor.starved(now_s) for sensor in (self.odometry, self.imu))
        return Caution.FEEDBACK_LOST if lost else self.sight.doubt(now_s, wanted)
