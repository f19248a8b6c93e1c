from myodrive.devices.sensors.sensor import SensorParameters


class LslParameters(SensorParameters): ...


class Lsl: ...
