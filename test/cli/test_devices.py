import subprocess
from types import SimpleNamespace

import pytest

from emulators.arduino import Board
from emulators.myo import ADDRESS, Emulator
from myodrive.devices.sensors.sensor import DeviceError
from myodrive.graph.config import load_config
from myodrive.graph.settings import all_declarations
from support.command import myodrive
from support.sensors import sensor_for

MYO, ARDUINO = (0x2458, 0x0001), (0x2341, 0x0042)


@pytest.fixture
def attach(monkeypatch):
    """A pseudo-terminal has no USB id, so the system's list is made up."""
    ports = []
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: ports)
    return lambda path, usb: ports.append(SimpleNamespace(device=str(path), vid=usb[0], pid=usb[1], product=None))


@pytest.mark.parametrize(
    ("usb", "likely"), [(MYO, "Myo"), (ARDUINO, "Arduino"), ((0x0403, 0x6015), "OpenBCI"), ((0x1209, 0x0D32), "ODrive")]
)
def test_a_device_is_named_with_a_config_that_ships_and_is_left_untouched(attach, usb, likely):
    with Board() as board:
        attach(board.path, usb)
        (port,) = myodrive("devices", "--json").json()["ports"]
        assert port["command"] in myodrive("devices").out
        assert (board.openings, board.heard) == (0, b"")
    assert likely in port["likely"]
    assert port["can_open"]
    assert load_config(port["config"]).sections
    assert port["command"].split()[-1].partition(":=")[0] in all_declarations()


def test_a_port_in_use_names_the_program_that_holds_it(attach):
    with Board() as board, open(board.path, "wb") as held:
        attach(board.path, (None, None))
        with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=held) as other:
            (port,) = myodrive("devices", "--json").json()["ports"]
    assert (port["can_open"], port["config"]) == (False, "")
    assert f"(process {other.pid})" in port["problem"]


def test_a_scan_lists_the_bands_and_connects_to_none(attach):
    with Emulator() as dongle:
        attach(dongle.path, MYO)
        assert f"bands in range: {ADDRESS}" in myodrive("devices", "--scan").out
        assert dongle.connections == []


def test_with_nothing_attached_it_says_so(attach):
    assert "No USB serial device" in myodrive("devices").out


def test_a_driver_finds_the_one_port_of_its_kind_and_will_not_choose_between_two(attach):
    attach("./myo", MYO)
    attach("./first", ARDUINO)
    with pytest.raises(DeviceError, match=r"no port \./first"):
        sensor_for("arduino").open()
    attach("./second", ARDUINO)
    with pytest.raises(DeviceError, match=r"\./first or \./second; choose with port:="):
        sensor_for("arduino").open()
