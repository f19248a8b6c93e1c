"""Which of the supervisor's inputs has failed, if any."""

from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter
from myodrive.safety.state import Reason
from myodrive.safety.watchdog import Watchdog

SCAN_TIMEOUT_S = 0.18  # The most that leaves a step in which to begin braking within 200 ms.
_FAULT_HOLD_S = 0.5  # A fault has cleared once it has been absent for this long.


@dataclass(frozen=True)
class BlinkParameters(Parameters):
    blink_profile: str = parameter("", "The rider's blink profile. The blink stop is on only if this is set.")


@dataclass(frozen=True)
class InputParameters(BlinkParameters):
    input_timeout_s: float = parameter(
        0.15, "Input that is silent or late by this much stops the chair.", "s", (0.06, 0.18)
    )
    stop_button: bool = parameter(False, "Whether a stop button keeps publishing `estop`. Its silence then stops.")
    blinks_latch: bool = parameter(False, "Whether three blinks latch `estop` until `reset`, or else only park.")
    lidar: bool = parameter(
        False, "Whether a silent, late or malformed `scan` stops the chair. A scan that arrives is obeyed in any case."
    )


class InputMonitor:
    def __init__(self, parameters: InputParameters) -> None:
        self.signal, self.intent, self.requests, self.button = (Watchdog(parameters.input_timeout_s) for _ in range(4))
        self.scans, self.blinks = Watchdog(SCAN_TIMEOUT_S), Watchdog(parameters.input_timeout_s)
        watched = (
            (Reason.STOP_BUTTON_SILENT, self.button, parameters.stop_button),
            (Reason.SIGNAL_SILENT, self.signal, True),
            (Reason.INTENT_SILENT, self.intent, True),
            (Reason.REQUEST_SILENT, self.requests, True),
            (Reason.BLINK_DETECTOR_SILENT, self.blinks, bool(parameters.blink_profile)),
            (Reason.LIDAR_SILENT, self.scans, parameters.lidar),
        )
        self.silences = {reason: watchdog for reason, watchdog, needed in watched if needed}
        self._motors = Watchdog(parameters.input_timeout_s)
        self._reported: dict[Reason, Watchdog] = {}
        self._request_stamp_s = 0.0

    def hear_motors(self, now_s: float) -> None:
        """Not every base reports, but one that has must go on."""
        self._motors.feed(now_s)
        self.silences[Reason.MOTOR_SILENT] = self._motors

    def is_new_request(self, now_s: float, stamp_s: float) -> bool:
        """A repeated or overtaken request is no request. After a silence, stamps may start again from anywhere."""
        restarted = self.requests.starved(now_s) and stamp_s != self._request_stamp_s
        new = stamp_s > self._request_stamp_s or restarted
        self._request_stamp_s = stamp_s if new else self._request_stamp_s
        return new

    def forget_requests(self) -> None:
        self._request_stamp_s = 0.0

    def report(self, now_s: float, reason: Reason) -> None:
        self._reported.setdefault(reason, Watchdog(_FAULT_HOLD_S)).feed(now_s)

    def faults(self, now_s: float) -> list[Reason]:
        # Dropped for good: a clock that has jumped back will pass this way again.
        self._reported = {reason: timer for reason, timer in self._reported.items() if not timer.starved(now_s)}
        return [*(reason for reason, watchdog in self.silences.items() if watchdog.starved(now_s)), *self._reported]
