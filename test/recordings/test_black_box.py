import errno
import os
from pathlib import Path

import pytest
from mcap.reader import make_reader

from myodrive.recordings.bag.black_box import BlackBox
from myodrive.recordings.bag.storage import BagTopic

INFO, SAMPLES = (
    BagTopic("/emg/info", "std_msgs/msg/String", latched=True),
    BagTopic("/emg/raw", "sensor_msgs/msg/Image"),
)
BUDGET = 5_000_000


def fill(box, first_s, last_s, size=10):
    for time_s in range(first_s, last_s):
        box.hear((SAMPLES, time_s * 10**9, os.urandom(size)))


def held(bag):
    with next(bag.glob("*.mcap")).open("rb") as file:
        return [
            (channel.topic, round(message.log_time / 1e9)) for _, channel, message in make_reader(file).iter_messages()
        ]


def test_a_bag_has_the_last_minute_after_what_was_latched_and_the_next_begins_where_it_ends():
    box = BlackBox(Path("stops"), 60, BUDGET)
    box.hear((INFO, 1, b"info"))
    fill(box, 1, 200)
    first = box.save("stopped: ../estop")
    fill(box, 200, 203)
    assert held(first) == [("/emg/info", 139), *(("/emg/raw", time_s) for time_s in range(139, 200))]
    assert held(box.save("parked: idle")) == [("/emg/info", 200), *(("/emg/raw", time_s) for time_s in range(200, 203))]
    assert (first.name[:7], first.name[22:]) == ("000001-", "-stopped_estop")


def test_the_oldest_bags_make_room_and_nothing_else_is_touched():
    Path("stops/kept by hand").mkdir(parents=True)
    for _ in range(8):
        box = BlackBox(Path("stops"), 900, BUDGET)
        fill(box, 1, 500, size=10_000)
        box.save("stopped")
        assert sum(file.stat().st_size for file in Path("stops").rglob("*")) <= BUDGET
    assert sorted(path.name[:6] for path in Path("stops").iterdir()) == ["000006", "000007", "000008", "kept b"]


def test_a_full_disk_leaves_no_half_bag_and_loses_nothing(monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    box = BlackBox(Path("stops"), 60, BUDGET)
    fill(box, 1, 4)
    with monkeypatch.context() as patched, pytest.raises(OSError, match="No space"):  # noqa: PT012
        patched.setattr(os, "fsync", full)
        box.save("stopped")
    assert not [*Path("stops").iterdir()]
    assert len(held(box.save("stopped"))) == 3
