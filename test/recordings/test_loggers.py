"""Files written here in the manner of each board and logger."""

from pathlib import Path

import numpy as np
import pytest

from myodrive.errors import InputError
from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import read_recording
from myodrive.recordings.table.brainflow import BOARDS
from support.file_writers import DATE_S, noise, write_openbci
from support.needs import module

PATH = Path("a.txt")
PROGRAMS = ["2014", "2016", "2016 german", "3", "4", "5", "6", "brainflow"]
ROWS = np.arange(600)
# Channels, rate and packet counts.
OPENBCI_BOARDS = {
    "cyton": (8, 250, ROWS % 256),
    "daisy": (16, 125, ROWS * 2 % 256),
    "ganglion": (4, 200, ROWS % 201),
    "ganglion counting packets": (4, 200, 101 + ROWS // 2 % 100),
    "synthetic": (16, 250, ROWS % 256),
}


@pytest.mark.parametrize("board", OPENBCI_BOARDS)
@pytest.mark.parametrize("program", PROGRAMS)
def test_every_gui_and_brainflow_give_the_same_samples_and_no_loss_despite_bunched_stamps(program, board):
    channels, rate, counts = OPENBCI_BOARDS[board]
    samples = noise(600, channels) / 4
    recording, warnings = read_recording(write_openbci(PATH, program, samples, rate, counts))
    assert (recording.info.rate, recording.info.unit, warnings) == (rate, "uV", [])
    np.testing.assert_array_equal(recording.samples, samples)
    np.testing.assert_allclose(recording.times, ROWS / rate)


@pytest.mark.parametrize("board", ["cyton", "daisy"])
@pytest.mark.parametrize("program", PROGRAMS)
def test_five_dropped_packets_count_as_five(program, board):
    channels, rate, counts = OPENBCI_BOARDS[board]
    kept = np.r_[:254, 259:600]
    recording, warnings = read_recording(write_openbci(PATH, program, noise(595, channels), rate, counts[kept]))
    np.testing.assert_allclose(recording.times, kept / rate)
    assert warnings == [f"5 samples ({5 / rate:g} s) are missing in gaps"]


@pytest.mark.parametrize("program", ["4", "6", "brainflow"])
@pytest.mark.parametrize(("counts", "gap_s"), [(np.r_[:300, :300] % 256, 10.004), (ROWS % 256, 0.004)])
def test_a_pause_is_a_gap_unless_the_counter_shows_that_nothing_was_lost(program, counts, gap_s):
    path = write_openbci(PATH, program, noise(600, 8), 250, counts, ROWS / 250 + 10 * (ROWS >= 300))
    assert np.diff(read_recording(path)[0].times).max() == pytest.approx(gap_s)


@pytest.mark.parametrize("tail", ["88, 12.5", "\0" * 4000, "\ufffd\ufffd7,,x\n"])
@pytest.mark.parametrize("program", PROGRAMS)
def test_a_corrupt_tail_is_skipped_with_its_line_number(program, tail):
    text = write_openbci(PATH, program, noise(600, 8)).read_text()
    PATH.write_text(text + tail, encoding="utf-8")
    recording, warnings = read_recording(PATH)
    np.testing.assert_array_equal(recording.samples, noise(600, 8))
    assert warnings == [f"line {len(text.splitlines()) + 1}, the last, is cut or garbled, and is skipped"]


@pytest.mark.parametrize("program", PROGRAMS[:-1])
def test_a_gui_file_without_samples_or_without_a_rate_says_so(program):
    with pytest.raises(InputError, match="holds no samples"):
        read_recording(write_openbci(PATH, program, noise(0, 8)))
    PATH.write_text(write_openbci(PATH, program, noise(600, 8)).read_text().replace("%Sample Rate = 250 Hz\n", ""))
    with pytest.raises(InputError, match="--rate"):
        read_recording(PATH)


@pytest.mark.parametrize("name", BOARDS)
def test_a_file_that_brainflow_writes_gives_the_channels_and_rate_of_its_board(name):
    brainflow = module("brainflow")
    board = brainflow.BoardShim.get_board_descr(brainflow.BoardIds[f"{name}_BOARD"].value)
    rows = noise(300, board["num_rows"]).T.copy()
    rows[board["package_num_channel"]] = np.arange(300) % 256
    rows[board["timestamp_channel"]] = DATE_S + np.arange(300) / board["sampling_rate"]
    brainflow.DataFilter.write_file(rows, str(PATH), "w")
    recording, _ = read_recording(PATH)
    assert recording.info.rate == board["sampling_rate"]
    np.testing.assert_array_equal(recording.samples.T, rows[board.get("emg_channels") or board["eeg_channels"]])


def test_a_brainflow_table_is_known_after_pandas_has_numbered_it():
    lines = write_openbci(PATH, "brainflow", noise(600, 8)).read_text().replace("\t", ",").splitlines()
    PATH.write_text("".join(f",{n}" for n in range(24)) + "".join(f"\n{n},{line}" for n, line in enumerate(lines)))
    np.testing.assert_array_equal(read_recording(PATH)[0].samples, noise(600, 8))


def test_a_brainflow_board_set_to_another_rate_is_read_at_that_rate():
    recording, warnings = read_recording(write_openbci(PATH, "brainflow", noise(3000, 4), rate=400))
    assert (recording.info.rate, len(warnings)) == (400, 1)


def test_pyomyo_is_200_hz_when_signed_and_needs_a_rate_when_rectified():
    samples, header = noise(600, 8) // 20, ",".join(f"Channel_{n}" for n in range(1, 9))
    np.savetxt(PATH, samples, "%d", ",", header=header, comments="")
    recording, warnings = read_recording(PATH)
    assert (recording.info.rate, recording.info.device, len(warnings)) == (200, "myo", 1)
    np.savetxt(PATH, abs(samples), "%d", ",", header=header, comments="")
    with pytest.raises(InputError, match="--rate"):
        read_recording(PATH)


def test_a_myo_raw_log_is_200_hz_without_its_moving_flag():
    samples, header = noise(600, 8) // 20, ",".join(["timestamp", *(f"emg{n}" for n in range(1, 9)), "moving"])
    np.savetxt(PATH, np.c_[DATE_S + ROWS // 2 / 96, samples, ROWS * 0], "%f", ",", header=header, comments="")
    recording, _ = read_recording(PATH)
    assert recording.info.rate == 200
    np.testing.assert_array_equal(recording.samples, samples)


@pytest.mark.parametrize("banner", ["", "=~=~=~=~=~=~= PuTTY log 2024.03.01 10:00:00 =~=~=~=~=~=~=\n"])
@pytest.mark.parametrize("stamp", ["", "{} -> ", "{}\t", "2024-03-01 {}\t", "[2024-03-01 {}] "])
@pytest.mark.parametrize("row", ["{},{}", "{}\t{}", "{} {}", "{}, {}", "left:{},right:{}", "A0 = {}\tA1 = {}"])
def test_a_terminal_adds_nothing_to_what_a_sketch_prints(banner, stamp, row):
    samples = np.abs(noise(300, 2)).astype(int) // 2
    lines = [stamp.format(f"10:00:{n // 8 * 0.016:06.3f}") + row.format(*pair) + "\n" for n, pair in enumerate(samples)]
    PATH.write_text("".join([banner, *lines[:150], banner, *lines[150:]]))
    recording, warnings = read_recording(PATH, ReadOptions(rate=None if stamp else 500, signal="raw"))
    np.testing.assert_array_equal(recording.samples, samples)
    assert recording.info.rate == pytest.approx(500, rel=0.02)
    assert not any("line" in warning for warning in warnings)
    assert recording.label_names() == []


def test_a_table_with_clock_times_and_tabs_keeps_its_decimal_commas():
    PATH.write_text("Time of day\tEMG (mV)\n" + "".join(f"10:00:{n / 100:06.3f}\t{n % 7},5\n" for n in range(99)))
    assert read_recording(PATH)[0].samples[:3].tolist() == [[0.5], [1.5], [2.5]]


@pytest.mark.parametrize("row", [tuple, list])
def test_rows_that_python_printed_are_read(row):
    PATH.write_text("".join(f"{row(values)}\n" for values in noise(100, 8).astype(int).tolist()))
    np.testing.assert_array_equal(read_recording(PATH, ReadOptions(rate=200))[0].samples, noise(100, 8))
