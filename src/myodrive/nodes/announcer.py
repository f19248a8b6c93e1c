"""Tells the rider by sound what the chair is doing."""

from myodrive.nodes.plumbing.wired import WiredNode
from myodrive.tasks.sound.announcing import AnnouncerWiring


class AnnouncerNode(WiredNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.carry(AnnouncerWiring(self, self.values))
