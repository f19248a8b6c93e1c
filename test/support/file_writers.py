"""Writes samples as other programs do."""

import io
import tarfile

import numpy as np

from support.needs import module

OTB_UV_PER_COUNT = 4.8 / 2**16 / 256 * 1e6
DATE_S = 1_700_000_000.0


def noise(rows, channels, seed=0):
    return np.random.default_rng(seed).integers(-2000, 2000, (rows, channels)).astype(float)


def write_edf(path, signals, kind="EDFPLUS", annotations=()):
    """`signals` holds (name, unit, rate, values). A count is a quarter of the unit, and zero is not a count of zero."""
    pyedflib = module("pyedflib")
    ranges = {"physical_min": -7000, "physical_max": 8000, "digital_min": -30000, "digital_max": 30000}
    with pyedflib.EdfWriter(str(path), len(signals), getattr(pyedflib, f"FILETYPE_{kind}")) as writer:
        writer.setSignalHeaders(
            [{"label": name, "dimension": unit, "sample_frequency": rate, **ranges} for name, unit, rate, _ in signals]
        )
        writer.writeSamples([np.rint((values - 500) * 4).astype(np.int32) for *_, values in signals], digital=True)
        for annotation in annotations:
            writer.writeAnnotation(*annotation)
    return path


def write_otb(path, samples_uv, rate=2000, bits=16, electrodes="GR08MM1305", model="SESSANTAQUATTRO", ramp=None):
    rows, count = samples_uv.shape
    adapters = [
        ("Sessantaquattro; v1", [electrodes] * count),
        ("Direct connection", ["AUX 1", "AUX 2"]),
        ("AdapterControl", ["Buffer", "Ramp"]),
    ]
    xml, start = "", 0
    for adapter, names in adapters:
        channels = "".join(f'<Channel ID="{name}" Index="{index}"/>' for index, name in enumerate(names))
        xml += f'<Adapter ID="{adapter}" Gain="1" ChannelStartIndex="{start}">{channels}</Adapter>'
        start += len(names)
    device = f'Name="{model}; ID=1" SampleFrequency="{rate}" DeviceTotalChannels="{start}" ad_bits="{bits}"'
    ramp = np.arange(rows) + 32_700 if ramp is None else ramp
    counts = np.column_stack([np.rint(samples_uv / OTB_UV_PER_COUNT), noise(rows, 3), ramp]).astype(int)
    members = {
        "patient.xml": b"<Patient/>",
        "take.xml": f"<Device {device}><Channels>{xml}</Channels></Device>".encode(),
        "take.sig": counts.astype("<i2" if bits == 16 else "<i4").tobytes(),
    }
    with tarfile.open(path, "w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


def write_openbci(path, program, samples, rate=250, counts=None, stamps_s=None):
    """`program` is a version of the GUI, or brainflow. Stamps come in bunches, as a USB dongle delivers them."""
    rows, channels = samples.shape
    counts = np.arange(rows) % 256 if counts is None else counts
    stamps_s = DATE_S + (np.arange(rows) // 30 * 30 / rate if stamps_s is None else stamps_s)
    others = 10 if channels > 4 else 5
    lines = [f"%OpenBCI Raw {'EXG' if program == '6' else 'EEG'} Data", f"%Number of channels = {channels}"]
    lines = [*lines, f"%Sample Rate = {rate} Hz"] if program != "brainflow" else []
    if program in ("2014", "2016", "2016 german", "3"):
        lines[1] = "%"
        lines += ["%Other Columns = EEG data in microvolts with optional columns at end"] * (program == "2014")
    if program in ("5", "6"):
        names = [*(f"EXG Channel {n}" for n in range(channels)), *(f"Accel Channel {n}" for n in range(3))]
        names += ["Other"] * others + ["Timestamp"] + ["Marker Channel"] * (program == "6")
        lines += ["%Board = OpenBCI_GUI$Board", ", ".join(["Sample Index", *names, "Timestamp (Formatted)"])]
    for count, row, stamp in zip(counts, samples, stamps_s, strict=True):
        cells = [str(count), *(f"{value:.2f}" for value in row), "0.04", "0.42", "0.24"]
        clock, rest = f"12:00:{stamp % 60:06.3f}", ["0.0"] * others + [f"{stamp:.6f}"]
        line = {
            "2014": ", ".join(cells[:-3] if count % 10 else cells),
            "2016": ", ".join(cells),
            "2016 german": ", ".join(cells).replace(".", ","),
            "3": ", ".join([*cells, clock]),
            "4": ", ".join([*cells, clock, f"{stamp * 1000:.0f}"]),
            "5": ", ".join([*cells, *rest, f"2023-11-14 {clock}"]),
            "6": ", ".join([*cells, *rest, "0.0", f"2023-11-14 {clock}"]),
            "brainflow": "\t".join([*cells, *rest, "0.0"]),
        }
        lines.append(line[program])
    path.write_text("\n".join(lines) + "\n")
    return path
