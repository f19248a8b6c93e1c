"""The text of a systemd unit that keeps a graph running."""

import grp
import os
import pwd
import sys
from collections.abc import Sequence

from myodrive.errors import InputError
from myodrive.resources import state_folder

# What a sourced ROS sets, since a service starts with none of it.
_KEPT = (
    "ROS_",
    "RMW_",
    "AMENT_PREFIX_PATH",
    "PYTHONPATH",
    "LD_LIBRARY_PATH",
    "CYCLONEDDS_URI",
    "FASTRTPS_",
    "FASTDDS_",
)
_UNIT = """[Unit]
Description=myodrive: a chair that starts parked
StartLimitIntervalSec=0

[Service]
User={user}
SupplementaryGroups={groups}
WorkingDirectory={folder}
{environment}ExecStart={command}
Restart=always
RestartSec=3
TimeoutStopSec=20

[Install]
WantedBy=multi-user.target
"""


def unit_text(run_words: Sequence[str]) -> str:
    """It runs as this user, here, and with this state folder, so it finds the same files and the same latched stop."""
    kept = {name: value for name, value in os.environ.items() if name.startswith(_KEPT)}
    if "_ROS_WHEELS_BOOTSTRAP_COMPLETE" in os.environ:  # The wheels set this for themselves.
        kept.pop("LD_LIBRARY_PATH", None)
    kept["XDG_STATE_HOME"] = str(state_folder().parent)
    words = [_quoted(word).replace("$", "$$") for word in ("-m", "myodrive", "run", *run_words, "--end-together")]
    return _UNIT.format(
        user=pwd.getpwuid(os.getuid()).pw_name,
        groups=" ".join(group.gr_name for group in grp.getgrall() if group.gr_name in ("dialout", "audio")),
        folder=_plain(os.getcwd() + "/"),  # A backslash at the end would join the next line.
        environment="".join(f"Environment={_quoted(f'{name}={value}')}\n" for name, value in sorted(kept.items())),
        command=" ".join([_quoted(sys.executable), *words]),
    )


def _plain(text: str) -> str:
    if not text.isprintable():
        raise InputError(f"a systemd unit cannot hold {text!r:.80}; use a name with no control characters")
    return text.replace("%", "%%")


def _quoted(text: str) -> str:
    return '"' + _plain(text).replace("\\", "\\\\").replace('"', '\\"') + '"'
