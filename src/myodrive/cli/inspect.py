"""Show what a recording holds, as every other command will read it."""

from argparse import ArgumentParser, Namespace
from collections import Counter

import numpy as np

from myodrive.cli.options import add_json_flag, add_reading_flags, print_json, read_options
from myodrive.errors import one_line
from myodrive.progress import Progress
from myodrive.recordings.reading import open_recording


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recording", metavar="REC")
    add_json_flag(parser)
    add_reading_flags(parser)


def run(arguments: Namespace) -> int:
    recording = open_recording(arguments.recording, read_options(arguments))
    info, samples = recording.info, 0
    labels: Counter[str] = Counter()
    totals, counts = np.zeros((2, len(info.channels)))
    angle_range = np.full(2, np.nan)
    with Progress() as progress:
        for part in recording.parts:
            if part.angles is not None:
                angles = np.r_[angle_range, part.angles]
                angle_range = np.array([np.fmin.reduce(angles), np.fmax.reduce(angles)])
            finite = np.isfinite(part.samples)
            totals += np.where(finite, part.samples, 0).sum(axis=0, dtype=float)
            counts += finite.sum(axis=0)
            samples += len(part.samples)
            labels.update(part.labels.tolist())
            progress.show(f"{samples / info.rate:.0f} s read")
    del labels[""]
    means = [
        total / count if count and np.isfinite(total) else None for total, count in zip(totals, counts, strict=True)
    ]
    if missing := int(samples * len(counts) - counts.sum()):
        recording.warnings.append(f"{missing} values are missing or not numbers")

    if arguments.json:
        described = {"rate": info.rate, "samples": samples, "channels": info.channels, "unit": info.unit}
        found = {"signal": info.signal, "labels": list(labels), "warnings": recording.warnings, "mean": means}
        print_json(described | found)
        return 0
    lines = [
        ("signal", f"{info}{f', from {info.device}' if info.device else ''}"),
        ("length", f"{samples} samples, {samples / info.rate:.1f} s"),
        ("mean", ", ".join("none" if mean is None else f"{mean:.5g}" for mean in means)),
        ("labels", ", ".join(f"{name} {count / info.rate:.1f} s" for name, count in labels.most_common(40)) or "none"),
        *([] if np.isnan(angle_range[0]) else [("angle", "from {:.5g} to {:.5g}".format(*angle_range))]),
        *(("warning", warning) for warning in recording.warnings),
    ]
    print("\n".join(f"{name:9}{one_line(text)}" for name, text in lines))
    return 0
