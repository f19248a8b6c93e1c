"""Make a rider's profile from labelled recordings."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from myodrive.cli.calibrate_gesture import DEFAULT_MODEL, add_gesture_flags, calibrate_gestures, print_calibration
from myodrive.cli.options import add_reading_flags, read_options, warn
from myodrive.decoding.models.catalogue import MODELS
from myodrive.decoding.push.rule import RULES
from myodrive.files import check_output
from myodrive.recordings.reading import read_recording


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "recordings", nargs="+", metavar="REC", help="labelled with rest and each gesture, or contact and recovery"
    )
    parser.add_argument("--out", required=True, type=Path, metavar="P", help="the profile to write")
    parser.add_argument("--task", choices=("gesture", "push"), default="gesture", help="what the profile decodes")
    parser.add_argument("--base", metavar="P0", help="a profile to refit, for which a short recording is enough")
    parser.add_argument(
        "--mains", type=int, choices=(50, 60), help="the mains frequency (default: found in the signal)"
    )
    parser.add_argument(
        "--model",
        choices=(DEFAULT_MODEL, *MODELS, *RULES),
        help=f"the kind of model (default: that of --base); for pushes, {RULES[0]} to {RULES[-1]} force a rule",
    )
    add_gesture_flags(parser)
    add_reading_flags(parser)


def run(arguments: Namespace) -> int:
    inputs = (*arguments.recordings, *arguments.ignore, arguments.cues, arguments.tuned)
    check_output(arguments.out, filter(None, inputs))
    if arguments.task == "push":
        from myodrive.cli.calibrate_push import run_push_calibration

        run_push_calibration(arguments)
    else:
        _run_gesture_calibration(arguments)
    print(f"Wrote {arguments.out}.")
    return 0


def _run_gesture_calibration(arguments: Namespace) -> None:
    from myodrive.decoding.profile_file import load_profile, save_profile

    base = None if arguments.base is None else load_profile(arguments.base)
    options = read_options(arguments)
    taught = [read_recording(path, options) for path in arguments.recordings]
    ignored = [read_recording(path, replace(options, label=None, cues=None)) for path in arguments.ignore]
    calibration = calibrate_gestures(arguments, [r for r, _ in taught], [r for r, _ in ignored], base)
    save_profile(calibration.profile, arguments.out)
    for recording, warnings in (*taught, *ignored):
        warn(recording.name, warnings)
    print_calibration(calibration)
