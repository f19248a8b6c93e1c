"""Each wiring hears exactly these topics, and would act otherwise if it were deaf to any one of them."""

import pytest

from myodrive.safety.latch import MemoryLatch
from myodrive.tasks.gesture.decoding import ClassifierWiring
from myodrive.tasks.gesture.mapping import MapperWiring
from myodrive.tasks.messages import Inertia, Joints, Joy
from myodrive.tasks.supervisors import SUPERVISORS
from tasks.rig import EXERTING, RESTING, Rig, awake, intent, scan, travel, twist
from tasks.wirings import others

ALARMS = {"emg/fault": "signal_hum", "estop": True, "blink_stop": True, "motor/fault": "hot", "battery_state": 0.0}
# For each task's supervisor, what each topic might say while the rider exerts.
SUPERVISED = {
    "gesture": {
        **ALARMS,
        "emg/unproven": True,
        "intent": intent("fist"),
        "intent/info": "unreadable",
        "intent/unfamiliar": True,
        "cmd_vel_request": twist(0.5),
        "scan": scan(0.67),
        "/tf_static": [],
        "odom": travel(-1.0),
        "imu": Inertia(orientation=(0.2, 0.0, 0.0, 0.98)),
        "hand/request": Joints(0.0, ("thumb",), (1.0,)),
        "attendant/joy": Joy(0.0, (0.0, 0.0), (1,)),
    },
    "push": {**ALARMS, "emg/unproven": True, **RESTING["push"]},
    "joint": {**ALARMS, "emg/unproven": True, **RESTING["joint"]},
}
# These take a sequence, a cruise or a door, and have tests of their own.
LONGER_STORIES = {
    ClassifierWiring: ("state", "speed_mode"),
    MapperWiring: ("cruising", "caution", "scan", "/tf_static"),
}


@pytest.mark.parametrize("kind", others(), ids=lambda kind: kind.__name__)
def test_every_topic_matters_to_its_wiring(kind):
    values, feeds = others()[kind]
    assert Rig(kind, **values).wiring.hears().keys() == feeds.keys()
    whole = repr(Rig(kind, **values).run(0.2, feeds).sent)
    for topic in feeds:
        if topic not in LONGER_STORIES.get(kind, ()):
            assert repr(Rig(kind, **values).run(0.2, feeds | {topic: None}).sent) != whole, topic


@pytest.mark.parametrize("task", SUPERVISORS)
def test_every_topic_matters_to_its_supervisor(task):
    assert Rig(SUPERVISORS[task], MemoryLatch()).wiring.hears().keys() == SUPERVISED[task].keys()
    for topic, feed in SUPERVISED[task].items():
        if topic not in ("emg/unproven", "/tf_static"):  # These take metres or a scan, and have tests of their own.
            heard, deaf = (awake(task).run(0.2, EXERTING[task] | {topic: each}).sent for each in (feed, None))
            assert heard != deaf, topic
