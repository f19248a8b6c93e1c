"""The flags of every command that trains a network."""

from argparse import ArgumentTypeError, _ActionsContainer
from collections.abc import Callable


def whole_number_within(low: int, high: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ArgumentTypeError(f"{text} is not a whole number from {low} to {high}")
        return int(text)

    return whole_number


def add_training_flags(parser: _ActionsContainer) -> None:
    parser.add_argument(
        "--steps", type=whole_number_within(1, 1_000_000), metavar="N", help="how many batches a network is trained on"
    )
    parser.add_argument(
        "--seed", type=whole_number_within(0, 2**31 - 1), metavar="N", help="for its random choices (default: 0)"
    )
