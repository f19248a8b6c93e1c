"""The inputs of a maker's own chair, beyond the contract that every controller keeps."""

import math
import os
import select

import pytest

from devices.motors.bench import CHAIRS, FORWARD, ZERO
from emulators import adapter
from emulators.whill import framed
from myodrive.devices.motors import whill
from myodrive.devices.motors.driver import STEP_S
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.devices.motors.understudy import Understudy
from myodrive.errors import InputError
from support.needs import module


@pytest.mark.parametrize("controller", CHAIRS)
class TestEveryChair:
    @pytest.mark.parametrize("command", [FORWARD, (-0.25, 0), (0, 0.6), (0.5, -0.6)])
    def test_wheels_follow_the_command(self, bench, controller, command):
        chair = bench(controller)
        turning_mps = command[1] * chair.motors.track_m / 2
        assert chair.drive(command) == pytest.approx((command[0] - turning_mps, command[0] + turning_mps), abs=0.012)

    def test_it_is_held_only_while_awake_and_until_it_has_braked(self, bench, controller):
        chair = bench(controller)
        chair.driver.awake = False
        chair.hold(ZERO, 2)
        assert (chair.driver.ready, chair.motors.holding) == (True, False)
        chair.driver.awake = True
        chair.hold(ZERO, 0.1)
        assert chair.motors.holding
        chair.hold(FORWARD, 0.1)
        chair.driver.awake = False
        assert ZERO not in chair.hold(FORWARD, 0.1)
        assert chair.hold(ZERO, 0.06) == {ZERO}
        assert not chair.motors.holding

    @pytest.mark.parametrize("end", ["silence", "exit", "button"])
    def test_it_is_handed_back(self, bench, controller, end):
        chair = bench(controller, stop_button_line="cts", stop_button_port="loop://")
        chair.drive()
        if end == "exit":
            chair.driver.close()
            chair.freeze(0)
            chair.freeze(0.06)  # For a relay to drop.
        else:
            chair.driver.button.port.serial.rts = end != "button"
            chair.hold(None if end == "silence" else FORWARD, 0.22)
        assert (chair.motors.holding, chair.motors.outputs, chair.motors.timeouts) == (False, ZERO, 0)

    def test_it_refuses_settings_for_bare_motors(self, controller):
        with pytest.raises(InputError, match="leave out reverse_left"):
            MotorParameters(controller=controller, reverse_left=True)


@pytest.mark.parametrize(
    ("controller", "asked", "wheels_mps"),
    [
        ("whill", (1e308, 0), (1.667, 1.667)),
        ("whill", (-1.11, 1.0), (-0.68, -0.43)),
        ("gamepad", (-1.7, 1.0), (-1.165, -0.835)),
        ("switches", (1.7, 0.5), (0.5, 0.5)),
    ],
)
def test_a_chair_is_asked_for_no_more_than_it_has(bench, controller, asked, wheels_mps):
    assert bench(controller).drive(asked) == pytest.approx(wheels_mps, abs=0.01)


def test_a_switch_stays_open_for_less_than_its_full_speed(bench):
    chair = bench("switches")
    chair.drive()
    assert chair.hold((0.4, 0.5), 0.2) == {ZERO}


@pytest.mark.parametrize("fault", [{"latched": True}, {"shorted": adapter.FORWARD}], ids=str)
def test_parking_opens_the_relay_on_a_chair_that_open_switches_do_not_stop(bench, fault):
    chair = bench("switches")
    chair.drive()
    vars(chair.motors).update(fault)
    chair.hold(FORWARD, 0.1)
    assert ZERO not in chair.hold(ZERO, 0.5)
    chair.driver.awake = False
    chair.hold(ZERO, 0.06)
    assert chair.motors.outputs == ZERO


@pytest.mark.parametrize("controller", ["switches", "gamepad"])
def test_a_damaged_command_stops_the_chair_and_is_reported(bench, controller):
    chair = bench(controller)
    chair.drive()
    chair.driver.port.write(b"\x00")
    assert chair.hold(FORWARD, 0.1) == {ZERO}
    assert "has let go" in chair.driver.fault
    chair.assert_needs_zero_first()


def test_the_other_board_is_named_and_sent_nothing(bench):
    chair = bench("gamepad")
    chair.driver.controller._kind = b"S"
    chair.hold(ZERO, 2)
    assert ("is a Leonardo" in chair.driver.fault, chair.motors.received) == (True, b"")


def test_a_chair_that_stops_reading_its_gamepad_is_reported(bench):
    chair = bench("gamepad")
    chair.drive()
    chair.motors.board.chair_is_deaf = True
    chair.hold(FORWARD, 5)
    assert "chair is on" in chair.driver.fault
    chair.motors.board.chair_is_deaf = False
    chair.hold(ZERO, 0.1)  # The chair had the last axes all the while.
    chair.assert_needs_zero_first()


VECTORS = {
    "AF 03 02 01 AF": (whill.POWER_ON, lambda maker: maker.set_power(True)),
    "AF 06 00 01 00 14 04 B8": (whill.START_STATES, lambda maker: maker.start_data_stream(20, 1, 4)),
    "AF 07 08 00 01 C2 FF 9C 00": (whill.velocity_frame(450, -100), lambda maker: maker.send_velocity(450, -100)),
    "AF 07 08 00 00 00 00 00 A0": (whill.velocity_frame(0, 0), lambda maker: maker.send_velocity(0, 0)),
    "AF 05 03 01 00 00 A8": (whill.HAND_BACK, lambda maker: maker.release_joystick()),
}


@pytest.fixture
def makers():
    """The maker's own package, and the far end of its port."""
    far, near = os.openpty()
    maker = module("whill").ComWHILL(os.ttyname(near), timeout=5)
    yield maker, far
    maker.com.close()
    os.close(far)
    os.close(near)


@pytest.mark.parametrize("vector", VECTORS)
def test_a_whills_frames_are_those_of_the_makers_package(makers, vector):
    (maker, far), (ours, call) = makers, VECTORS[vector]
    call(maker)
    assert ours == bytes.fromhex(vector) == os.read(far, len(ours))


def test_a_whills_state_is_read_as_the_makers_package_reads_it(bench, makers):
    (maker, far), chair = makers, bench("whill")
    chair.drive((0.5, 0.6))
    chair.hold((0.5, 0.6), 1)
    os.write(far, state := chair.motors.state())
    select.select([maker.com], [], [], 30)
    assert maker.refresh()
    (ours := chair.driver.controller).hear(chair.now_s, state)
    assert ours.charge == maker.battery["level"] / 100 == 0.8
    for joint, sign, theirs in zip(ours.joints, (-1, 1), (maker.left_motor, maker.right_motor), strict=True):
        assert math.remainder(joint.angle_rad - sign * theirs["angle"], math.tau) == pytest.approx(0, abs=1e-6)
        assert joint.speed_radps * 0.1325 * 3.6 == pytest.approx(sign * theirs["speed"])
    assert bytes.fromhex("AF 02 01 AC") == whill.STOP_STATES


@pytest.mark.parametrize("model", ["CR", "CR2"])
def test_a_whills_odometry_follows_a_circle_through_every_wrap_and_no_frame_is_missed(bench, model):
    chair = bench("whill", wheel_radius_m=0.3)
    chair.motors.model = model
    chair.hold(ZERO, 1)
    missed, began = chair.motors.missed, [*chair.motors.angles]
    chair.hold((0.5, 0.25), 2 * math.pi)
    assert chair.odometry.velocity == pytest.approx((0.5, 0.25), abs=0.005)
    chair.hold(ZERO, 1)
    left, right = (0.1325 * (now - then) for now, then in zip(chair.motors.angles, began, strict=True))
    assert chair.odometry.yaw_rad == pytest.approx((right - left) / 0.496, abs=0.002)
    assert (chair.odometry.x_m, chair.odometry.y_m) == pytest.approx((2, 2), abs=0.1)
    assert (chair.motors.missed, chair.driver.last_fault) == (missed, "")


def test_a_whills_state_is_found_among_noise_and_in_any_pieces(bench):
    chair = bench("whill")
    chair.motors.model = "CR"  # Its state holds bytes that look like the start of a frame.
    chair.hold(ZERO, 1)
    state, driver, found = chair.motors.state(), chair.driver.controller, 0
    for byte in b"\xaf\xff\xaf\x1f\x01" + state[:-1] + b"\x00\xaf" + state + framed(bytes(11)) + state:
        driver.hear(chair.now_s, bytes([byte]))
        found += bool(driver.joints)
    assert found == 2


def test_the_rider_may_drive_a_parked_whill_by_its_joystick(bench):
    chair = bench("whill")
    chair.driver.awake, chair.motors.joystick_mps = False, 1.0
    chair.hold(ZERO, 3)
    assert (chair.odometry.velocity.linear, chair.driver.last_fault) == (pytest.approx(1.0, abs=0.01), "")
    assert not chair.driver.let_down(chair.now_s + STEP_S)


@pytest.mark.parametrize(
    ("trouble", "words"),
    [
        ({"error": 7}, "reports error 7"),
        ({"frozen": True}, "repeats itself"),
        ({"gain": (0, 1)}, "stalled"),
        ({"switched_on": False, "holding": False}, "is switched off"),
    ],
    ids=str,
)
def test_a_whills_trouble_is_named_and_its_joystick_handed_back(bench, trouble, words):
    chair = bench("whill")
    chair.drive()
    chair.hold(FORWARD, 1)
    vars(chair.motors).update(trouble)
    chair.hold(FORWARD, 0.6)
    assert words in chair.driver.fault
    assert (chair.motors.outputs, chair.motors.holding) == (ZERO, False)


def test_a_whill_that_its_rider_has_switched_off_is_left_off(bench):
    chair = bench("whill")
    chair.drive()
    chair.motors.switch_off()
    chair.hold(ZERO, 12)
    assert (chair.motors.switched_on, "is switched off" in chair.driver.fault) == (False, True)


def test_a_whill_that_was_just_switched_off_is_waited_for_at_the_start(bench):
    chair = bench("whill")
    chair.motors.switch_off()
    chair.hold(ZERO, 7)
    assert (chair.driver.ready, chair.driver.fault) == (True, "")


def test_a_cr2_that_goes_quiet_is_known_to_be_flat(bench):
    chair = bench("whill")
    chair.motors.percent = 20
    chair.drive()
    chair.motors.percent = 19
    chair.hold(FORWARD, 0.26)
    assert ("19% charge" in chair.driver.fault, chair.motors.outputs) == (True, ZERO)


def test_an_understudy_speaks_for_a_driver_that_hangs_and_not_for_one_that_has_left():
    heard, port = os.pipe()
    understudy = Understudy(port, whill.HAND_BACK)
    os.close(port)
    assert os.read(heard, len(whill.HAND_BACK)) == whill.HAND_BACK
    understudy.dismiss()
    while os.read(heard, 100):  # Until the end, which shows that it has let go of the port.
        pass
    os.close(heard)
