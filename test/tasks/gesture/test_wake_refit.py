import numpy as np
import pytest

from myodrive.devices.synthetic import SyntheticMuscles
from myodrive.safety.state import Mode
from myodrive.signal.stream import Block
from myodrive.tasks.bus import Bus
from myodrive.tasks.gesture.decoding import ClassifierWiring
from myodrive.tasks.gesture.replay import Pipeline, PipelineParameters
from support.recordings import perform, synthetic_profile

WAKE = [("rest", 2), ("fist", 1), ("open", 1), ("fist", 1), ("rest", 1.3)]
TODAY = np.exp([0.3, 0.3, 0, -0.3, 0.2, -0.3, 0.1, 0.3])


def test_only_a_wake_by_gesture_refits_and_only_once(monkeypatch):
    bus, refits = Bus(), []
    wiring = bus.start("gesture_classifier", ClassifierWiring, {}, synthetic_profile())
    monkeypatch.setattr(wiring.stage, "refit_on_phrase", lambda: refits.append(bus.last["state"]))
    woken = "driving: wake_gesture"
    for state in (woken, "parked: idle", "driving: wake_service", "parked: park_gesture", woken, woken):
        bus.publish("state", state)
        bus.deliver()
    assert refits == [woken, woken]


def test_a_change_of_speed_mode_refits_too(monkeypatch):
    bus, refits = Bus(), []
    wiring = bus.start("gesture_classifier", ClassifierWiring, {}, synthetic_profile())
    monkeypatch.setattr(wiring.stage, "refit_on_phrase", lambda: refits.append(bus.last["speed_mode"]))
    for mode in ("normal", "normal", "indoors", "indoors"):
        bus.publish("speed_mode", mode)
        bus.deliver()
    assert refits == ["indoors"]


def test_a_wake_sequence_refits_the_gestures_to_the_day():
    def drift(keep_awake):
        pipeline = Pipeline(synthetic_profile(), PipelineParameters(), keep_awake)
        samples = TODAY * perform(SyntheticMuscles("armband", 3), *WAKE, *[("fist", 3), ("open", 3)] * 2)
        last = pipeline.process(Block(0, samples))[-1]
        assert (last.state.mode, last.decision.gesture) == (Mode.DRIVING, "open")
        return pipeline._classifier.stage.adaptation()["drift"]

    assert drift(keep_awake=False) < 0.7 * drift(keep_awake=True)


def test_a_tense_pause_after_the_sequence_costs_no_gentle_gesture():
    def gentle_fist_is_obeyed(tension):
        pipeline, muscles = Pipeline(synthetic_profile(), PipelineParameters()), SyntheticMuscles("armband", 3)
        waking = perform(muscles, *WAKE[:-1], ("rest", 0.5))
        tense = perform(muscles, ("rest", 0.8)) * np.where(np.arange(8) % 4 < 3, tension, 1)
        driving = np.vstack([perform(muscles, ("rest", 1)), 0.4 * perform(muscles, ("fist", 3))])
        outcomes = pipeline.process(Block(0, np.vstack([waking, tense, driving])))
        assert outcomes[-1].state.mode is Mode.DRIVING
        return np.mean([each.decision.gesture == "fist" for each in outcomes[-140:]])

    assert gentle_fist_is_obeyed(tension=5) > gentle_fist_is_obeyed(tension=1) - 0.1 > 0.7


@pytest.mark.parametrize("rows", [1, 7, 500])
def test_the_refit_does_not_depend_on_the_size_of_the_blocks(rows):
    samples = TODAY * perform(SyntheticMuscles("armband", 3), *WAKE, ("flexion", 1))

    def outcomes(rows):
        pipeline = Pipeline(synthetic_profile(), PipelineParameters())
        blocks = (Block(5 + row / 200, samples[row : row + rows]) for row in range(0, len(samples), rows))
        return [outcome for block in blocks for outcome in pipeline.process(block)]

    assert outcomes(rows) == outcomes(len(samples))
