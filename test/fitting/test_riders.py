import json
import os
import re
import shutil
import struct
from pathlib import Path

import pytest

from myodrive.errors import InputError, MyodriveError
from myodrive.fitting import rider as rider_module
from myodrive.fitting.riders import Riders
from myodrive.graph.description import describe
from myodrive.recordings.bag.making import as_messages, write_bag
from myodrive.recordings.bag.storage import BagTopic
from support.takes import Fitted

NAMES = [
    "Ann",
    "ann",
    "ANN",
    "..",
    ".",
    "../../x",
    "/etc",
    "a\\b",
    'O\'Neil "Jo"',
    "<b>",
    "李明",
    "Zoë",
    "🦽" * 100,
    "-rf",
]


@pytest.fixture
def riders():
    return Riders(Path("data"))


@pytest.fixture
def fitted(riders):
    rider = riders.add("Ann")
    take = Fitted(path=rider.new_recording("quick"), gestures=["fist", "open", "flexion"]).follow(33)
    take.sitting.close()
    assert rider.calibrate(take.path.name, "gesture")["ok"]
    return rider


def test_the_folder_is_under_xdg_data_home_and_is_not_made_by_looking(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert (Riders().folder, Riders().listing(), os.listdir()) == (tmp_path / "myodrive", [], [])


def test_any_name_stays_text_and_gets_a_folder_of_its_own(riders):
    ids = [riders.add(name).id for name in NAMES]
    assert [riders.get(each).name for each in ids] == NAMES
    assert all(re.fullmatch(r"[a-z0-9][a-z0-9-]*", each) for each in ids)
    assert sorted(map(str, Path().rglob("*.json"))) == sorted(f"data/riders/{each}/rider.json" for each in ids)


@pytest.mark.parametrize("name", ["", "  ", "x" * 101, "a\0b", "\ud800", None, "Zoe\u0308", " Zoë "])
def test_a_name_that_is_no_text_or_is_taken_is_refused(riders, name):
    riders.add("Zoë")
    with pytest.raises(InputError):
        riders.add(name)
    assert len(riders.listing()) == 1


@pytest.mark.parametrize("name", ["..", "", ".", "../rider.json", "/tmp", "a\0", "x" * 999, "missing"])
def test_no_id_or_name_reaches_outside_its_list(riders, name):
    rider = riders.add("Ann")
    rider.new_recording("quick")
    attempts = [riders.get, riders.remove, rider.new_recording, lambda kind: rider.path(kind, "rider.json")]
    attempts += [lambda n: rider.path("recordings", n), lambda n: rider.remove("recordings", n), rider.report]
    for attempt in (*attempts, lambda n: rider.save_settings({"profile": n})):
        with pytest.raises(InputError):
            attempt(name)
    assert rider.name == "Ann"


def test_links_are_listed_but_never_followed(riders):
    rider, outside = riders.add("Ann"), Path("outside").absolute()
    outside.mkdir()
    (outside / "rider.json").write_text('{"name": "Secret"}')
    home = rider.settings_path.parent
    (home.parent / "link-1").symlink_to(outside)
    (home / "profiles").symlink_to(outside)
    (home / "settings.yaml").symlink_to(outside / "new.yaml")
    recording, drive = rider.new_recording("quick"), rider.new_drive()
    recording.symlink_to(outside / "rider.json")
    drive.mkdir()
    (drive / "a.mcap").symlink_to(outside / "rider.json")

    listing = rider.listing()
    problems = [item["problem"] for kind in ("recordings", "profiles", "drives") for item in listing[kind]]
    assert ["is a link" in each for each in (*problems, listing["settings_problem"])] == [True] * 4
    assert [each["name"] for each in riders.listing()] == ["Ann", "link-1"]
    for attempt in (
        lambda: riders.get("link-1"),
        lambda: rider.path("recordings", recording.name),
        lambda: rider.report(drive.name),
        lambda: rider.save_settings({"max_speed_mps": 0.3}),
    ):
        with pytest.raises(InputError, match="is a link"):
            attempt()
    riders.remove("link-1")
    riders.remove(rider.id)
    assert (riders.listing(), os.listdir(outside)) == ([], ["rider.json"])


def test_damaged_files_are_listed_as_such_and_hide_nothing(riders, fitted):
    home = fitted.settings_path.parent
    for name in ("rider.json", "settings.yaml", "recordings/bad.csv", "profiles/bad.profile"):
        (home / name).write_bytes(b"\0\xff{" * 50)
    fitted.new_drive().mkdir()
    os.mkfifo(home / "recordings" / "pipe.csv")
    listing = json.loads(json.dumps(riders.get(fitted.id).listing(), allow_nan=False))
    found = {kind: sorted(bool(item["problem"]) for item in listing[kind]) for kind in rider_module.KINDS}
    assert found == {"recordings": [False, True, True], "profiles": [False, True], "drives": [True]}
    assert listing["problem"]
    assert listing["settings_problem"]
    with pytest.raises(InputError, match="settings"):
        fitted.save_settings({"max_speed_mps": 1})
    riders.rename(fitted.id, "Anne")
    assert riders.listing() == [{"id": fitted.id, "name": "Anne", "problem": ""}]


def test_settings_are_a_config_that_runs_even_after_the_folder_has_moved(fitted):
    fitted.save_settings({"max_speed_mps": 0.3, "forward": "open", "backward": "fist"})
    shutil.move("data", "elsewhere")
    rider = Riders(Path("elsewhere")).get(fitted.id)
    (profile,) = rider.listing()["profiles"]
    assert (profile["gestures"], profile["review"]["ok"]) == (["fist", "flexion", "open"], True)
    for graph in (describe(str(rider.settings_path), {}), describe("myo", rider.overrides())):
        assert graph.nodes["gesture_classifier"]["profile"] == str(rider.path("profiles", profile["name"]))
        assert graph.nodes["motion_mapper"]["forward"] == "open"
        assert graph.nodes["safety_supervisor"]["max_speed_mps"] == 0.3


@pytest.mark.parametrize(
    "changes", [{"max_speed_mps": 9}, {"forward": "wave"}, {"left": "fist", "right": "fist"}, {"source": "myo"}]
)
def test_a_bad_setting_changes_nothing(fitted, changes):
    before = fitted.settings_path.read_bytes()
    with pytest.raises(InputError):
        fitted.save_settings({"max_turn_radps": 0.2} | changes)
    assert fitted.settings_path.read_bytes() == before


def test_saving_keeps_what_was_added_by_hand(riders):
    rider = riders.add("Ann")
    rider.settings_path.write_text("/**/emg_driver:\n  ros__parameters:\n    seed: 7\n")
    assert rider.save_settings({"max_speed_mps": "0.4"}) == {"max_speed_mps": 0.4}
    assert rider.save_settings({"max_speed_mps": None}) == {}
    assert "seed: 7" in rider.settings_path.read_text()


def test_a_profile_with_other_gestures_resets_the_mapping_but_not_the_speed(fitted):
    fitted.save_settings({"forward": "flexion", "max_speed_mps": 0.3})
    take = Fitted(path=fitted.new_recording("quick"), gestures=["fist"]).follow()
    review = fitted.calibrate(take.path.name, "gesture")
    assert "back to its defaults" in review["advice"][-1]
    assert fitted.settings() == {"profile": review["profile"], "max_speed_mps": 0.3}
    fitted.remove("profiles", review["profile"])
    assert fitted.settings() == {"max_speed_mps": 0.3}


def test_a_full_rider_is_told_the_limit(fitted, monkeypatch):
    monkeypatch.setattr(rider_module, "MAX_OF_A_KIND", 1)
    with pytest.raises(InputError, match="which is the most"):
        fitted.new_recording("quick")


def odometry(time_s):
    """A chair that goes along x at 0.5 m/s, as CDR: a stamp, two empty frames, a pose and a twist."""
    pose, twist = [0.5 * time_s, 0, 0, 0, 0, 0, 1, *[0] * 36], [0.5, *[0] * 41]
    return b"\0\1\0\0" + struct.pack("<iII4xI4x85d", time_s, 0, 1, 1, *pose, *twist)


def test_a_drives_report_is_made_once_and_on_demand(riders):
    rider = riders.add("Ann")
    drive = rider.new_drive()
    signal, odom = Fitted().follow(4).saved(), BagTopic("/odom", "nav_msgs/msg/Odometry")
    messages = [*as_messages(signal.info, [signal]), *((odom, n * 10**9, odometry(n)) for n in range(5))]
    write_bag(drive, sorted(messages, key=lambda message: message[1]))
    assert rider.listing()["drives"][0]["summary"] is None
    page = rider.report(drive.name)
    made_ns = page.stat().st_mtime_ns
    assert "Summary" in page.read_text()
    assert rider.report(drive.name).stat().st_mtime_ns == made_ns
    assert rider.listing()["drives"][0]["summary"]["distance_m"] == 2
    rider.remove("drives", drive.name)
    assert os.listdir(page.parent) == []


def test_a_damaged_drive_has_no_report_and_says_why(riders):
    rider = riders.add("Ann")
    (drive := rider.new_drive()).mkdir()
    with pytest.raises(MyodriveError, match=r"no report could be made: .*no \.mcap"):
        rider.report(drive.name)
