import re
from pathlib import Path

import pytest

from myodrive.cli.main import COMMANDS
from support.command import myodrive

PAGE = Path(__file__).resolve().parents[2] / "docs/commands.md"


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text)) - {"--help"}


def section(title):
    return PAGE.read_text().partition(f"\n## {title}\n")[2].partition("\n## ")[0]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_page_gives_every_flag_of_a_command_and_no_other(command):
    offered = flags_in(myodrive(command, "--help").out.partition("\n\n")[0])
    synopsis, reading = section(command).split("```")[1], section("Reading flags")
    assert offered == flags_in(synopsis) | (flags_in(reading) if f"`{command}`" in reading else set())


def test_help_tells_how_to_ask_for_the_version():
    assert "myodrive --version" in myodrive("--help").out
