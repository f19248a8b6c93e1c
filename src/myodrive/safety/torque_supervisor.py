"""What the supervisors of torque share: the states and faults of driving, with one gesture, which is to exert."""

from myodrive.gestures import NONE
from myodrive.safety.chair.cruise import CruiseParameters
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.state import Caution, Mode, Reason
from myodrive.safety.supervisor import Supervisor, SupervisorParameters
from myodrive.safety.watchdog import Backlog, Watchdog
from myodrive.signal.recording import REST_NAME

_EXERTING = Velocity(0.001, 0.0)  # Stands for any effort, where the driving rules ask whether the rider is at rest.
_OF_DRIVING = {*CruiseParameters.declarations(), "lidar", "require_gesture"}
# Any short efforts could be a sequence that parks, and any push a short wake, so there are none.
_OFF = dict.fromkeys(("park_sequence", "faster_sequence", "slower_sequence"), (NONE,)) | {"short_wake_s": 0}


class TorqueSupervisor(Supervisor):
    gesture: str  # As `wake_sequence` names it.
    blindness: Reason
    blind_refusal: str
    moving_refusal: str

    def __init__(self, parameters: SupervisorParameters) -> None:
        shared = {name: getattr(parameters, name) for name in parameters.declarations().keys() - _OF_DRIVING}
        super().__init__(SupervisorParameters.pick(shared | _OFF))
        self.hear_classes((REST_NAME, self.gesture))
        self._joints = Watchdog(parameters.input_timeout_s)
        self._joints_backlog = Backlog(parameters.max_clock_drift)
        self._moving, self._allowed_s = False, 0.0
        self._withheld = False

    @property
    def caution(self) -> Caution | None:
        return Caution.NO_MOTION if self._withheld else super().caution

    def wake(self, now_s: float, reason: Reason = Reason.WAKE_SERVICE) -> str:
        if self._joints.starved(now_s):
            return self.blind_refusal
        if self._moving and self.state.mode is not Mode.DRIVING and not self._fault(now_s):
            return self.moving_refusal
        return super().wake(now_s, reason)

    def _is_timely(self, now_s: float, stamp_s: float | None, early: bool) -> bool:
        """Feedback that is late counts as silence: resisting an old speed makes a joint swing.

        Feedback is `early` when it has overtaken a simulated clock, and then tells nothing of lateness.
        """
        timely = early or self._joints_backlog.lateness_s(now_s, stamp_s) <= self._parameters.input_timeout_s
        if timely:
            self._joints.feed(now_s)
        return timely

    def _hear_effort(self, now_s: float, exerting: bool, stamp_s: float) -> None:
        self.hear_request(now_s, _EXERTING if exerting else STILL)
        self.hear_gesture(now_s, self.gesture if exerting else REST_NAME, stamp_s)

    def _advance(self, now_s: float) -> float:
        """Bring the state up to date, and return the time since that was last done."""
        step_s, self._allowed_s = max(now_s - self._allowed_s, 0.0), now_s
        if self._joints.starved(now_s) and self.state.mode is Mode.DRIVING:
            self.report_fault(now_s, self.blindness)
        if self._moving:
            self._phrases.restart()  # Efforts that move something are no sequence.
        self.step(now_s)
        return step_s
