"""Reads the EMG of an EDF or BDF file part by part."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.edf.annotations import read_annotations, record_onsets_s
from myodrive.recordings.edf.header import Header, Signal, read_header, record_batches
from myodrive.recordings.opened import NO_SAMPLES, OpenedRecording, ReadOptions, Warnings, find_channels, find_column
from myodrive.recordings.schedule import Schedule
from myodrive.recordings.signal_kind import guess_signal
from myodrive.recordings.table.columns import channel_names
from myodrive.recordings.timing import EPOCH_S, SampleClock, Timing
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array, SignalInfo

_VOLTS_PER = {"v": 1.0, "mv": 1e-3, "uv": 1e-6, "nv": 1e-9}
_PLAIN_UNITS = ("", "count", "counts", "adc", "lsb", "au", "a.u.")
_NOT_EMG = re.compile(
    r"(?<![a-z])(status|trig\w*|sti|stim\w*|mark\w*|events?|annot\w*|acc(el\w*|[xyz])?|gyr\w*|mag[xyz]?|quat\w*|aux|"
    r"counter|ramp|time\w*|battery|sync|digital|angle|force|torque|resp\w*|temp\w*|e[ck]g|gsr)(?![a-z])",
    re.IGNORECASE,
)
_TRIGGER_BITS = 0xFFFF  # The rest of a BioSemi status word describes the amplifier.


def open_edf(path: Path, options: ReadOptions) -> OpenedRecording:
    warnings = Warnings()
    header = read_header(path, warnings)
    if not header.records:
        raise InputError(NO_SAMPLES)
    signals = [signal for signal in header.signals if signal.per_record and not signal.holds_annotations]
    names = [signal.name for signal in signals]
    label = signals[find_column(options.label, names)] if options.label else None
    angle = next((signal for signal in signals if signal.name.lower() == "angle"), None)
    angle = signals[find_column(options.angle, names)] if options.angle else angle
    chosen = [signals[index] for index in find_channels(options.channels, names)]
    chosen = chosen or _likely_emg([signal for signal in signals if signal not in (label, angle)], warnings)
    _check(chosen, header)
    unit, scales = _common_unit(chosen)
    per_record = chosen[0].per_record
    stated_rate = round(per_record / header.record_s, 6)
    schedule = Schedule([]) if label or options.cues else read_annotations(path, header, warnings)

    def samples_in(records: Array) -> Array:
        return np.column_stack([signal.values_in(records) for signal in chosen]) * scales

    def held(values: Array, signal: Signal) -> Array:
        """Bring another signal to the EMG's rate."""
        rows = len(values) // signal.per_record * per_record
        return values[np.arange(rows) * signal.per_record // per_record]

    rate = options.rate or stated_rate
    kind = options.signal or guess_signal(samples_in(next(record_batches(path, header))), rate, warnings)
    info = SignalInfo(rate, channel_names(tuple(each.name for each in chosen), tuple(range(len(chosen)))), unit, kind)

    def parts() -> Iterator[Recording]:
        clock, previous_onset_s = SampleClock(Timing(rate), warnings), np.nan
        for records in record_batches(path, header):
            lost_before = np.zeros(len(records) * per_record, int)
            if header.discontinuous:
                onsets_s = record_onsets_s(header, records)
                pauses_s = np.nan_to_num(np.diff(onsets_s, prepend=previous_onset_s)) - header.record_s
                lost_before[::per_record] = np.rint(pauses_s.clip(0, EPOCH_S) * stated_rate)
                previous_onset_s = onsets_s[-1]
            times = clock.times(len(lost_before), lost_before=lost_before)
            labels = held(_codes(label, records), label) if label else schedule.labels_at(times * rate / stated_rate)
            angles = held(angle.values_in(records), angle) if angle else None
            yield Recording(str(path), info, times, samples_in(records), labels, angles)
        clock.finish()

    return OpenedRecording(info, parts(), warnings)


def _likely_emg(signals: list[Signal], warnings: Warnings) -> list[Signal]:
    """Return the fastest of the signals that are called EMG, or else of those that could be."""
    possible = [each for each in signals if each.unit.lower() in (*_VOLTS_PER, *_PLAIN_UNITS)]
    possible = [each for each in possible if not _NOT_EMG.search(each.name)]
    named = [each for each in signals if "emg" in each.name.lower() and not _NOT_EMG.search(each.name)]
    likely = named or [each for each in possible if each.unit.lower() in _VOLTS_PER] or possible
    if not likely:
        raise InputError("no signal looks like EMG; name the signals with --channels")
    fastest = max(each.per_record for each in likely)
    chosen = [each for each in likely if each.per_record == fastest]
    if left_out := [each.name for each in signals if each in possible + named and each not in chosen]:
        warnings.add(f"not read as signal: {', '.join(left_out)}; to use them, give --channels")
    return chosen


def _check(chosen: list[Signal], header: Header) -> None:
    for signal in chosen:
        if signal.per_record != chosen[0].per_record:
            rates = " and ".join(f"'{s.name}' has {s.per_record / header.record_s:g} Hz" for s in (chosen[0], signal))
            raise InputError(f"{rates}; give --channels of one rate")
        if not math.isfinite(signal.gain):
            raise InputError(f"its header gives '{signal.name}' no range; export it again, or give other --channels")


def _common_unit(chosen: list[Signal]) -> tuple[str, Array]:
    """Return the unit, and what brings each signal to it."""
    units = [signal.unit.lower() for signal in chosen]
    if all(unit in _VOLTS_PER for unit in units):
        return units[0].replace("v", "V"), np.array([_VOLTS_PER[unit] for unit in units]) / _VOLTS_PER[units[0]]
    return chosen[0].unit if len(set(units)) == 1 else "", np.ones(len(chosen))


def _codes(signal: Signal, records: Array) -> Array:
    is_status = signal.name.lower() == "status" and signal.sample_bytes == 3
    values = signal.counts_in(records) & _TRIGGER_BITS if is_status else np.rint(signal.values_in(records)) + 0.0
    codes, positions = np.unique(values, return_inverse=True)
    return np.array([f"{code:.0f}" if np.isfinite(code) else "" for code in codes], object)[positions]
