"""Plays words and tones through other programs, and never waits for them."""

import os
import shutil
import tempfile
import wave
from pathlib import Path

import numpy as np

from myodrive.processes import Process, start_child

Tones = tuple[tuple[float, float], ...]  # Hertz, or zero for silence, and seconds.
_PLAYERS = (("aplay", "-q"), ("paplay",), ("pw-play",))
_RATE, _FADE_S = 22050, 0.005


class Speaker:
    def __init__(self, speech: bool = True) -> None:
        self._voice = shutil.which("espeak-ng") if speech else None
        self._player = next((words for words in _PLAYERS if shutil.which(words[0])), ())
        self._folder = tempfile.TemporaryDirectory(prefix="myodrive-")
        self._said, self._tones = Path(self._folder.name, "said"), Path(self._folder.name, "tones.wav")
        self._child: Process | None = None
        self.trouble = "" if self._voice or self._player else "nothing can play sound; install espeak-ng and alsa-utils"

    def busy(self) -> bool:
        if self._child and (code := self._child.poll()) is not None:
            self._child, said = None, self._said.read_text(errors="replace").strip().splitlines()
            # With no sound card, espeak-ng says so and still exits with zero.
            failed = code or any(line.startswith("error") for line in said)
            self.trouble = f"sound does not play ({''.join(said[-1:])}); check it with speaker-test" if failed else ""
        return self._child is not None

    def play(self, words: str, tones: Tones, speak: bool = True) -> None:
        """Cut short whatever is playing. Tones are for where there is no voice, or no time to `speak`."""
        self._stop()
        if self._voice and (speak or not self._player):
            command = [self._voice, "-v", "en", "--", words]
        elif self._player:
            write_tones(tones, self._tones)
            command = [*self._player, str(self._tones)]
        else:
            return
        with self._said.open("wb") as log:
            self._child = start_child(command, os.environ, log)

    def close(self) -> None:
        self._stop()
        self._folder.cleanup()

    def _stop(self) -> None:
        if self._child:
            self._child.kill()
            self._child.wait()
            self._child = None


def write_tones(tones: Tones, path: Path) -> None:
    parts = []
    for hertz, duration_s in tones:
        times = np.arange(round(duration_s * _RATE)) / _RATE
        parts.append(np.sin(2 * np.pi * hertz * times) * np.minimum(np.minimum(times, duration_s - times) / _FADE_S, 1))
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, _RATE, 0, "NONE", ""))
        file.writeframes((16000 * np.concatenate(parts)).astype("<i2").tobytes())
