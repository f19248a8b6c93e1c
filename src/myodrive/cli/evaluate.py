"""Score a profile on labelled recordings that it was not calibrated on."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import TYPE_CHECKING

from myodrive.cli import options
from myodrive.errors import one_line
from myodrive.progress import Progress
from myodrive.recordings.reading import read_recording

if TYPE_CHECKING:
    from myodrive.evaluation.metrics import Scores


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recordings", nargs="+", metavar="REC")
    parser.add_argument("--profile", required=True, metavar="P", help="the rider's profile")
    parser.add_argument(
        "--settle",
        type=options.number_within(0, 5),
        default=0.3,
        metavar="S",
        help="seconds not scored after each change of label (default: 0.3; use 1.25 where labels are cues)",
    )
    options.add_json_flag(parser)
    options.add_stage_flags(parser)
    options.add_reading_flags(parser)


def run(arguments: Namespace) -> int:
    from myodrive.decoding.profile_file import load_profile
    from myodrive.evaluation.metrics import score
    from myodrive.evaluation.trace import trace

    parameters, profile = options.stage_parameters(arguments), load_profile(arguments.profile)
    read = [read_recording(path, options.read_options(arguments)) for path in arguments.recordings]
    traces = []
    with Progress() as progress:
        for index, (recording, _) in enumerate(read):
            progress.show(recording.name, index / len(read))
            traces.append(trace(recording, profile, parameters))
    scores = score(traces, arguments.settle)
    for recording, warnings in read:
        options.warn(recording.name, warnings)
    if arguments.json:
        options.print_json(asdict(scores))
    else:
        _print(scores)
    return 0


def _print(scores: "Scores") -> None:
    def shown(value: float | None, form: str) -> str:
        return "not measurable" if value is None else form.format(value)

    print(f"accuracy       {scores.accuracy:.2f}%")
    print(f"wrong motion   {scores.wrong:.2f}%")
    print(f"missed motion  {shown(scores.missed, '{:.2f}%')}")
    print(f"delay          {shown(scores.delay_ms, '{:.0f} ms')}")
    rate = shown(scores.false_starts_per_hour, "{:.1f} an hour")
    print(f"false starts   {rate} ({scores.false_starts} in {scores.rest_s:.0f} s of rest)")
    names = [one_line(name) for name in scores.classes]
    width = max(6, *map(len, names))
    print("\nPercent of each label (row) that was guessed to be each class (column):")
    print(" " * width, *(f"{name:>{width}}" for name in names))
    for name, row in zip(names, scores.confusion, strict=True):
        if sum(row):
            print(f"{name:{width}}", *(f"{100 * count / sum(row):{width}.1f}" for count in row))
