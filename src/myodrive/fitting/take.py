"""The stage that leads a rider through a protocol and labels the samples. Its clock is the samples that it is fed."""

import math
from collections import deque
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from myodrive.errors import InputError
from myodrive.fitting.protocols import GET_READY, Cue, Protocol, Repetition
from myodrive.fitting.tracking import Tracking
from myodrive.signal.recording import REST_NAME, Recording
from myodrive.signal.stream import MAX_BRIDGED_GAP_S, Array, Block, SignalInfo

_LONGEST_LAPSE_S = 1.0  # When the countdown stands still for longer, a rider lets go.
_LONGEST_GAP_S = 3600.0  # More is a clock that has jumped.


@dataclass
class Attempt:
    """One try at a repetition, in the recording's time."""

    repetition: Repetition
    start_s: float
    end_s: float
    asked: bool = False  # Whether its gesture has been cued yet.


class Take:
    """`discarded` lists the attempts whose labels, already handed out, must be taken back."""

    def __init__(self, protocol: Protocol, info: SignalInfo) -> None:
        self.protocol, self.info = protocol, info
        self.discarded: list[Attempt] = []
        self.paused, self.notice = False, ""
        self._to_do = deque(protocol.repetitions)
        self._cues = deque(protocol.lead_in)  # What is left of the present repetition, or of getting ready.
        self._present: Attempt | None = None
        self._made: list[Attempt] = []
        self._step = self._rows_in_cue = 0
        self._row = 0  # The next sample's place in the recording, gaps included.
        self._expected_s: float | None = None
        tracked = any(cue.target for repetition in protocol.repetitions for cue in repetition.cues)
        self._tracking = Tracking(info) if tracked else None

    @property
    def finished(self) -> bool:
        return not self._cues and not self._to_do

    @property
    def gesture(self) -> str:
        return REST_NAME if self.paused or self.finished else self._coming()[0].gesture

    def feed(self, block: Block) -> list[Recording]:
        """Return the samples that belong to the take, in parts of one cue each."""
        if self.paused or self.finished or not len(block.samples):
            return []
        if block.samples.shape[1:] != (len(self.info.channels),):
            raise InputError(f"the signal is no longer {self.info}; start the recording again")
        self._cross_gap(block)
        parts, samples = [], block.samples
        while len(samples) and not self.finished:
            parts.append(self._label(samples))
            samples = samples[len(parts[-1].times) :]
        return parts

    def pause(self, lost_since_s: float = math.inf) -> None:
        """Repetitions that reach beyond `lost_since_s`, whose samples could not be kept, are made again too."""
        lost = [attempt for attempt in self._attempts() if attempt.end_s > lost_since_s]
        if lost or not self.finished:
            self._interrupt(lost)
            self.paused = not self.finished

    def resume(self) -> None:
        self.paused, self.notice = False, ""

    def redo(self, at_s: float | None = None) -> None:
        """Unlabel the last repetition, or the one at a time of the recording, and ask for it next."""
        found = [a for a in self._attempts() if (a.asked if at_s is None else a.start_s <= at_s < a.end_s)]
        if not found:
            raise InputError("there is no such repetition to redo; make one first")
        self._interrupt(found[-1:])
        self.paused, self.notice = False, f"'{found[-1].repetition.gesture}' is made again."

    def status(self) -> dict[str, Any]:
        coming, spent_s = self._coming(), self._rows_in_cue / self.info.rate
        remaining_s = sum(cue.duration_s for cue in coming) - spent_s
        running = "waiting" if self._expected_s is None else "recording"
        total = len(self.protocol.repetitions)
        return {
            "protocol": self.protocol.name,
            "task": self.protocol.task,
            "state": "finished" if self.finished else "paused" if self.paused else running,
            "cue": asdict(coming[0]) if coming else None,
            "next": asdict(coming[1]) if coming[1:] else None,
            "step": self._step,
            "left_s": round(coming[0].duration_s - spent_s, 3) if coming else 0.0,
            "remaining_s": round(remaining_s, 3),
            "progress": round(max(1 - remaining_s / self.protocol.duration_s, 0.0), 4),
            "repetition": min(len(self._made) + 1, total),
            "repetitions": total,
            "can_redo": any(attempt.asked for attempt in self._attempts()),
            "level": self._tracking.share(coming[0].gesture) if self._tracking and coming else None,
            "notice": self.notice,
        }

    def _coming(self) -> list[Cue]:
        return [*self._cues, *(cue for repetition in self._to_do for cue in repetition.cues)]

    def _attempts(self) -> list[Attempt]:
        return [*self._made, self._present] if self._present else self._made

    def _cross_gap(self, block: Block) -> None:
        gap_s = 0.0 if self._expected_s is None else block.start_s - self._expected_s
        self._expected_s = block.start_s + len(block.samples) / self.info.rate
        if not -MAX_BRIDGED_GAP_S <= gap_s <= _LONGEST_GAP_S:
            gap_s = 2 * _LONGEST_LAPSE_S
        self._row += max(round(gap_s * self.info.rate), 0)
        if gap_s > MAX_BRIDGED_GAP_S and self._tracking:
            self._tracking.level.restart()
        if gap_s > _LONGEST_LAPSE_S and self._present:
            self._interrupt([])
            self.notice = "The signal was lost for a while. Check the sensor's battery and range."

    def _interrupt(self, spoiled: list[Attempt]) -> None:
        """Put the spoiled attempts first again, with the present one unless only its break is left."""
        present, self._present = self._present, None
        if present and present not in spoiled:
            unfinished = any(cue.label or cue.target for cue in self._cues)
            spoiled = [*spoiled, present] if unfinished else spoiled
            self._made.append(present)
        self._made = [attempt for attempt in self._made if attempt not in spoiled]
        self.discarded += spoiled
        self._to_do.extendleft(attempt.repetition for attempt in reversed(spoiled))
        self._cues = deque([GET_READY] if self._to_do else [])
        self._begin_cue()

    def _begin_cue(self) -> None:
        self._step, self._rows_in_cue = self._step + 1, 0
        if self._tracking:
            self._tracking.begin_cue()

    def _label(self, samples: Array) -> Recording:
        """Take as many of the samples as the present cue has room for."""
        rate = self.info.rate
        if not self._cues:
            self._present = Attempt(self._to_do.popleft(), self._row / rate, self._row / rate)
            self._cues.extend(self._present.repetition.cues)
        cue = self._cues[0]
        room = round(cue.duration_s * rate) - self._rows_in_cue
        samples = samples[:room]
        times = (self._row + np.arange(len(samples))) / rate
        self._row, self._rows_in_cue = self._row + len(samples), self._rows_in_cue + len(samples)
        if self._present:
            self._present.end_s = self._row / rate
            self._present.asked |= cue.gesture == self._present.repetition.gesture
        if self._tracking:
            self._tracking.hear(samples)
        if len(samples) == room:
            self._end_cue()
        return Recording(self.protocol.name, self.info, times, samples, np.full(len(samples), cue.label, object))

    def _end_cue(self) -> None:
        cue = self._cues.popleft()
        complaint = self._tracking.end_cue(cue) if self._tracking else ""
        if not self._cues and self._present:
            self._made.append(self._present)
            self._present, self.notice = None, ""
        self.notice = complaint or self.notice
        self._begin_cue()
