"""Every wiring with all of its topics in use."""

import numpy as np

from myodrive.signal.stream import Block
from myodrive.tasks.blink.decoding import BlinkWiring
from myodrive.tasks.gesture.decoding import ClassifierWiring
from myodrive.tasks.gesture.mapping import MapperWiring
from myodrive.tasks.joint.decoding import JointEstimatorWiring
from myodrive.tasks.messages import Inertia, Twist
from myodrive.tasks.preprocessing import PreprocessorWiring
from myodrive.tasks.push.decoding import PushWiring
from support.blinks import blink_profile
from support.pushes import push_profile
from tasks.rig import CLASSES_INFO, elbow, intent, profile_file, scan


def samples(width):
    return lambda stamp_s: Block(stamp_s, np.random.default_rng(0).random((8, width)))


def others():
    """Return for each wiring that is no supervisor its settings, and a feed for every topic that it hears."""
    hand = {"hand_joints": ("thumb",), "hand_postures": ("fist = 1",)}
    mapped = {"intent/info": CLASSES_INFO, "intent": intent("fist"), "state": "driving: idle", "cmd_vel": Twist()}
    mapped |= {"speed_mode": "indoors", "cruising": False, "caution": "", "scan": scan(), "/tf_static": []}
    limb = {"joint_states": elbow(0.5, 1.0), "imu": Inertia(turn_rates=(1.0, 0, 0)), "emg/filtered": samples(2)}
    return {
        PreprocessorWiring: (
            {"profile": profile_file("push")},
            {"emg/info": push_profile().info.to_json(), "emg/raw": samples(2)},
        ),
        ClassifierWiring: (
            {"profile": profile_file("gesture")},
            {"emg/filtered": samples(8), "state": "parked: idle", "speed_mode": "normal"},
        ),
        MapperWiring: (hand, mapped),
        PushWiring: ({"profile": profile_file("push")}, {"emg/filtered": samples(2)}),
        JointEstimatorWiring: ({"profile": profile_file("joint"), "limb_imu_axis": "x"}, limb),
        BlinkWiring: (
            {"blink_profile": profile_file("blink")},
            {"emg/info": blink_profile().info.to_json(), "emg/raw": samples(1)},
        ),
    }
