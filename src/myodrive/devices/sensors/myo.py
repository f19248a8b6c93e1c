from myodrive.devices.sensors.sensor import SensorParameters


class MyoParameters(SensorParameters): ...


class Myo: ...
