"""Drives a course by telling `emg_driver` which gesture to make, and ends when the course does."""

import json
from dataclasses import asdict
from pathlib import Path

from nav_msgs.msg import Odometry
from std_msgs.msg import Bool, String

from myodrive.errors import InputError
from myodrive.files import atomic_write
from myodrive.graph.preflight import rider_for
from myodrive.graph.settings import RiderParameters
from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.base import BaseNode
from myodrive.nodes.plumbing.messages import seconds, to_velocity
from myodrive.progress import Progress
from myodrive.safety.state import Mode
from myodrive.signal.recording import REST_NAME
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.simulator import Pose, yaw_of
from myodrive.simulation.riders.driver import View, VirtualRider
from myodrive.simulation.rigs.referee import Referee
from myodrive.tasks.messages import to_classes
from myodrive.tasks.wiring import OK, Health


class VirtualRiderNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._settings = RiderParameters.pick(self.values)
        self._course = load_course(self._settings.course)
        self._referee, self._progress = Referee(self._course), Progress()
        self._rider: VirtualRider | None = None
        self._state = self._gesture = ""
        self._touching = self._touched = self._signal_flows = self._cruising = False
        self._step, self._speed_mode = "0", ""
        self._gestures, self._seen = map(self.publisher, (topics.RIDER_GESTURE, topics.RIDER_CLOCK))
        self.subscribe(topics.INTENT_INFO, self._hear_classes)
        self.subscribe(topics.STATE, lambda message: setattr(self, "_state", message.data))
        self.subscribe(topics.CRUISING, lambda message: setattr(self, "_cruising", message.data))
        self.subscribe(topics.SEQUENCE_STEP, lambda message: setattr(self, "_step", message.data))
        self.subscribe(topics.SPEED_MODE, lambda message: setattr(self, "_speed_mode", message.data))
        self._button = self.publisher(topics.ESTOP) if self._settings.rider_has_button else None
        self.subscribe(topics.CUE, lambda _: setattr(self, "_signal_flows", True))
        self.subscribe(topics.CONTACT, self._hear_contact)
        self.subscribe(topics.ODOM, self._look)
        self.every(0.5, self._check_alone)

    def health(self) -> Health:
        drive = self._referee.drive
        return Health(OK, self._course.name, {"done": self._referee.share_done, "collisions": len(drive.collisions)})

    def close(self) -> None:
        self._progress.close()
        if self._settings.result_file and self._referee.drive.path:
            with atomic_write(Path(self._settings.result_file)) as scratch:
                scratch.write_text(json.dumps(asdict(self._referee.drive)))

    def _check_alone(self) -> None:
        """A rider that wakes chairs must not share its topics with another graph, whatever its namespace."""
        if self.count_publishers("state") > 1:
            raise InputError("another myodrive graph uses these topics; end it, or give this one its own ROS_DOMAIN_ID")

    def _hear_classes(self, message: String) -> None:
        if self._rider is None and (classes := to_classes(message.data)):
            self._rider = rider_for(self.values, classes)

    def _hear_contact(self, message: Bool) -> None:
        self._touching = message.data
        self._touched |= message.data

    def _look(self, odometry: Odometry) -> None:
        if self._rider is None or not self._signal_flows:
            return
        place, turn = odometry.pose.pose.position, odometry.pose.pose.orientation
        pose = Pose(place.x, place.y, yaw_of(turn.x, turn.y, turn.z, turn.w))
        awake = self._state.startswith(Mode.DRIVING.value)
        heard = self._cruising, int(self._step) if self._step.isdecimal() else 0, self._speed_mode
        view = View(seconds(odometry.header.stamp), pose, to_velocity(odometry.twist), awake, *heard)
        self._referee.watch(view, self._touched, self._gesture != REST_NAME and self._gesture)
        if self._button:
            self._button.publish(Bool(data=False))
        self._touched = self._touching
        if (gesture := self._rider.look(view)) != self._gesture:
            self._gesture = gesture
            self._gestures.publish(String(data=gesture))
        self._seen.publish(odometry.header.stamp)
        self._progress.show(self._referee.summary(self._state, gesture), self._referee.share_done)
        if self._rider.finished or self._referee.out_of_time:
            self.exit_code = 0 if self._referee.drive.completed else 1
