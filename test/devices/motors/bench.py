"""The real driver and an emulated controller, over a pseudo-terminal and on a fake clock."""

from emulators import adapter, odrive, sabertooth, whill
from myodrive.devices.motors.driver import STEP_S, MotorDriver
from myodrive.devices.motors.odometry import WheelOdometry
from myodrive.devices.motors.parameters import MotorParameters

ZERO, FORWARD = (0, 0), (0.5, 0.0)
BARE_MOTORS = {"sabertooth": sabertooth.Emulator, "odrive": odrive.Emulator}
CHAIRS = {"whill": whill.Emulator, "switches": adapter.Switches, "gamepad": adapter.Gamepad}
EMULATORS = BARE_MOTORS | CHAIRS


class Bench:
    def __init__(self, stack, controller, hold=None, **settings):
        self.now_s = 0.0
        self.motors = stack.enter_context(EMULATORS[controller](lambda: self.now_s))
        parameters = MotorParameters(**self.motors.parameters | settings)
        self.driver = MotorDriver(parameters, 0.15, hold)
        self.driver.awake = True
        self.odometry = WheelOdometry(parameters.wheel_radius_m, parameters.track_m)
        stack.callback(self.driver.close)

    def hold(self, command, seconds):
        """Return every output that the motors had meanwhile."""
        seen = set()
        for _ in range(round(seconds / STEP_S)):
            self.now_s += STEP_S
            if command is not None:
                self.driver.hear(self.now_s, command)
            self.driver.step(self.now_s)
            self.motors.pump()
            seen.add(self.motors.outputs)
            if len(self.driver.joints) == 2:
                self.odometry.hear(*self.driver.joints)
        return seen

    def drive(self, command=FORWARD):
        self.hold((0,) * len(command), 2)
        self.hold(command, 0.1)
        assert any(self.motors.outputs)
        return self.motors.outputs

    def freeze(self, seconds):
        self.now_s += seconds
        self.motors.pump()

    def assert_needs_zero_first(self):
        assert self.hold(FORWARD, 4) == {ZERO}
        assert self.driver.ready
        assert not self.driver.fault
        self.drive()
