"""A sound card that is a file, so that the real players can be listened to."""

from pathlib import Path

import numpy as np

from support.needs import program

RATE = 22050


def card(monkeypatch, present=True):
    """Return what reads the samples that have been played."""
    program("espeak-ng"), program("aplay")
    heard, config = Path("heard.raw").absolute(), Path("asound.conf").absolute()
    # A plain file would be emptied each time that the card is opened.
    config.write_text(f'pcm.default {{ type file; slave.pcm {{ type null }}; file "|cat >>{heard}" }}' * present)
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(config))
    monkeypatch.setenv("PULSE_SERVER", "unix:/dev/null")  # Or a desktop would play the tests aloud.
    return lambda: np.fromfile(heard, "<i2") if heard.exists() else np.empty(0)
