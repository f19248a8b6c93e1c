"""Make a rider's profile from labelled recordings."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from myodrive.cli.calibrate_gesture import add_gesture_flags, calibrate_gestures, print_calibration
from myodrive.cli.options import add_reading_flags, read_options, warn
from myodrive.files import check_output
from myodrive.recordings.reading import read_recording


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recordings", nargs="+", metavar="REC", help="with a label for rest and for each gesture")
    parser.add_argument("--out", required=True, type=Path, metavar="P", help="the profile to write")
    parser.add_argument("--task", choices=("gesture",), default="gesture", help="what the profile decodes")
    parser.add_argument("--base", metavar="P0", help="a profile to refit, for which a short recording is enough")
    parser.add_argument(
        "--mains", type=int, choices=(50, 60), help="the mains frequency (default: found in the signal)"
    )
    add_gesture_flags(parser)
    add_reading_flags(parser)


def run(arguments: Namespace) -> int:
    from myodrive.decoding.profile_file import load_profile, save_profile

    inputs = (*arguments.recordings, *arguments.ignore, arguments.cues, arguments.tuned)
    check_output(arguments.out, filter(None, inputs))
    base = None if arguments.base is None else load_profile(arguments.base)
    options = read_options(arguments)
    taught = [read_recording(path, options) for path in arguments.recordings]
    ignored = [read_recording(path, replace(options, label=None, cues=None)) for path in arguments.ignore]
    calibration = calibrate_gestures(arguments, [r for r, _ in taught], [r for r, _ in ignored], base)
    save_profile(calibration.profile, arguments.out)
    for recording, warnings in (*taught, *ignored):
        warn(recording.name, warnings)
    print_calibration(calibration)
    print(f"Wrote {arguments.out}.")
    return 0
