"""An ODrive v3 with firmware 0.5.6 and two calibrated, unloaded motors."""

from emulators.motor_terminal import MotorTerminal

IDLE, CLOSED_LOOP = 1, 8
INVALID_STATE, WATCHDOG_EXPIRED = 0x1, 0x800


def xor(text):
    total = 0
    for byte in text:
        total ^= byte
    return total


class Axis:
    def __init__(self):
        self.properties = {
            "error": 0,
            "current_state": IDLE,
            "requested_state": 0,
            "config.enable_watchdog": 0,
            "config.watchdog_timeout": 0.0,
            "controller.config.input_mode": 1,
        }
        self.by_speed, self.setpoint, self.turns, self.expires_s = True, 0.0, 0.0, float("-inf")

    @property
    def output(self):
        return self.setpoint if self.properties["current_state"] == CLOSED_LOOP else 0.0

    @property
    def turns_per_s(self):
        return self.output if self.by_speed else 0.0

    def fail(self, error):
        self.properties.update(error=self.properties["error"] | error, current_state=IDLE)

    def feed_watchdog(self, now_s):
        self.expires_s = now_s + self.properties["config.watchdog_timeout"]


class Emulator(MotorTerminal):
    """`outputs` is each motor's turns a second, or its torque in N m."""

    calibrated = True

    @property
    def parameters(self):
        return {"controller": "odrive", "motor_port": self.port}

    @property
    def outputs(self):
        return tuple(axis.output for axis in self.axes)

    @property
    def timeout_s(self):
        settings = [axis.properties for axis in self.axes]
        enabled = all(each["config.enable_watchdog"] for each in settings)
        return max(each["config.watchdog_timeout"] for each in settings) if enabled else None

    def feed(self, data):
        *lines, self._pending = (self._pending + data).replace(b"\r", b"\n").split(b"\n")
        replies = b""
        for line in lines:
            text, star, checksum = line.partition(b"*")
            if not text or (star and checksum != b"%d" % xor(text)):
                continue
            if reply := self._answer(text.decode(errors="replace")).encode():
                replies += reply + (b"*%d" % xor(reply) if star else b"") + b"\r\n"
            self._advance(self._clock())
        return replies

    def _answer(self, line):
        try:
            match line.split():
                case ["v" | "c" | "u" | "f", motor, *_] if int(motor) > 1:
                    return f"invalid motor {motor}"
                case ["v" | "c" as kind, motor, value, *_]:
                    axis = self.axes[int(motor)]
                    axis.by_speed, axis.setpoint = kind == "v", float(value)
                    axis.feed_watchdog(self._clock())
                case ["u", motor]:
                    self.axes[int(motor)].feed_watchdog(self._clock())
                case ["f", motor]:
                    return f"{self.axes[int(motor)].turns:f} {self.axes[int(motor)].turns_per_s:f}"
                case ["r" | "w", path, *value]:
                    return self._property(path, *value[:1])
                case ["sc"]:
                    for axis in self.axes:
                        axis.properties["error"] = 0
                case ["ss" | "se"]:
                    self.stored_writes += 1
                case _:
                    return "invalid command format" if line[0] in "vcufrw" else "unknown command"
        except ValueError:
            return "invalid command format"
        return ""

    def _property(self, path, value=None):
        owner, _, name = path.partition(".")
        axis = dict(zip(("axis0", "axis1"), self.axes, strict=True)).get(owner)
        if not axis or name not in axis.properties:
            return "invalid property"
        now = axis.properties[name]
        if value is None:
            return f"{now:f}" if isinstance(now, float) else str(now)
        if name != "requested_state":
            axis.properties[name] = type(now)(value)
        elif int(value) == CLOSED_LOOP and not self.calibrated:
            axis.fail(INVALID_STATE)
        elif not axis.properties["error"]:
            axis.properties["current_state"] = int(value)
            axis.feed_watchdog(self._clock())
        return ""

    def _advance(self, now_s):
        for axis in self.axes:
            axis.turns += axis.turns_per_s * (now_s - self._advanced_s)
            if axis.properties["config.enable_watchdog"] and now_s > axis.expires_s:
                self.timeouts += bool(axis.output)
                axis.fail(WATCHDOG_EXPIRED)
        self._advanced_s = now_s

    def _reset(self):
        self.axes, self._pending, self._advanced_s = (Axis(), Axis()), b"", self._clock()
