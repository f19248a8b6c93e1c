from myodrive.devices.sensors.sensor import SensorParameters


class BrainflowParameters(SensorParameters): ...


class Brainflow: ...
