"""What the chair is doing, and why."""

from enum import Enum
from typing import NamedTuple


class Mode(Enum):
    PARKED = "parked"  # It may be woken.
    DRIVING = "driving"
    STOPPED = "stopped"  # Something is wrong now. It parks when that has cleared.


class Reason(Enum):
    STARTUP = "startup"
    WAKE_GESTURE = "wake_gesture"
    WAKE_SERVICE = "wake_service"
    SHORT_WAKE = "short_wake"
    PARK_GESTURE = "park_gesture"
    PARK_SERVICE = "park_service"
    BLINKS = "blinks"
    HELD_TOO_LONG = "held_too_long"
    ATTENDANT = "attendant"
    ATTENDANT_RELEASED = "attendant_released"
    IDLE = "idle"
    UNFAMILIAR_ACTIVITY = "unfamiliar_activity"
    ESTOP = "estop"
    STOP_BUTTON_SILENT = "stop_button_silent"
    BLINK_DETECTOR_SILENT = "blink_detector_silent"
    SIGNAL_SILENT = "signal_silent"
    SIGNAL_GAP = "signal_gap"
    SIGNAL_NAN = "signal_nan"
    SIGNAL_STUCK = "signal_stuck"
    SIGNAL_RAILED = "signal_railed"
    SIGNAL_HUM = "signal_hum"
    SIGNAL_ARTEFACT = "signal_artefact"
    SIGNAL_DROPOUT = "signal_dropout"
    SIGNAL_DRIFT_RECALIBRATE = "signal_drift_recalibrate"
    SIGNAL_MISMATCH = "signal_mismatch"
    SIGNAL_FAULT = "signal_fault"
    INTENT_SILENT = "intent_silent"
    INTENT_LATE = "intent_late"
    REQUEST_SILENT = "request_silent"
    REQUEST_INVALID = "request_invalid"
    LIDAR_SILENT = "lidar_silent"
    LIDAR_LATE = "lidar_late"
    LIDAR_INVALID = "lidar_invalid"
    ATTENDANT_SILENT = "attendant_silent"
    ATTENDANT_INVALID = "attendant_invalid"
    WHEELS_SILENT = "wheels_silent"
    ELBOW_SILENT = "elbow_silent"
    WHEELS_IMPLAUSIBLE = "wheels_implausible"
    ELBOW_IMPLAUSIBLE = "elbow_implausible"
    WHEELS_DISOBEY = "wheels_disobey"
    MOTOR_FAULT = "motor_fault"
    MOTOR_SILENT = "motor_silent"
    TILTED = "tilted"
    BATTERY_EMPTY = "battery_empty"
    CLOCK_JUMPED = "clock_jumped"
    CLOCK_STALLED = "clock_stalled"
    FOREIGN_BASE = "foreign_base"
    SHUTDOWN = "shutdown"

    @property
    def is_riders(self) -> bool:
        """Whether it is a fault between the rider's muscles and the request, which an attendant does without."""
        return self.value.startswith(("signal_", "intent_", "request_", "blink_detector_"))

    @classmethod
    def of_signal_fault(cls, text: str) -> "Reason":
        """Return the reason for a message on `emg/fault`, whose first word names it."""
        word = text.partition(":")[0]
        known = word.startswith("signal_") and word.upper() in cls.__members__
        return cls[word.upper()] if known else cls.SIGNAL_FAULT


class State(NamedTuple):
    mode: Mode
    reason: Reason

    def __str__(self) -> str:
        return f"{self.mode.value}: {self.reason.value}"


class Caution(Enum):
    """Why a chair that is awake gives less than it is asked for, or soon will. Each value is what to tell its rider."""

    RELEASE = "it has gone as far as one contraction may take it; relax until it has stood for a second, and go on"
    NEW_COMMANDER = "the chair has passed between you and its navigation; relax, and then go on"
    OBSTACLE_AHEAD = "something is just ahead; if it is a toe or a coat, tuck it in or raise footprint_front_m"
    OBSTACLE_BEHIND = "something is just behind; if it is a bag, move it or raise footprint_back_m"
    OBSTACLE_LEFT = "something is close on the left; if it is a coat, tuck it in or raise footprint_width_m"
    OBSTACLE_RIGHT = "something is close on the right; if it is a coat, tuck it in or raise footprint_width_m"
    SLOPE = "the slope is too steep; go straight back the way you came"
    LIDAR_BLIND = "the lidar cannot see the way, so the chair crawls; check that nothing covers it"
    LIDAR_DOUBTED = "the scan has vanished, frozen, fallen behind or stopped, so the chair crawls; check the lidar"
    FEEDBACK_LOST = "odom or imu has stopped, so the chair crawls; check their drivers"
    NO_MOTION = "torque is withheld until the joint is seen to move; if it does move, check its encoder"
    BATTERY_VERY_LOW = "the battery is nearly empty, and the motors will soon stop; charge it now"
    BATTERY_LOW = "the battery is low; charge it soon"

    def __str__(self) -> str:
        return f"{self.name.lower()}: {self.value}"
