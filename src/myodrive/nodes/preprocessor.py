"""Filters `emg/raw` to `emg/filtered`, and says on `emg/fault` whether it can be trusted."""

from std_msgs.msg import String

from myodrive.decoding.blink.parameters import BlinkParameters
from myodrive.decoding.blink.wiring import forehead_channels, muscles_of
from myodrive.decoding.profile_file import load_any_profile
from myodrive.errors import InputError
from myodrive.graph.settings import ProfileParameters
from myodrive.nodes import topics
from myodrive.nodes.base import ERROR, OK, WARN, BaseNode, Health
from myodrive.nodes.packing import pack_block, unpack_block
from myodrive.signal.preprocessor import GOOD
from myodrive.signal.quality import FaultKind
from myodrive.signal.stream import Block, SignalInfo


class PreprocessorNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._profile = load_any_profile(ProfileParameters.pick(self.values).profile)
        self._stage = self._profile.preprocessor()
        self._forehead = forehead_channels(BlinkParameters.pick(self.values))
        self._width = 0  # Of emg/raw, and zero until it is described.
        self._columns: list[int] = []  # The muscles', where there are others.
        self._worst = "no samples"  # Since the last diagnostics.
        self._filtered, self._faults = map(self.publisher, (topics.EMG_FILTERED, topics.EMG_FAULT))
        self.subscribe(topics.EMG_INFO, self._hear_info)
        self.subscribe(topics.EMG_RAW, self._hear_samples, raw=True)

    def health(self) -> Health:
        worst, self._worst = self._worst, "no samples"
        filters = self._profile.filters
        details: dict[str, object] = {"mains_hz": filters.mains_hz, "band_hz": filters.band_hz}
        quality = self._stage.channel_quality()
        details |= {f"channel {name}": words for name, words in quality.items()}
        if worst:
            return Health(ERROR, worst, details)
        poor = ", ".join(name for name, words in quality.items() if words != GOOD)
        return (
            Health(WARN, f"carrying on, but check {poor}", details)
            if poor
            else Health(OK, "the signal is good", details)
        )

    def _hear_info(self, message: String) -> None:
        self._width = 0
        try:
            info = SignalInfo.from_json(message.data)
        except InputError:
            return  # Every block is now a fault, until a description comes that can be read.
        muscles = muscles_of(info, self._profile, self._forehead)
        self._profile.check_fits(muscles, "emg/info")
        self._columns = [info.channels.index(name) for name in muscles.channels] if muscles != info else []
        self._width = len(info.channels)

    def _hear_samples(self, message: bytes) -> None:
        block = unpack_block(message, self._width) if self._width else None
        if block is None:
            self._report(f"{FaultKind.MISMATCH.value}: emg/raw is not as emg/info describes it")
            return
        if self._columns:
            block = Block(block.start_s, block.samples[:, self._columns])
        filtered, faults = self._stage.process(block)
        # The samples go first: they have three more hops to the supervisor than the verdict has.
        self._filtered.publish(pack_block(filtered))
        self._report(str(faults[0]) if faults else "")

    def _report(self, fault: str) -> None:
        self._faults.publish(String(data=fault))
        if fault or self._worst == "no samples":
            self._worst = fault
