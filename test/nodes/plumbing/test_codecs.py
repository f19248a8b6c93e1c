"""Every codec against rclpy's own serialiser."""

import math
import struct

import numpy as np
import pytest

from support.needs import module

module("rclpy")

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Quaternion, Twist, TwistStamped, Vector3
from nav_msgs.msg import Odometry
from rclpy.serialization import deserialize_message, serialize_message
from sensor_msgs.msg import BatteryState, Image, Imu, JointState, Joy, LaserScan
from std_msgs.msg import Bool, Float64MultiArray, Header, String

from myodrive.nodes.plumbing.codecs import CODECS
from myodrive.safety.battery import Battery, BatteryParameters
from myodrive.safety.chair.scan import Scan
from myodrive.safety.chair.velocity import Velocity
from myodrive.safety.state import Caution
from myodrive.signal.stream import Block
from myodrive.tasks import messages

STAMP_S, NAN = 1_800_000_000.25, math.nan
SAMPLES = np.arange(6, dtype="<f4").reshape(3, 2)
RANGES = [1.5, math.inf, -math.inf, 0.0]
RAW = [kind for kind, codec in CODECS.items() if codec.raw]


def header(frame=""):
    return Header(stamp=Time(sec=1_800_000_000, nanosec=250_000_000), frame_id=frame)


def xyz(x, y, z, kind=Vector3, **more):
    return kind(x=float(x), y=float(y), z=float(z), **more)


def examples():
    """Return each message beside the value that it stands for."""
    twist = Twist(linear=xyz(0.3, 0, 0), angular=xyz(0, 0, -0.7))
    odometry, turned = Odometry(header=header()), xyz(0.1, 0.2, 0.3, Quaternion, w=0.9)
    odometry.pose.pose.position, odometry.pose.pose.orientation = xyz(1, 2, 3, Point), turned
    odometry.twist.twist = Twist(linear=xyz(0.3, 0, 0), angular=xyz(4, 5, 6))
    layout = {"angle_min": -1.0, "angle_max": 0.5, "angle_increment": 0.25, "range_min": 0.125, "range_max": 8.0}
    joints = {"name": ["a", "b"], "position": [1.0, 2.0], "velocity": [3.0, 4.0], "effort": [5.0]}
    imu = Imu(header=header("imu"), orientation=turned, angular_velocity=xyz(1, 2, 3), linear_acceleration=xyz(4, 5, 6))
    return [
        (String(data="grüß"), "grüß"),
        (String(), ""),
        (Bool(data=True), True),
        (Bool(), False),
        (Float64MultiArray(data=[1.5, -2.0]), (1.5, -2.0)),
        (Float64MultiArray(), ()),
        (BatteryState(percentage=0.5, present=True), 0.5),
        (BatteryState(present=True), 0.0),
        (twist, messages.Twist(0.0, Velocity(0.3, -0.7))),
        (TwistStamped(header=header("base_link"), twist=twist), messages.Twist(STAMP_S, Velocity(0.3, -0.7))),
        (Joy(header=header(), axes=[0.5, 0.25, 1.0], buttons=[0, 1]), messages.Joy(STAMP_S, (0.5, 0.25, 1), (0, 1))),
        (Joy(header=header(), axes=[0.5, -1.0], buttons=[1] * 11), messages.Joy(STAMP_S, (0.5, -1), (1,) * 11)),
        (Joy(header=header(), axes=[0.5] * 8, buttons=[1]), messages.Joy(STAMP_S, (0.5,) * 8, (1,))),
        (Joy(), messages.Joy()),
        (
            Image(header=header(), height=3, width=2, encoding="32FC1", step=8, data=SAMPLES.tobytes()),
            Block(STAMP_S, SAMPLES),
        ),
        (JointState(header=header(), **joints), messages.Joints(STAMP_S, **joints)),
        (JointState(), messages.Joints()),
        (
            LaserScan(header=header("lidar_link"), ranges=RANGES, scan_time=0.5, **layout),
            messages.Ranges(STAMP_S, Scan(np.array(RANGES), **layout), 0.5),
        ),
        (imu, messages.Inertia(STAMP_S, "imu", (0.1, 0.2, 0.3, 0.9), (1, 2, 3), (4, 5, 6))),
        (odometry, messages.Travel(STAMP_S, (1, 2, 3), (0.1, 0.2, 0.3, 0.9), 0.3, (4, 5, 6))),
    ]


def each(chosen=lambda message: True):
    cases = [pytest.param(*case, id=type(case[0]).__name__) for case in examples() if chosen(case[0])]
    return pytest.mark.parametrize(("message", "value"), cases)


def plain(value):
    if isinstance(value, Block):
        return [value.start_s, value.samples.tolist()]
    return [plain(part) for part in value] if hasattr(value, "__len__") and not isinstance(value, str) else value


def heard(message):
    codec, sent = CODECS[type(message)], serialize_message(message)
    return codec.read(sent if codec.raw else deserialize_message(sent, type(message)))


def written(kind, value):
    sent = CODECS[kind].write(value)
    return deserialize_message(sent if isinstance(sent, bytes) else serialize_message(sent), kind)


def is_nothing(value):
    if isinstance(value, messages.Twist):
        return all(map(math.isnan, value.velocity))
    return value in (None, "unreadable", messages.Joy())


def test_every_codec_has_an_example():
    assert {type(message) for message, _ in examples()} == CODECS.keys()


@each()
def test_what_ros_sends_is_read_as_its_value(message, value):
    assert plain(heard(message)) == plain(value)


@each()
def test_a_value_is_written_as_the_message_that_ros_would_send(message, value):
    assert written(type(message), value) == message


@pytest.mark.parametrize("frame", ["", "a", "odom", "nine_long", "base_footprint"])
@each(lambda message: hasattr(message, "header") and not isinstance(message, Imu))
def test_a_foreign_frame_changes_nothing(message, value, frame):
    message = deserialize_message(serialize_message(message), type(message))
    message.header.frame_id = frame
    assert plain(heard(message)) == plain(value._replace(frame=frame) if hasattr(value, "frame") else value)


def test_a_big_endian_senders_twist_and_joy_are_read():
    twist = struct.pack(">4x iI I10s2x d32xd", 7, 0, 10, b"base_link", 0.3, -0.7)
    assert CODECS[TwistStamped].read(twist) == (7, (0.3, -0.7))
    assert CODECS[Joy].read(struct.pack(">4x iI I4x I2f Ii", 7, 0, 1, 2, 0.5, 1.0, 1, 1)) == (7, (0.5, 1), (1,))


@each(lambda message: type(message) in RAW)
def test_a_message_that_is_cut_short_anywhere_is_read_as_nothing(message, value):
    codec = CODECS[type(message)]
    whole = codec.write(value)
    assert [size for size in range(len(whole)) if not is_nothing(codec.read(whole[:size]))] == []


@each(lambda message: type(message) in RAW)
def test_a_message_with_any_byte_spoiled_is_still_read_as_a_value_of_its_kind(message, value):
    codec = CODECS[type(message)]
    whole = codec.write(value)
    for place in range(len(whole)):
        for byte in (b"\0", b"\x03", b"\xff"):
            read = codec.read(whole[:place] + byte + whole[place + 1 :])
            assert read is None or type(read) is type(value)


def test_text_that_is_no_utf8_is_not_taken_for_an_empty_fault():
    assert CODECS[String].read(b"\0\1\0\0\2\0\0\0\xff\0")
    assert written(String, "port \udcff").data == "port ?"


def test_messages_that_were_left_empty_say_nothing_false():
    assert heard(Image()) is None
    assert not heard(LaserScan()).scan.well_formed
    assert heard(TwistStamped()) == heard(Twist()) == messages.Twist()
    assert heard(Odometry()).velocity == (0, 0)


@pytest.mark.parametrize("part", ["orientation", "turn_rates", "acceleration"])
def test_what_an_imu_does_not_measure_is_marked_and_read_as_empty(part):
    inertia = messages.Inertia(1.0, "", (0, 0, 0, 1), (1, 2, 3), (4, 5, 6))._replace(**{part: ()})
    imu = written(Imu, inertia)
    marks = imu.orientation_covariance[0], imu.angular_velocity_covariance[0], imu.linear_acceleration_covariance[0]
    assert marks == tuple(0 if values else -1 for values in inertia[2:])
    assert heard(imu) == inertia


def test_numpys_numbers_and_whole_ones_can_be_written():
    assert written(Bool, np.True_).data is True
    assert written(BatteryState, 1).percentage == 1
    assert list(written(Float64MultiArray, (np.float32(0.5), 2)).data) == [0.5, 2]
    assert list(written(JointState, messages.Joints(1, ("a",), np.array([0.5]), (2,))).velocity) == [2]
    assert written(Odometry, messages.Travel(1, (0, 0, 0), (0, 0, 0, 1), 1, (0, 0, 0))).twist.twist.linear.x == 1


@pytest.mark.parametrize(
    ("fields", "caution", "empty"),
    [
        ({"percentage": 0.8}, None, False),
        ({"percentage": 0.15, "present": True}, Caution.BATTERY_LOW, False),
        ({"percentage": 80.0}, None, False),
        ({"percentage": 8.0, "present": True}, Caution.BATTERY_VERY_LOW, False),
        ({"percentage": 0.0, "present": True}, Caution.BATTERY_VERY_LOW, True),
        ({}, None, False),
        ({"percentage": NAN, "charge": NAN, "capacity": NAN, "present": True}, None, False),
        ({"percentage": NAN, "charge": NAN, "capacity": 40.0, "present": True}, None, False),
        ({"percentage": -1.0, "present": True}, None, False),
        ({"percentage": NAN, "charge": 6.0, "capacity": 40.0}, Caution.BATTERY_LOW, False),
        ({"percentage": NAN, "charge": 0.0, "capacity": 40.0}, Caution.BATTERY_VERY_LOW, True),
        ({"charge": 6.0, "capacity": 40.0}, Caution.BATTERY_LOW, False),
        ({"charge": 30.0, "capacity": 40.0, "present": True}, None, False),
    ],
    ids=str,
)
def test_a_battery_is_judged_however_its_driver_fills_the_message(fields, caution, empty):
    battery = Battery(BatteryParameters())
    battery.hear(0.0, heard(BatteryState(voltage=25.1, **fields)))
    assert (battery.caution, battery.empty) == (caution, empty)
