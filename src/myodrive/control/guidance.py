"""Help at doors and in corridors: bends a request to go straight ahead a little toward the free way."""

import math
from dataclasses import dataclass

import numpy as np

from myodrive.parameters import Parameters, parameter
from myodrive.safety.chair.scan import LidarMount, Scan
from myodrive.safety.chair.velocity import TURN_RADIUS_M, Velocity

MAX_HELP_RADPS = 0.2
MAX_HELP_RAD = 0.5  # In all, on one stretch: a lidar that lies must not lead the chair in circles.
_RENEWED_RAD_A_M = 0.1
_HEADINGS = np.linspace(-0.3, 0.3, 61)
_LOOKS_M = (1.8, 1.2, 0.7, 0.3)  # Beyond the toes. The furthest at which there is a way counts.
_PASSABLE_M, _ROOMY_M = 0.025, 0.15  # Beside the chair.
_M_A_RAD = 0.25  # The room that a change of heading must gain.
_ASLANT_M = 0.25 * np.abs(_HEADINGS)[:, None]  # A flat wall is a little further aslant, and that is no way past it.
_BEND_M = 0.5  # The change is made over about this distance.
_STALE_S = 0.3


@dataclass(frozen=True)
class HelpParameters(Parameters):
    door_help: bool = parameter(True, "Whether a `scan` bends the way ahead a little, toward a door or off a wall.")


@dataclass(frozen=True)
class GuidanceParameters(HelpParameters, LidarMount):
    pass


class Guide:
    """It helps only a rider who asks for straight ahead, so it never works against a turn."""

    def __init__(self, parameters: GuidanceParameters) -> None:
        self._chair = parameters
        self._scan: Scan | None = None
        self._way: tuple[float, float] | None = None
        self._now_s = self._seen_s = -math.inf
        self._helped_rad = 0.0

    def see(self, scan: Scan, mount: GuidanceParameters | None = None) -> None:
        self._chair = mount or self._chair
        self._scan, self._way, self._seen_s = scan, None, self._now_s

    def bent(self, now_s: float, request: Velocity) -> Velocity:
        """The rider's feet go no faster for it: what it adds in turning, it takes from the speed."""
        step_s, self._now_s = min(max(now_s - self._now_s, 0.0), _STALE_S), now_s
        if request.angular:
            self._helped_rad = 0.0
        if request.linear <= 0 or request.angular or self._scan is None or not 0 <= now_s - self._seen_s <= _STALE_S:
            return request
        heading, room_m = self._way = self._way or self._free_way(self._scan)
        most_radps = min(MAX_HELP_RADPS, request.linear)
        turn_radps = min(max(request.linear * heading / _BEND_M, -most_radps), most_radps)
        if not turn_radps:
            renewed = _RENEWED_RAD_A_M * request.linear * step_s
            self._helped_rad -= min(max(self._helped_rad, -renewed), renewed)
        if not turn_radps or abs(self._helped_rad + turn_radps * step_s) > MAX_HELP_RAD:
            return request
        self._helped_rad += turn_radps * step_s
        # Close to a door post, there is little way left in which to turn.
        share = min(max(room_m / _BEND_M, 0.15), 1.0)
        return Velocity(share * (request.linear - abs(turn_radps) * TURN_RADIUS_M), turn_radps)

    def _free_way(self, scan: Scan) -> tuple[float, float]:
        """Return the heading to take, which is zero where none is free, and how far it is free straight ahead."""
        chair, points = self._chair, self._chair.points(scan)
        if points is None:
            return 0.0, math.inf
        places = points[:, 0] + 1j * points[:, 1]
        near = (places.real > 0) & (np.abs(places) < chair.radius_m + _LOOKS_M[0])
        turned = places[near & (chair.clearance_m(places) > 0)] * np.exp(-1j * _HEADINGS)[:, None]
        ahead_m, beside_m = chair.gaps_m(turned)
        straight = len(_HEADINGS) // 2
        room_m = float(ahead_m[straight, beside_m[straight] < _PASSABLE_M].min(initial=math.inf))
        for look_m in _LOOKS_M:
            gaps_m = np.where(ahead_m - _ASLANT_M < look_m, beside_m, _ROOMY_M).min(axis=1, initial=_ROOMY_M)
            if gaps_m.max() >= _PASSABLE_M:
                worth = np.where(gaps_m >= _PASSABLE_M, gaps_m - _M_A_RAD * np.abs(_HEADINGS), -math.inf)
                return round(float(_HEADINGS[worth.argmax()]), 6), room_m
        return 0.0, room_m
