from myodrive.devices.sensors.sensor import SensorParameters


class ArduinoParameters(SensorParameters): ...


class Arduino: ...
