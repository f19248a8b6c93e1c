"""From `intent` to `cmd_vel_request`, and to `hand/request` where there is a hand."""

from myodrive.control.guidance import GuidanceParameters, Guide
from myodrive.control.hand import Hand, HandParameters
from myodrive.control.mapping import MappingParameters, MotionMapper
from myodrive.safety.chair.speed_modes import GAINS
from myodrive.safety.chair.velocity import SpeedLimits
from myodrive.tasks.gesture.mounting import Mounting
from myodrive.tasks.messages import Joints, Joy, Ranges, RidersTwist, Twist, is_relaxed, to_classes, to_intent
from myodrive.tasks.settings import FrameParameters
from myodrive.tasks.wiring import OK, WARN, Health, Hearing, Port, Values, Wiring


class MapperWiring(Wiring):
    def __init__(self, port: Port, values: Values) -> None:
        super().__init__(port)
        self._mapping, self._limits = MappingParameters.pick(values), SpeedLimits.pick(values)
        self._classes: tuple[str, ...] = ()
        self._shown: str | None = None
        self._guidance = GuidanceParameters.pick(values)
        self._guide, self._lidar_doubted = Guide(self._guidance), False
        # The supervisor says where tf and the parameters disagree.
        self._mounting = Mounting(self._guidance, FrameParameters.pick(values).base_frame, lambda words: None)
        self._gain, self._cruising = 1.0, False
        self._postures = HandParameters.pick(values)
        self._hand, self.timed = Hand(self._postures), bool(self._postures.hand_joints)
        self.sends = ("cmd_vel_request", "direction") + ("hand/request",) * self.timed

    def hears(self) -> Hearing:
        for_hand: Hearing = {"state": self._hand.hear_state, "cmd_vel": self._hear_command} if self.timed else {}
        of_lidar: Hearing = {
            "caution": self._hear_caution,
            "scan": self._hear_scan,
            "/tf_static": self._mounting.hear_links,
        }
        for_help = of_lidar if self._guidance.door_help else {}
        of_supervisor: Hearing = {"speed_mode": self._hear_speed_mode, "cruising": self._hear_cruising}
        return for_hand | for_help | of_supervisor | {"intent/info": self._hear_classes, "intent": self._hear_intent}

    def tick(self) -> None:
        angles = self._hand.step(self.port.now_s())
        self.port.send("hand/request", Joints(self.port.stamp_s(), self._postures.hand_joints, angles))

    def health(self) -> Health:
        patterns = self._mapping.patterns(self._classes) if self._classes else {}
        gestures = {direction: "tap, " * taps + gesture for direction, (gesture, taps) in patterns.items()}
        if self.timed and self._classes:
            gestures["hand"] = ", ".join(self._postures.hand_gestures)
        return Health(OK, "mapping", gestures) if gestures else Health(WARN, "no gesture has a direction", {})

    def _hear_command(self, command: Twist) -> None:
        self._hand.hear_supervisor(self.port.now_s())

    def _hear_speed_mode(self, mode: str) -> None:
        self._gain = GAINS.get(mode, min(GAINS.values()))

    def _hear_cruising(self, cruising: bool) -> None:
        self._cruising = cruising

    def _hear_caution(self, caution: str) -> None:
        self._lidar_doubted = caution.startswith("lidar_")

    def _hear_scan(self, ranges: Ranges) -> None:
        if not self._lidar_doubted:
            self._guide.see(self._mounting.upright(ranges), self._mounting.mount)

    def _hear_classes(self, text: str) -> None:
        self._classes = to_classes(text)
        if self._classes:
            self._stage = MotionMapper(self._mapping, self._limits, self._classes)
            self._hand.hear_classes(self._classes)

    def _hear_intent(self, joy: Joy) -> None:
        if not (intent := to_intent(joy, self._classes)):
            return
        relaxed = is_relaxed(joy, self._classes)
        asked = self._stage.request(joy.stamp_s, *intent, relaxed, gain=self._gain, cruising=self._cruising)
        self.port.send("cmd_vel_request", RidersTwist(joy.stamp_s, self._guide.bent(joy.stamp_s, asked)))
        if self.timed:
            self._hand.hear_gesture(self.port.now_s(), intent[0], self.port.comparable(joy.stamp_s))
        if self._stage.armed != self._shown:
            self._shown = self._stage.armed
            self.port.send("direction", self._shown)
