"""From `emg/filtered` to `intent`."""

import json

from myodrive.decoding.gesture.decoder import Decision, GestureClassifier
from myodrive.decoding.gesture.profile import Profile, load_profile
from myodrive.decoding.gesture.smoothing import DecisionParameters
from myodrive.safety.state import Mode, Reason, State
from myodrive.signal.fatigue import FatigueParameters
from myodrive.signal.stream import Block
from myodrive.tasks.decoding import DecoderWiring
from myodrive.tasks.messages import Joy
from myodrive.tasks.settings import ProfileParameters, SoundParameters
from myodrive.tasks.wiring import WARN, Health, Hearing, Port, Values

_WOKEN = str(State(Mode.DRIVING, Reason.WAKE_GESTURE))


class ClassifierWiring(DecoderWiring):
    sends = ("intent", "gesture", "intent/info", "intent/unfamiliar", "refit")

    def __init__(self, port: Port, values: Values, profile: Profile | None = None) -> None:
        self._path = ProfileParameters.pick(values).profile
        profile = profile or load_profile(self._path)
        deciding, fatigue = DecisionParameters.pick(values), FatigueParameters.pick(values)
        self.stage = GestureClassifier(profile, deciding, fatigue, leads_refits=SoundParameters.pick(values).sound)
        self._refit_step = self._speed_mode = ""
        super().__init__(port, profile, self.stage.fatigue)
        self._classes, self._overwhelmed, self._decisions, self._state = profile.classes, False, 0, ""

    def start(self) -> None:
        self.port.send("intent/info", json.dumps({"classes": self._classes, "profile": self._path}))
        self.port.send("intent/unfamiliar", False)

    def hears(self) -> Hearing:
        return {"state": self._hear_state, "speed_mode": self._hear_speed_mode, **super().hears()}

    def health(self) -> Health:
        health = self._health("deciding", {"decisions": self._decisions} | self.stage.adaptation())
        if self._overwhelmed:
            return Health(WARN, "the activity is like nothing in the calibration", health.details)
        return health

    def tell(self, decision: Decision) -> None:
        if decision.overwhelmed != self._overwhelmed:
            self._overwhelmed = decision.overwhelmed
            self.port.send("intent/unfamiliar", decision.overwhelmed)
        if self.stage.refit_step != self._refit_step:
            self._refit_step = self.stage.refit_step
            self.port.send("refit", self._refit_step)
        buttons = [name == decision.gesture for name in self._classes]
        self.port.send("intent", Joy(decision.time_s, (decision.effort, *decision.probabilities), buttons))
        self.port.send("gesture", decision.gesture)
        self._decisions += 1

    def _hear_state(self, state: str) -> None:
        if state == _WOKEN != self._state:
            self.stage.refit_on_phrase()
        self._state, self.stage.awake = state, state.startswith(Mode.DRIVING.value)

    def _hear_speed_mode(self, mode: str) -> None:
        if self._speed_mode not in ("", mode):
            self.stage.refit_on_phrase()
        self._speed_mode = mode

    def _decode(self, filtered: Block) -> None:
        for decision in self.stage.process(filtered):
            self.tell(decision)
