"""Score profiles on labelled recordings that they were not calibrated on, and report on recorded drives."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from myodrive.cli import options
from myodrive.errors import InputError, one_line
from myodrive.evaluation.measures import MEASURES, Measure, missed_thresholds
from myodrive.files import check_output
from myodrive.progress import Progress
from myodrive.recordings.bag.messages import is_bag, read_messages
from myodrive.recordings.reading import read_recording

if TYPE_CHECKING:
    from myodrive.decoding.profile import Profile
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
        metavar="S",
        help="seconds not scored after a change of label (default: 0.3, for pushes 0; use 1.25 where labels are cues)",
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
    from myodrive.decoding.profile_file import load_any_profile
    from myodrive.decoding.push.profile import PushProfile

    limits = {each: limit for each in MEASURES if (limit := getattr(arguments, each.key)) is not None}
    profiles = [(name, load_any_profile(name)) for name in arguments.profile]
    pushes = [(name, each) for name, each in profiles if isinstance(each, PushProfile)]
    gestures = [(name, each) for name, each in profiles if not isinstance(each, PushProfile)]
    if not pushes:
        return _evaluate_gestures(arguments, gestures, limits)
    if gestures:
        raise InputError(
            f"'{pushes[0][0]}' is a push profile and '{gestures[0][0]}' a gesture profile; evaluate one task at a time"
        )
    from myodrive.cli.evaluate_push import evaluate_push

    return evaluate_push(arguments, pushes, limits)


def _evaluate_gestures(
    arguments: Namespace, profiles: list[tuple[str, "Profile"]], limits: dict[Measure, float]
) -> int:
    from myodrive.evaluation.results import evaluate
    from myodrive.evaluation.terminal import as_text

    parameters = options.stage_parameters(arguments)
    settle_s = 0.3 if arguments.settle is None else arguments.settle
    if arguments.report:
        check_output(
            arguments.report,
            [*arguments.recordings, *arguments.profile, *filter(None, [arguments.config, arguments.cues])],
        )
    with Progress() as progress:
        read = []
        for index, path in enumerate(arguments.recordings):
            progress.show(f"reading {path}", index / len(arguments.recordings))
            read.append(read_recording(path, options.read_options(arguments)))
        recordings = [recording for recording, _ in read]
        drives = [drive for each in recordings if (drive := _drive_in(each.name, arguments.topic, progress))]
        evaluation = evaluate(recordings, drives, profiles, parameters, settle_s, progress)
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
