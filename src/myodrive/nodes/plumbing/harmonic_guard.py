"""Release 0.1.0's way to put Gazebo Harmonic behind a node's topics."""

from myodrive.nodes.plumbing.stepped_simulation import SteppedSimulation
from myodrive.nodes.plumbing.wired import WiredNode
from myodrive.simulation.engines.gazebo.former import HarmonicProcesses
from myodrive.simulation.rigs.chair_base import ChairBase


class HarmonicGuard(SteppedSimulation):
    def __init__(self, node: WiredNode, processes: HarmonicProcesses) -> None:
        super().__init__(node, ChairBase(node, node.values, processes), processes.settings)
