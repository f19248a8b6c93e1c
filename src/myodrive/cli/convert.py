"""Write any recording as CSV or as a bag. From bag to bag every topic is copied, which repairs one that is cut."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path

from myodrive.cli.options import add_reading_flags, read_options, warn
from myodrive.errors import InputError
from myodrive.files import check_output, existing
from myodrive.progress import Progress
from myodrive.recordings.bag.folder import SUFFIXES, Bag
from myodrive.recordings.bag.making import Logged, as_messages, write_bag
from myodrive.recordings.bag.messages import is_bag
from myodrive.recordings.bag.writer import check_new_bag
from myodrive.recordings.opened import ReadOptions, Warnings, naming
from myodrive.recordings.reading import open_recording
from myodrive.recordings.writing import write_recording
from myodrive.signal.recording import Recording


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("recording", metavar="REC")
    parser.add_argument("out", type=Path, metavar="OUT", help="a .csv or .csv.gz file, or else a new folder for a bag")
    add_reading_flags(parser)


def run(arguments: Namespace) -> int:
    source, out, options = existing(arguments.recording, "recording"), arguments.out, read_options(arguments)
    to_table = out.name.lower().endswith((".csv", ".csv.gz"))
    if to_table:
        check_output(out, [source, *filter(None, [options.cues])])
    elif out.name.endswith(SUFFIXES):
        raise InputError(f"a bag is a folder, and '{out}' is named as a file; leave out the ending")
    else:
        check_new_bag(out)
    with Progress() as progress:
        if is_bag(source) and not to_table and options == ReadOptions():
            warnings = Warnings()
            with naming(source):
                bag = Bag(source, warnings)
            write_bag(out, _copied(bag, progress))
        else:
            recording = open_recording(source, options)
            parts, warnings = _shown(recording.parts, progress), recording.warnings
            if to_table:
                write_recording(out, recording.info, parts)
            else:
                write_bag(out, as_messages(recording.info, _noting_angles(parts, warnings)))
    warn(arguments.recording, warnings)
    return 0


def _copied(bag: Bag, progress: Progress) -> Iterator[Logged]:
    for count, (topic, log_ns, data) in enumerate(bag.entries(bag.topics)):
        yield bag.topics[topic], log_ns, data
        progress.show(f"{count} messages copied")


def _noting_angles(parts: Iterable[Recording], warnings: Warnings) -> Iterator[Recording]:
    for part in parts:
        if part.angles is not None:
            warnings.add("its angles are left out of the bag; to keep them, convert to CSV")
        yield part


def _shown(parts: Iterable[Recording], progress: Progress) -> Iterator[Recording]:
    for part in parts:
        yield part
        progress.show(f"{part.times[-1]:.0f} s converted")
