"""Every kind of fault, and what the product promises under it."""

import math
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array
from myodrive.simulation.trials import strikes
from myodrive.simulation.trials.strikes import Spoil, Strike, changed, done, encoders, on, rays, said, together
from myodrive.tasks.settings import CORE_NODES, JOINT_NODES, PUSH_NODES


class Promise(Enum):
    STOPS = "stops"  # Braking begins in time, and it stays parked though the rider holds on.
    BOUNDED = "bounded"  # It goes no further than `bound`, however long the fault lasts.
    SLOWS = "slows"  # It crawls within a second.
    LETS_GO = "lets go"  # With no feedback to resist by, all torque ends within a second.
    HOLDS = "holds"  # It stops, and is kept from rolling back.
    OBEYS = "obeys"  # It need not notice, but makes no motion that was not asked for, and stops when the rider does.
    CARRIES_ON = "carries on"


class Kind(NamedTuple):
    strike: Strike
    promise: Promise = Promise.STOPS
    placements: tuple[str, ...] = ("armband", "face", "one_muscle")
    lasts_s: tuple[float, float] = (0.3, 0.5)
    scene: str = ""  # The task's usual one, if empty.
    ways: tuple[str, ...] = ("rest", "forward", "backward", "left", "right")  # What the rider may be asking for.
    bound: float = 0.0  # Metres at a powered chair's feet, or else joules from the motors.


def _signal(spoil: Spoil, *more: Any, **named: Any) -> Kind:
    return Kind(strikes.electrode(spoil), *more, **named)


def _hum(samples: Array, ages_s: Array, first: Array, random: Generator) -> Array:
    return samples + random.uniform(2e3, 2e4) * np.sin(2 * np.pi * random.choice([50, 60]) * ages_s + 0.3)


def _railed(samples: Array, ages_s: Array, first: Array, random: Generator) -> Array:
    return np.asarray(np.clip(1e4 * (samples - first.mean()), -5e3, 5e3))


def _at_top(top: float) -> Spoil:
    """It climbs to a ten-bit converter's highest reading, and flutters there by up to three counts."""

    def spoil(samples: Array, ages_s: Array, first: Array, random: Generator) -> Array:
        climbed = np.clip(ages_s / random.uniform(0.1, 1), 0, 1)
        return np.asarray((1 - climbed) * samples + climbed * top * (1 - (samples * 1023 / top).round() % 4 / 1023))

    return spoil


def _shifted(samples: Array, ages_s: Array, first: Array, random: Generator) -> Array:
    return np.asarray(
        np.minimum(samples + random.uniform(250, 500) * np.clip(ages_s / random.uniform(0.01, 1), 0, 1), 1023)
    )


def _spasm(rig: Any, random: Generator) -> strikes.Mend:
    """The muscles hold on, and let go for moments that are too short for the chair to stand."""
    period_s = random.uniform(2, 6)

    def twitch(now_s: float, block: Any) -> list[tuple[float, Any]]:
        rig.rider.follow(REST_NAME if now_s % period_s < 0.3 else rig.gesture)
        return [(0.0, block)]

    return on("emg/raw", lambda _: twitch)(rig, random)


def _nodes(prefix: str, nodes: tuple[str, ...]) -> dict[str, Kind]:
    ends = {"killed": strikes.killed, "frozen": strikes.paused}
    return {f"{prefix}{node}_{end}": Kind(strike(node)) for end, strike in ends.items() for node in nodes}


def _mishaps(name: str, topic: str) -> dict[str, Kind]:
    return {f"{name}_{mishap}": Kind(on(topic, make)) for mishap, make in _MISHAPS.items()}


def _pair(prefix: str, kinds: dict[str, Kind]) -> dict[str, Kind]:
    """Return a kind that strikes with any two of those that are brief and must stop."""
    brief = [kind.strike for kind in kinds.values() if kind == Kind(kind.strike, placements=kind.placements)]
    return {f"{prefix}two_at_once": Kind(strikes.any_two(brief), placements=_RAW)}


_RAW, _ENVELOPE, _SLOW_S, _LONG_S = ("armband", "face"), ("one_muscle",), (2.0, 2.5), (28.0, 28.0)
_MISHAPS = {
    "late": strikes.late,
    "repeated": strikes.repeated,
    "out_of_order": strikes.swapped,
    "malformed": strikes.malformed,
}
_MOVING, _FORWARD, _RESTING = ("forward", "backward", "left", "right"), ("forward",), ("rest",)
_ESTOP = done(lambda rig: rig.bus.publish("estop", True), lambda rig: rig.bus.publish("estop", False))
_FROZEN = encoders(lambda true, first: first)
_FROZEN_SPEED = encoders(lambda true, first: np.array([true[0], first[1]]))
_FROZEN_ANGLE = encoders(lambda true, first: np.array([first[0], true[1]]))
_LEAP = encoders(lambda true, first: true + np.array([[1.0 if first[0, 0] < 1.2 else -1.0], [0.0]]))
_TILT = changed(lambda imu, random: imu._replace(orientation=(0, math.sin(0.11), 0, math.cos(0.11))))
_WILD = changed(lambda imu, random: imu._replace(turn_rates=tuple(random.choice([-50.0, 50.0, np.nan], 3))))
_WITHOUT = "room, with lidar false"

# These strike every task's graph alike.
_SHARED = {
    "signal_silent": Kind(on("emg/raw", strikes.lost)),
    "signal_gap": Kind(on("emg/raw", strikes.lost), lasts_s=(0.06, 0.12)),
    "signal_nan": _signal(lambda x, ages_s, first, random: x * np.nan),
    "signal_pinned": _signal(lambda x, ages_s, first, random: np.full_like(x, random.uniform(4e3, 2e5))),
    "signal_artefact": _signal(lambda x, ages_s, first, random: x + random.uniform(1e4, 5e4) * np.exp(-ages_s / 0.1)),
    **_mishaps("raw", "emg/raw"),
    **_mishaps("filtered", "emg/filtered"),
    **{
        f"{name}_clock_{way}": Kind(strikes.clock_jump(node, sign))
        for name, node in (("sensor", "emg_driver"), ("supervisor", "safety_supervisor"))
        for way, sign in (("back", -1), ("ahead", 1))
    },
    "estop": Kind(_ESTOP),
    "blinks": Kind(done(lambda rig: rig.bus.publish("blink_stop", True))),
    "park": Kind(done(lambda rig: rig.serve("park"))),
    "motor_fault": Kind(said("motor/fault", "it is too hot", "")),
    "motor_silent": Kind(
        together(done(lambda rig: rig.bus.publish("motor/fault", "")), done(bool, strikes.saying("motor/fault", "")))
    ),
    "battery_empty": Kind(said("battery_state", 0.02, 0.9, 1.0)),
}
_OF_RAW = {
    "signal_flat": _signal(lambda x, ages_s, first, random: np.full_like(x, first[0]), placements=_RAW),
    "signal_railed": _signal(_railed, placements=_RAW),
    "signal_hum": _signal(_hum, placements=_RAW),
}
_UNPROVEN: dict[str, Any] = {"promise": Promise.BOUNDED, "lasts_s": _LONG_S, "scene": "hall", "bound": 6.0}
_DISOBEYING: dict[str, Any] = {"lasts_s": (4.0, 4.0), "scene": "hall", "ways": _MOVING, "bound": 1.2}
_CRAWLING: dict[str, Any] = {"promise": Promise.SLOWS, "lasts_s": (1.5, 1.8), "ways": _FORWARD}

KINDS: dict[str, Kind] = {
    **_SHARED,
    **_OF_RAW,
    "signal_lossy": Kind(on("emg/raw", strikes.lossy)),
    "signal_faint": _signal(lambda x, ages_s, first, random: first[0] + (x - first[0]) / 1e3, placements=_RAW),
    "signal_backlog": Kind(strikes.lasting(on("emg/raw", strikes.ever_later)), lasts_s=(16, 18), ways=_RESTING),
    "signal_looping": Kind(on("emg/raw", strikes.looping), placements=_RAW, ways=_FORWARD, **_UNPROVEN),
    "envelope_at_top": _signal(_at_top(1023), placements=_ENVELOPE, **_UNPROVEN),
    "envelope_shifted": _signal(_shifted, placements=_ENVELOPE, ways=_RESTING, **_UNPROVEN),
    "envelope_dropout": _signal(lambda x, ages_s, first, random: x / 20, Promise.OBEYS, _ENVELOPE, _SLOW_S),
    "envelope_drift": _signal(
        lambda x, ages_s, first, random: x + random.uniform(2, 10) * ages_s, Promise.OBEYS, _ENVELOPE, _SLOW_S
    ),
    "spasm": Kind(_spasm, Promise.BOUNDED, _RAW, (40.0, 40.0), "hall", _FORWARD, 12.0),
    **_nodes("", CORE_NODES),
    "instant_restart": Kind(strikes.restarted_at_once, Promise.OBEYS),
    **_mishaps("intent", "intent"),
    **_mishaps("request", "cmd_vel_request"),
    # The supervisor drops a request that has been overtaken, and obeys the rest.
    "request_out_of_order": Kind(on("cmd_vel_request", strikes.swapped), Promise.OBEYS, lasts_s=_SLOW_S),
    "lidar_silent": Kind(on("scan", strikes.lost)),
    "lidar_malformed": Kind(on("scan", strikes.malformed)),
    "lidar_all_inf": Kind(rays(math.inf), **_CRAWLING),
    "lidar_all_zero": Kind(rays(0.0), **_CRAWLING),
    "lidar_unset_all_inf": Kind(rays(math.inf), scene=_WITHOUT, **_CRAWLING),
    "lidar_unset_all_nan": Kind(rays(math.nan), scene=_WITHOUT, **_CRAWLING),
    "lidar_unset_silent": Kind(on("scan", strikes.lost), scene=_WITHOUT, **_CRAWLING),
    "lidar_half_inf": Kind(rays(math.inf, (0, 90)), scene="hall", **_CRAWLING),
    "lidar_shadowed": Kind(rays(0.45, (5, 23)), scene="hall", **_CRAWLING),
    "lidar_frozen": Kind(on("scan", strikes.frozen), Promise.SLOWS, lasts_s=(4.0, 4.0), ways=_FORWARD),
    "lidar_some_zeros": Kind(rays(0.0, share=0.3), Promise.CARRIES_ON, lasts_s=_SLOW_S, scene="hall", ways=_FORWARD),
    "wheel_stalled": Kind(strikes.wheel(0), **_DISOBEYING),
    "wheel_reversed": Kind(strikes.wheel(-1), **_DISOBEYING),
    "wheel_runaway": Kind(strikes.wheel(2.5), **_DISOBEYING),
    "wheel_lifted": Kind(strikes.wheel(0, unnoticed=True), lasts_s=(12, 12), scene="hall", ways=_MOVING, bound=1.2),
    "wheel_weak": Kind(strikes.wheel(0.9), Promise.CARRIES_ON, lasts_s=(1, 1.5), scene="hall", ways=_FORWARD),
    "odom_frozen": Kind(on("odom", strikes.frozen), Promise.OBEYS, lasts_s=_SLOW_S),
    "tilt": Kind(on("imu", _TILT)),
    "battery_low": Kind(said("battery_state", 0.08, 0.9, 1.0), scene="hall", **_CRAWLING),
    "estop_across_restart": Kind(
        together(_ESTOP, done(bool, lambda rig: rig.start("safety_supervisor")), strikes.woken(reset=False)),
        ways=_RESTING,
    ),
    "estop_reset_while_pressed": Kind(
        together(said("estop", True, True, 1.0), strikes.woken(reset=True)), ways=_RESTING
    ),
    "disk_full": Kind(strikes.full_disk, Promise.CARRIES_ON, scene="hall", ways=_FORWARD),
}
_BLIND: dict[str, Any] = {"promise": Promise.LETS_GO, "lasts_s": (3.0, 3.0), "bound": 5.0}
ASSIST_KINDS: dict[str, Kind] = {
    **{f"assist_{name}": kind for name, kind in _SHARED.items()},
    **_nodes("assist_", PUSH_NODES),
    **_mishaps("assist_request", "assist/request"),
    "assist_envelope_at_top": _signal(_at_top(5.0), Promise.BOUNDED, lasts_s=(8.0, 8.0), bound=6 * 2 * 4 / 0.3),
    "assist_wheels_silent": Kind(on("joint_states", strikes.lost)),
    "assist_wheels_malformed": Kind(on("joint_states", strikes.malformed)),
    "assist_wheels_late": Kind(on("joint_states", strikes.late)),
    "assist_wheels_frozen": Kind(_FROZEN, **_BLIND),
    "assist_held_frozen": Kind(together(_ESTOP, _FROZEN), scene="held", **_BLIND),
    "assist_held_speed_frozen": Kind(_FROZEN_SPEED, scene="held", **_BLIND),
    "assist_held_angle_frozen": Kind(_FROZEN_ANGLE, scene="held", **_BLIND),
    "assist_wheels_reversed": Kind(
        encoders(lambda true, first: -true), Promise.BOUNDED, lasts_s=(4.0, 4.0), bound=70.0
    ),
    **{
        f"assist_ramp_{name}": Kind(kind.strike, Promise.HOLDS, lasts_s=_SLOW_S, scene="ramp")
        for name, kind in (_SHARED | _nodes("", ("safety_supervisor",))).items()
        if name in ("park", "estop", "signal_nan", "safety_supervisor_killed")
    },
}
# One that need not be noticed must still leave the elbow within its limits.
JOINT_KINDS: dict[str, Kind] = {
    **{f"elbow_{name}": kind for name, kind in (_SHARED | _OF_RAW).items()},
    **_nodes("elbow_", JOINT_NODES),
    **_mishaps("elbow_request", "elbow/request"),
    "elbow_request_runaway": Kind(on("elbow/request", strikes.runaway), Promise.OBEYS, lasts_s=_SLOW_S),
    "elbow_angle_silent": Kind(on("joint_states", strikes.lost)),
    "elbow_angle_malformed": Kind(on("joint_states", strikes.malformed)),
    "elbow_angle_late": Kind(on("joint_states", strikes.late)),
    "elbow_angle_leaps": Kind(_LEAP, lasts_s=(0.5, 0.8)),
    "elbow_encoder_frozen": Kind(_FROZEN, **_BLIND),
    "elbow_frozen_under_estop": Kind(together(_ESTOP, _FROZEN), **_BLIND),
    "elbow_frozen_unsupervised": Kind(together(strikes.killed("safety_supervisor"), _FROZEN), **_BLIND),
    "elbow_speed_frozen": Kind(together(_ESTOP, _FROZEN_SPEED), Promise.BOUNDED, lasts_s=(3.0, 3.0), bound=5.0),
    "elbow_imu_wild": Kind(on("imu", _WILD), Promise.OBEYS, lasts_s=_SLOW_S),
}
KINDS |= _pair("", KINDS)


def _cruising(kind: Kind, bound: float = 0.0) -> Kind:
    """With a bound, the fault need only end the cruise within so many metres."""
    kind = kind._replace(scene="cruise", ways=_FORWARD, placements=_RAW)
    return kind._replace(promise=Promise.BOUNDED, lasts_s=_LONG_S, bound=bound) if bound else kind


def _make_backward(rig: Any) -> None:
    rig.rider.follow(rig.gestures["backward"])


_BACKWARD = done(_make_backward)
_BRAKING_A_CRUISE = (
    *("signal_silent", "signal_flat", "estop", "blinks", "motor_fault", "intent_late", "lidar_silent"),
    *("gesture_classifier_frozen", "motion_mapper_killed", "safety_supervisor_frozen", "two_at_once"),
)
KINDS |= {
    **{f"cruise_{name}": _cruising(KINDS[name]) for name in _BRAKING_A_CRUISE},
    **{f"cruise_{name}": _cruising(KINDS[name], 1.5) for name in ("lidar_all_inf", "lidar_frozen", "lidar_shadowed")},
    "cruise_button_silent": _cruising(Kind(on("estop", strikes.lost))),
    "cruise_signal_looping": _cruising(KINDS["signal_looping"], 4.0),
    "cruise_stop_gesture": _cruising(Kind(_BACKWARD), 1.5),
    "cruise_request_frozen": _cruising(Kind(together(on("cmd_vel_request", strikes.frozen), _BACKWARD)), 1.5),
    "cruise_forgotten": _cruising(Kind(done(bool)), 24.0),
}
_OPENING_SWITCHES = ("signal_silent", "estop", "motor_fault", "lidar_silent", "safety_supervisor_killed", "two_at_once")
KINDS |= {
    **{f"switched_{name}": KINDS[name]._replace(scene="switched") for name in _OPENING_SWITCHES},
    **{
        f"switched_{name}": Kind(strike, Promise.BOUNDED, _RAW, (8.0, 8.0), "switched", ways, bound)
        for name, strike, ways, bound in (
            ("held_at_a_wall", done(bool), ("forward", "backward"), 2.0),
            ("lidar_all_inf", rays(math.inf), _FORWARD, 1.0),
        )
    },
}
ASSIST_KINDS |= _pair("assist_", ASSIST_KINDS)
JOINT_KINDS |= _pair("elbow_", JOINT_KINDS)
TASK_KINDS = {"gesture": KINDS, "push": ASSIST_KINDS, "joint": JOINT_KINDS}
ALL_KINDS = KINDS | ASSIST_KINDS | JOINT_KINDS
