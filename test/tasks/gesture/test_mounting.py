import math

import numpy as np
import pytest

from myodrive.safety.chair.scan import LidarMount
from myodrive.tasks.gesture.mapping import MapperWiring
from myodrive.tasks.gesture.mounting import Mounting
from myodrive.tasks.messages import Link
from tasks.rig import CLASSES_INFO, EXERTING, Rig, awake, command, intent, scan

LEVEL, TURNED_LEFT, UPSIDE_DOWN = (0, 0, 0, 1), (0, 0, 0.71, 0.71), (1, 0, 0, 0)
MEASURED = LidarMount(lidar_x_m=0.4)


def laser(translation, rotation=LEVEL, parent="base_link", child="laser"):
    return Link(parent, child, translation, rotation)


def seen(*links, frame="laser", base_frame="base_link"):
    """Return where a return 2 m to the lidar's left is put, and what was said."""
    said = []
    mounting, ranges = Mounting(MEASURED, base_frame, said.append), scan()._replace(frame=frame)
    ranges.scan.ranges[270] = 2.0
    for some in ([], links, links):
        mounting.hear_links(some)
        upright = mounting.upright(ranges)
    return tuple(mounting.mount.points(upright)[0]), said


@pytest.mark.parametrize(
    ("links", "place"),
    [
        ([laser((0.9, 0.1, 0.2))], (0.9, 2.1)),
        ([laser((0.9, 0, 0.2), UPSIDE_DOWN)], (0.9, -2)),
        ([laser((0.1, 0, 0), parent="mast"), laser((0.5, 0, 0), TURNED_LEFT, child="mast")], (-1.5, 0.1)),
        ([laser((1, 0, 0), parent="floor"), laser((0.2, 0, 0.1), parent="floor", child="base_link")], (0.8, 2)),
        ([laser((0.4, 0, 0), TURNED_LEFT)], (-1.6, 0)),
        ([laser((0.4, 0, 0), UPSIDE_DOWN)], (0.4, -2)),
        ([laser((0.15, 0, 0))], (0.15, 2)),
        ([laser((0.9, 0, 0), child="lidar_link")], (0.9, 2)),
        ([laser((0.15, 0, 0), UPSIDE_DOWN, child="lidar_link")], (0.15, -2)),
    ],
)
def test_tf_places_the_lidar_and_a_disagreement_is_said_once(links, place):
    found, (said,) = seen(*links, frame=links[0].child)
    assert found == pytest.approx(place)
    assert "unlike the lidar_ parameters; tf is used" in said


@pytest.mark.parametrize(
    ("links", "settings", "words"),
    [
        ([], {"frame": "base_link"}, ""),
        ([laser((0.41, 0, 0.2), (0, 0, 0, -1))], {}, ""),
        ([laser((0.9, 0, 0))], {"base_frame": "none"}, ""),
        ([laser((0.9, 0, 0), parent="another_robot")], {}, ""),
        ([laser((0.9, 0, 0)), laser((0, 0, 0), parent="laser", child="base_link")], {}, ""),
        ([laser((150, 0, 0))], {}, "lidar_x_m"),
        ([laser((math.nan, 0, 0))], {}, "the lidar_ parameters are used"),
        ([laser((0.9, 0, 0), (0, 0.1, 0, 0.995))], {}, "not level"),
        ([laser((0.9, 0, 0), (0, 0, 0, 0))], {}, "not level"),
        ([laser((0.15, 0, 0.08), child="lidar_link")], {"frame": "lidar_link"}, "as on the simulated chair"),
    ],
    ids=["no tf", "agreeing", "off", "apart", "ring", "millimetres", "nan", "tilted", "no rotation", "our description"],
)
def test_the_parameters_are_the_fallback(links, settings, words):
    found, said = seen(*links, **settings)
    assert found == pytest.approx((0.4, 2))
    assert [words in line for line in said] == [True] * bool(words)


def test_a_lidar_that_tf_has_placed_goes_back_when_tf_agrees_again():
    said, measured = [], LidarMount(lidar_x_m=0.4, lidar_y_m=0.2, lidar_yaw_rad=-1.5 * math.pi + 0.01)
    mounting = Mounting(measured, "base_link", said.append)
    for x_m in (0.9, 0.4):
        mounting.hear_links([laser((x_m, 0.2, 0), TURNED_LEFT)])
        mounting.upright(scan()._replace(frame="laser"))
        assert (mounting.mount.lidar_x_m, len(said)) == (x_m, 1)
    assert mounting.mount is measured


def test_the_supervisor_guards_from_where_tf_says():
    """The return is just ahead of the toes only if the lidar is at the toes, and else within the chair."""
    feeds = EXERTING["gesture"] | {"scan": scan(0.12)._replace(frame="laser")}
    placed = awake(feeds={"/tf_static": [laser((0.7, 0, 0))]}).run(0.3, feeds)
    assert (placed.caution, any(command(placed))) == ("obstacle_ahead", False)
    assert len(placed.bus.warnings) == 1
    assert any(command(awake().run(0.3, feeds)))


def test_the_supervisor_knows_which_way_a_lidar_at_the_toes_is_blind():
    ranges = scan()._replace(frame="laser")
    ranges.scan.ranges[210:220] = np.nan
    feeds = EXERTING["gesture"] | {"scan": ranges}
    assert awake(feeds={"/tf_static": [laser((0.8, 0, 0))]}).run(0.3, feeds).caution == "lidar_blind"
    assert awake().run(0.3, feeds).caution == ""


def test_help_at_doors_bends_away_from_where_tf_puts_a_post():
    def turn(rotation):
        ranges, rig = scan()._replace(frame="laser"), Rig(MapperWiring)
        ranges.scan.ranges[190:194] = 1.8
        feeds = {"/tf_static": [laser((0.2, 0, 0), rotation)], "scan": ranges, "intent": intent("fist")}
        rig.say("intent/info", CLASSES_INFO)
        return rig.run(0.1, feeds).last("cmd_vel_request").velocity.angular

    assert turn(LEVEL) < 0 < turn(UPSIDE_DOWN)
