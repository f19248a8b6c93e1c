"""What the chair did in a recorded drive: its path, its collisions and its stops."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from myodrive.errors import InputError
from myodrive.safety.chair.velocity import Velocity
from myodrive.safety.state import Mode
from myodrive.signal.stream import Array
from myodrive.simulation.course import Course, Leg
from myodrive.simulation.engines.simulator import Pose, yaw_of
from myodrive.simulation.riders.driver import View
from myodrive.simulation.rigs.referee import Drive, Referee

RELEASED, ZERO_COMMAND = "released", "zero_command"
_BRAKING_S = 1.5  # The command reaches zero within this of the request doing so.
_COMMAND_S = 0.2  # No base obeys one for longer.
_STATE_LAG_S = 0.1  # A state may be logged just after the zero command that it caused.
_OPEN_FLOOR = Course("", "", 0, (), (), (Leg((0, 0)),))  # Lets the referee count collisions without a course.

Events = list[tuple[float, Any]]  # Times and values, in order.


@dataclass(frozen=True)
class Stop:
    time_s: float
    x: float
    y: float
    mode: str  # As on `state`; still `driving` where the chair only came to rest.
    reason: str

    @property
    def by_supervisor(self) -> bool:
        return self.mode != Mode.DRIVING.value


@dataclass(frozen=True)
class RecordedDrive:
    """Times count from the first odometry, on its own clock. None means that the bag does not say."""

    name: str
    course: Course | None
    track: Drive
    time_s: float  # From the first signal: a simulator runs for a while before the other nodes have started.
    completed: bool | None
    collisions: int | None
    stops: list[Stop]
    states: Events
    path_from: str = "odom"  # Or `cmd_vel`, for a real chair that measures nothing.

    @property
    def distance_m(self) -> float:
        return float(np.hypot(*np.diff(np.array(self.track.path)[:, 1:3], axis=0).T).sum())


def _odometry(message: Any) -> tuple[float, ...]:
    stamp, place, turn = message.header.stamp, message.pose.pose.position, message.pose.pose.orientation
    yaw = yaw_of(turn.x, turn.y, turn.z, turn.w)
    return stamp.sec + stamp.nanosec / 1e9, place.x, place.y, yaw, message.twist.twist.linear.x


def _velocity(message: Any) -> Velocity:
    twist = getattr(message, "twist", message)
    return Velocity(twist.linear.x, twist.angular.z)


def _reckoned(commands: Events) -> Array:
    """Return the odometry of a chair that did just as it was told."""
    times, linear, angular = np.nan_to_num([(time_s, *velocity) for time_s, velocity in commands]).T
    steps_s = np.diff(times, prepend=times[0]).clip(0, _COMMAND_S)
    yaws = np.cumsum(angular * steps_s)
    places = np.cumsum(linear * steps_s * np.exp(1j * yaws))
    return np.column_stack([times, times, places.real, places.imag, yaws, linear])


TOPICS: dict[str, Callable[[Any], Any]] = {
    "odom": _odometry,
    "cmd_vel": _velocity,
    "cmd_vel_request": lambda message: any(_velocity(message)),
    "motor/fault": lambda _: None,  # Shows that there were real motors.
    "contact": lambda message: bool(message.data),
    "state": lambda message: str(message.data),
    "emg/fault": lambda _: None,  # Comes with every block of the signal, and is quicker to read.
    "course": lambda message: str(message.data),
}


def recorded_drive(name: str, messages: Iterable[tuple[str, float, Any]]) -> RecordedDrive | None:
    """Return the drive in a bag's topics, log times and messages, or None if there was no chair."""
    logged: dict[str, Events] = defaultdict(list)
    for topic, log_s, message in messages:
        try:
            logged[topic].append((log_s, TOPICS[topic](message)))
        except AttributeError:
            raise InputError(f"'{name}': '{topic}' has another type than myodrive's; record without it") from None
    odometry = np.array([(log_s, *row) for log_s, row in logged.pop("odom", [])]).reshape(-1, 6)
    odometry = odometry[np.isfinite(odometry).all(axis=1)]
    path_from = "cmd_vel" if len(odometry) < 2 and logged["motor/fault"] and logged["cmd_vel"] else "odom"
    if len(odometry := odometry if path_from == "odom" else _reckoned(logged["cmd_vel"])) < 2:
        return None

    # Log times are the wall's, and a simulation has its own pace: the odometry has both clocks.
    log_times, rows = odometry[:, 0].copy(), odometry[:, 1:]
    rows[:, 0] = _elapsed(rows[:, 0]) if np.ptp(rows[:, 0]) else _elapsed(log_times)
    events: dict[str, Events] = defaultdict(list)
    for topic, heard in logged.items():
        times = np.interp([log_s for log_s, _ in heard], log_times, rows[:, 0])
        events[topic] = [(time_s, value) for time_s, (_, value) in zip(times.tolist(), heard, strict=True)]

    course = _course(name, events["course"])
    routed = course if course and course.route else None
    track = _refereed(routed or _OPEN_FLOOR, rows, events["contact"])
    stops = []
    for time_s, mode, reason in sorted([*_halts(events["state"]), *_rests(events)], key=lambda stop: stop[0]):
        x, y = rows[min(int(np.searchsorted(rows[:, 0], time_s)), len(rows) - 1), 1:3].tolist()
        stops.append(Stop(round(time_s, 3), round(x, 3), round(y, 3), mode, reason))
    completed, collisions = track.completed if routed else None, len(track.collisions) if events["contact"] else None
    began_s = events["emg/fault"][0][0] if events["emg/fault"] else 0.0
    return RecordedDrive(
        name,
        course,
        track,
        round(float(rows[-1, 0]) - began_s, 3),
        completed,
        collisions,
        stops,
        events["state"],
        path_from,
    )


def _elapsed(stamps: Array) -> Array:
    """A clock that jumps back carries on from where it was."""
    return np.r_[0, np.diff(stamps).clip(0).cumsum()]


def _course(name: str, heard: Events) -> Course | None:
    try:
        return Course.from_json(heard[-1][1]) if heard else None
    except InputError as error:
        raise InputError(f"'{name}': {error}") from None
    except RecursionError:
        raise InputError(f"'{name}': the course's description is malformed; record the drive again") from None


def _refereed(course: Course, rows: Array, contacts: Events) -> Drive:
    referee, before_s = Referee(course), -1.0
    for time_s, x, y, yaw, speed in rows.tolist():
        touched = any(_during(contacts, before_s, time_s))
        referee.watch(View(time_s, Pose(x, y, yaw), Velocity(speed), awake=True), touched)
        before_s = time_s
    return referee.drive


def _during(events: Events, start_s: float, end_s: float) -> list[Any]:
    """Return the value in force at the start, and each that followed until the end."""
    first, last = (bisect_right(events, time_s, key=lambda event: event[0]) for time_s in (start_s, end_s))
    return [value for _, value in events[max(first - 1, 0) : last]]


def _halts(states: Events) -> Iterable[tuple[float, str, str]]:
    """Yield the supervisor's stops. Starting up is none, nor is parking because a fault has cleared."""
    woken = False
    for (_, before), (time_s, state) in pairwise(states):
        woken |= before.startswith(Mode.DRIVING.value)
        mode, _, reason = state.partition(": ")
        cleared = mode == Mode.PARKED.value and before == f"{Mode.STOPPED.value}: {reason}"
        if woken and mode != Mode.DRIVING.value and state != before and not cleared:
            yield time_s, mode, reason


def _rests(events: dict[str, Events]) -> Iterable[tuple[float, str, str]]:
    """Yield each time that the command fell to zero while the chair stayed awake."""
    for (_, was_moving), (time_s, moving) in pairwise(events["cmd_vel"]):
        if any(was_moving) and not any(moving):
            states = _during(events["state"], time_s, time_s + _STATE_LAG_S)
            if all(state.startswith(Mode.DRIVING.value) for state in states):
                asked = _during(events["cmd_vel_request"], time_s - _BRAKING_S, time_s)
                yield time_s, Mode.DRIVING.value, ZERO_COMMAND if all(asked) else RELEASED
