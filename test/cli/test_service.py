import subprocess
from pathlib import Path

import pytest

from myodrive.fitting.riders import Riders
from support.command import myodrive, saved_profile
from support.needs import program

PORT = "motor_port:=/dev/serial/by-id/chair"


def test_systemd_accepts_the_unit_and_awkward_names_stay_text(monkeypatch):
    (folder := Path('50% "mine" $HOME\\')).mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("AMENT_PREFIX_PATH", "/opt/my ros")
    ran = myodrive("service", "whill", "--profile", saved_profile(), PORT)
    assert "systemd-analyze accepts it" in ran.out, ran
    checked = subprocess.run(
        [program("systemd-analyze"), "verify", "./myodrive.service"], capture_output=True, check=True
    )
    assert b"myodrive.service" not in checked.stderr
    unit = Path("myodrive.service").read_text()
    for part in (
        '50%% \\"mine\\" $$HOME\\\\/armband.profile"',
        '"AMENT_PREFIX_PATH=/opt/my ros"',
        "Restart=always",
        "black_box:=",
    ):
        assert part in unit


def test_a_rider_is_named_by_an_id_and_brings_their_profile_and_limits():
    rider = Riders(Path("data")).add("Rider One")
    (profiles := rider.settings_path.parent / "profiles").mkdir(exist_ok=True)
    saved_profile().rename(profiles / "own.profile")
    rider.save_settings({"profile": "own.profile", "max_speed_mps": 0.3})
    words = ("--rider", "rider one", "--data", "data", PORT)
    assert myodrive("service", "whill", *words).code == 0
    assert f'"--rider={rider.id}" "--data={Path("data").absolute()}"' in Path("myodrive.service").read_text()
    assert "max_speed_mps is 0.3" in myodrive("service", "switches", *words).refusal()
    assert "it has Rider One" in myodrive("run", "whill", "--rider", "two", "--data", "data").refusal()


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ((), "add motor_port"),
        ((PORT, "record:=bag"), "leave record out"),
        ((PORT, "--out", "unit.txt"), "end it with .service"),
        ((PORT + "\nUser=root",), "control characters"),
    ],
)
def test_a_unit_that_could_not_work_is_not_written(words, remedy):
    assert remedy in myodrive("service", "whill", "--profile", saved_profile(), *words).refusal()
    assert not Path("myodrive.service").exists()


def test_a_port_that_may_be_renumbered_draws_a_warning():
    assert "by-id" in myodrive("service", "whill", "--profile", saved_profile(), "motor_port:=/dev/ttyUSB0").err
