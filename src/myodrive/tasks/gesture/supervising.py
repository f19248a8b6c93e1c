"""From `cmd_vel_request` to `cmd_vel`, and from `hand/request` to `hand/joint_states`."""

from myodrive.safety.hand import HandGuard, HandLimits
from myodrive.safety.state import Reason
from myodrive.safety.supervisor import Supervisor, SupervisorParameters
from myodrive.tasks.gesture.mounting import Mounting
from myodrive.tasks.messages import (
    Inertia,
    Joints,
    Joy,
    Ranges,
    RidersTwist,
    Travel,
    Twist,
    is_relaxed,
    to_classes,
    to_intent,
)
from myodrive.tasks.settings import FrameParameters
from myodrive.tasks.supervising import Latch, SupervisorWiring
from myodrive.tasks.wiring import Hearing, Port, Values


class DriveWiring(SupervisorWiring):
    commands = "cmd_vel"

    def __init__(self, port: Port, values: Values, latch: Latch) -> None:
        self._settings = self._mount = SupervisorParameters.pick(values)
        self._mounting = Mounting(self._settings, FrameParameters.pick(values).base_frame, port.warn)
        super().__init__(port, Supervisor(self._settings), latch)
        self._classes: tuple[str, ...] = ()
        self._hand = HandGuard(HandLimits.pick(values))
        self._told: dict[str, object] = {}
        self.sends = (*self.sends, "hand/joint_states", *self._news())

    def hears(self) -> Hearing:
        return {
            "intent/unfamiliar": self.stage.hear_overwhelmed,
            "intent/info": self._hear_classes,
            "intent": self._hear_intent,
            "cmd_vel_request": self._hear_request,
            "scan": self._hear_scan,
            "/tf_static": self._mounting.hear_links,
            "odom": self._hear_odometry,
            "imu": self._hear_imu,
            "hand/request": self._hear_hand,
            "attendant/joy": self._hear_attendant,
            **super().hears(),
        }

    def tick(self) -> None:
        super().tick()
        if angles := self._hand.step(self.port.now_s(), self.stage.obeys_gesture):
            self.port.send("hand/joint_states", Joints(self.port.stamp_s(), self._hand.joints, angles))

    def _allowed(self, now_s: float) -> Twist:
        return Twist(self.port.stamp_s(), self.stage.step(now_s))

    def _step(self) -> None:
        super()._step()
        for topic, news in self._news().items():
            if news != self._told.get(topic):
                self._told[topic] = news
                self.port.send(topic, news)

    def _news(self) -> dict[str, str | bool]:
        stage = self.stage
        return {"speed_mode": stage.speed_mode, "cruising": stage.cruise.on, "sequence_step": str(stage.sequence_step)}

    def _nothing(self) -> Twist:
        return Twist(self.port.stamp_s())

    def _hear_classes(self, text: str) -> None:
        self._classes = to_classes(text)
        if self._classes:
            self.stage.hear_classes(self._classes)

    def _hear_intent(self, joy: Joy) -> None:
        if intent := to_intent(joy, self._classes):
            stamp_s = self.port.comparable(joy.stamp_s)
            self.stage.hear_gesture(self.port.now_s(), intent[0], stamp_s, is_relaxed(joy, self._classes))

    def _hear_request(self, request: Twist) -> None:
        riders, early = isinstance(request, RidersTwist), self.port.comparable(request.stamp_s) is None
        self.stage.hear_request(self.port.now_s(), request.velocity, request.stamp_s, riders, early)
        self._answer()

    def _hear_scan(self, ranges: Ranges) -> None:
        scan = self._mounting.upright(ranges)
        if self._mount is not self._mounting.mount:
            self._mount = self._mounting.mount
            self.stage.place_lidar(self._mount)
        points, blind = self._mount.view(scan)
        self.stage.hear_scan(self.port.now_s(), points, self.port.comparable(ranges.stamp_s), blind)

    def _hear_odometry(self, travel: Travel) -> None:
        self.stage.hear_odometry(self.port.now_s(), travel.velocity)

    def _hear_imu(self, inertia: Inertia) -> None:
        self.stage.hear_imu(self.port.now_s(), inertia.orientation, inertia.turn_rates, inertia.acceleration)

    def _hear_hand(self, request: Joints) -> None:
        if not self._hand.hear(self.port.now_s(), request.name, request.position):
            self.stage.report_fault(self.port.now_s(), Reason.REQUEST_INVALID)

    def _hear_attendant(self, joy: Joy) -> None:
        self.stage.hear_attendant(self.port.now_s(), self._settings.stick(joy.axes, joy.buttons))
