from myodrive.devices.sensors.sensor import SensorParameters


class SessantaquattroParameters(SensorParameters): ...


class Sessantaquattro: ...
