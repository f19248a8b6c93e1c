import shutil
from contextlib import closing

import numpy as np
import pytest

from myodrive.devices.speaker import Speaker
from support.sound import RATE, card

BEEP = ((880.0, 0.2),)


def played(speaker, *sound):
    with closing(speaker):
        speaker.play(*sound)
        while speaker.busy():
            pass
    return speaker.trouble


def is_the_beep(samples):
    power = np.abs(np.fft.rfft(samples)) ** 2
    return power[np.abs(np.fft.rfftfreq(len(samples), 1 / RATE) - 880) < 30].sum() > 0.9 * power.sum()


def test_words_are_spoken_and_are_never_taken_for_options(monkeypatch):
    heard = card(monkeypatch)
    assert played(Speaker(), "--version is no option; the chair is parked.", BEEP) == ""
    assert len(heard()) > 2 * RATE
    assert heard().max() > 5000
    assert not is_the_beep(heard())


@pytest.mark.parametrize("why", ["no time", "turned off", "not installed"])
def test_otherwise_there_are_tones(monkeypatch, why):
    heard, which = card(monkeypatch), shutil.which
    if why == "not installed":
        monkeypatch.setattr(shutil, "which", lambda name: name != "espeak-ng" and which(name))
    assert played(Speaker(why != "turned off"), "Parked.", BEEP, why != "no time") == ""
    assert is_the_beep(heard())


@pytest.mark.parametrize("speech", [True, False])
def test_a_missing_sound_card_is_reported_though_the_voice_exits_with_zero(monkeypatch, speech):
    card(monkeypatch, present=False)
    assert played(Speaker(speech), "Parked.", BEEP).startswith("sound does not play")


def test_with_no_program_it_says_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "install espeak-ng" in played(Speaker(), "Parked.", BEEP)


def test_a_player_that_hangs_holds_nothing_up(monkeypatch, tmp_path):
    (tmp_path / "aplay").write_text(f"#!/bin/sh\nexec {shutil.which('sleep')} infinity\n")
    (tmp_path / "aplay").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with closing(speaker := Speaker()):
        for _ in range(2):
            speaker.play("Parked.", BEEP)
            assert speaker.busy()
    assert not speaker.busy()
