"""Reads the lines of numbers that people's own sketches print, with or without the Serial Plotter's labels."""

import re

import numpy as np

from myodrive.devices.sensors.sensor import Packet

_FIELD = re.compile(rb"(?:([A-Za-z_][\w ]{0,31}) ?[:=][ \t]*)?([-+]?\d{1,12}(?:\.\d+)?)(?:[,;\t ]+|$)")
_TEXT = re.compile(rb"[\t -~]*")
_AGREEING_LINES = 4
_MAX_LINE_BYTES = 256

_Labels = tuple[bytes, ...]  # One for each number on a line, empty where it has none.


class LineDecoder:
    """Data begins where several lines in a row have the same form. The first of them may be cut, and is dropped."""

    def __init__(self) -> None:
        self.channels = 0  # Until the data has begun.
        self._labels: _Labels = ()
        self._agreeing: list[list[float]] = []
        self._unfinished = b""
        self._after_junk = False

    def feed(self, data: bytes) -> list[Packet]:
        *lines, unfinished = re.split(rb"[\r\n]", self._unfinished + data)
        self._unfinished = unfinished if len(unfinished) <= _MAX_LINE_BYTES else b"\xff" * (_MAX_LINE_BYTES + 1)
        packets: list[Packet] = []
        for line in lines:
            if line.strip():
                packets += self._follow(line) if self.channels else self._look_for_data(line)
        return packets

    def _look_for_data(self, line: bytes) -> list[Packet]:
        labels, values = _parse(line)
        if labels != self._labels or not labels:
            self._labels, self._agreeing = labels, []
            return []
        self._agreeing.append(values)
        if len(self._agreeing) < _AGREEING_LINES:
            return []
        self.channels = len(labels)
        return [Packet(np.array(self._agreeing, np.float32))]

    def _follow(self, line: bytes) -> list[Packet]:
        labels, values = _parse(line)
        # Noise can hold a line break, and what follows that is the tail of a number.
        suspect, self._after_junk = self._after_junk, len(line) > _MAX_LINE_BYTES or not _TEXT.fullmatch(line)
        if labels == self._labels and not suspect:
            return [Packet(np.array([values], np.float32))]
        remark = line.lstrip()[:1].isalpha() and not self._after_junk and labels != self._labels
        return [] if remark else [Packet(np.empty((0, self.channels), np.float32), lost_before=1)]


def _parse(line: bytes) -> tuple[_Labels, list[float]]:
    """Return nothing unless the whole line is numbers."""
    text, at, fields = line.strip(), 0, []
    while len(line) <= _MAX_LINE_BYTES and (field := _FIELD.match(text, at)):
        fields.append(field)
        at = field.end()
    if at < len(text):
        return (), []
    return tuple(field[1] or b"" for field in fields), [float(field[2]) for field in fields]
