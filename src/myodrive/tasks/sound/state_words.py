"""The supervisor's states in plain words."""

from myodrive.safety.state import Mode, Reason

_RESTART = "If it goes on, close other programs or start again."
_WORDS = {  # What happened, and what to do while it lasts.
    Reason.STARTUP: ("It always starts parked.", ""),
    Reason.WAKE_GESTURE: ("The rider woke it.", ""),
    Reason.WAKE_SERVICE: ("It follows the rider's muscles.", ""),
    Reason.SHORT_WAKE: ("The rider woke it from waiting.", ""),
    Reason.PARK_GESTURE: ("The rider parked it.", ""),
    Reason.PARK_SERVICE: ("Park was pressed.", ""),
    Reason.BLINKS: ("The rider blinked three times.", ""),
    Reason.HELD_TOO_LONG: ("One effort went on for too long.", ""),
    Reason.ATTENDANT: ("An attendant has the joystick.", ""),
    Reason.ATTENDANT_RELEASED: ("The attendant let go of the joystick.", ""),
    Reason.IDLE: ("It stood still for a while.", ""),
    Reason.UNFAMILIAR_ACTIVITY: ("The muscles did something that is not in the calibration.", ""),
    Reason.ESTOP: ("The emergency stop was pressed.", "Press Reset when it is safe."),
    Reason.STOP_BUTTON_SILENT: ("The wired stop button fell silent.", "Check its cable."),
    Reason.BLINK_DETECTOR_SILENT: ("Blinks could not be watched for.", "Check the forehead electrode."),
    Reason.SIGNAL_SILENT: ("The signal stopped coming.", "Check the sensor's link and battery."),
    Reason.SIGNAL_GAP: ("Some of the signal was lost.", "Check the sensor's link and battery."),
    Reason.SIGNAL_NAN: ("The sensor sent something that is no number.", "Check the sensor and its link."),
    Reason.SIGNAL_STUCK: ("An electrode's signal went flat.", "Check the electrode and its lead."),
    Reason.SIGNAL_RAILED: ("An electrode's signal hit the end of its range.", "Check it, or lower the gain."),
    Reason.SIGNAL_HUM: ("Mains hum swamped an electrode.", "Check it, and keep the sensor off the mains."),
    Reason.SIGNAL_ARTEFACT: ("An electrode's signal jumped.", "Fix the electrode and its cable in place."),
    Reason.SIGNAL_DROPOUT: ("The signal faded or broke up.", "Check the electrodes and the battery."),
    Reason.SIGNAL_DRIFT_RECALIBRATE: ("The signal did not return to rest.", "Relax, or calibrate again."),
    Reason.SIGNAL_MISMATCH: ("The signal was not the one described.", "Check that one sensor is running."),
    Reason.SIGNAL_FAULT: ("Another program reported a bad signal.", "Check the sensor."),
    Reason.INTENT_SILENT: ("The decoder fell silent.", _RESTART),
    Reason.INTENT_LATE: ("The decoder fell behind.", _RESTART),
    Reason.REQUEST_SILENT: ("Requests to move stopped coming.", _RESTART),
    Reason.REQUEST_INVALID: ("A request to move made no sense.", "Check the program that sends them."),
    Reason.LIDAR_SILENT: ("The lidar fell silent.", "Check its cable."),
    Reason.LIDAR_LATE: ("The lidar fell behind.", _RESTART),
    Reason.LIDAR_INVALID: ("The lidar could not see.", "Check that nothing covers it."),
    Reason.ATTENDANT_SILENT: ("The attendant's joystick fell silent.", "Check its link."),
    Reason.ATTENDANT_INVALID: ("The attendant's joystick made no sense.", "Check its axes."),
    Reason.WHEELS_SILENT: ("The wheels' speeds stopped coming.", "Check the motor controller."),
    Reason.ELBOW_SILENT: ("The elbow's angle stopped coming.", "Check the motor controller."),
    Reason.WHEELS_IMPLAUSIBLE: ("The wheels' angles and speeds disagreed.", "Check their encoders."),
    Reason.ELBOW_IMPLAUSIBLE: ("The elbow's angle jumped or froze.", "Let the arm hang, and check the encoder."),
    Reason.WHEELS_DISOBEY: ("A wheel did not do as it was told.", "Check that it is free, and on the ground."),
    Reason.MOTOR_FAULT: ("The motor controller reported a fault.", "See what the motor driver says."),
    Reason.MOTOR_SILENT: ("The motor driver fell silent.", _RESTART),
    Reason.TILTED: ("The chair was tilted too far.", "Get help to bring it to level ground."),
    Reason.BATTERY_EMPTY: ("The battery is empty.", "Charge it."),
    Reason.CLOCK_JUMPED: ("The clock went back.", _RESTART),
    Reason.CLOCK_STALLED: ("The computer or the simulator froze for a moment.", _RESTART),
    Reason.FOREIGN_BASE: ("Another program listened to a rehearsal's commands.", "End it, or start again."),
    Reason.SHUTDOWN: ("The safety supervisor has ended.", "Start it again."),
}


def cause_words(reason: Reason) -> str:
    return _WORDS[reason][0]


def state_words(mode: Mode, reason: Reason) -> str:
    cause, remedy = _WORDS[reason]
    advice = {Mode.PARKED: "Relax, then press Wake.", Mode.DRIVING: "", Mode.STOPPED: remedy}[mode]
    return f"{cause} {advice}".strip()
