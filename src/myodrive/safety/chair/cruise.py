"""Going on with no gesture held, for as long as everything that could stop the chair is there."""

from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.gestures import DirectionParameters
from myodrive.parameters import parameter
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.holding import RELEASE_S
from myodrive.safety.watchdog import Watchdog
from myodrive.signal.recording import REST_NAME

ENGAGE_S = 2.0  # A shorter hold is a manoeuvre, and ends when the rider lets go.
_DOUBT_S = 0.4  # A gesture takes a moment to be recognised. What takes longer may be an attempt to stop.


@dataclass(frozen=True)
class CruiseParameters(DirectionParameters):
    cruise: bool = parameter(
        False,
        "Whether forward goes on by itself once it has been held for 2 s. "
        "It needs `lidar`, and `stop_button` or `blink_profile`.",
    )
    cruise_s: float = parameter(20.0, "Cruising ends after this long with no gesture.", "s", (5, 120))


class Cruise:
    def __init__(self, parameters: CruiseParameters) -> None:
        self._parameters = parameters
        self._driving: set[str] = set()
        self._steering: set[str] = set()
        self._active, self._input = Watchdog(RELEASE_S), Watchdog(parameters.cruise_s)
        self._understood = Watchdog(_DOUBT_S)
        self._held_s = self._fastest_mps = 0.0
        self._stopping = False
        self.coasting = False  # The hold that began it has been released.

    @property
    def on(self) -> bool:
        return self._held_s >= ENGAGE_S

    def hear_classes(self, classes: Sequence[str]) -> None:
        """With one or two muscles there is no gesture to spare, so each of them stops."""
        if self._parameters.cruise:
            patterns, tapping = self._parameters.patterns(classes), self._parameters.muscles(classes)
            self._driving = {gesture for gesture, _ in patterns.values()} | {*self._parameters.curves(classes)}
            self._steering = set() if tapping else {patterns[way][0] for way in patterns.keys() & {"left", "right"}}

    def follow(self, now_s: float, step_s: float, gesture: str, relaxed: bool, asked_mps: float, guarded: bool) -> None:
        """`guarded` says that the rider has the chair, and that no guard is in doubt or holds it up."""
        held = gesture != REST_NAME
        if held:
            self._active.feed(now_s)
            self._input.feed(now_s)
        if held or relaxed:
            self._understood.feed(now_s)
        if self._active.starved(now_s):
            self.coasting, self._stopping = self.on, False
        allowed = not held or gesture in (self._steering if self.coasting else self._driving)
        lapsed = self._input.starved(now_s) or self._understood.starved(now_s)
        if not (guarded and allowed and asked_mps > 0) or lapsed or self._stopping:
            self._end(now_s)
        elif held and not self.coasting:
            self._held_s, self._fastest_mps = self._held_s + step_s, max(self._fastest_mps, asked_mps)

    def allowed(self, request: Velocity, held: bool) -> Velocity:
        """The gesture that ends a cruise moves nothing, and a cruise is never faster than the hold that began it."""
        if self._stopping or not (held or self.on):
            return STILL
        return request._replace(linear=min(request.linear, self._fastest_mps)) if self.on else request

    def _end(self, now_s: float) -> None:
        if self.coasting:
            self._stopping = True
            self._active.feed(now_s)
        self._held_s, self._fastest_mps, self.coasting = 0.0, 0.0, False
