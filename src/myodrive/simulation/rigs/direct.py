"""Drives a course in one process, with the graph's stages and no ROS, as fast as the machine allows."""

from typing import Any

import numpy as np

from myodrive.devices.player import Player
from myodrive.progress import Progress
from myodrive.safety.chair.velocity import STILL
from myodrive.safety.state import Mode, Reason, State
from myodrive.signal.recording import REST_NAME
from myodrive.simulation.engines.simulator import Simulator
from myodrive.simulation.riders.driver import VirtualRider
from myodrive.simulation.riders.joystick import JoystickRider
from myodrive.simulation.riders.route import View
from myodrive.simulation.rigs.chair_base import ChairBase
from myodrive.simulation.rigs.referee import Drive, Referee
from myodrive.tasks.bus import Bus, Seat
from myodrive.tasks.gesture.replay import Pipeline
from myodrive.tasks.messages import Joy


class _ToPipeline(Seat):
    def __init__(self, pipeline: Pipeline) -> None:
        super().__init__(Bus())
        self._pipeline = pipeline

    def send(self, topic: str, value: Any) -> None:
        if topic != "contact":
            self._pipeline.hear(topic, value)


def drive_directly(
    simulator: Simulator, rider: VirtualRider | JoystickRider, muscles: Player, pipeline: Pipeline, referee: Referee
) -> Drive:
    """A joystick drives as an attendant's does, through the same supervisor, while the muscles rest."""
    command, state, gesture = STILL, State(Mode.PARKED, Reason.STARTUP), REST_NAME
    pipeline.expect_scans()
    sensors = ChairBase(_ToPipeline(pipeline), {}, simulator)
    with Progress() as progress:
        while not (rider.finished or referee.out_of_time):
            if (seen := simulator.step(command)) is None:
                continue
            sensors.report(seen)
            heard = (
                bool(pipeline.said("cruising")),
                int(pipeline.said("sequence_step") or 0),
                pipeline.said("speed_mode"),
            )
            view = View(seen.time_s, seen.pose, seen.velocity, state.mode is Mode.DRIVING, *heard)
            if isinstance(rider, JoystickRider):
                speed, turn = rider.look(view)
                pipeline.hear("attendant/joy", Joy(0.0, (turn, speed), (1,)))
                referee.watch(view, seen.touching, (speed or turn) and str(np.sign(speed)))
            else:
                muscles.follow(gesture := rider.look(view))
                referee.watch(view, seen.touching, gesture != REST_NAME and gesture)
            for block, _ in muscles.advance(seen.time_s):
                for outcome in pipeline.process(block):
                    command, state = outcome.command, outcome.state
            progress.show(referee.summary(str(state), gesture), referee.share_done)
    return referee.drive
