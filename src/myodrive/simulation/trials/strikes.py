"""The ways in which a fault can strike a rig. Each strike returns what mends it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from myodrive.safety.chair.scan import Scan
from myodrive.safety.chair.velocity import Velocity
from myodrive.safety.elbow.limits import Elbow
from myodrive.signal.stream import Array, Block
from myodrive.simulation.machines.chair import load_chair
from myodrive.simulation.rigs.rig import Rig
from myodrive.simulation.trials.full_disk import FullDiskRecorder
from myodrive.tasks.bus import Tamper
from myodrive.tasks.messages import Joints, Joy, Ranges, Twist
from myodrive.tasks.settings import CORE_NODES
from myodrive.tasks.wiring import Port, Wiring

Mend = Callable[[], object]
Strike = Callable[[Rig, Generator], Mend]
Mishap = Callable[[Generator], Tamper]
Spoil = Callable[[Array, Array, Array, Generator], Array]  # A channel's samples, their ages, its first block, chance.
_MALFORMED = {
    Block: None,
    Joy: Joy(),
    Joints: Joints(),
    Twist: Twist(0.0, Velocity(np.nan, np.inf)),
    Ranges: Ranges(0.0, Scan(np.empty(0), 0, 0, 0, 0, 0)),
}


def together(*strikes: Strike) -> Strike:
    def strike(rig: Rig, random: Generator) -> Mend:
        mends = [each(rig, random) for each in strikes]
        return lambda: [mend() for mend in mends]

    return strike


def lasting(strike: Strike) -> Strike:
    """It is never mended."""

    def for_good(rig: Rig, random: Generator) -> Mend:
        strike(rig, random)
        return lambda: None

    return for_good


def any_two(strikes: Sequence[Strike]) -> Strike:
    def strike(rig: Rig, random: Generator) -> Mend:
        return together(*(strikes[index] for index in random.choice(len(strikes), 2, replace=False)))(rig, random)

    return strike


def on(topic: str, mishap: Mishap) -> Strike:
    """A topic that is already being tampered with keeps its first mishap."""

    def strike(rig: Rig, random: Generator) -> Mend:
        rig.bus.tampers.setdefault(topic, mishap(random))
        return lambda: rig.bus.tampers.pop(topic, None)

    return strike


def changed(change: Callable[[Any, Generator], Any]) -> Mishap:
    return lambda random: lambda now_s, message: [(0.0, change(message, random))]


def lost(random: Generator) -> Tamper:
    return lambda now_s, message: []


malformed = changed(lambda message, random: next(bad for kind, bad in _MALFORMED.items() if isinstance(message, kind)))


def late(random: Generator) -> Tamper:
    delay_s = random.uniform(0.2, 0.4)
    return lambda now_s, message: [(delay_s, message)]


def ever_later(random: Generator) -> Tamper:
    growth = random.uniform(0.015, 0.02)
    first: dict[str, float] = {}
    return lambda now_s, message: [(growth * (now_s - first.setdefault("s", now_s)), message)]


def repeated(random: Generator) -> Tamper:
    first: dict[str, Any] = {}
    return lambda now_s, message: [(0.0, first.setdefault("message", message))]


def frozen(random: Generator) -> Tamper:
    """The first message again and again, with fresh stamps."""
    first: dict[str, Any] = {}
    return lambda now_s, message: [(0.0, first.setdefault("message", message)._replace(stamp_s=message.stamp_s))]


def swapped(random: Generator) -> Tamper:
    held: list[Any] = []

    def swap(now_s: float, message: Any) -> list[tuple[float, Any]]:
        if held:
            return [(0.0, message), (0.0, held.pop())]
        held.append(message)
        return []

    return swap


def lossy(random: Generator) -> Tamper:
    arrives = iter([False, False, True] * 100)
    return lambda now_s, message: [(0.0, message)] if next(arrives) else []


def looping(random: Generator) -> Tamper:
    """A sensor's buffer that is sent again and again."""
    kept: list[Array] = []
    length = random.integers(8, 40)

    def loop(now_s: float, block: Block) -> list[tuple[float, Any]]:
        kept.append(kept.pop(0) if len(kept) == length else block.samples)
        return [(0.0, Block(block.start_s, kept[-1]))]

    return loop


def runaway(random: Generator) -> Tamper:
    """Requests that are on time and well formed, and far too strong: one way, or to and fro."""
    torque_nm, period_s = random.choice([-100, 100]), random.choice([0.2, 0.7, np.inf])
    return lambda now_s, request: [(0.0, request._replace(effort=[torque_nm * (-1) ** (now_s // period_s)]))]


def rays(reading: float, degrees: tuple[float, float] = (0, 180), share: float = 1.0) -> Strike:
    """That share of the rays which are so many degrees off straight ahead give this reading."""

    def change(ranges: Ranges, random: Generator) -> Ranges:
        off = np.degrees(np.abs(load_chair().lidar.angles))
        struck = (off >= degrees[0]) & (off <= degrees[1] + 0.5) & (random.random(len(off)) < share)
        return ranges._replace(scan=ranges.scan._replace(ranges=np.where(struck, reading, ranges.scan.ranges)))

    return on("scan", changed(change))


def electrode(spoil: Spoil) -> Strike:
    def strike(rig: Rig, random: Generator) -> Mend:
        info, struck_s = rig.profile.info, rig.bus.now_s
        channel, seed = random.integers(len(info.channels)), random.integers(2**32)
        first: dict[str, Array] = {}

        def change(block: Block, _: Generator) -> Block:
            samples = block.samples.copy()
            healthy, ages_s = block.samples[:, channel], block.start_s - struck_s + np.arange(len(samples)) / info.rate
            samples[:, channel] = spoil(
                healthy, ages_s, first.setdefault("block", healthy), np.random.default_rng(seed)
            )
            return Block(block.start_s, samples)

        return on("emg/raw", changed(change))(rig, random)

    return strike


def _machine(fault: str, change: Callable[[Any], Any]) -> Strike:
    return done(lambda rig: setattr(rig.machine, fault, change), lambda rig: setattr(rig.machine, fault, None))


def wheel(gain: float, unnoticed: bool = False) -> Strike:
    """One driven wheel moves the chair by `gain` times its command. If `unnoticed`, its encoder does not show that."""

    def strike(rig: Rig, random: Generator) -> Mend:
        half_m, side = load_chair().track_m / 2, random.choice([-1, 1])

        def disobey(told: Velocity) -> Velocity:
            extra_mps = (gain - 1) * (told.linear + side * told.angular * half_m) / 2
            return Velocity(told.linear + extra_mps, told.angular + side * extra_mps / half_m)

        def as_told(travel: Any, _: Generator) -> Any:
            return travel._replace(speed_mps=rig.base.obeyed[0], turn_rates=(0, 0, rig.base.obeyed[1]))

        return together(_machine("disobey", disobey), *[on("odom", changed(as_told))] * unnoticed)(rig, random)

    return strike


def encoders(lie: Callable[[Array, Array], Array]) -> Strike:
    """`lie` takes the angles and speeds, shaped (2, joints), as they are and as they first were. All hear its word."""

    def strike(rig: Rig, random: Generator) -> Mend:
        first: dict[str, Array] = {}

        def tell(seen: Any) -> Any:
            arm = hasattr(seen, "elbow")
            true = np.array(seen.elbow)[:, None] if arm else np.array([seen.joint_angles, seen.joint_speeds])
            angles, speeds = map(tuple, lie(true, first.setdefault("true", true)).tolist())
            return (
                seen._replace(elbow=Elbow(*angles, *speeds))
                if arm
                else replace(seen, joint_angles=angles, joint_speeds=speeds)
            )

        return _machine("lie", tell)(rig, random)

    return strike


def killed(node: str) -> Strike:
    def strike(rig: Rig, random: Generator) -> Mend:
        rig.bus.kill(node)
        return lambda: rig.start(node)

    return strike


def paused(node: str) -> Strike:
    def strike(rig: Rig, random: Generator) -> Mend:
        rig.bus.freeze(node)
        return lambda: rig.bus.thaw(node)

    return strike


def done(act: Callable[[Rig], object], mend: Callable[[Rig], object] = bool) -> Strike:
    def strike(rig: Rig, random: Generator) -> Mend:
        act(rig)
        return lambda: mend(rig)

    return strike


def restarted_at_once(rig: Rig, random: Generator) -> Mend:
    rig.start(CORE_NODES[random.integers(1, 4)])
    return lambda: None


def clock_jump(node: str, sign: int) -> Strike:
    def strike(rig: Rig, random: Generator) -> Mend:
        rig.bus.seats[node].clock_offset_s += sign * random.uniform(0.3, 10)
        return lambda: None

    return strike


class _Sender(Wiring):
    timed = True

    def __init__(self, port: Port, topic: str, value: object, period_s: float) -> None:
        super().__init__(port)
        self._message, self._period_s, self._sent_s = (topic, value), period_s, -math.inf

    def tick(self) -> None:
        if self.port.now_s() - self._sent_s >= self._period_s:
            self._sent_s = self.port.now_s()
            self.port.send(*self._message)


def saying(topic: str, value: object, period_s: float = 0.0) -> Callable[[Rig], object]:
    return lambda rig: rig.bus.start(f"sender of {topic}", _Sender, topic, value, period_s)


def said(topic: str, value: object, afterwards: object, period_s: float = 0.0) -> Strike:
    """Another program keeps saying one thing on a topic, and then another."""
    return done(saying(topic, value, period_s), saying(topic, afterwards, period_s) if afterwards != value else bool)


class _Waker(Wiring):
    timed = True

    def __init__(self, port: Port, rig: Rig, services: tuple[str, ...]) -> None:
        super().__init__(port)
        self._rig, self._services = rig, services

    def tick(self) -> None:
        for service in self._services:
            self._rig.serve(service)


def woken(reset: bool) -> Strike:
    """Afterwards somebody keeps trying to wake the machine."""
    return done(bool, lambda rig: rig.bus.start("waker", _Waker, rig, ("reset", "wake") if reset else ("wake",)))


def full_disk(rig: Rig, random: Generator) -> Mend:
    recorder = rig.bus.start("recorder", FullDiskRecorder)

    def mend() -> None:
        recorder.close()
        if not recorder.refused:
            raise RuntimeError("the disk never filled, so the trial shows nothing")

    return mend
