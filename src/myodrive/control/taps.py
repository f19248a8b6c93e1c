"""Reads a direction from short and long contractions, for riders with one or two muscles to spare."""

import math
from collections.abc import Mapping

from myodrive.gestures import TAP_S, Contraction, Pattern
from myodrive.signal.recording import REST_NAME

UNSURE = "unsure"

# Between any two readings lies a band of durations that is neither, and means doubt.
FLICKER_S = 0.1  # A decision or a gap this short is the decoder's doing.
HOLD_S = 0.9
_PROMPT_SHARE = 2 / 3  # Of `lapse_s`. What follows a tap later than this may or may not belong with it.
_UNHEEDED_S = 0.3  # Activity that the decoder has not acted on for this long may hide a tap.
_STEADYING_S = 1.0  # Unless it runs straight into a hold: a wary decoder takes almost this long to accept one.
_MAX_STEP_S = 0.2  # A longer gap between two decisions may hide a tap too.


class TapReader:
    """Counts the taps before a hold. Once a hold has chosen a direction, only a pause of `lapse_s` frees it."""

    def __init__(self, directions: Mapping[Pattern, str], lapse_s: float) -> None:
        self._directions, self._lapse_s = directions, lapse_s
        self._heard_s = self._heeded_s = self._active_s = -math.inf
        self._contraction: Contraction | None = None
        self._chosen: Pattern | None = None
        self._locked = self._accepted_late = False
        self._unsure = True  # Until the first pause.

    @property
    def armed(self) -> str:
        """The direction that a hold would now take. It is empty where that depends on the muscle."""
        if self._unsure:
            return UNSURE
        if self._chosen:
            return self._directions[self._chosen]
        held = self._contraction
        open_to = [
            direction
            for (gesture, taps), direction in self._directions.items()
            if taps == 0 and (held is None or held.duration_s <= FLICKER_S or held.gesture == gesture)
        ]
        return open_to[0] if len(open_to) == 1 else ""

    def hear(self, now_s: float, gesture: str, relaxed: bool) -> str:
        """Return the direction in which to move now, or nothing."""
        self._watch_for_hidden_taps(now_s, gesture, relaxed)
        self._end_contraction(now_s, gesture)
        if self._contraction is None:
            if now_s - self._active_s >= self._lapse_s:
                self._chosen, self._locked, self._unsure = None, False, False
            elif self._chosen and not self._locked and now_s - self._active_s > _PROMPT_SHARE * self._lapse_s:
                self._unsure = True
        if gesture == REST_NAME:
            return ""

        held = self._contraction = self._contraction or Contraction(gesture, now_s, now_s)
        if held.gesture != gesture:
            return ""
        if held.duration_s < HOLD_S and round(now_s - held.end_s, 6) > 1.5 * FLICKER_S:
            self._unsure |= not self._locked  # One contraction or two?
        held.end_s = now_s
        if held.duration_s < HOLD_S:
            return ""
        self._choose(gesture, more_taps=0)
        self._locked = True
        return "" if self._unsure else self.armed

    def _watch_for_hidden_taps(self, now_s: float, gesture: str, relaxed: bool) -> None:
        if not 0 <= now_s - self._heard_s <= _MAX_STEP_S:
            self._contraction, self._unsure = None, True
            self._heeded_s = self._active_s = now_s
        self._heard_s = now_s
        if (unheeded_s := now_s - self._heeded_s) > _UNHEEDED_S:
            self._active_s, self._accepted_late = now_s, gesture != REST_NAME
            if unheeded_s > _STEADYING_S or (relaxed and gesture == REST_NAME):
                self._unsure |= not self._locked
        if relaxed or gesture != REST_NAME:
            self._heeded_s = now_s

    def _end_contraction(self, now_s: float, gesture: str) -> None:
        if (last := self._contraction) is None:
            return
        flicker, gap_s = last.duration_s <= FLICKER_S and not self._accepted_late, round(now_s - last.end_s, 6)
        if flicker and (gap_s > 1.5 * FLICKER_S or gesture not in (REST_NAME, last.gesture)):
            self._contraction = None
        elif gap_s > TAP_S[0]:
            self._contraction, self._active_s = None, max(self._active_s, last.end_s)
            if TAP_S[0] <= last.duration_s <= TAP_S[1] and not (self._locked or self._accepted_late):
                self._choose(last.gesture, more_taps=1)
            elif last.duration_s < HOLD_S:  # After a hold, it may be a piece of that hold or a tap for the next.
                self._unsure = True
            self._accepted_late = False

    def _choose(self, gesture: str, more_taps: int) -> None:
        tapped, taps = self._chosen or (gesture, 0)
        self._chosen = gesture, taps + more_taps
        self._unsure |= tapped != gesture or self._chosen not in self._directions
