"""Make a rider's profile from labelled recordings."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from myodrive.cli.options import add_reading_flags, read_options, warn
from myodrive.files import check_output
from myodrive.recordings.reading import read_recording


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recordings", nargs="+", metavar="REC", help="with a label for rest and for each gesture")
    parser.add_argument("--out", required=True, type=Path, metavar="P", help="the profile to write")
    parser.add_argument("--task", choices=("gesture",), default="gesture", help="what the profile decodes")
    parser.add_argument("--model", choices=("default",), default="default", help="the kind of model")
    parser.add_argument(
        "--mains", type=int, choices=(50, 60), help="the mains frequency (default: found in the signal)"
    )
    add_reading_flags(parser)


def run(arguments: Namespace) -> int:
    from myodrive.decoding.calibration import calibrate
    from myodrive.decoding.profile_file import save_profile

    check_output(arguments.out, filter(None, (*arguments.recordings, arguments.cues)))
    read = [read_recording(path, read_options(arguments)) for path in arguments.recordings]
    calibration = calibrate([recording for recording, _ in read], arguments.mains)
    save_profile(calibration.profile, arguments.out)
    for recording, warnings in read:
        warn(recording.name, warnings)

    profile = calibration.profile
    print(f"Calibrated on {profile.info}, with {profile.filters.mains_hz:g} Hz mains removed.")
    width = max(map(len, ("gesture", *profile.classes)))
    print(f"{'gesture':{width}}  repetitions  recognised when held out")
    for name in profile.classes:
        print(f"{name:{width}}  {calibration.repetitions[name]:11}  {calibration.recall[name]:.0%}")
    print(f"Wrote {arguments.out}.")
    return 0
