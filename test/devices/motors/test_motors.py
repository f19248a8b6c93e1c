"""The real driver against each emulated controller, over a pseudo-terminal and on a fake clock."""

import math
from pathlib import Path

import pytest

from devices.motors.bench import BARE_MOTORS, EMULATORS, FORWARD, ZERO
from emulators import odrive
from myodrive.devices import serial_port
from myodrive.devices.motors.driver import STEP_S, MotorDriver
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.errors import InputError
from support.command import myodrive

PER_MPS = {"sabertooth": 126 / 2.0, "odrive": 1 / (0.17 * math.tau)}


@pytest.mark.parametrize("controller", BARE_MOTORS)
class TestBareMotors:
    @pytest.mark.parametrize(
        ("command", "wheels_mps"), [(FORWARD, (0.5, 0.5)), ((-0.3, 0), (-0.3, -0.3)), ((0, 1), (-0.28, 0.28))]
    )
    def test_wheels_follow_the_command(self, bench, controller, command, wheels_mps):
        outputs = bench(controller).drive(command)
        assert [output / PER_MPS[controller] for output in outputs] == pytest.approx(wheels_mps, abs=0.01)

    def test_a_reversed_motor_runs_the_other_way(self, bench, controller):
        left, right = bench(controller, reverse_right=True).drive()
        assert left == -right > 0

    def test_an_absurd_speed_is_capped(self, bench, controller):
        assert bench(controller).drive((1e308, 0))[0] / PER_MPS[controller] == pytest.approx(1.7, abs=0.01)

    def test_its_timeout_is_off_until_the_driver_sets_it(self, bench, controller):
        chair = bench(controller)
        assert chair.motors.timeout_s is None
        chair.drive()
        chair.motors.power_off()
        chair.motors.power_on()
        assert chair.motors.timeout_s is None


@pytest.mark.parametrize("controller", EMULATORS)
class TestEveryController:
    def test_silence_stops_the_wheels_before_the_controller_must(self, bench, controller):
        chair = bench(controller)
        chair.drive()
        chair.hold(None, 0.14)
        assert chair.hold(None, 2) == {ZERO}
        assert chair.motors.timeouts == 0

    def test_the_controller_stops_by_itself_when_the_driver_does_and_stays_stopped(self, bench, controller):
        chair = bench(controller)
        chair.drive()
        chair.freeze(0.21)
        assert chair.motors.outputs == ZERO
        chair.assert_needs_zero_first()

    def test_the_timeout_is_on_again_before_a_power_cycled_controller_moves(self, bench, controller):
        chair = bench(controller)
        chair.drive()
        chair.motors.power_off()
        chair.motors.power_on()
        for command in [FORWARD] * 100 + [ZERO] * 5 + [FORWARD] * 5:
            chair.hold(command, STEP_S)
            assert chair.motors.outputs == ZERO or chair.motors.timeout_s <= 0.2
        assert any(chair.motors.outputs)
        assert chair.motors.stored_writes == 0

    def test_a_command_that_is_held_at_the_start_is_not_obeyed(self, bench, controller):
        bench(controller).assert_needs_zero_first()

    def test_a_returning_cable_does_not_start_the_chair(self, bench, controller):
        chair = bench(controller)
        chair.drive()
        chair.motors.unplug()
        chair.hold(FORWARD, 0.3)
        assert chair.hold(ZERO, 2) == {ZERO}  # A zero from before the return does not count.
        assert chair.motors.port in chair.driver.fault
        chair.motors.plug()
        chair.assert_needs_zero_first()

    def test_a_port_that_has_stopped_sending_is_dropped(self, bench, controller, monkeypatch):
        chair = bench(controller)
        chair.drive()
        with monkeypatch.context() as stuck:
            stuck.setattr("serial.Serial.out_waiting", 100)
            chair.hold(FORWARD, 0.6)
        assert "no more bytes" in chair.driver.fault
        chair.assert_needs_zero_first()

    def test_a_missing_port_is_tried_once_a_second(self, bench, controller, monkeypatch):
        chair, tries, check = bench(controller), [], serial_port.check_port
        monkeypatch.setattr(serial_port, "check_port", lambda path: tries.append(path) or check(path))
        chair.motors.unplug()
        chair.hold(ZERO, 4.5)
        assert len(tries) == 5

    @pytest.mark.parametrize("command", [(math.nan, 0), (0.5, math.inf), (0.5,), ()])
    def test_a_malformed_command_stops_the_wheels(self, bench, controller, command):
        chair = bench(controller)
        chair.drive()
        assert chair.hold(command, STEP_S) == {ZERO}
        assert chair.driver.gate.refused == 1
        chair.assert_needs_zero_first()

    def test_closing_sends_zero(self, bench, controller):
        chair = bench(controller)
        chair.drive()
        chair.driver.close()
        chair.motors.pump()
        assert (chair.motors.outputs, chair.motors.timeouts) == (ZERO, 0)

    def test_released_motors_stay_cut_until_the_controller_is_begun_again(self, bench, controller):
        chair = bench(controller)
        chair.drive()
        chair.driver.port.write(chair.driver.controller.release())
        chair.motors.pump()
        assert {chair.motors.outputs} | chair.hold(ZERO, 2) | chair.hold(FORWARD, 2) == {ZERO}
        assert not chair.driver.ready
        assert chair.motors.timeout_s
        chair.driver.port.write(chair.driver.controller.begin(chair.now_s))
        chair.assert_needs_zero_first()

    def test_the_stop_button_stops_the_wheels_at_once_and_its_release_does_not_start_them(self, bench, controller):
        chair = bench(controller, stop_button_line="cts", stop_button_port="loop://")
        chair.drive()
        chair.driver.button.port.serial.rts = False  # On this port CTS follows RTS.
        assert chair.hold(FORWARD, STEP_S) | chair.hold(ZERO, 0.1) | chair.hold(FORWARD, 0.1) == {ZERO}
        assert "pressed" in chair.driver.button.stop
        chair.driver.button.port.serial.rts = True
        chair.assert_needs_zero_first()

    @pytest.mark.parametrize("port", ["", "absent"], ids=["no modem lines", "no port"])
    def test_a_button_that_cannot_be_read_counts_as_pressed(self, bench, controller, port):
        chair = bench(controller, stop_button_line="cts", stop_button_port=port)
        assert chair.hold(ZERO, 2) | chair.hold(FORWARD, 1) == {ZERO}
        assert "cannot be read" in chair.driver.button.stop


def test_a_button_can_share_the_motors_port():
    driver = MotorDriver(MotorParameters(motor_port="loop://", stop_button_line="cts"), 0.15)
    driver.step(0.0)
    assert not driver.button.stop
    driver.port.serial.rts = False
    driver.step(STEP_S)
    assert "pressed" in driver.button.stop
    driver.close()


def test_a_sabertooth_keeps_the_curve_when_a_wheel_would_need_more_than_full_power(bench):
    assert bench("sabertooth", full_power_speed_mps=0.5).drive((0.84, 1.0)) == (63, 126)


@pytest.mark.parametrize("baud", [9600, 19200, 38400, 115200])
def test_a_sabertooth_hears_every_speed_that_is_accepted(bench, baud):
    bench("sabertooth", motor_baud=baud).drive()


def test_a_sabertooth_with_another_address_is_reached(bench):
    chair = bench("sabertooth", sabertooth_address=131)
    chair.motors.address = 131
    chair.drive()


def test_odometry_follows_a_geared_and_mirrored_chair_round_a_quarter_circle(bench):
    chair = bench("odrive", gear_ratio=20, reverse_left=True)
    chair.hold(ZERO, 1)
    chair.hold((math.pi / 4, math.pi / 8), 4)
    assert chair.odometry.velocity == pytest.approx((math.pi / 4, math.pi / 8), abs=1e-3)
    assert chair.motors.outputs[1] == pytest.approx(20 * (math.pi / 4 + 0.28 * math.pi / 8) * PER_MPS["odrive"], 1e-4)
    chair.hold(ZERO, 0.2)
    assert (chair.odometry.x_m, chair.odometry.y_m, chair.odometry.yaw_rad) == pytest.approx((2, 2, math.pi / 2), 1e-3)


@pytest.mark.parametrize(("error", "remedy"), [(0x100, "encoder"), (0x80000, "axis 0x80000"), (0, "not closed loop")])
def test_a_fault_of_one_axis_stops_both_and_is_named(bench, error, remedy):
    chair = bench("odrive")
    chair.drive()
    chair.motors.axes[1].fail(error)
    chair.hold(FORWARD, 0.06)
    assert (chair.motors.outputs, chair.motors.timeouts) == (ZERO, 0)
    assert not chair.driver.ready
    chair.hold(FORWARD, STEP_S)  # The error codes take a round of their own.
    assert remedy in chair.driver.fault
    chair.assert_needs_zero_first()
    assert remedy in chair.driver.last_fault


def test_an_odrive_that_loses_power_is_missed_and_does_not_start_the_chair_on_its_return(bench):
    chair = bench("odrive")
    chair.drive()
    chair.motors.power_off()
    chair.hold(FORWARD, 3)
    assert "does not answer" in chair.driver.fault
    chair.motors.power_on()
    chair.assert_needs_zero_first()


@pytest.mark.parametrize("setting", [{"config.enable_watchdog": 0}, {"config.watchdog_timeout": 5.0}])
def test_a_watchdog_that_something_has_changed_is_set_again(bench, setting):
    chair = bench("odrive")
    chair.drive()
    chair.motors.axes[0].properties.update(setting)
    chair.hold(FORWARD, 0.06)
    chair.assert_needs_zero_first()
    assert chair.motors.timeout_s == 0.15


def test_an_uncalibrated_odrive_is_reported_and_asked_again_only_once_a_second(bench):
    chair = bench("odrive")
    chair.motors.calibrated = False
    chair.hold(ZERO, 4.5)
    assert "calibrate" in chair.driver.fault
    assert chair.motors.received.count(b"sc*") == 4  # The pause of a second, and the set-up each time.


def test_assist_torque_is_capped_geared_and_ends_with_its_commands(bench):
    chair = bench("odrive", motor_mode="assist", gear_ratio=10, reverse_right=True, motor_torque_cap_nm=8)
    assert chair.drive((3.0, 50.0)) == (0.3, -0.8)
    assert not any(axis.by_speed for axis in chair.motors.axes)
    chair.hold(None, 0.16)
    assert (chair.motors.outputs, chair.motors.timeouts) == (ZERO, 0)


def test_the_elbow_uses_one_axis_and_measures_its_angle(bench):
    chair = bench("odrive", motor_mode="elbow", gear_ratio=4)
    chair.motors.axes[0].turns = 1.0
    assert chair.drive((-9.0,)) == (-1.25, 0)
    assert [joint.angle_rad for joint in chair.driver.joints] == pytest.approx([math.pi / 2])
    assert b"axis1" not in chair.motors.received


@pytest.mark.parametrize("ending", [None, (0.0,), (math.nan,), "shutdown"])
def test_the_driver_bears_a_falling_elbow_when_its_commands_end(bench, monkeypatch, ending):
    arm = bench("odrive", motor_mode="elbow")
    arm.motors.axes[0].turns = 0.25
    arm.drive((4.0,))
    monkeypatch.setattr(odrive.Axis, "turns_per_s", -0.7 / math.tau)
    if ending == "shutdown":
        for _ in range(20):
            arm.freeze(STEP_S)
            assert arm.driver.let_down(arm.now_s)
    else:
        arm.hold(ending, 0.4)
    assert 4 < arm.motors.outputs[0] <= 5
    monkeypatch.setattr(odrive.Axis, "turns_per_s", 0.1)
    arm.hold(None, 0.1)
    assert arm.motors.outputs == ZERO
    arm.motors.axes[0].turns = 0.0
    arm.hold(None, 0.1)
    assert not arm.driver.let_down(arm.now_s)


@pytest.mark.parametrize("mode", ["drive", "assist", "elbow"])
@pytest.mark.parametrize("turns", [0.0, -99_999_000.0])
def test_usb_replies_never_stall_and_each_axis_is_measured_every_40_ms(bench, mode, turns):
    # The numbers are as long as they get, while so small a wheel hardly moves, and so does not disobey.
    chair = bench("odrive", motor_mode=mode, gear_ratio=500, wheel_radius_m=0.03)
    for axis in chair.motors.axes:
        axis.turns, axis.pushed_turns_per_s, axis.properties[odrive.VEL_LIMIT] = turns, -140.0, math.inf
    zero = chair.driver.gate.zero
    chair.hold(zero, 1)
    for _ in range(25):
        for axis in chair.motors.axes:
            axis.encoder_frozen, axis.frozen_turns_per_s = True, -100 - chair.now_s
        expected = [chair.motors.axes[0].frozen_turns_per_s * math.tau / 500] * len(zero)
        chair.hold(zero, 0.04 + STEP_S)  # An answer is read a step after its question.
        assert [joint.speed_radps for joint in chair.driver.joints] == pytest.approx(expected)
    assert not chair.motors.usb_stalled


def test_wheels_that_are_asked_in_turn_give_no_false_heading(bench):
    chair = bench("odrive")
    chair.drive()
    for _ in range(4):
        chair.hold(FORWARD, STEP_S)
        left, right = chair.driver.joints
        assert left.angle_rad == pytest.approx(right.angle_rad, abs=1e-4)


def test_an_odrive_whose_replies_have_stalled_is_stopped_and_needs_a_power_cycle(bench):
    chair = bench("odrive")
    chair.drive()
    chair.motors.usb_stalled = True
    chair.hold(FORWARD, 0.36)
    assert chair.hold(ZERO, 2) | chair.hold(FORWARD, 2) == {ZERO}
    assert "off and on" in chair.driver.fault


@pytest.mark.parametrize("half", [b"", b"f 0", b"ss", b"\n\n"])
def test_what_an_earlier_program_left_on_the_line_spoils_nothing(bench, half):
    chair = bench("odrive")
    chair.driver.port.keep_open(0.0)
    chair.driver.port.write(half)
    chair.drive()
    assert "damaged_replies" not in chair.driver.controller.details
    assert (chair.driver.last_fault, chair.motors.stored_writes) == ("", 0)


def test_torque_is_not_capped_by_the_speed_limit_but_overspeed_still_trips(bench):
    chair = bench("odrive", motor_mode="assist")
    for axis in chair.motors.axes:
        axis.properties.update({odrive.VEL_LIMIT: 2.0, "controller.config.enable_overspeed_error": 0})
        axis.pushed_turns_per_s = 2.3
    assert chair.drive((3.0, 3.0)) == (3.0, 3.0)
    chair.motors.axes[0].pushed_turns_per_s = 2.5
    chair.hold((3.0, 3.0), 0.12)
    assert chair.motors.outputs == ZERO
    assert "raise vel_limit" in chair.driver.fault


@pytest.mark.parametrize("limits", [odrive.FACTORY, {"motor.config.torque_lim": 0.4}])
def test_a_board_that_can_give_hardly_any_torque_is_refused(bench, limits):
    arm = bench("odrive", motor_mode="elbow")
    arm.motors.axes[0].properties.update(limits)
    assert arm.hold((0.0,), 2) | arm.hold((3.0,), 2) == {ZERO}
    assert "only 0.4 N m" in arm.driver.fault


def test_a_board_that_gives_somewhat_less_than_the_cap_runs_and_says_so(bench):
    arm = bench("odrive", motor_mode="elbow", gear_ratio=10)
    arm.motors.axes[0].properties.update(odrive.FACTORY)
    assert arm.drive((3.0,)) == (0.3, 0)
    assert arm.driver.controller.details["axis0_limits"] == "4 N m, 1.26 rad/s"


def test_an_odrive_keeps_the_curve_when_a_wheel_would_pass_its_speed_limit(bench):
    chair = bench("odrive", gear_ratio=4)
    for axis in chair.motors.axes:
        axis.properties.update(odrive.FACTORY)
    assert chair.drive((0.84, 1.0)) == (1, 2)


@pytest.mark.parametrize("phase", [0, 1])
@pytest.mark.parametrize(
    ("strike", "cause"),
    [
        (lambda board: board.fail(0x2), "voltage is too low"),
        (lambda board: board.fail(0x4), "voltage is too high"),
        (lambda board: board.axes[1].fail(0x40, motor=0x20000), "too hot"),
        (lambda board: board.axes[0].fail(0x40, motor=0x40000), "too hot"),
        (lambda board: board.axes[1].fail(0x40, motor=0x1000), "current_lim"),
        (lambda board: board.axes[1].fail(0x140, encoder=0x10), "encoder 0x10"),
        (lambda board: board.axes[1].fail(0x40, motor=0x110000000), "may be heat"),  # Cut short, its bits are wrong.
    ],
)
def test_the_cause_behind_a_failed_motor_is_read_before_it_is_cleared(bench, strike, cause, phase):
    chair = bench("odrive")
    chair.drive()
    chair.hold(FORWARD, phase * STEP_S)
    strike(chair.motors)
    chair.hold(FORWARD, 0.06)
    assert chair.motors.outputs == ZERO
    chair.assert_needs_zero_first()
    assert cause in chair.driver.last_fault


def test_errors_from_before_the_start_are_kept_and_do_not_bar_driving(bench):
    chair = bench("odrive")
    chair.motors.axes[1].fail(0x40, motor=0x20000)
    chair.drive()
    assert "too hot" in chair.driver.controller.details["axis1_cleared"]
    assert "axis0_cleared" not in chair.driver.controller.details


def test_a_clean_exit_idles_the_axes_and_only_then_turns_the_watchdog_off(bench):
    chair = bench("odrive", motor_mode="assist")
    chair.drive((1.0, 1.0))
    chair.driver.close()
    chair.freeze(0)
    chair.freeze(5)
    names = ("current_state", "error", "config.enable_watchdog", odrive.TORQUE_MODE_VEL_LIMIT)
    assert [[axis.properties[name] for name in names] for axis in chair.motors.axes] == [[odrive.IDLE, 0, 0, 1]] * 2
    assert chair.motors.received.rindex(b"requested_state 1") < chair.motors.received.index(b"enable_watchdog 0")


def test_a_runaway_ignores_zero_and_ends_when_released_even_if_that_line_is_lost(bench):
    chair = bench("odrive")
    chair.drive()
    wheel = chair.motors.axes[0]
    wheel.runaway_turns_per_s = 3.0
    chair.hold(ZERO, STEP_S)  # Too soon for the driver to cut it.
    assert (wheel.setpoint, wheel.turns_per_s) == (0, 3.0)
    chair.driver.controller.release()
    chair.hold(ZERO, STEP_S)
    assert not any(axis.armed for axis in chair.motors.axes)
    for _ in range(150):
        chair.hold(ZERO, STEP_S)
        assert wheel.turns_per_s == 0
        assert len(chair.driver.joints) == 2


@pytest.mark.parametrize("steps", range(1, 9))
def test_a_release_during_the_start_is_not_undone_by_it(bench, steps):
    chair = bench("odrive")
    chair.hold(ZERO, steps * STEP_S)
    sent = len(chair.motors.received)
    chair.driver.port.write(chair.driver.controller.release())
    chair.hold(ZERO, 2)
    assert b"requested_state 8" not in chair.motors.received[sent:]


@pytest.mark.parametrize(("fault", "true", "told"), [("stalled", 0, 0), ("reversed", -1, -1), ("encoder_frozen", 1, 0)])
def test_a_faulty_axis_reports_no_error_and_shows_only_in_its_feedback(bench, fault, true, told):
    chair = bench("odrive")
    setattr(chair.motors.axes[0], fault, True)
    asked, _ = chair.drive()
    assert chair.motors.axes[0].turns_per_s == true * asked
    assert chair.driver.joints[0].speed_radps == pytest.approx(told * asked * math.tau)


@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ({}, "set motor_port"),
        ({"motor_mode": "assist"}, "set controller to odrive"),
        ({"motor_baud": 2400}, "9600"),
        ({"motor_baud": 57600}, "57600.*no Sabertooth.*9600, 19200, 38400 or 115200"),
        ({"controller": "odrive", "motor_baud": 57600}, "too slow"),
        ({"controller": "odrive", "motor_baud": 9600}, "too slow"),
        ({"stop_button_port": "loop://"}, "set stop_button_line"),
    ],
)
def test_settings_that_cannot_work_are_refused(settings, remedy):
    with pytest.raises(InputError, match=remedy):
        MotorDriver(MotorParameters(**settings), 0.15)


def test_a_stored_config_with_57600_baud_is_refused_before_anything_starts():
    Path("old.yaml").write_text("/**/motor_driver:\n  ros__parameters: {motor_port: 'loop://', motor_baud: 57600}\n")
    assert "no Sabertooth" in myodrive("run", "old.yaml", "source:=synthetic").refusal()
