"""Publishes a simulator's observations as a real chair's sensors would."""

import array
from typing import Any

from geometry_msgs.msg import Point, Quaternion, Vector3
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Imu, JointState, LaserScan
from std_msgs.msg import Bool, Header

from myodrive.nodes import topics
from myodrive.nodes.base import BaseNode
from myodrive.nodes.messages import to_stamp
from myodrive.nodes.odometry import OdometryPublisher
from myodrive.signal.stream import Array
from myodrive.simulation.chair import Chair
from myodrive.simulation.simulator import Observation


class ChairSensors:
    def __init__(self, node: BaseNode, chair: Chair) -> None:
        self._chair, self._odometry = chair, OdometryPublisher(node)
        sensors = (topics.SCAN, topics.IMU, topics.JOINT_STATES, topics.CONTACT)
        self._scans, self._imu, self._joints, self._contacts = map(node.publisher, sensors)
        self._touching: bool | None = None

    def publish(self, seen: Observation) -> None:
        stamp = to_stamp(seen.time_s)
        orientation, turning = _xyz(Quaternion, seen.orientation), _xyz(Vector3, seen.turn_rates)
        if seen.touching != self._touching:
            self._touching = seen.touching
            self._contacts.publish(Bool(data=seen.touching))
        odometry = Odometry(header=Header(stamp=stamp))
        odometry.pose.pose.position, odometry.pose.pose.orientation = _xyz(Point, seen.position), orientation
        odometry.twist.twist.linear.x, odometry.twist.twist.angular = seen.speed_mps, turning
        self._odometry.publish(odometry)
        imu = Imu(header=Header(stamp=stamp, frame_id="imu_link"), orientation=orientation, angular_velocity=turning)
        imu.linear_acceleration = _xyz(Vector3, seen.acceleration)
        self._imu.publish(imu)
        joints = JointState(header=Header(stamp=stamp), name=list(self._chair.joints))
        joints.position, joints.velocity = array.array("d", seen.joint_angles), array.array("d", seen.joint_speeds)
        self._joints.publish(joints)
        if seen.ranges is not None:
            self._scans.publish(self._scan(Header(stamp=stamp, frame_id="lidar_link"), seen.ranges))

    def _scan(self, header: Header, ranges: Array) -> LaserScan:
        lidar = self._chair.lidar
        scan = LaserScan(
            header=header, scan_time=lidar.period_s, range_min=lidar.range_m[0], range_max=lidar.range_m[1]
        )
        scan.angle_min, scan.angle_max = float(lidar.angles[0]), float(lidar.angles[-1])
        scan.angle_increment = float(lidar.angles[1] - lidar.angles[0])
        scan.ranges = array.array("f", ranges.astype("f4").tobytes())
        return scan


def _xyz(kind: Any, values: tuple[float, ...]) -> Any:
    return kind(**dict(zip("xyzw", values, strict=False)))
