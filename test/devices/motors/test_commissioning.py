"""`myodrive commission`, answered by someone who sees only the emulated wheels."""

import math
from pathlib import Path

import numpy as np
import pytest

from devices.motors.bench import EMULATORS
from myodrive.cli import commission
from myodrive.devices.motors.driver import STEP_S
from myodrive.devices.motors.kept_port import KeptPort
from myodrive.graph.config import load_config
from myodrive.graph.description import describe
from support.command import myodrive, saved_profile

CONFIGS = {"sabertooth": "wheelchair"}
WAYS = {
    "both wheels turn forward": (1, 1),
    "both wheels turn backward": (-1, -1),
    "the right wheel turn": (-1, 1),
    "the left wheel turn": (1, -1),
}


class Watcher(commission.Terminal):
    """`to_mps` turns the motors' outputs into the wheels' true speeds."""

    def __init__(self):
        self.now_s, self.seen, self.marks, self.act, self.pressed, self.sure = 0.0, [], {}, "", False, True

    def say(self, words):
        self.marks[words], self.pressed = len(self.seen), False

    def next_step_s(self):
        self.motors.pump()
        self.now_s += STEP_S
        self.seen.append(self.to_mps @ self.motors.outputs)
        if self.act and len(self.seen) > 20 and np.all(self.seen[-20:]):
            self.pressed = self.act == "Press"
            self.motors.unplug() if self.act == "Pull" else None
            self.act, self.marks["Stop."] = "", len(self.seen)
        return self.now_s

    def _ask(self, question):
        answer = self._answer(question)
        self.now_s += 5
        self.motors.pump()
        return answer

    def _answer(self, question):
        if "Hands clear" in question or "on blocks" in question:
            self.seen, self.act = [], next((act for act in ("Press", "Pull") if act in question), "")
            return "y"
        way = tuple(np.sign(np.sum(self.seen, axis=0).round(1)))
        if "Which way" in question:
            own, other = way if "left" in question else way[::-1]
            return {1: "forward", -1: "B", 0: "other" if other else "not"}[own]
        if "How many" in question:
            gone_m = STEP_S * sum(each[1] for each in self.seen[self.marks["Count."] : self.marks["Stop."]])
            return f"{abs(gone_m) / self.radius_m / math.tau:.1f}".replace(".", ",") * self.sure
        if "begin to stop" in question:
            return "unsure" if not self.sure else "no" if any(self.seen[self.marks["Stop."] + 15]) else "yes"
        return "yes" if next(wheels for words, wheels in WAYS.items() if words in question) == way else "no"


@pytest.fixture
def check(monkeypatch):
    watcher = Watcher()
    monkeypatch.setattr(commission, "Terminal", lambda: watcher)
    monkeypatch.setattr(KeptPort, "line", lambda port, name: not watcher.pressed)

    def run(controller, *words, to_mps=((1, 0), (0, 1)), sure=True, **trouble):
        with EMULATORS[controller](lambda: watcher.now_s) as motors:
            vars(motors).update(trouble)
            watcher.motors, watcher.to_mps, watcher.radius_m = (
                motors,
                np.array(to_mps),
                getattr(motors, "radius_m", 0.17),
            )
            watcher.sure = sure
            return myodrive(
                "commission",
                CONFIGS.get(controller, controller),
                "--out",
                "chair.yaml",
                f"motor_port:={motors.port}",
                *words,
            )

    return run


def written():
    return describe("chair.yaml", {"profile": str(saved_profile())}).nodes


def test_a_reversed_motor_and_the_true_speed_are_found_and_the_button_is_checked(check):
    ran = check("sabertooth", "stop_button_line:=cts", "stop_button_port:=loop://", to_mps=np.diag([1, -1]) * 3 / 126)
    assert ran.code == 0, ran.err
    chair, supervisor = (written()[node] for node in ("motor_driver", "safety_supervisor"))
    assert (chair["reverse_left"], chair["reverse_right"], supervisor["stop_button"]) == (False, True, True)
    assert chair["full_power_speed_mps"] == pytest.approx(3, rel=0.03)
    for line in ("Confirmed: the stop button.", "Confirmed: the timeout", "Not confirmed: speed, braking"):
        assert line in ran.out
        assert f"# {line}" in Path("chair.yaml").read_text()


@pytest.mark.parametrize("controller", ["switches", "gamepad"])
def test_a_chairs_own_speeds_are_measured(check, controller):
    ran = check(controller, full=(0.8, 0.35, 0.9) if controller == "switches" else (2.4, 1.2, 3.0))
    assert ran.code == 0, ran.err
    chair = written()["motor_driver"]
    found = [chair[name] for name in ("full_power_speed_mps", "full_reverse_mps", "full_turn_radps")]
    assert found == pytest.approx((0.8, 0.35, 0.9) if controller == "switches" else (2.4, 1.2, 3.0), rel=0.05)
    assert "Not confirmed: a stop button" in ran.out


def test_what_was_not_seen_is_not_confirmed(check):
    ran = check("whill", sure=False)
    assert ran.code == 0, ran.err
    for what in ("forward speed", "stopping when the command ends", "the timeout when the cable is pulled"):
        assert f"Not confirmed: {what}." in ran.out
    assert load_config("chair.yaml").values_of("safety_supervisor")["battery_cut_off"] == 0.19


@pytest.mark.parametrize(
    ("controller", "trouble", "remedy"),
    [
        ("switches", {"latched": True}, "latched driving turned off"),
        ("switches", {"to_mps": ((0, 1), (1, 0))}, "driving left has failed"),
        ("sabertooth", {"to_mps": ((0, 0.02), (0.02, 0))}, "motors are swapped"),
        ("sabertooth", {"address": 130}, "did not turn"),
        ("odrive", {"to_mps": np.eye(2) * 0.17 * math.tau / 2}, "check gear_ratio"),
        ("whill", {"error": 3}, "reports error 3"),
    ],
)
def test_a_check_that_fails_says_why_and_writes_nothing(check, controller, trouble, remedy):
    ran = check(controller, **trouble)
    assert (ran.code, Path("chair.yaml").exists()) == (1, False)
    assert remedy in ran.err


def test_nothing_is_driven_or_overwritten_unasked(monkeypatch):
    monkeypatch.setattr("builtins.input", lambda question: "no")
    assert "given up" in myodrive("commission", "whill", "--out", "chair.yaml", "motor_port:=absent").refusal(1)
    assert "motor_port" in myodrive("commission", "whill", "--out", "chair.yaml").refusal()
    assert "powered chair" in myodrive("commission", "assist", "--out", "chair.yaml").refusal()
    Path("chair.yaml").touch()
    assert "already exists" in myodrive("commission", "whill", "--out", "chair.yaml").refusal()
