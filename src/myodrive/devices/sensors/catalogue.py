"""The sensors that `source` can name. Each module imports its vendor's library late."""

from collections.abc import Callable
from typing import Any

from myodrive.devices.sensors import arduino, brainflow, lsl, myo, sessantaquattro
from myodrive.devices.sensors.sensor import Sensor, SensorParameters

SENSORS: dict[str, tuple[type[SensorParameters], Callable[[Any], Sensor]]] = {
    "myo": (myo.MyoParameters, myo.Myo),
    "arduino": (arduino.ArduinoParameters, arduino.Arduino),
    "brainflow": (brainflow.BrainflowParameters, brainflow.Brainflow),
    "sessantaquattro": (sessantaquattro.SessantaquattroParameters, sessantaquattro.Sessantaquattro),
    "lsl": (lsl.LslParameters, lsl.Lsl),
}
