"""Files as other programs wrote them."""

import numpy as np
import pytest

from myodrive.errors import InputError
from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import read_recording
from support.recordings import shared_data


def read(name, **options):
    return read_recording(shared_data("formats", name), ReadOptions(**options))


@pytest.mark.parametrize(
    ("name", "rows", "rate", "unit", "channel_columns"),
    [
        ("openbci-v4-cyton.txt", 2000, 250, "uV", range(1, 9)),
        ("openbci-v5-cyton.txt", 2000, 250, "uV", range(1, 9)),
        ("openbci-v6-cyton.txt", 2000, 250, "uV", range(1, 9)),
        ("openbci-2016-cyton.txt", 2000, 250, "uV", range(1, 9)),
        ("BrainFlow-RAW_cyton.csv", 1298, 250, "uV", range(1, 9)),
        ("myo-data-capture.csv", 754, 200, "counts", range(1, 9)),
    ],
)
def test_only_the_signal_is_read_and_at_the_rate_of_the_device(name, rows, rate, unit, channel_columns):
    recording, _ = read(name)
    lines = shared_data("formats", name).read_text().replace("\t", ",").splitlines()[-rows:]
    np.testing.assert_array_equal(recording.samples, np.loadtxt(lines, delimiter=",", usecols=channel_columns))
    assert (recording.info.rate, recording.info.unit, recording.info.signal) == (rate, unit, "raw")
    assert np.median(np.diff(recording.times)) == pytest.approx(1 / rate)
    assert recording.times[-1] == pytest.approx(rows / rate, rel=0.01)
    assert recording.label_names() == []


def test_three_versions_of_openbci_give_one_recording():
    oldest, *others = (read(f"openbci-v{version}-cyton.txt")[0] for version in (4, 5, 6))
    for other in others:
        assert other.info == oldest.info
        np.testing.assert_array_equal(other.samples, oldest.samples)
        np.testing.assert_array_equal(other.times, oldest.times)


def test_a_row_of_64_myo_values_is_eight_samples_and_a_class():
    recording, _ = read("myo-64-columns.csv")
    table = np.loadtxt(shared_data("formats", "myo-64-columns.csv"), delimiter=",")
    np.testing.assert_array_equal(recording.samples, table[:, :64].reshape(2400, 8))
    assert recording.info.rate == 200
    assert recording.labels[::8].tolist() == [f"{label:g}" for label in table[:, 64]]


def test_a_serial_monitor_log_needs_a_rate_and_loses_its_garbled_ends():
    with pytest.raises(InputError, match="--rate"):
        read("arduino-serial-monitor.txt")
    recording, warnings = read("arduino-serial-monitor.txt", rate=500)
    assert recording.samples.shape == (3117, 1)
    assert recording.samples[[0, -1], 0].tolist() == [8, 422]
    assert [warning.split()[1] for warning in warnings if "skipped" in warning] == ["1", "3119,"]


def test_bunched_arrival_times_and_a_flag_are_not_signal():
    recording, warnings = read("arduino-timestamped.csv")
    assert (recording.info.channels, len(recording.samples)) == (("signal",), 8591)
    assert recording.times[-1] == pytest.approx(114.4, rel=0.02)
    assert any("peak" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("BrainFlow-RAW_cyton.csv", lambda line: line + "\t"),
        ("BrainFlow-RAW_cyton.csv", lambda line: line[: line.rindex("\t") + 1]),
        ("myo-data-capture.csv", lambda line: line + ","),
        ("myo-64-columns.csv", lambda line: line + ","),
        ("openbci-v6-cyton.txt", lambda line: ",".join(line.split(",")[::-1])),
    ],
    ids=["brainflow", "brainflow without markers", "myo", "packed myo", "openbci"],
)
def test_a_program_is_still_known_after_a_trailing_delimiter_or_moved_columns(tmp_path, name, change):
    lines = shared_data("formats", name).read_text().splitlines()
    (tmp_path / name).write_text("".join(change(line) + "\n" for line in lines))
    changed, original = read_recording(tmp_path / name)[0], read(name)[0]
    assert changed.info == original.info
    np.testing.assert_array_equal(changed.samples, original.samples)
