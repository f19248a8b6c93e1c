"""Turns what is heard of the decoder, the supervisor and the robot into what the page shows."""

import math
from contextlib import suppress
from dataclasses import asdict
from typing import Any

import numpy as np

from myodrive.console.link import SUPERVISOR, Heard
from myodrive.console.numbers import brief
from myodrive.errors import InputError
from myodrive.safety.assist.supervisor import AssistLimits
from myodrive.safety.chair.velocity import SpeedLimits
from myodrive.safety.elbow.limits import ElbowLimits
from myodrive.safety.state import Mode, Reason, State
from myodrive.safety.supervisor import SupervisorParameters
from myodrive.signal.fatigue import ALARM_WORDS
from myodrive.tasks.settings import TaskParameters
from myodrive.tasks.sound.state_words import state_words

_DIRECTIONS = ("forward", "backward", "left", "right")
_FATIGUE = {
    "fresh": ("fresh", "The muscles are fresh."),
    "tired": ("tired", f"{ALARM_WORDS.capitalize()}."),
    "taking the baseline": ("unknown", "Not known until the muscles have worked for a while."),
}


def state_of(heard: Heard) -> State | None:
    """A supervisor that has gone leaves its last state behind, which is no longer true."""
    mode, _, reason = heard.state.partition(": ")
    if SUPERVISOR in heard.health and SUPERVISOR not in heard.nodes:
        return State(Mode.STOPPED, Reason.SHUTDOWN)
    try:
        return State(Mode(mode), Reason(reason))
    except ValueError:
        return None


class DriveView:
    """Keeps what seldom changes, so that a frame costs little."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[object, Any]] = {}

    def sections(self, heard: Heard, stop_pending: bool) -> dict[str, Any]:
        found = {
            "nodes": [{"name": name, "level": h.level, "words": h.words} for name, h in sorted(heard.health.items())],
            "course": self._made_once("course", heard.course, asdict),
            "fatigue": _fatigue(heard),
        }
        if state := state_of(heard):
            named = {"mode": state.mode.value, "reason": state.reason.value}
            found["state"] = named | {"words": state_words(*state), "stop_pending": stop_pending}
        if intent := heard.intent:
            found["intent"] = {"classes": heard.classes, "gesture": intent.gesture, "direction": heard.direction}
            found["intent"] |= {"probabilities": brief(intent.probabilities), "effort": brief(intent.effort)}
        if heard.command:
            found["command"] = _numbers(**heard.command._asdict())
        if heard.pose:
            found["pose"] = _numbers(**heard.pose._asdict(), **heard.velocity._asdict()) | {"contact": heard.contact}
        if settings := self._made_once("settings", heard.parameters.get(SUPERVISOR), _Settings):
            found |= settings.sections(heard)
            found["scan"] = self._made_once("scan", heard.scan, settings.scan)
        return found

    def _made_once(self, name: str, source: Any, make: Any) -> Any:
        if name not in self._kept or self._kept[name][0] is not source:
            self._kept[name] = source, None if source is None else make(source)
        return self._kept[name][1]


class _Settings:
    """The sections that depend on the supervisor's parameters."""

    def __init__(self, values: dict[str, Any]) -> None:
        self._task, self._chair = TaskParameters.pick(values).task, SupervisorParameters.pick(values)
        self._assist, self._elbow = AssistLimits.pick(values), ElbowLimits.pick(values)

    def sections(self, heard: Heard) -> dict[str, Any]:
        if self._task == "joint":
            elbow = self._elbow
            torques = _numbers(request_nm=sum(heard.requested_nm), command_nm=sum(heard.commanded_nm))
            limits = _numbers(min_rad=elbow.min_elbow_rad, max_rad=elbow.max_elbow_rad, max_nm=elbow.max_elbow_nm)
            return {"elbow": _numbers(angle_rad=heard.elbow_rad, wanted_rad=heard.wanted_elbow_rad) | torques | limits}
        chair = self._chair
        footprint = _numbers(
            front_m=chair.footprint_front_m, back_m=chair.footprint_back_m, half_width_m=chair.footprint_width_m / 2
        )
        if self._task == "push":
            torques = _numbers(request_nm=heard.requested_nm or (0, 0), command_nm=heard.commanded_nm or (0, 0))
            return {"footprint": footprint, "assist": torques | {"max_nm": self._assist.max_assist_nm}}
        return {"footprint": footprint, "controls": self._controls(heard)}

    def scan(self, scan: Any) -> dict[str, Any]:
        points = self._chair.points(scan)
        if points is None:
            return {"points": [], "nearest_m": None, "words": "the lidar cannot see"}
        clearances = self._chair.clearance_m(points[:, 0] + 1j * points[:, 1])
        points, clearances = points[clearances > 0], clearances[clearances > 0]
        if not len(points):
            return {"points": [], "nearest_m": None, "words": "nothing near"}
        nearest_m, (x, y) = clearances.min(), points[clearances.argmin()]
        side = "to the left" if y > 0 else "to the right"
        if math.isclose(nearest_m, x - self._chair.footprint_front_m):
            side = "ahead"
        elif math.isclose(nearest_m, -x - self._chair.footprint_back_m):
            side = "behind"
        words = f"{nearest_m:.{2 if nearest_m < 0.1 else 1}f} m {side}"
        return {"points": np.round(points, 2).tolist(), "nearest_m": brief(nearest_m), "words": words}

    def _controls(self, heard: Heard) -> dict[str, Any]:
        mapped = heard.health["motion_mapper"].details if "motion_mapper" in heard.health else {}
        wake: tuple[str, ...] = ()
        park: tuple[str, ...] = ()
        if heard.classes:
            with suppress(InputError):  # The supervisor ends with the same complaint.
                wake, park = self._chair.sequences(heard.classes)
        limits = {
            name: {
                "value": getattr(self._chair, name),
                "low": each.within[0],
                "high": each.within[1],
                "unit": each.unit,
            }
            for name, each in SpeedLimits.declarations().items()
            if each.within
        }
        mapping = {direction: mapped[direction] for direction in _DIRECTIONS if direction in mapped}
        return {"mapping": mapping, "wake_sequence": wake, "park_sequence": park, "limits": limits}


def _numbers(**named: Any) -> dict[str, Any]:
    return {name: brief(value) for name, value in named.items()}


def _fatigue(heard: Heard) -> dict[str, Any] | None:
    details = next((health.details for health in heard.health.values() if "fatigue" in health.details), None)
    if details is None:
        return None
    unmeasurable = f"Not measured: {details['fatigue'].removeprefix('unmeasurable: ')}."
    level, words = _FATIGUE.get(details["fatigue"], ("unknown", unmeasurable))
    frequencies = dict.fromkeys(("median_frequency_hz", "baseline_frequency_hz"))
    for name in frequencies.keys() & details.keys():
        with suppress(ValueError):
            frequencies[name] = brief(float(details[name]))
    return {"level": level, "words": words} | frequencies
