import json
from pathlib import Path

import pytest

from support.command import myodrive
from support.recordings import shared_data


@pytest.mark.parametrize("person", [f"p{number:02}" for number in range(3, 18, 2)])
def test_a_real_person_completes_the_course_without_a_collision(person):
    folder = shared_data("armband", person)
    assert myodrive("calibrate", folder / "first.csv.gz", "--out", "p").code == 0
    result = myodrive("demo", "--direct", "--profile", "p", "--rider", folder / "later1.csv.gz", "--json").json()
    assert (result["transport"], result["completed"], result["collisions"]) == ("direct", True, 0)


@pytest.mark.parametrize("placement", ["armband", "face"])
def test_the_synthetic_rider_completes_the_course_and_leaves_a_picture(placement):
    result = myodrive("demo", "--direct", "--json", f"placement:={placement}").json()
    assert (result["completed"], result["collisions"]) == (True, 0)
    assert 25 < result["time_s"] < 60
    assert Path("myodrive-demo.png").read_bytes().startswith(b"\x89PNG")


def test_a_chair_that_cannot_be_woken_by_gesture_fails_the_course():
    Path("short.yaml").write_text("time_limit_s: 15\nroute: [{to: [1, 0]}]")
    assert myodrive("demo", "--direct", "--course", "short.yaml").code == 0
    ran = myodrive("demo", "--direct", "--course", "short.yaml", "--json", "wake_sequence:=[none]")
    assert (ran.code, json.loads(ran.out)["completed"]) == (1, False)
