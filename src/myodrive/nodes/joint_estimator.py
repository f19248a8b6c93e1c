"""Estimates from `emg/filtered` where the wearer wants the elbow, and asks for torque on `elbow/request`."""

import array

from sensor_msgs.msg import Imu, JointState

from myodrive.control.elbow import ELBOW_JOINT
from myodrive.control.joint_law import JointLawParameters
from myodrive.decoding.joint.profile_file import load_joint_profile
from myodrive.graph.settings import ProfileParameters
from myodrive.joint_requester import JointRequester
from myodrive.nodes import topics
from myodrive.nodes.base import OK, WARN, BaseNode, Health
from myodrive.nodes.messages import to_elbow, to_stamp
from myodrive.nodes.packing import unpack_block
from myodrive.signal.fatigue import ALARM_WORDS, FatigueParameters


class JointEstimatorNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._profile = load_joint_profile(ProfileParameters.pick(self.values).profile)
        law = JointLawParameters.pick(self.values)
        self._stage = JointRequester(self._profile, law, FatigueParameters.pick(self.values))
        self._requests, self._request = self.publisher(topics.ELBOW_REQUEST), JointState(name=[ELBOW_JOINT])
        self._sent = 0
        self.subscribe(topics.JOINT_STATES.best_effort(), self._hear_joints)
        if law.limb_imu_axis != "none":
            self.subscribe(topics.IMU.best_effort(), self._hear_imu)
        self.subscribe(topics.EMG_FILTERED, self._hear_samples, raw=True)

    def health(self) -> Health:
        fatigue = self._stage.estimator.fatigue
        details = {"requests": self._sent, "model": self._profile.model.name} | fatigue.report()
        return Health(WARN, ALARM_WORDS, details) if fatigue.alarm else Health(OK, "estimating", details)

    def _hear_joints(self, message: JointState) -> None:
        self._stage.law.hear_elbow(to_elbow(message))

    def _hear_imu(self, message: Imu) -> None:
        turning = message.angular_velocity
        self._stage.law.hear_imu((turning.x, turning.y, turning.z))

    def _hear_samples(self, message: bytes) -> None:
        block = unpack_block(message, len(self._profile.info.channels))
        if block and (stamped := self._stage.process(block)):
            time_s, request = stamped
            self._request.header.stamp = to_stamp(time_s)
            self._request.position = array.array("d", [request.angle_rad])
            self._request.effort = array.array("d", [request.torque_nm])
            self._requests.publish(self._request)
            self._sent += 1
