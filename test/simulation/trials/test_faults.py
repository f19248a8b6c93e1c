import json
import re
from pathlib import Path

import pytest

from myodrive.safety.assist.hold import RollbackHold
from myodrive.safety.button import Button
from myodrive.safety.chair.cruise import Cruise
from myodrive.safety.chair.sight import Sight
from myodrive.safety.chair.wheels import WheelCheck
from myodrive.safety.encoder import Encoder
from myodrive.safety.gate import TimedCommand
from myodrive.safety.holding import Reach
from myodrive.safety.supervisor import Supervisor
from myodrive.safety.watchdog import Backlog, Watchdog
from myodrive.simulation import trials
from myodrive.simulation.trials.kinds import ALL_KINDS, KINDS
from support.command import myodrive


def believe(encoder, *_):
    encoder._unseen_s = encoder._unchanged_s = 0


def test_every_kind_of_fault_keeps_its_promise():
    result = myodrive("faults", "--trials", 2 * len(KINDS), "--seed", 1, "--json")
    kinds = json.loads(result.out)["kinds"]
    assert {name: kind["failures"] for name, kind in kinds.items()} == {name: [] for name in KINDS}
    assert result.code == 0
    assert sum(kind["moving"] for kind in kinds.values()) > len(KINDS) / 2


@pytest.mark.parametrize(
    ("owner", "guard", "without", "kind", "problem"),
    [
        (Watchdog, "starved", lambda self, now_s: False, "motion_mapper_killed", "braking began late"),
        (TimedCommand, "at", lambda self, now_s: self._command, "safety_supervisor_killed", "braking began late"),
        (Supervisor, "report_fault", lambda *_: None, "signal_nan", "not parked"),
        (
            Backlog,
            "__init__",
            lambda self, _=0, init=Backlog.__init__: init(self, 0.02),
            "signal_backlog",
            "not parked",
        ),
        (Button, "may_be_pressed", lambda *_: False, "estop_reset_while_pressed", "not asked for"),
        (Supervisor, "hear_unproven", lambda *_: None, "envelope_shifted", "too far"),
        (Reach, "follow", lambda *_: None, "spasm", "too far"),
        (Cruise, "_end", lambda *_: None, "cruise_request_frozen", "too far"),
        (Sight, "doubt", lambda *_: None, "lidar_shadowed", "did not slow"),
        (WheelCheck, "disobeys", lambda *_: False, "wheel_runaway", "too far"),
        (Encoder, "hear", believe, "assist_held_frozen", "torque ended late"),
        (RollbackHold, "torque", lambda *_, **__: 0.0, "assist_ramp_park", "rolled back"),
        (Encoder, "hear", believe, "elbow_angle_leaps", "driven after"),
    ],
)
def test_the_campaign_fails_when_a_guard_is_taken_away(monkeypatch, owner, guard, without, kind, problem):
    monkeypatch.setattr(owner, guard, without)
    result = myodrive("faults", "--trials", 2 if ALL_KINDS[kind].lasts_s[0] > 10 else 4, "--kind", kind)
    assert result.code == 1
    assert problem in result.out


def test_a_seed_gives_the_same_trials_again():
    first, second = (myodrive("faults", "--trials", 2, "--kind", "intent_late", "--json").json() for _ in range(2))
    assert first == second


@pytest.mark.parametrize(
    ("words", "remedy"),
    [(("--trials", 0), "use 1 to"), (("--seed", -1), "use 0"), (("--kind", "lidar_silnt"), "lidar")],
)
def test_bad_input_is_refused(words, remedy):
    assert remedy in myodrive("faults", *words).refusal()


def test_no_judge_asks_the_supervisor():
    for judge in ("trial", "assist", "exoskeleton"):
        source = Path(trials.__file__).with_name(f"{judge}.py").read_text()
        assert not re.findall(r"(?<!assist)\.(?:supervisor|awake|state|wirings|last)\b", source)
