"""The errors that a user sees: one line, with the cause and the remedy."""

import difflib
from collections.abc import Iterable


class MyodriveError(Exception):
    """The work started and failed."""

    exit_code = 1


class InputError(MyodriveError):
    """A file, parameter or argument is wrong."""

    exit_code = 2


class CalibrationRefusedError(MyodriveError):
    """The signal cannot be driven with safely."""

    exit_code = 3


def suggest(word: str, known: Iterable[str]) -> str:
    """Return the remedy for a name that does not exist."""
    names = sorted(known)
    close = difflib.get_close_matches(word, names, n=1)
    return f"did you mean '{close[0]}'?" if close else f"use one of: {', '.join(names)}"


def one_line(text: object) -> str:
    """Return text that is safe to show in a terminal, whatever a file put in it."""
    return "".join(c if c.isprintable() else "?" for c in " ".join(str(text).split()))
