"""Decides from `emg/filtered` how hard the rider pushes, and asks for torque on `assist/request`."""

import array

from sensor_msgs.msg import JointState

from myodrive.control.assist import AssistLaw, AssistParameters
from myodrive.decoding.push.detector import PushDetector
from myodrive.decoding.push.profile_file import load_push_profile
from myodrive.graph.settings import ProfileParameters
from myodrive.nodes import topics
from myodrive.nodes.base import OK, WARN, BaseNode, Health
from myodrive.nodes.messages import to_stamp
from myodrive.nodes.packing import unpack_block
from myodrive.signal.fatigue import ALARM_WORDS, FatigueParameters
from myodrive.simulation.chair import DRIVEN_JOINTS


class PushDetectorNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._profile = load_push_profile(ProfileParameters.pick(self.values).profile)
        self._detector = PushDetector(self._profile, FatigueParameters.pick(self.values))
        self._law = AssistLaw(AssistParameters.pick(self.values))
        self._requests, self._request = self.publisher(topics.ASSIST_REQUEST), JointState(name=list(DRIVEN_JOINTS))
        self._decisions = 0
        self.subscribe(topics.EMG_FILTERED, self._hear_samples, raw=True)

    def health(self) -> Health:
        fatigue = self._detector.fatigue
        details = {"decisions": self._decisions, "rule": self._profile.rule.name} | fatigue.report()
        return Health(WARN, ALARM_WORDS, details) if fatigue.alarm else Health(OK, "deciding", details)

    def _hear_samples(self, message: bytes) -> None:
        block = unpack_block(message, len(self._profile.info.channels))
        decisions = self._detector.process(block) if block else []
        if torques_nm := [self._law.request(decision.time_s, decision.assist) for decision in decisions]:
            self._decisions += len(decisions)
            self._request.header.stamp = to_stamp(decisions[-1].time_s)
            self._request.effort = array.array("d", torques_nm[-1:] * 2)
            self._requests.publish(self._request)
