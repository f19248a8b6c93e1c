import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from myodrive.console import session
from myodrive.console.link import SUPERVISOR, NodeHealth
from myodrive.fitting.protocols import offered_protocols
from myodrive.safety.state import Mode, Reason
from myodrive.tasks.sound.state_words import state_words
from support.console import Page, until
from support.served import served


@pytest.fixture
def console():
    with served() as started:
        yield started


@pytest.fixture
def page(console):
    with Page(console.port) as opened:
        opened.until(lambda: opened["session.keyboard"])
        opened.do("add_rider", name="Ada")
        yield opened


def test_stop_is_sent_again_until_the_supervisor_shows_it(console, page):
    page.send(type="stop")
    page.until(lambda: console.link.stops > 3 and page["state.stop_pending"])
    assert "being stopped" in page.post("wake")["error"]
    console.link.heard.state = "stopped: estop"
    page.until(lambda: not page["state.stop_pending"])
    stops = console.link.stops
    page.until_more(3)
    assert console.link.stops == stops


@pytest.mark.parametrize("work", ["calibrate", "report"])
def test_stop_and_park_do_not_wait_for_slow_work(console, page, monkeypatch, work):
    began, may_end = threading.Event(), threading.Event()
    monkeypatch.setattr(f"myodrive.fitting.rider.Rider.{work}", lambda *_: began.set() or {"ok": not may_end.wait()})
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(page.do, work, id="ada-1", name="drive", recording="take.csv", task="gesture")
        try:
            until(began.is_set)
            page.do("stop")
            page.do("park")
            assert (console.link.stops > 0, console.link.calls, slow.done()) == (True, ["park"], False)
        finally:
            may_end.set()
        slow.result()


@pytest.mark.parametrize("how", ["freezes", "closes"])
def test_a_held_key_is_let_go_when_its_page(console, page, how):
    page.key = "fist"
    page.until(lambda: console.link.gestures[-1] == "fist")
    page.frozen = True
    if how == "closes":
        page.close()
    until(lambda: console.link.gestures[-1] == "rest")
    assert (console.link.calls, console.link.stops) == ([], 0)


@pytest.mark.parametrize("nodes", [{"simulator", "motor_driver"}, set()], ids=["motors", "some other base"])
def test_the_keyboard_never_steers_a_real_base(console, page, nodes):
    console.link.heard.nodes = {"emg_driver", SUPERVISOR, *nodes}
    page.until(lambda: not page["session.keyboard"])
    page.key = "fist"
    page.until_more(5)
    assert console.link.gestures == ["rest"]


def test_a_slow_page_holds_no_other_up_and_then_gets_only_the_newest(console, page):
    with Page(console.port) as other:
        page.frozen = True
        page.until_more(1)
        seen = len(page.frames)
        for reason in ("idle", "blinks", "park_gesture"):
            console.link.heard.state = f"parked: {reason}"
            console.link.play(4.0)
            other.until_more(3)
        assert (other["state.reason"], len(page.frames)) == ("park_gesture", seen)
        page.frozen = False
        page.until_more(2)
    assert page.frames[seen]["state"]["reason"] == "park_gesture"
    assert len(page.frames[seen]["traces"]["low"][0]) == page["signal.window_s"] * page["signal.columns_per_s"]
    assert not page.frames[seen + 1].keys() & {"state", "signal", "traces"}


def test_a_page_that_asked_before_the_console_stalled_is_still_answered(page, monkeypatch):
    monkeypatch.setattr(session, "_UNSEEN_S", 0.0)
    page.until_more(3)


def test_cues_begin_only_once_the_stop_has_latched(console, page):
    console.link.heard.state = "driving: wake_gesture"
    assert "park it first" in page.post("take", protocol="quick")["error"]
    console.link.heard.state = "parked: idle"
    page.do("take", protocol="quick")
    console.link.play(1.0)
    page.until(lambda: console.link.stops > 5)
    assert page["take.state"] == "waiting"
    console.link.heard.state = "stopped: estop"
    console.link.play(1.0)
    page.until(lambda: page["take.state"] == "recording")
    assert all("cues" in page.post(action)["error"] for action in ("reset", "wake"))
    assert console.link.calls == []


def test_a_take_that_can_make_no_profile_is_neither_offered_nor_begun(console, page):
    console.link.heard.state = "stopped: estop"
    assert "myodrive record" in page.post("take", protocol="ignore")["error"]
    assert "ignore" not in [each["name"] for each in offered_protocols(console.session.view.info)]


def test_a_take_that_nobody_sees_pauses_and_keeps_what_it_has(console, page, monkeypatch):
    console.link.heard.state = "stopped: estop"
    page.do("take", protocol="quick")
    console.link.play(2.0)
    page.until(lambda: page["take.progress"])
    with monkeypatch.context() as patch:
        patch.setattr(session, "_UNSEEN_S", 0.1)
        page.close()
        until(lambda: not console.session.cueing)
    with Page(console.port) as reopened:
        assert "no page" in reopened.until(lambda: reopened["take.notice"])
        (recording,) = reopened.do("rider", id="ada-1")["recordings"]
        assert (recording["name"], recording["problem"]) == (reopened["take.recording"], "")
        reopened.do("resume")
        assert console.session.cueing


def test_in_a_launched_graph_settings_wait_for_the_next_launch(page):
    assert "next launch" in page.do("settings", changes={"max_speed_mps": 0.3})["notice"]
    assert page["controls.limits"]["max_speed_mps"]["value"] == 0.8
    assert "launched with its graph" in page.post("stage", stage="practise")["error"]


def test_a_supervisor_that_has_gone_is_not_shown_as_driving(console, page):
    console.link.heard.state = "driving: wake_service"
    console.link.heard.health = {SUPERVISOR: NodeHealth("good", "driving", {})}
    console.link.heard.nodes = {"emg_driver"}
    page.until(lambda: page["state.mode"] == "stopped")
    assert SUPERVISOR in page["session.problem"]


@pytest.mark.parametrize("mode", Mode)
def test_every_state_has_plain_words(mode):
    assert all(state_words(mode, reason).endswith(".") and "_" not in state_words(mode, reason) for reason in Reason)
