import gzip
import math
import subprocess
from contextlib import closing
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from myodrive.control.joint_law import JointLawParameters
from myodrive.devices.elbow_muscles import ElbowMuscles
from myodrive.errors import InputError
from myodrive.graph.description import describe
from myodrive.safety.elbow.limits import Elbow
from myodrive.signal.fatigue import FatigueParameters
from myodrive.signal.stream import Block
from myodrive.simulation.engines.catalogue import open_arm
from myodrive.simulation.machines.arm import Arm
from myodrive.simulation.riders.profiles import synthetic_joint_profile
from myodrive.simulation.rigs.arm_session import assisted_curls, bare_curls
from myodrive.simulation.rigs.exoskeleton import ExoskeletonSettings
from myodrive.simulation.trials.campaign import run_campaign
from myodrive.simulation.trials.kinds import JOINT_KINDS
from myodrive.tasks.joint.decoding import JointRequester, flexion_rad
from support.command import myodrive
from support.needs import engine, program
from support.recordings import shared_data


@pytest.fixture(params=["mujoco", "harmonic"])
def world(request):
    return engine(request.param)


@pytest.mark.parametrize("world", ["mujoco", "harmonic", "classic"], indirect=True)
def test_the_arm_weighs_what_the_law_expects_and_its_imu_turns_about_minus_y(world):
    holding_nm, seen = JointLawParameters(load_kg=2).weight_nm * math.sin(1.0), []
    with closing(open_arm(world, Arm(2))) as simulator:
        while len(seen) < 300:
            speed_radps = seen[-1].elbow.speed_radps if seen else 0.0
            seen += filter(None, [simulator.step(holding_nm - 2 * speed_radps)])
    assert seen[-1].elbow == pytest.approx((1.0, 0), abs=0.01)
    assert seen[15].turn_rates == pytest.approx((0, -seen[15].elbow.speed_radps, 0), abs=0.05)
    assert seen[15].elbow.speed_radps > 1


def test_the_exoskeleton_halves_the_arms_own_torque_in_a_2_kg_curl(world):
    bare = bare_curls(world, 2, 2)
    assisted = assisted_curls(world, 2, 2, ExoskeletonSettings(JointLawParameters(load_kg=2)), seed=7)
    assert assisted.own_rms_nm <= bare.own_rms_nm / 2
    assert assisted.error_deg(assisted.meant_rad) <= bare.error_deg(bare.meant_rad) < 5
    assert assisted.stops == 0


@pytest.mark.parametrize("arm", [Arm(), Arm(2), Arm(2, worn=False)])
def test_the_arms_urdf_is_valid(arm):
    Path("arm.urdf").write_text(arm.urdf("classic"))
    subprocess.run([program("check_urdf"), "arm.urdf"], capture_output=True, check=True)


def test_every_fault_leaves_the_elbow_within_its_limits():
    tallies = run_campaign(len(JOINT_KINDS), 0, list(JOINT_KINDS))
    assert {name: tally.failures for name, tally in tallies.items()} == {name: [] for name in JOINT_KINDS}


def test_flexion_is_measured_from_rest_whichever_way_the_recording_counts():
    profile = replace(synthetic_joint_profile(), angle_unit="deg")
    outer = replace(profile, angle_range=(15, 140), rest_angle=18)
    inner = replace(profile, angle_range=(40, 165), rest_angle=162)
    assert flexion_rad(outer, 108) == flexion_rad(inner, 72) == pytest.approx(math.pi / 2)


def test_requests_are_the_same_however_the_blocks_are_cut():
    profile = synthetic_joint_profile()

    def last_request(rows):
        muscles, preprocessor = ElbowMuscles(3), profile.preprocessor()
        stage = JointRequester(profile, JointLawParameters(), FatigueParameters())
        blocks = (Block(first / 1000, muscles.exert(2, Elbow(1), rows)) for first in range(0, 1400, rows))
        *_, (time_s, request) = filter(None, (stage.process(preprocessor.process(block)[0]) for block in blocks))
        return time_s, *request

    assert last_request(7) == pytest.approx(last_request(200), rel=1e-4)
    assert last_request(200)[2] > 0.5


def test_a_limp_arm_follows_recorded_emg_from_another_sitting():
    for name, rows in (("first1", 7500), ("later1", 4600)):  # Six curls and three.
        with gzip.open(shared_data(f"elbow/p01/{name}.csv.gz"), "rt") as lines:
            Path(f"{name}.csv").write_text("".join(islice(lines, rows)))
    assert myodrive("calibrate", "first1.csv", "--task", "joint", "--out", "p.profile").code == 0
    result = myodrive("demo", "--task", "joint", "--profile", "p.profile", "--rider", "later1.csv", "--json").json()
    assert (result["completed"], result["stops"]) == (True, 0)
    assert result["error_deg"] < 10
    assert 1 < result["max_angle_rad"] < 2.3
    assert Path("myodrive-demo.png").read_bytes().startswith(b"\x89PNG")


def test_the_joint_demo_reports_the_torque_saved():
    result = myodrive("demo", "--task", "joint", "--json").json()
    assert result["torque_saved"] >= 0.5
    assert np.isfinite(result["true_error_deg"])


@pytest.mark.parametrize(
    ("words", "remedy"), [(("--course", "skills"), "leave out --course"), (("--rider", "a.csv"), "give both")]
)
def test_the_joint_demo_refuses_what_it_cannot_use(words, remedy):
    assert remedy in myodrive("demo", "--task", "joint", *words).refusal()


@pytest.mark.parametrize(
    ("config", "overrides", "remedy"),
    [
        ("exoskeleton_sim", {"load_kg": 4}, "raise max_elbow_nm"),
        ("exoskeleton_sim", {"simulator.task": "gesture"}, "differ in task"),
        ("exoskeleton_sim", {"placement": "armband"}, "joint"),
        ("exoskeleton_sim", {"wake_sequence": "fist,fist"}, "fist"),
        ("exoskeleton", {"motor_mode": "assist"}, "motor_mode:=elbow"),
        ("exoskeleton", {"motor_torque_cap_nm": 2}, "below max_elbow_nm"),
    ],
)
def test_a_graph_that_could_not_bear_the_arm_is_refused(config, overrides, remedy):
    with pytest.raises(InputError, match=remedy):
        describe(config, {"source": "synthetic", "placement": "elbow"} | overrides)


def test_the_exoskeletons_nodes_can_share_a_process():
    processes = describe("exoskeleton_sim", {"one_process": True}).processes
    assert processes["emg_driver"] == ("emg_driver", "preprocessor", "joint_estimator", "safety_supervisor")
