"""Courses are data: walls, ramps, people and a route, read from YAML into what any simulator can build."""

import json
import math
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

from myodrive.errors import InputError, suggest
from myodrive.resources import find_yaml
from myodrive.text import read_yaml

Point = tuple[float, float]
MAX_EXTENT_M, MAX_PARTS = 100.0, 500
FLOOR_COLOUR, WALL_COLOUR, RAMP_COLOUR = (0.9, 0.9, 0.88, 1), (0.6, 0.66, 0.73, 1), (0.8, 0.7, 0.5, 1)
_WALL_THICKNESS_M, _WALL_HEIGHT_M, _SLAB_M = 0.1, 1.0, 0.05


@dataclass(frozen=True)
class Box:
    centre: tuple[float, float, float]
    size: tuple[float, float, float]
    yaw: float = 0.0
    pitch: float = 0.0


@dataclass(frozen=True)
class Leg:
    to: Point
    reverse: bool = False
    tolerance_m: float = 0.25  # How far to the side of `to` the rider may aim.
    face: float | None = None  # The heading to turn to on arriving, in radians.


@dataclass(frozen=True)
class Person:
    start: Point
    to: Point
    speed_mps: float = 1.0
    notice_m: float = 2.5  # The walk begins when the chair is this near to its middle.


@dataclass(frozen=True)
class Course:
    """The chair starts at the origin, heading along x."""

    name: str
    description: str
    time_limit_s: float
    walls: tuple[Box, ...]
    ramps: tuple[Box, ...]
    route: tuple[Leg, ...]
    people: tuple[Person, ...] = ()

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Course":
        """Read the `course` topic, by which a bag carries its own walls."""
        try:
            fields = json.loads(text)
            walls, ramps = (tuple(_box(**box) for box in fields[name]) for name in ("walls", "ramps"))
            route = tuple(Leg(**leg | {"to": _point(leg["to"])}) for leg in fields["route"])
            people = tuple(
                Person(**each | {end: _point(each[end]) for end in ("start", "to")})
                for each in fields.get("people", ())
            )
            words = str(fields["name"]), str(fields["description"])
            return cls(*words, fields["time_limit_s"], walls, ramps, route, people)
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            raise InputError("the course's description is malformed; record the drive again") from error


def _box(centre: list[float], size: list[float], yaw: float, pitch: float) -> Box:
    (x, y, z), (length, width, height) = map(float, centre), map(float, size)
    return Box((x, y, z), (length, width, height), float(yaw), float(pitch))


def load_course(name: str) -> Course:
    """Return a course that ships, or the one in a user's file."""
    path = find_yaml(name, "description/courses", "course")
    content = read_yaml(path)
    try:
        _check_keys(content, "the course", {"route"}, {"description", "time_limit_s", "walls", "ramps", "people"})
        lines = [[_point(point) for point in _list(line, "a wall")] for line in _list(content.get("walls"), "walls")]
        course = Course(
            name=path.stem,
            description=str(content.get("description") or ""),
            time_limit_s=_number(content.get("time_limit_s", 300), "time_limit_s", 1, 3600),
            walls=tuple(_wall(start, end) for line in lines for start, end in pairwise(line) if start != end),
            ramps=tuple(_ramp(ramp) for ramp in _list(content.get("ramps"), "ramps")),
            route=tuple(_leg(leg) for leg in _list(content["route"], "route")),
            people=tuple(_person(person) for person in _list(content.get("people"), "people")),
        )
        if not course.route or len(course.walls) > MAX_PARTS:
            raise InputError(f"give it at least one leg and at most {MAX_PARTS} walls")
    except InputError as error:
        raise InputError(f"course '{path}': {error}") from None
    return course


def _wall(start: Point, end: Point) -> Box:
    centre = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2, _WALL_HEIGHT_M / 2)
    yaw = math.atan2(end[1] - start[1], end[0] - start[0])
    return Box(centre, (math.dist(start, end), _WALL_THICKNESS_M, _WALL_HEIGHT_M), yaw)


def _ramp(given: Any) -> Box:
    """Return the slab whose top runs from one point and height to another."""
    _check_keys(given, "a ramp", {"from", "to", "heights", "width"}, set())
    start, end, (low, high) = _point(given["from"]), _point(given["to"]), _point(given["heights"])
    run, yaw = math.dist(start, end), math.atan2(end[1] - start[1], end[0] - start[0])
    if run == 0:
        raise InputError("a ramp's 'from' and 'to' are the same point; give it a length")
    slope = math.atan2(high - low, run)
    ahead, down = math.sin(slope) * _SLAB_M / 2, math.cos(slope) * _SLAB_M / 2
    x, y = (start[0] + end[0]) / 2 + ahead * math.cos(yaw), (start[1] + end[1]) / 2 + ahead * math.sin(yaw)
    size = (math.hypot(run, high - low), _number(given["width"], "a ramp's width", 0.1, MAX_EXTENT_M), _SLAB_M)
    return Box((x, y, (low + high) / 2 - down), size, yaw, -slope)


def _leg(given: Any) -> Leg:
    _check_keys(given, "a leg", {"to"}, {"reverse", "tolerance", "face_deg"})
    if not isinstance(given.get("reverse", False), bool):
        raise InputError(f"reverse is {given['reverse']!r}; it must be true or false")
    face = math.radians(_number(given["face_deg"], "face_deg", -360, 360)) if "face_deg" in given else None
    tolerance_m = _number(given.get("tolerance", Leg.tolerance_m), "tolerance", 0.02, 0.3)
    return Leg(_point(given["to"]), given.get("reverse", False), tolerance_m, face)


def _person(given: Any) -> Person:
    _check_keys(given, "a person", {"from", "to"}, {"speed", "notice"})
    if (start := _point(given["from"])) == (end := _point(given["to"])):
        raise InputError("a person's 'from' and 'to' are the same point; give them a way to walk")
    speed_mps = _number(given.get("speed", Person.speed_mps), "a person's speed", 0.1, 3)
    return Person(start, end, speed_mps, _number(given.get("notice", Person.notice_m), "notice", 0.5, MAX_EXTENT_M))


def _check_keys(given: Any, what: str, required: set[str], optional: set[str]) -> None:
    if not isinstance(given, dict):
        raise InputError(f"{what} is {given!r:.40}; write it as 'name: value' settings")
    for key in given.keys() - required - optional:
        raise InputError(f"{what} has no setting '{key}'; {suggest(str(key), required | optional)}")
    for key in required - given.keys():
        raise InputError(f"{what} lacks '{key}'; add it")


def _list(given: Any, what: str) -> list[Any]:
    if given is not None and not (isinstance(given, list) and len(given) <= MAX_PARTS):
        raise InputError(f"{what} must be a list of at most {MAX_PARTS} items")
    return given or []


def _point(given: Any) -> Point:
    if not isinstance(given, list) or len(given) != 2:
        raise InputError(f"{given!r:.40} is not a pair of numbers; write [x, y] in metres")
    x, y = (_number(value, "a coordinate", -MAX_EXTENT_M, MAX_EXTENT_M) for value in given)
    return x, y


def _number(given: Any, what: str, low: float, high: float) -> float:
    try:
        if not isinstance(given, bool) and low <= float(given) <= high:
            return float(given)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{what} is {given!r:.40}; it must be a number from {low:g} to {high:g}")
