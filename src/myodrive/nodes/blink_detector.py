"""Watches the forehead's channels on `emg/raw`, and says on `blink_stop` whether three quick blinks have come.

It says so for every block that it can judge, so its silence means that a blink would go unseen.
"""

from std_msgs.msg import Bool, String

from myodrive.control.watchdog import Backlog
from myodrive.decoding.blink.detector import BlinkDetector
from myodrive.decoding.blink.parameters import BlinkParameters
from myodrive.decoding.blink.profile import load_blink_profile
from myodrive.errors import InputError
from myodrive.nodes import topics
from myodrive.nodes.base import ERROR, OK, BaseNode, Health
from myodrive.nodes.clock import NodeClock
from myodrive.nodes.packing import unpack_block
from myodrive.signal.stream import SignalInfo

_LATE_S = 0.15
_NO_SAMPLES = "no samples"


class BlinkDetectorNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        if not (path := BlinkParameters.pick(self.values).blink_profile):
            raise InputError("the blink stop needs a profile; make one with myodrive calibrate --task blink")
        self._profile = load_blink_profile(path)
        self._profile.preprocessor()  # The first is slow to make, and samples must not queue behind it.
        self._stage: BlinkDetector | None = None
        self._width = 0
        self._time, self._backlog = NodeClock(self, lambda: None), Backlog()
        self._blinks = self._stops = 0
        self._largest, self._worst = 0.0, _NO_SAMPLES  # Since the last diagnostics.
        self._verdicts, self._faults = map(self.publisher, (topics.BLINK_STOP, topics.EMG_FAULT))
        self.subscribe(topics.EMG_INFO, self._hear_info)
        self.subscribe(topics.EMG_RAW, self._hear_samples, raw=True)

    def health(self) -> Health:
        details = {"blinks": self._blinks, "stops": self._stops, "largest_blink": round(self._largest, 2)}
        details["threshold"] = round(self._profile.threshold, 2)
        worst, self._worst, self._largest = self._worst, _NO_SAMPLES, 0.0
        return Health(ERROR, worst, details) if worst else Health(OK, "watching for blinks", details)

    def _hear_info(self, message: String) -> None:
        self._stage = None
        try:
            info = SignalInfo.from_json(message.data)
        except InputError:
            return
        self._stage, self._width = BlinkDetector(self._profile, info, "emg/info"), len(info.channels)

    def _hear_samples(self, message: bytes) -> None:
        block = unpack_block(message, self._width)
        if self._stage is None or block is None:
            self._worst = "emg/raw is not as emg/info describes it"
            return
        decisions, faults = self._stage.process(block)
        stops = sum(decision.stop for decision in decisions)
        newest_s = block.time_of(len(block.samples) - 1, self._profile.info.rate)
        late = self._backlog.lateness_s(self._time.now_s(), self._time.comparable(newest_s)) > _LATE_S
        trouble = str(faults[0]) if faults else "emg/raw is late" if late else ""
        if stops or not trouble:
            self._verdicts.publish(Bool(data=stops > 0))
        if faults:  # Sooner than silence would tell it, and with the reason.
            self._faults.publish(String(data=trouble))
        if trouble or self._worst == _NO_SAMPLES:
            self._worst = trouble
        self._blinks, self._stops = self._blinks + sum(decision.blink for decision in decisions), self._stops + stops
        self._largest = max([self._largest, *(decision.size for decision in decisions)])
