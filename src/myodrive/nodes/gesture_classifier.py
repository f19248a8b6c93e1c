"""Decides from `emg/filtered` which gesture is being made."""

import json

from std_msgs.msg import Bool, String

from myodrive.decoding.classifier import GestureClassifier
from myodrive.decoding.profile_file import load_profile
from myodrive.decoding.smoothing import DecisionParameters
from myodrive.graph.settings import ProfileParameters
from myodrive.nodes import topics
from myodrive.nodes.base import OK, WARN, BaseNode, Health
from myodrive.nodes.packing import pack_intent, unpack_block
from myodrive.signal.fatigue import ALARM_WORDS, FatigueParameters


class GestureClassifierNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        path = ProfileParameters.pick(self.values).profile
        self._profile = load_profile(path)
        self._stage = GestureClassifier(
            self._profile, DecisionParameters.pick(self.values), FatigueParameters.pick(self.values)
        )
        self._intents, self._gestures = map(self.publisher, (topics.INTENT, topics.GESTURE))
        self._info, self._unfamiliar = map(self.publisher, (topics.INTENT_INFO, topics.INTENT_UNFAMILIAR))
        self._info.publish(String(data=json.dumps({"classes": self._profile.classes, "profile": path})))
        self._overwhelmed, self._decisions = False, 0
        self._unfamiliar.publish(Bool(data=False))
        self.subscribe(topics.EMG_FILTERED, self._hear_samples, raw=True)

    def health(self) -> Health:
        details = {"decisions": self._decisions} | self._stage.adaptation() | self._stage.fatigue.report()
        if self._overwhelmed:
            return Health(WARN, "the activity is like nothing in the calibration", details)
        if self._stage.fatigue.alarm:
            return Health(WARN, ALARM_WORDS, details)
        return Health(OK, "deciding", details)

    def _hear_samples(self, message: bytes) -> None:
        block = unpack_block(message, len(self._profile.info.channels))
        for decision in self._stage.process(block) if block else ():
            if decision.overwhelmed != self._overwhelmed:
                self._overwhelmed = decision.overwhelmed
                self._unfamiliar.publish(Bool(data=decision.overwhelmed))
            self._intents.publish(pack_intent(decision, self._profile.classes))
            self._gestures.publish(String(data=decision.gesture))
            self._decisions += 1
