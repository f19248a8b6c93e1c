"""The weights have seen none of the people here."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from myodrive.decoding.gesture.calibration import calibrate
from myodrive.decoding.gesture.decoder import GestureClassifier
from myodrive.decoding.gesture.placement import Placement
from myodrive.decoding.gesture.smoothing import DecisionParameters
from myodrive.decoding.gesture.verifier import WEIGHTS_FILE, Verifier, shipped_weights, views, with_recent_amplitudes
from myodrive.devices.stretches import RecordedMuscles
from myodrive.devices.synthetic import SyntheticMuscles, synthetic_recording
from myodrive.evaluation.metrics import score
from myodrive.evaluation.trace import trace
from myodrive.recordings.reading import read_recording
from myodrive.signal.features import log_covariance
from myodrive.signal.stream import Block
from myodrive.tasks.gesture.replay import PipelineParameters
from support.recordings import perform, shared_data, synthetic_profile


@cache
def real(*parts):
    return read_recording(shared_data(*parts))[0]


@cache
def without_sideways_bends(person):
    first = real("armband", person, "first.csv.gz")
    return calibrate(
        [replace(first, labels=np.where(np.isin(first.labels, ["radial", "ulnar"]), "", first.labels))]
    ).profile


def scored(profile, recording, settle_s=0.3, **settings):
    return score([trace(recording, profile, PipelineParameters(DecisionParameters(**settings)))], settle_s)


def decided(profile, samples, **settings):
    classifier = GestureClassifier(profile, DecisionParameters(**settings))
    return classifier.process(profile.preprocessor().process(Block(0, samples))[0])


def test_the_weights_are_small():
    assert WEIGHTS_FILE.stat().st_size < 1_000_000


def hearing_a_fist(worn):
    """Return a verifier, its centres and what it is given for five windows."""
    profile, random = synthetic_profile(), np.random.default_rng(0)
    model, samples = profile.discriminant, perform(SyntheticMuscles("armband", 1), ("fist", 1)).reshape(5, 40, 8)
    verifier, means = Verifier(profile.classes), worn.of_features(model.means, 8)
    verifier.believe(means, 0.9 * means, np.full(len(means), 0.1), model.drift_scale)
    windows = worn.of_channels(samples).transpose(0, 2, 1)
    described = with_recent_amplitudes(log_covariance(windows, model.floor), windows, model.floor)
    heard = np.stack([described[:, :36], described[::-1, :36]], axis=1)
    return verifier, means, verifier.changing_inputs(heard, described[:, 36:], *random.random((2, 5, 2, 2, len(means))))


@pytest.mark.parametrize("placement", [Placement(3), Placement(-2, flipped=True)], ids=str)
def test_the_odds_do_not_depend_on_how_the_band_is_worn(placement):
    usual, moved = (verifier.odds(heard) for verifier, _, heard in map(hearing_a_fist, [Placement(), placement]))
    assert np.ptp(usual) > 1
    np.testing.assert_allclose(moved, usual, atol=1e-3)


def test_the_odds_are_those_of_the_plain_network_that_was_trained():
    verifier, means, heard = hearing_a_fist(Placement())
    layer = np.array([np.take_along_axis(verifier.inputs(heard), views(means, way)[None], axis=2) for way in (0, 1)])
    *hidden, last, bias = shipped_weights()
    for matrix, offset in zip(hidden[::2], hidden[1::2], strict=True):
        layer = np.maximum(layer @ matrix + offset, 0)
    np.testing.assert_allclose(verifier.odds(heard), (layer @ last + bias)[..., 0].mean(axis=0), atol=1e-3)


def test_real_movements_that_were_never_taught_drive_less_than_by_distance():
    def untaught(verify):
        people = ("p01", "p03", "p05", "p07")
        sittings = ((without_sideways_bends(who), real("armband", who, "later1.csv.gz")) for who in people)
        return np.mean([scored(*sitting, verify=verify).untaught for sitting in sittings])

    assert untaught(verify=True) < 0.75 * untaught(verify=False)


def test_an_untaught_movement_does_not_swallow_the_next_gesture():
    muscles = RecordedMuscles(real("armband", "p01", "later1.csv.gz"), seed=0)
    script = [("rest", 2), ("flexion", 2), ("extension", 2), ("rest", 1.5), ("fist", 1.5)]
    samples = perform(muscles, *script)
    samples[800:1200, :4] *= 30
    made = decided(without_sideways_bends("p01"), samples)
    assert {each.gesture for each in made if 4.3 < each.time_s < 7.5} == {"rest"}
    assert {each.gesture for each in made if each.time_s > 7.9} == {"fist"}


def test_brief_real_gestures_are_obeyed_on_another_day():
    def missed(who):
        profile = calibrate([real("everyday", who, "first.csv.gz")]).profile
        return scored(profile, real("everyday", who, "day2.csv.gz"), 0.2).missed

    assert np.mean([missed(who) for who in ("p01", "p03", "p05", "p07")]) < 15


def test_a_higher_lead_still_makes_the_decoder_stricter():
    profile, later = without_sideways_bends("p01"), real("armband", "p01", "later1.csv.gz")
    usual, strict = (scored(profile, later, min_lead=lead) for lead in (5, 25))
    assert strict.missed > usual.missed + 5
    assert strict.untaught <= usual.untaught


@pytest.mark.parametrize(("placement", "verified"), [("armband", True), ("face", False), ("two_muscles", False)])
def test_only_a_signal_like_the_myos_is_verified(placement, verified):
    profile, samples = synthetic_profile(placement), synthetic_recording(placement, 2, 1).samples
    assert (decided(profile, samples) != decided(profile, samples, verify=False)) == verified
