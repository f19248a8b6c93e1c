"""BrainFlow's boards by name, and how each is told where to connect."""

from collections.abc import Sequence
from ipaddress import ip_address
from typing import Any

from myodrive.errors import InputError, one_line, suggest


def load_brainflow() -> Any:
    try:
        from brainflow import board_shim

        board_shim.BoardShim.disable_board_logger()
    except (ImportError, OSError) as error:
        raise InputError(
            f"BrainFlow does not load ({one_line(error)}); run: pip install 'myodrive[brainflow]'"
        ) from None
    return board_shim


def find_board(library: Any, text: str) -> tuple[str, int]:
    """Return the short name and the id of `cyton`, `CYTON_BOARD` or `0`."""
    boards = {_short(board.name): int(board) for board in library.BoardIds if board.name != "NO_BOARD"}
    for name, number in boards.items():
        if _short(text) == name or text.strip() == str(number):
            return name, number
    raise InputError(f"BrainFlow has no board '{one_line(text)}'; {suggest(_short(text), boards)}")


def connection_settings(library: Any, port: str, address: str, options: Sequence[str]) -> Any:
    settings = library.BrainFlowInputParams()
    settings.serial_port = port
    try:
        settings.ip_address = str(ip_address(address))
    except ValueError:
        settings.mac_address = address
    for option in options:
        name, equals, text = option.partition("=")
        if name not in vars(settings):
            raise InputError(f"board_options has no '{one_line(name)}'; {suggest(name, vars(settings))}")
        try:
            value = find_board(library, text)[1] if name == "master_board" else type(getattr(settings, name))(text)
        except ValueError:
            equals = ""
        if not equals:
            raise InputError(f"'{one_line(option)}' in board_options is malformed; write it as in ip_port=6789")
        setattr(settings, name, value)
    return settings


def new_session(library: Any, board_id: int, settings: Any) -> Any:
    # When collected, BrainFlow's own object ends any session with its settings, which may by then be the next one.
    return type("Session", (library.BoardShim,), {"__del__": lambda _: None})(board_id, settings)


def _short(name: str) -> str:
    return name.strip().lower().replace("-", "_").replace("_board", "")
