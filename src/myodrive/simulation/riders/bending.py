"""How a virtual rider steers while rolling: by gestures that are on or off, and show half a second late."""

from collections import deque

_FORESIGHT_S = 0.55
_SHORTEST_S = 0.3  # The decoder would not notice less.
_USUAL_RADPS = 0.45


class Bending:
    def __init__(self) -> None:
        self._asked: deque[tuple[float, int]] = deque()
        self._began_s, self._rate_radps = 0.0, _USUAL_RADPS
        self.side = 0  # 1 is left, and -1 right.

    def steer(self, now_s: float, error: float, allowed: float, turning_radps: float) -> int:
        """Return the side to bend toward, allowing for the turning that has been asked for and does not show yet."""
        self._asked.append((now_s, self.side))
        while self._asked[0][0] < now_s - _FORESIGHT_S:
            self._asked.popleft()
        if self.side and now_s - self._began_s > 2 * _FORESIGHT_S:
            self._rate_radps += 0.05 * (abs(turning_radps) - self._rate_radps)
        span_s = now_s - self._asked[0][0]
        error -= self._rate_radps * span_s * sum(side for _, side in self._asked) / len(self._asked)
        if self.side and self.side * error <= 0 and now_s - self._began_s >= _SHORTEST_S:
            self.side = 0
        elif not self.side and abs(error) > allowed and not any(side for _, side in self._asked):
            self.side, self._began_s = 1 if error > 0 else -1, now_s
        return self.side
