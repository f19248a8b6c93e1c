"""Reads a report as a browser would, and makes up the messages of a drive."""

from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace as Fields

WALL_START_S, SIM_START_S, PACE = 1_700_000_000.0, 40.0, 10


class Page(HTMLParser):
    def __init__(self, path="report.html"):
        super().__init__()
        self.tags, self.texts, self.rows, self.headings = [], [], [], []
        self._open = None
        self.source = Path(path).read_text(encoding="utf-8")
        self.feed(self.source)
        self.text = " ".join(self.texts)
        self.pictures = [attributes for name, attributes in self.tags if name == "img"]

    def handle_starttag(self, name, attributes):
        self.tags.append((name, dict(attributes)))
        self._open = name
        if name == "tr":
            self.rows.append([])

    def handle_endtag(self, name):
        self._open = None

    def handle_data(self, text):
        self.texts.append(text)
        if self._open in ("td", "th"):
            self.rows[-1].append(text)
        if self._open in ("h2", "h3"):
            self.headings.append(text)


def drive_messages(*events, seconds=10, stamp=lambda time_s: SIM_START_S + time_s):
    """A chair goes along x at 0.5 m/s in a hurried simulation. An event is a time, a topic and its value."""
    messages = []
    for step in range(50 * seconds + 1):
        whole, nanoseconds = divmod(round(stamp(step / 50) * 1e9), 10**9)
        pose = Fields(position=Fields(x=step / 100, y=0.0), orientation=Fields(x=0.0, y=0.0, z=0.0, w=1.0))
        header = Fields(stamp=Fields(sec=whole, nanosec=nanoseconds))
        messages.append((step / 50, "odom", Fields(header=header, pose=Fields(pose=pose), twist=_twist(0.5))))
    for time_s, topic, value in events:
        messages.append((time_s, topic, _twist(value) if topic.startswith("cmd_vel") else Fields(data=value)))
    messages.sort(key=lambda message: message[0])
    return [(topic, WALL_START_S + time_s / PACE, message) for time_s, topic, message in messages]


def _twist(speed):
    return Fields(twist=Fields(linear=Fields(x=speed), angular=Fields(z=0.0)))
