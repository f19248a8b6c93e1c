"""Every topic's name, type and quality of service."""

from typing import Any, NamedTuple

from builtin_interfaces.msg import Time
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import BatteryState, Image, Imu, JointState, Joy, LaserScan
from std_msgs.msg import Bool, Float64MultiArray, String

_STREAM = QoSProfile(depth=100)  # A second or more.
_NEWEST = QoSProfile(depth=1)
_LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class Topic(NamedTuple):
    name: str
    type: Any
    qos: QoSProfile

    def best_effort(self) -> "Topic":
        """How to read what another program publishes, since this matches any publisher."""
        return self._replace(qos=QoSProfile(depth=self.qos.depth, reliability=ReliabilityPolicy.BEST_EFFORT))


EMG_INFO = Topic("emg/info", String, _LATCHED)
EMG_RAW = Topic("emg/raw", Image, _STREAM)
EMG_FILTERED = Topic("emg/filtered", Image, _STREAM)
EMG_FAULT = Topic("emg/fault", String, _STREAM)
EMG_UNPROVEN = Topic("emg/unproven", Bool, _LATCHED)
EMG_IMU = Topic("emg/imu", Imu, QoSProfile(depth=5))
CUE = Topic("cue", String, QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL))
INTENT = Topic("intent", Joy, _STREAM)
INTENT_INFO = Topic("intent/info", String, _LATCHED)
INTENT_UNFAMILIAR = Topic("intent/unfamiliar", Bool, _LATCHED)
GESTURE = Topic("gesture", String, _STREAM)
REQUEST = Topic("cmd_vel_request", TwistStamped, _NEWEST)
ASSIST_REQUEST = Topic("assist/request", JointState, _NEWEST)
ELBOW_REQUEST = Topic("elbow/request", JointState, _NEWEST)
ELBOW_COMMANDS = Topic("elbow/commands", Float64MultiArray, _NEWEST)
ESTOP = Topic("estop", Bool, _STREAM)  # A press must not be overwritten by the release that follows it.
BLINK_STOP = Topic("blink_stop", Bool, _STREAM)
MOTOR_FAULT = Topic("motor/fault", String, _STREAM)
BATTERY = Topic("battery_state", BatteryState, QoSProfile(depth=5))
HAND_REQUEST = Topic("hand/request", JointState, _NEWEST)
HAND = Topic("hand/joint_states", JointState, _NEWEST)
STATE = Topic("state", String, _LATCHED)
CAUTION = Topic("caution", String, _LATCHED)
DIRECTION = Topic("direction", String, _LATCHED)
SPEED_MODE = Topic("speed_mode", String, _LATCHED)
CRUISING = Topic("cruising", Bool, _LATCHED)
SEQUENCE_STEP = Topic("sequence_step", String, _LATCHED)
REFIT = Topic("refit", String, _LATCHED)
ANNOUNCEMENT = Topic("announcement", String, _STREAM)
ATTENDANT = Topic("attendant/joy", Joy, _NEWEST)
ODOM = Topic("odom", Odometry, _STREAM)
SCAN = Topic("scan", LaserScan, QoSProfile(depth=5))
IMU = Topic("imu", Imu, QoSProfile(depth=5))
JOINT_STATES = Topic("joint_states", JointState, QoSProfile(depth=5))
CONTACT = Topic("contact", Bool, QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL))
COURSE = Topic("course", String, _LATCHED)
RIDER_GESTURE = Topic("rider/gesture", String, _LATCHED)
RIDER_TORQUE = Topic("rider/torque", Float64MultiArray, _NEWEST)
RIDER_CLOCK = Topic("rider/clock", Time, _NEWEST)
CLOCK = Topic("/clock", Clock, _NEWEST)
DIAGNOSTICS = Topic("/diagnostics", DiagnosticArray, QoSProfile(depth=20))
_FROM_OUTSIDE = ("scan", "imu", "odom", "joint_states", "battery_state", "attendant/joy")


def request_topic(stamped: bool) -> Topic:
    return REQUEST if stamped else REQUEST._replace(type=Twist)


def torque_topic(mode: str) -> Topic:
    return Topic(f"{mode}/commands", Float64MultiArray, _NEWEST)


def command_topic(stamped: bool) -> Topic:
    return Topic("cmd_vel", TwistStamped if stamped else Twist, _NEWEST)


def static_transforms() -> Topic | None:
    """ROS's wheels lack `tf2_msgs`."""
    try:
        from tf2_msgs.msg import TFMessage
    except ImportError:
        return None
    return Topic("/tf_static", TFMessage, QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL))


def readings(topic: Topic) -> list[Topic]:
    """Return the subscriptions that a topic needs. No single one hears every way of publishing a stop."""
    if topic is ESTOP:
        return [topic, topic.best_effort(), topic._replace(qos=_LATCHED)]
    return [topic.best_effort() if topic.name in _FROM_OUTSIDE else topic]


def by_name(stamped_commands: bool = True, stamped_requests: bool = True) -> dict[str, Topic]:
    fixed = [each for each in globals().values() if isinstance(each, Topic)]
    chosen = [torque_topic("assist"), command_topic(stamped_commands), request_topic(stamped_requests)]
    return {topic.name: topic for topic in (*fixed, *chosen)}
