"""Score profiles on labelled recordings that they were not calibrated on, and report on recorded drives."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from myodrive.cli import options
from myodrive.errors import one_line
from myodrive.evaluation.measures import MEASURES, missed_thresholds
from myodrive.files import check_output
from myodrive.progress import Progress
from myodrive.recordings.bag.messages import is_bag, read_messages
from myodrive.recordings.reading import read_recording

if TYPE_CHECKING:
    from myodrive.evaluation.drive import RecordedDrive


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recordings", nargs="+", metavar="REC")
    parser.add_argument(
        "--profile",
        action="append",
        default=[],
        metavar="P",
        help="the rider's profile; repeat it to compare several. A drive's bag needs none",
    )
    parser.add_argument("--report", type=Path, metavar="OUT.html", help="write a self-contained page with pictures")
    parser.add_argument(
        "--settle",
        type=options.number_within(0, 5),
        default=0.3,
        metavar="S",
        help="seconds not scored after each change of label (default: 0.3; use 1.25 where labels are cues)",
    )
    options.add_json_flag(parser)
    options.add_stage_flags(parser)
    group = parser.add_argument_group("thresholds: exit 1 if one is missed, or its figure cannot be measured")
    for measure in MEASURES:
        percent = measure.unit == "%"
        group.add_argument(
            measure.flag,
            dest=measure.key,
            type=options.number_within(0, 100 if percent else 1e6),
            metavar="PERCENT" if percent else "N",
            help=measure.meaning,
        )
    options.add_reading_flags(parser)


def run(arguments: Namespace) -> int:
    from myodrive.decoding.profile_file import load_profile
    from myodrive.evaluation.results import evaluate
    from myodrive.evaluation.terminal import as_text

    parameters = options.stage_parameters(arguments)
    profiles = [(name, load_profile(name)) for name in arguments.profile]
    if arguments.report:
        check_output(
            arguments.report,
            [*arguments.recordings, *arguments.profile, *filter(None, [arguments.config, arguments.cues])],
        )
    limits = {each: limit for each in MEASURES if (limit := getattr(arguments, each.key)) is not None}
    with Progress() as progress:
        read = []
        for index, path in enumerate(arguments.recordings):
            progress.show(f"reading {path}", index / len(arguments.recordings))
            read.append(read_recording(path, options.read_options(arguments)))
        recordings = [recording for recording, _ in read]
        drives = [drive for each in recordings if (drive := _drive_in(each.name, arguments.topic, progress))]
        evaluation = evaluate(recordings, drives, profiles, parameters, arguments.settle, progress)
        failures = missed_thresholds(evaluation, limits)
        if arguments.report:
            from myodrive.evaluation.report.page import write_report

            warnings = [f"{recording.name}: {warning}" for recording, found in read for warning in found]
            write_report(arguments.report, evaluation, limits, warnings, progress)

    for recording, warnings in read:
        options.warn(recording.name, warnings)
    if arguments.json:
        options.print_json(evaluation.to_dict() | {"failures": failures})
    else:
        print(as_text(evaluation))
    for failure in failures:
        print(f"myodrive: {one_line(failure)}", file=sys.stderr)
    return 1 if failures else 0


def _drive_in(path: str, emg_topic: str | None, progress: Progress) -> "RecordedDrive | None":
    from myodrive.evaluation.drive import TOPICS, recorded_drive

    def messages() -> Iterator[tuple[str, float, Any]]:
        for message in read_messages(path, TOPICS, emg_topic):
            progress.show(f"reading the drive in {path}")
            yield message

    return recorded_drive(path, messages()) if is_bag(path) else None
