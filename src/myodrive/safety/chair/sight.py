"""Checks each scan against the ones before it and the chair's motion, and says when the way is not known."""

import math

import numpy as np

from myodrive.safety.chair.footprint import Places
from myodrive.safety.chair.obstacles import ObstacleGuard, ObstacleParameters
from myodrive.safety.chair.scan import LidarMount
from myodrive.safety.chair.velocity import Velocity
from myodrive.safety.state import Caution
from myodrive.safety.watchdog import Watchdog
from myodrive.signal.stream import Array

_NEAR_M = 2.5  # Further things, such as a ramp, come and go as the chair pitches.
_WALKED_M = 0.4  # Nothing moves further between two scans.
_SAME_M = 0.1
_VANISHED_RAYS = 8  # Fewer may be a thin or a dark thing that flickers.
_FROZEN_M = 0.25  # No two scans are the same with this much motion between them, or with any once they are stale.
_STALE_S = 0.5
_BLIND_DEGREES = 4  # A narrower shadow hides a post only for a moment.
_LOOK_M = 0.3  # The way must be in view, at the chair's full width, from this far before it.


class Sight:
    """Tells an `ObstacleGuard` what to keep in mind. It has no doubts where there has never been a scan."""

    def __init__(self, parameters: ObstacleParameters, obstacles: ObstacleGuard) -> None:
        self._obstacles = obstacles
        self._fresh, self._new = Watchdog(_STALE_S), Watchdog(_STALE_S)
        self._last: Places = np.empty(0, complex)
        self._was_blind = np.ones(360, bool)
        self._blind_ways = False, False  # Forward, backward.
        self._moved_m = self._doubted_m = 0.0
        self._dark = self._frozen = self._late = False
        self.place_lidar(parameters)

    def place_lidar(self, mount: LidarMount) -> None:
        edges_m = mount.footprint_front_m + _LOOK_M, -mount.footprint_back_m - _LOOK_M
        half = 0.5j * mount.footprint_width_m
        lines: list[Array] = [np.linspace(edge_m - half, edge_m + half, 200) for edge_m in edges_m]
        self._chair, self._ways = mount, [list(dict.fromkeys(mount.degrees(line))) for line in lines]

    def see(self, now_s: float, points: Array, blind: Array | None = None, late: bool = False) -> None:
        """`points` is (n, 2) in base_link, and `blind` as `LidarMount.blind` gives it."""
        chair, places = self._chair, points[:, 0] + 1j * points[:, 1]
        outside = chair.clearance_m(places) > 0
        self._fresh.feed(now_s)
        self._late = late
        if outside.any() and np.array_equal(places, self._last):
            self._obstacles.renew(now_s)  # Its points stay where the chair's motion has taken them.
            self._frozen = self._moved_m > (0 if self._new.starved(now_s) else _FROZEN_M)
            return
        self._new.feed(now_s)
        self._last, self._moved_m, self._frozen = places, 0.0, False
        blind = _around(chair.degrees(places[~outside]), 1) | (False if blind is None else blind)
        lasting, self._was_blind = blind & self._was_blind, blind  # Stray bad rays seldom fall twice together.
        forward, backward = (b"\1" * _BLIND_DEGREES in lasting[way].tobytes() for way in self._ways)
        self._blind_ways = forward, backward

        known = self._obstacles.places
        bearings = chair.degrees(known)
        # A ray at a shadow's edge that reaches further than before may only just have missed a post.
        reached_m = np.full(360, math.inf)
        reached_m[chair.degrees(places[outside])] = np.abs(places[outside])
        hidden = blind[bearings] & (reached_m[bearings] > np.abs(known) + _SAME_M)
        unseen = known[~hidden & ~_around(chair.degrees(places), 2)[bearings]]
        vanished = unseen[np.abs(unseen[:, None] - places).min(axis=1, initial=math.inf) > _WALKED_M]
        self._dark = not len(places) and (self._dark or len(vanished) >= _VANISHED_RAYS)
        if np.count_nonzero(near := np.abs(vanished) < _NEAR_M) >= _VANISHED_RAYS:
            self._doubted_m = float(np.abs(vanished[near]).min())
        self._obstacles.see(now_s, points, kept=hidden | self._dark)

    def see_nothing(self) -> None:
        """The scan could not be read, or had no return and no open space."""
        self._last, self._dark = self._last[:0], True

    def move(self, distance_m: float) -> None:
        self._moved_m += distance_m
        self._doubted_m -= distance_m

    def doubt(self, now_s: float, wanted: Velocity) -> Caution | None:
        stale = self._late or (self._fresh.ever_fed and self._fresh.starved(now_s))
        if stale or self._dark or self._doubted_m > 0 or self._frozen:
            return Caution.LIDAR_DOUBTED
        return Caution.LIDAR_BLIND if wanted.linear and self._blind_ways[wanted.linear < 0] else None


def _around(degrees: Array, spread: int) -> Array:
    marked = np.zeros(360, bool)
    marked[(degrees[:, None] + np.arange(-spread, spread + 1)) % 360] = True
    return marked
