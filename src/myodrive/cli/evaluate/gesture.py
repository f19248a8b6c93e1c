"""The gesture task of `myodrive evaluate`, which also reports on recorded drives."""

import os
from argparse import Namespace
from collections.abc import Iterator, Mapping
from typing import Any

from myodrive.cli import options
from myodrive.cli.tasks import report_failures
from myodrive.decoding.gesture.profile import load_profile
from myodrive.errors import InputError
from myodrive.evaluation.drive import TOPICS, RecordedDrive, recorded_drive
from myodrive.evaluation.measures import Measure, missed_thresholds
from myodrive.evaluation.results import evaluate
from myodrive.evaluation.terminal import as_text
from myodrive.files import check_output
from myodrive.progress import Progress
from myodrive.recordings.bag.messages import is_bag, read_messages
from myodrive.recordings.reading import read_recording


def run_evaluation(arguments: Namespace, limits: Mapping[Measure, float]) -> int:
    profiles = [(name, load_profile(name)) for name in arguments.profile]
    parameters = options.stage_parameters(arguments)
    settle_s = 0.3 if arguments.settle is None else arguments.settle
    if arguments.report:
        check_output(
            arguments.report,
            [*arguments.recordings, *arguments.profile, *filter(None, [arguments.config, arguments.cues])],
        )
    with Progress() as progress:
        read, drives = [], []
        for index, path in enumerate(arguments.recordings):
            progress.show(f"reading {path}", index / len(arguments.recordings))
            try:
                read.append(read_recording(path, options.read_options(arguments)))
                drive = _drive_in(read[-1][0].name, arguments.topic, progress)
            except InputError as error:  # A drive whose sensor sent nothing still has its stops.
                if (
                    profiles
                    or arguments.topic
                    or not os.path.isdir(path)
                    or not (drive := _drive_in(str(path), None, progress))
                ):
                    raise
                options.warn(path, [f"only its drive is reported, and no signal: {error}"])
            drives += [drive] if drive else []
        recordings = [recording for recording, _ in read]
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
    return report_failures(failures)


def _drive_in(path: str, emg_topic: str | None, progress: Progress) -> RecordedDrive | None:
    def messages() -> Iterator[tuple[str, float, Any]]:
        for message in read_messages(path, TOPICS, emg_topic):
            progress.show(f"reading the drive in {path}")
            yield message

    return recorded_drive(path, messages()) if is_bag(path) else None
