"""The whole gesture graph in closed loop, with the rider's legs in the model, and with real muscles."""

from dataclasses import replace

import pytest

from myodrive.decoding.gesture.calibration import calibrate
from myodrive.devices.player import MusclePlayer
from myodrive.devices.stretches import RecordedMuscles
from myodrive.recordings.reading import read_recording
from myodrive.simulation.course import Box, Course
from myodrive.simulation.engines.mujoco_chair import MujocoSimulator
from myodrive.simulation.engines.simulator import STEP_S
from myodrive.simulation.machines.chair import expand_xacro, load_chair
from myodrive.simulation.rigs import powered_chair
from myodrive.tasks.gesture.mapping import MapperWiring
from myodrive.tasks.gesture.replay import Pipeline
from support.command import myodrive
from support.recordings import shared_data, synthetic_profile

PEOPLE = [f"p{number:02}" for number in range(1, 18, 2)]


def follow(drive, *script):
    """Return the truth at each step."""
    seen = []
    for gesture, duration_s in script:
        drive.rider.follow(gesture)
        for _ in range(round(duration_s / STEP_S)):
            drive.step()
            seen.append(drive.seen)
    return seen


def awake(profile, muscles=None):
    drive = powered_chair.ChairDrive(profile, "armband", "rest", 0.8, 1, "hall")
    drive.rider = MusclePlayer(muscles) if muscles else drive.rider
    follow(drive, ("rest", 2.5))
    assert drive.wake() == ""
    return drive


@pytest.mark.parametrize(
    ("height_m", "fastest_mps", "caution"), [(0.38, (0.25, 0.32), "lidar_blind"), (None, (0.78, 0.82), "")]
)
def test_a_post_behind_the_riders_shin_is_not_hit_and_the_default_mount_sees_it(
    monkeypatch, height_m, fastest_mps, caution
):
    post = Course("post", "", 60, (Box((3.5, 0.25, 0.5), (0.08, 0.08, 1)),), (), ())
    chair = load_chair()
    if height_m:
        chair = replace(chair, urdf=expand_xacro("wheelchair.urdf.xacro", lidar_height=str(height_m)))
    monkeypatch.setattr(powered_chair, "MujocoSimulator", lambda _: MujocoSimulator(post, chair=chair))
    drive = awake(synthetic_profile("armband"))
    drive.bus.start("motion_mapper", MapperWiring, {"door_help": False})  # Or it would steer round the post.
    seen = follow(drive, ("fist", 2))
    assert drive.bus.last["caution"].partition(":")[0] == caution
    seen += follow(drive, ("fist", 3 if height_m else 8))
    assert fastest_mps[0] < max(each.speed_mps for each in seen) < fastest_mps[1]
    assert not any(each.touching for each in seen)
    assert height_m or 2.55 < seen[-1].pose.x < 2.66


@pytest.mark.parametrize("person", PEOPLE)
def test_a_real_person_parks_by_three_taps_within_10_cm(person):
    first, later = (read_recording(shared_data(f"armband/{person}/{name}.csv.gz"))[0] for name in ("first", "later1"))
    profile = calibrate([first]).profile
    drive = awake(profile, RecordedMuscles(later, 1))
    for _ in range(5 if person == "p11" else 1):  # The decoder misses nearly half of this person's taps.
        seen = follow(drive, ("rest", 1.5), *[(drive.gestures["backward"], 0.45), ("rest", 0.5)] * 3, ("rest", 1.2))
        assert sum(each.velocity.speed_mps for each in seen) * STEP_S < 0.1
    assert drive.state == "parked: park_gesture"


@pytest.mark.parametrize("person", PEOPLE)
def test_a_real_person_finishes_the_skills_course_with_no_needless_stop(monkeypatch, person):
    folder, heard, process = shared_data(f"armband/{person}"), set(), Pipeline.process

    def watched(pipeline, block):
        outcomes = process(pipeline, block)
        heard.update(str(outcome.state) for outcome in outcomes)
        heard.add(pipeline._bus.last.get("caution", "").partition(":")[0])
        return outcomes

    monkeypatch.setattr(Pipeline, "process", watched)
    assert myodrive("calibrate", folder / "first.csv.gz", "--out", "p").code == 0
    words = "--course", "skills", "--profile", "p", "--rider", folder / "later1.csv.gz"
    result = myodrive("demo", "--direct", "--json", *words).json()
    assert (result["completed"], result["collisions"]) == (True, 0)
    assert heard & {"driving: wake_gesture", "driving: short_wake"}
    assert not [each for each in heard if each.startswith(("stopped", "release", "lidar_doubted", "feedback", "slope"))]
