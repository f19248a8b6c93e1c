"""A normally closed button between RTS and a control line of a serial port."""

from myodrive.devices.motors.kept_port import KeptPort
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.devices.sensors.sensor import DeviceError

_ANY_BAUD = 9600  # No data travels.


class StopButton:
    """Only a circuit that is seen to be closed lets the chair move."""

    def __init__(self, parameters: MotorParameters, motor_port: KeptPort) -> None:
        self._line = parameters.stop_button_line
        shared = parameters.stop_button_port in ("", parameters.motor_port)
        self.port = motor_port if shared else KeptPort(parameters.stop_button_port, _ANY_BAUD)
        self.stop = "the stop button has not been read yet"  # Why the chair must stand, or empty.

    def read(self, now_s: float) -> str:
        self.port.keep_open(now_s)
        try:
            closed = self.port.line(self._line)
        except DeviceError as error:
            self.stop = f"the stop button cannot be read: {error}"
        else:
            pressed = f"the stop button is pressed; if it is not, check its wires from RTS to {self._line.upper()}"
            self.stop = "" if closed else pressed
        return self.stop

    def close(self) -> None:
        self.port.close()
