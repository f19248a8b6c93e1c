"""Where the lidar is on the chair: as `tf` says, or else as the parameters do."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Generic, TypeVar

import numpy as np

from myodrive.errors import InputError
from myodrive.safety.chair.scan import LidarMount, Scan
from myodrive.signal.stream import Array
from myodrive.tasks.messages import DESCRIBED_LIDAR_FRAME, Link, Ranges

_LEVEL_RAD, _SAME_M, _SAME_RAD = 0.1, 0.02, 0.02
Mount = TypeVar("Mount", bound=LidarMount)


class Mounting(Generic[Mount]):
    """`mount` is the parameters, with the lidar's place from `tf` once its static links join the two frames."""

    def __init__(self, parameters: Mount, base_frame: str, warn: Callable[[str], None]) -> None:
        self.mount = self._parameters = parameters
        self._base, self._warn, self._said = base_frame.lstrip("/"), warn, ""
        self._links: dict[str, Link] = {}
        self._frame: str | None = None

    def hear_links(self, links: Iterable[Link]) -> None:
        self._links |= {link.child: link for link in links}
        self._frame = None

    def upright(self, ranges: Ranges) -> Scan:
        """Return the scan as `mount` would take it."""
        if ranges.frame != self._frame:
            self._frame = ranges.frame
            self._place(ranges.frame.lstrip("/"))
        scan = ranges.scan
        return (
            Scan(scan.ranges, -scan.angle_min, -scan.angle_max, -scan.angle_increment, *scan[4:])
            if self._upside_down
            else scan
        )

    def _place(self, frame: str) -> None:
        self.mount, self._upside_down = self._parameters, False
        (root, lidar), (base_root, base) = self._from_root(frame), self._from_root(self._base)
        if not self._links or root is None or root != base_root:
            return
        pose = np.linalg.inv(base) @ lidar
        x_m, y_m, yaw_rad = float(pose[0, 3]), float(pose[1, 3]), math.atan2(pose[1, 0], pose[0, 0])
        said = f"tf puts '{frame}' at x {x_m:.2f} m, y {y_m:.2f} m and yaw {yaw_rad:.2f} rad from '{self._base}'"
        try:
            if not abs(pose[2, 2]) > math.cos(_LEVEL_RAD):
                raise InputError("it is not level")
            found = replace(self._parameters, lidar_x_m=x_m, lidar_y_m=y_m, lidar_yaw_rad=yaw_rad)
        except InputError as error:
            self._say(f"{said}, but {error}; the lidar_ parameters are used instead")
            return
        upside_down = bool(pose[2, 2] < 0)
        if _agree(found, self._parameters) and not upside_down:
            return
        if frame == DESCRIBED_LIDAR_FRAME and _agree(found, LidarMount()) and not upside_down:
            self._say(f"{said}, as on the simulated chair, unlike the lidar_ parameters; the parameters are used")
            return
        self.mount, self._upside_down = found, upside_down
        said += ", upside down" * upside_down
        self._say(f"{said}, unlike the lidar_ parameters; tf is used, so if it is wrong, set base_frame to none")

    def _from_root(self, frame: str) -> tuple[str | None, Array]:
        """Return the frame's furthest ancestor, and its pose there. A ring of links has none."""
        pose, passed = np.eye(4), set()
        while (link := self._links.get(frame)) and frame not in passed:
            passed.add(frame)
            frame, pose = link.parent, _matrix(link) @ pose
        return None if link else frame, pose

    def _say(self, words: str) -> None:
        if words != self._said:
            self._said = words
            self._warn(words)


def _matrix(link: Link) -> Array:
    """A rotation that is no unit quaternion gives NaN, which is not level."""
    size = math.hypot(*link.rotation)
    x, y, z, w = np.divide(link.rotation, size if abs(size - 1) < 0.01 else math.nan)
    cross, pose = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]), np.eye(4)
    pose[:3, :3] += 2 * (w * cross + cross @ cross)
    pose[:3, 3] = link.translation
    return pose


def _agree(one: LidarMount, other: LidarMount) -> bool:
    apart_m = math.hypot(one.lidar_x_m - other.lidar_x_m, one.lidar_y_m - other.lidar_y_m)
    return apart_m < _SAME_M and abs(math.remainder(one.lidar_yaw_rad - other.lidar_yaw_rad, math.tau)) < _SAME_RAD
