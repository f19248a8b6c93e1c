"""The stages from muscle to `intent`, wired on the bus as their nodes are. A malformed message travels as None."""

from myodrive.decoding.classifier import GestureClassifier
from myodrive.decoding.profile import Profile
from myodrive.decoding.sensor import SensorProfile
from myodrive.decoding.smoothing import DecisionParameters
from myodrive.devices.player import Player
from myodrive.signal.quality import FaultKind
from myodrive.signal.stream import Block
from myodrive.simulation.bus import Bus, Stage


class DriverStage(Stage):
    def __init__(self, bus: Bus, player: Player) -> None:
        super().__init__(bus)
        self._player = player
        player.advance(bus.now_s)  # A sensor does not keep what nobody read.

    def tick(self) -> None:
        for block, _ in self._player.advance(self.bus.now_s):
            self.bus.publish("emg/raw", Block(block.start_s + self.clock_offset_s, block.samples))


class RelayStage(Stage):
    """The driver of muscles that answer the motors, and so are stepped from outside."""

    hears = (("arm", "_hear"),)

    def _hear(self, block: Block) -> None:
        self.bus.publish("emg/raw", Block(block.start_s + self.clock_offset_s, block.samples))


class PreprocessorStage(Stage):
    hears = (("emg/raw", "_hear"),)

    def __init__(self, bus: Bus, profile: SensorProfile) -> None:
        super().__init__(bus)
        self._stage = profile.preprocessor()

    def _hear(self, block: Block | None) -> None:
        if block is None:
            self.bus.publish("emg/fault", FaultKind.MISMATCH.value)
            return
        filtered, faults = self._stage.process(block)
        self.bus.publish("emg/filtered", filtered)
        self.bus.publish("emg/fault", str(faults[0]) if faults else "")


class ClassifierStage(Stage):
    hears = (("emg/filtered", "_hear"),)

    def __init__(self, bus: Bus, profile: Profile) -> None:
        super().__init__(bus)
        self._stage = GestureClassifier(profile, DecisionParameters())

    def _hear(self, block: Block | None) -> None:
        for decision in self._stage.process(block) if block else ():
            self.bus.publish("intent", decision)
