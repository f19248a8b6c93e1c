"""Search for the CNN's best settings by Bayesian optimisation, judged on held-out repetitions."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from myodrive.cli.options import add_reading_flags, read_options, warn
from myodrive.cli.training_flags import add_training_flags, whole_number_within
from myodrive.errors import InputError
from myodrive.files import check_output
from myodrive.recordings.reading import read_recording


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recordings", nargs="+", metavar="REC", help="with two or more repetitions of each gesture")
    parser.add_argument("--study", required=True, help="a file or a database's URL, to begin or to go on with")
    parser.add_argument(
        "--trials", type=whole_number_within(1, 10_000), default=40, metavar="N", help="in all (default: 40)"
    )
    parser.add_argument(
        "--plots", type=Path, default=Path("myodrive-tune.png"), metavar="PNG", help="(default: %(default)s)"
    )
    parser.add_argument("--mains", type=int, choices=(50, 60), help="in Hz (default: found in the signal)")
    add_training_flags(parser)
    add_reading_flags(parser)


def run(arguments: Namespace) -> int:
    from myodrive.training.libraries import library, tensorflow_and_keras
    from myodrive.training.models import calibrate_for, windows_for
    from myodrive.training.networks import STEPS
    from myodrive.training.study import claim, finished_trials, opened_study, search
    from myodrive.training.study_plots import save_study_plots

    check_output(arguments.plots, filter(None, (*arguments.recordings, arguments.cues, arguments.study)))
    if arguments.plots.absolute() == Path(arguments.study).absolute():
        raise InputError("--plots would replace the study; choose another path")
    library("optuna")
    read = [read_recording(path, read_options(arguments)) for path in arguments.recordings]
    recordings, steps = [recording for recording, _ in read], arguments.steps or STEPS
    train, held = windows_for("cnn", calibrate_for("cnn", recordings, arguments.mains)).split_by_repetition()
    with opened_study(arguments.study, create=True) as study:
        claim(study, recordings, steps)
        tensorflow_and_keras()
        for recording, warnings in read:
            warn(recording.name, warnings)
        search(study, train, held, arguments.trials, steps, arguments.seed or 0)
        trials = finished_trials(study)
    save_study_plots(trials, arguments.plots)

    best = max(trials, key=lambda trial: trial.accuracy)
    print(f"The best of {len(trials)} trials recognised {best.accuracy:.1f}% of the held-out windows, with:")
    for name, value in best.settings.items():
        print(f"  {name:15}{value:g}")
    print(f"Wrote {arguments.plots}. To use these settings, give the study to myodrive calibrate --model cnn --tuned.")
    return 0
