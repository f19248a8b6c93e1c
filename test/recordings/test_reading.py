import gzip
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from myodrive.errors import InputError
from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import open_recording, read_recording

SAMPLES = np.random.default_rng(0).normal(0, 900, (120, 2)).round(2)
LABELS = ["rest"] * 60 + ["flexión"] * 60
HEADER = "time,left,right,label\n"
ROWS = [f"{n / 200:.3f},{a:.2f},{b:.2f},{LABELS[n]}\n" for n, (a, b) in enumerate(SAMPLES)]
TABLE = HEADER + "".join(ROWS)
NOTES = "# rate: 200\n# signal: raw\n# unit: uV\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "a.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_recording(tmp_path / "a.csv", ReadOptions(**options))

    return read


def assert_is_the_table(recording, rows=120):
    assert (recording.info.rate, recording.info.channels) == (200, ("left", "right"))
    np.testing.assert_array_equal(recording.samples, SAMPLES[:rows])
    np.testing.assert_allclose(recording.times, np.arange(rows) / 200)
    assert recording.labels.tolist() == LABELS[:rows]


def stamped(name, stamps):
    values = np.random.default_rng(0).integers(-500, 500, len(stamps))
    return f"{name},emg\n" + "".join(f"{stamp},{value}\n" for stamp, value in zip(stamps, values, strict=True))


def test_the_own_format_is_read_without_a_warning(read):
    recording, warnings = read(NOTES + "# device: myo\n# grid: 1x2\n" + TABLE)
    assert_is_the_table(recording)
    info = recording.info
    assert (info.signal, info.unit, info.device, info.grid, warnings) == ("raw", "uV", "myo", "1x2", [])


def test_an_angle_is_no_channel(read):
    text = NOTES + TABLE.replace("label", "angle").replace("rest", "10.5").replace("flexión", "80.5")
    assert read(text)[0].info.channels == ("left", "right")


@settings(derandomize=True, deadline=None, database=None, max_examples=120)
@given(
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|.", " .", " ,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    above=st.sampled_from(["", NOTES, "Session 3 of 12, left arm\n\n", "\n\n"]),
    below=st.sampled_from(["", "\n", "\n\n\n"]),
    quoted=st.booleans(),
    compressed=st.booleans(),
)
def test_a_table_reads_the_same_however_it_was_saved(
    tmp_path_factory, marks, encoding, ending, above, below, quoted, compressed
):
    table = re.sub(r"[^,\n]+", r'"\g<0>"', TABLE) if quoted else TABLE
    text = above + table.translate(str.maketrans(",.", marks)).rstrip() + below
    content = text.replace("\n", ending).encode(encoding)
    path = tmp_path_factory.getbasetemp() / "saved.csv"
    path.write_bytes(gzip.compress(content) if compressed else content)
    assert_is_the_table(read_recording(path)[0])


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(
    rows=st.sampled_from([1, 3, 30]),
    edits=st.lists(
        st.tuples(st.integers(0, 999), st.integers(0, 12), st.text(',;"\n\t #-.0:e\0', max_size=4)), max_size=4
    ),
    notes=st.sampled_from(["", NOTES, "%OpenBCI Raw EEG Data\n%Sample Rate = 250 Hz\n"]),
)
def test_a_damaged_table_is_read_or_refused_but_never_crashes(tmp_path_factory, rows, edits, notes):
    text = notes + HEADER + "".join(ROWS[:rows])
    for place, cut, inserted in edits:
        start = place % (len(text) + 1)
        text = text[:start] + inserted + text[start + cut :]
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_text(text, encoding="utf-8")
    try:
        recording, _ = read_recording(path)
    except InputError:
        return
    assert len(recording.times) == len(recording.samples) == len(recording.labels)
    assert (np.diff(recording.times) > 0).all()


@pytest.mark.parametrize("line", ["\n", ",,,\n", "# moved the band\n", HEADER])
def test_a_line_without_samples_is_no_sample(read, line):
    assert_is_the_table(read(HEADER + "".join([*ROWS[:50], line, *ROWS[50:], line]))[0])


@pytest.mark.parametrize("kept", [3, 9, -9, -3])
def test_a_cut_last_line_is_skipped_with_a_warning(read, kept):
    recording, warnings = read(HEADER + "".join(ROWS[:-1]) + ROWS[-1][:kept])
    assert_is_the_table(recording, rows=119)
    assert "line 121, the last, is cut or garbled, and is skipped" in warnings


def test_a_damaged_line_is_a_missing_sample_in_its_place(read):
    recording, warnings = read(TABLE.replace(ROWS[50], "0.250,12..5,3,rest\n"))
    assert np.flatnonzero(np.isnan(recording.samples).any(axis=1)).tolist() == [50]
    np.testing.assert_allclose(recording.times, np.arange(120) / 200)
    assert "line 52 is damaged, and counts as a missing sample" in warnings


@pytest.mark.parametrize("cell", ["#DIV/0!", "about 12"])
def test_a_damaged_first_row_is_not_taken_for_the_header(read, cell):
    recording, warnings = read(TABLE.replace(ROWS[0], f"0.000,{cell},3,rest\n"))
    assert recording.info.channels == ("left", "right")
    assert "line 2 is garbled, and is skipped" in warnings


def test_a_missing_first_time_does_not_shift_the_others(read):
    assert_is_the_table(read(TABLE.replace("\n0.000,", "\nn/a,"))[0])


@pytest.mark.parametrize("later", ["", "7"])
def test_labels_that_are_mostly_empty_or_numbers_lose_no_row(read, later):
    labels = ["rest"] * 10 + [later] * 110
    rows = (f"{row.rpartition(',')[0]},{label}\n" for row, label in zip(ROWS, labels, strict=True))
    assert read(HEADER + "".join(rows))[0].labels.tolist() == labels


@pytest.mark.parametrize(
    "typed", ["flexio\u0301n", "\uff46lexión", "flexión\0", "\x1b[32mflexión\x1b[0m", " flexión\xa0"]
)
def test_a_label_is_the_same_however_it_was_typed(read, typed):
    assert_is_the_table(read(TABLE.replace("flexión", typed, 5))[0])


@pytest.mark.parametrize(
    ("header", "names", "unit"),
    [
        ("a (\xb5V),b (\xb5V)", ("a", "b"), "uV"),
        ("A [\u039cV],B [\u039cV]", ("A", "B"), "uV"),
        ("a \uff08mV\uff09,b_mV", ("a", "b"), "mV"),
        ("a (left),b (left)", ("a (left)", "b (left)"), ""),
        ("1,2", ("1", "2"), ""),
    ],
)
def test_the_header_gives_names_and_a_unit(read, header, names, unit):
    info = read(TABLE.replace("left,right", header))[0].info
    assert (info.channels, info.unit) == (names, unit)


@pytest.mark.parametrize("written", [r"(\1)", r"\1-", "\x1b[31m" + r"-\1" + "\x1b[0m"])
def test_a_negative_number_is_the_same_however_it_is_shown(read, written):
    assert_is_the_table(read(re.sub(r"-([\d.]+)", written, TABLE))[0])


def test_many_damaged_lines_are_refused_with_the_first(read):
    with pytest.raises(InputError, match=r"line 52 \('1,2'\) and 19 more"):
        read(HEADER + "".join([*ROWS[:50], "1,2\n" * 20, *ROWS[50:]]))


@pytest.mark.parametrize("rate", [125, 200, 1000])
@pytest.mark.parametrize(
    ("name", "per_s", "start"),
    [
        ("time", 1, 0),
        ("time", 1e3, 0),
        ("time", 1e6, 0),
        ("Time (ms)", 1e3, 5000),
        ("t_us", 1e6, 0),
        ("millis", 1e3, 77),
        ("timestamp", 1, 1.7e9),
        ("timestamp", 1e3, 1.7e12),
    ],
)
def test_the_rate_is_found_from_times_in_any_unit(read, name, per_s, start, rate):
    recording, _ = read(stamped(name, start + np.arange(400) * per_s / rate))
    assert (recording.info.rate, recording.info.channels) == (rate, ("emg",))
    np.testing.assert_allclose(np.diff(recording.times), 1 / rate)


@pytest.mark.parametrize("bunch", [2, 8, 25])
def test_bunched_arrival_times_give_evenly_spaced_samples(read, bunch):
    recording, warnings = read(stamped("time", np.arange(2000) // bunch * bunch / 500))
    np.testing.assert_allclose(recording.times, np.arange(2000) / 500)
    assert any("uneven" in warning for warning in warnings)


@pytest.mark.parametrize("rate", [300, 400, 512, 800])
def test_times_rounded_to_milliseconds_give_the_true_rate_and_no_gaps(read, rate):
    recording, _ = read(stamped("time", (np.arange(2000) / rate).round(3)))
    assert recording.info.rate == pytest.approx(rate, rel=0.001)
    np.testing.assert_allclose(np.diff(recording.times), 1 / recording.info.rate)


def test_a_gap_in_the_times_stays_a_gap(read):
    recording, warnings = read(HEADER + "".join(ROWS[:50] + ROWS[70:]))
    assert recording.times[49:51] == pytest.approx([0.245, 0.35])
    assert "20 samples (0.1 s) are missing in gaps" in warnings


def test_frequent_gaps_in_the_own_format_stay_gaps(read):
    kept = [n for n in range(120) if n % 10 < 7]
    recording, _ = read(NOTES + HEADER + "".join(ROWS[n] for n in kept))
    np.testing.assert_allclose(recording.times, np.array(kept) / 200)


def test_a_file_without_rate_or_times_is_refused_until_the_rate_is_given(read):
    text = "".join(f"{a},{b}\n" for a, b in SAMPLES)
    with pytest.raises(InputError, match="--rate"):
        read(text)
    recording, _ = read(text, rate=500)
    assert (recording.info.rate, recording.info.channels) == (500, ("ch1", "ch2"))
    np.testing.assert_array_equal(recording.samples, SAMPLES)


def test_a_stated_rate_that_the_times_contradict_is_refused_until_one_is_chosen(read):
    with pytest.raises(InputError, match="states 250 Hz but its times give 200 Hz"):
        read("# rate: 250\n" + TABLE)
    assert read("# rate: 250\n" + TABLE, rate=250)[0].info.rate == 250


def test_columns_can_be_chosen_by_name_or_position(read):
    recording, _ = read(TABLE.replace("label", "what"), channels=("RIGHT", "2"), label="what")
    np.testing.assert_array_equal(recording.samples, SAMPLES[:, ::-1])
    assert recording.labels.tolist() == LABELS
    with pytest.raises(InputError, match="no column 'rihgt'; did you mean 'right'"):
        read(TABLE, channels=("rihgt",))


def test_an_envelope_is_told_from_raw_emg_on_an_offset(read):
    noise = np.random.default_rng(0).standard_normal(2000)
    swell = 200 + 180 * np.sin(np.arange(2000) / 100)
    for values, signal in [(swell + noise, "envelope"), (512 + swell * noise / 4, "raw")]:
        assert read("".join(f"{value:.0f}\n" for value in values), rate=500)[0].info.signal == signal


def test_a_long_file_comes_in_parts_that_join_up(tmp_path):
    (tmp_path / "long.csv").write_text(NOTES + stamped("time", np.arange(100_000) / 200))
    parts = list(open_recording(tmp_path / "long.csv").parts)
    assert len(parts) > 1
    np.testing.assert_allclose(np.concatenate([part.times for part in parts]), np.arange(100_000) / 200)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (NOTES + HEADER, "holds no samples"),
        ("Dear reader,\nthis is a letter.\n", "no table of numbers"),
        (bytes(range(256)) * 4 + bytes(64), "not a text table"),
        (gzip.compress(TABLE.encode())[:-200], "damaged or cut gzip"),
        (HEADER + "".join(reversed(ROWS)), "runs backwards"),
        ("# signal: rms\n" + TABLE, "raw or envelope"),
    ],
    ids=["empty", "header", "prose", "binary", "gzip", "backwards", "signal"],
)
def test_what_is_no_recording_is_refused_with_its_name_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=rf"a\.csv.*{message}"):
        read(content)


@pytest.mark.parametrize("misspelt", ["FLEXIÓN", "flexión."])
def test_two_spellings_of_a_label_stay_apart_with_a_warning(read, misspelt):
    recording, warnings = read(NOTES + HEADER + "".join(ROWS[:-1]) + ROWS[-1].replace("flexión", misspelt))
    assert recording.labels.tolist() == [*LABELS[:-1], misspelt]
    assert warnings == [f"'flexión' and '{misspelt}' are read as two labels; if they are one, spell them alike"]
