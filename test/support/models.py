"""The papers' models, trained briefly on synthetic signals, once for all tests."""

from dataclasses import replace
from functools import cache

from myodrive.devices.synthetic import synthetic_recording
from myodrive.training.models import calibrate_for, calibrate_model, windows_for
from myodrive.training.networks import Training
from support.needs import module
from support.sharing import once

STEPS = {"mlp-time": 400, "mlp-fft": 150}  # The CNN gets its usual training: it must be sure enough to drive.


def needs_training():
    for name in ("tensorflow", "ai_edge_litert", "sklearn", "optuna"):
        module(name)


@cache
def model_profile(name, int8=False):
    def train():
        needs_training()
        recording = synthetic_recording("armband", 0)
        profile = calibrate_model(name, [recording], Training(steps=STEPS.get(name), int8=int8)).profile
        return replace(profile, model=replace(profile.model))  # Without its interpreter, which cannot be pickled.

    return once(f"{name}-{int8}", train)


@cache
def unseen_windows(name):
    return windows_for(name, calibrate_for(name, [synthetic_recording("armband", 7, 2, 2.0)])).thinned(250)
