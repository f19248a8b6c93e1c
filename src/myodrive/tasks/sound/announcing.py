"""From what the other nodes publish to a speaker. It only listens to them, so it can delay no command."""

import math
from contextlib import suppress

from myodrive.devices.speaker import Speaker
from myodrive.safety.chair.speed_modes import GAINS
from myodrive.safety.state import Caution, Mode, Reason, State
from myodrive.safety.watchdog import Watchdog
from myodrive.tasks.messages import Twist, to_classes
from myodrive.tasks.settings import AnnouncerParameters
from myodrive.tasks.sound import announcements
from myodrive.tasks.sound.announcements import Announcement, Urgency
from myodrive.tasks.wiring import OK, WARN, Health, Hearing, Port, Values, Wiring

_SILENT_S = 1.0
_LASTING_S, _NAGGING_S = 0.1, 5.0  # An obstacle comes and goes with each try at a tight spot.


class AnnouncerWiring(Wiring):
    """Keeps the newest announcement of each subject, so that nothing is said once it has ceased to be true."""

    timed, sends = True, ("announcement",)

    def __init__(self, port: Port, values: Values, speaker: Speaker | None = None) -> None:
        super().__init__(port)
        self._settings = AnnouncerParameters.pick(values)
        self._speaker = speaker or Speaker(self._settings.speech)
        self._due: dict[str, tuple[float, Announcement]] = {}
        self._playing: tuple[str, Urgency] = "", Urgency.REMINDER
        self._said_s: dict[Announcement, float] = {}
        self._commands = Watchdog(_SILENT_S)
        self._caution: Caution | None = None
        self._classes: tuple[str, ...] = ()
        self._mode, self._speed_mode, self._cruising, self._trouble = Mode.PARKED, "", False, ""

    def hears(self) -> Hearing:
        return {
            "state": self._hear_state,
            "caution": self._hear_caution,
            "speed_mode": self._hear_speed_mode,
            "sequence_step": self._hear_step,
            "cruising": self._hear_cruising,
            "intent/info": self._hear_classes,
            "direction": self._hear_direction,
            "refit": self._hear_refit,
            "cmd_vel": self._hear_command,
        }

    def tick(self) -> None:
        now_s = self.port.now_s()
        if self._commands.ever_fed and self._commands.starved(now_s):
            self._due.pop("motion", None)
            self._due.setdefault("silence", (now_s, announcements.UNSUPERVISED))
        busy = self._speaker.busy()
        if self._speaker.trouble != self._trouble and (trouble := self._speaker.trouble):
            self.port.warn(trouble)
        self._trouble = self._speaker.trouble
        ready = {subject: each for subject, (due_s, each) in self._due.items() if due_s <= now_s}
        if not ready:
            return
        subject = max(ready, key=lambda subject: ready[subject].urgency)
        news, (playing, urgency) = ready[subject], self._playing
        # A fault is heard out, though it may have cleared. Anything else gives way to news of the same subject.
        if not busy or news.urgency > urgency or (subject == playing and urgency < Urgency.ALARM and not news.again_s):
            self._speaker.play(news.words, news.tones, news.speak)
            self._playing, self._said_s[news] = (subject, news.urgency), now_s
            self._due[subject] = now_s + (news.again_s or math.inf), news
            self.port.send("announcement", news.words)

    def health(self) -> Health:
        return Health(WARN, self._trouble, {}) if self._trouble else Health(OK, "announcing", {})

    def close(self) -> None:
        self._speaker.close()

    def _tell(self, subject: str, news: Announcement | None, apart_s: float = 0.0, after_s: float = 0.0) -> None:
        if news:
            self._due[subject] = max(self.port.now_s() + after_s, self._said_s.get(news, -math.inf) + apart_s), news
        else:
            self._due.pop(subject, None)

    def _hear_state(self, text: str) -> None:
        with suppress(ValueError):
            mode, reason = text.split(": ")
            state = State(Mode(mode), Reason(reason))
            self._tell("state", announcements.of_state(state, self._speed_mode, self._mode is Mode.STOPPED))
            self._mode = state.mode

    def _hear_caution(self, text: str) -> None:
        caution = Caution.__members__.get(text.partition(":")[0].upper())
        news = caution and announcements.of_caution(caution)
        self._tell("caution", news, news.again_s or _NAGGING_S if news else 0.0, _LASTING_S)
        self._caution = caution

    def _hear_speed_mode(self, mode: str) -> None:
        if mode in GAINS:
            self._tell("speed", announcements.of_speed_mode(mode) if self._speed_mode else None)
            self._speed_mode = mode

    def _hear_step(self, step: str) -> None:
        self._tell("step", announcements.of_step(int(step)) if step in tuple("123456") else None)

    def _hear_cruising(self, cruising: bool) -> None:
        if cruising != self._cruising:
            self._tell("cruise", announcements.CRUISING if cruising else announcements.CRUISE_OVER)
        self._cruising = cruising

    def _hear_classes(self, text: str) -> None:
        self._classes = to_classes(text)

    def _hear_direction(self, direction: str) -> None:
        tapping = self._mode is Mode.DRIVING and self._classes and self._settings.muscles(self._classes)
        self._tell("direction", announcements.of_direction(direction) if tapping and direction else None)

    def _hear_refit(self, step: str) -> None:
        self._tell("refit", announcements.of_refit(step, self._classes))

    def _hear_command(self, command: Twist) -> None:
        self._commands.feed(self.port.now_s())
        self._due.pop("silence", None)
        reversing = command.velocity.linear < 0
        self._tell("motion", announcements.REVERSING if reversing else None, announcements.REVERSING.again_s)
        if reversing and self._caution is Caution.LIDAR_BLIND:  # The wheels shadow most lidars, and reverse is slow.
            self._tell("caution", None)
