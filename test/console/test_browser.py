"""The page in Chromium, against the real `myodrive console`. A page error or a foreign request fails any test."""

import re
import signal
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest

import myodrive
from myodrive.fitting.gestures import GESTURE_SETS
from support import needs
from support.browser import add_rider, button, chromium, open_step, running_console, wake, watched_page
from support.console import until

expect = needs.module("playwright.sync_api").expect
needs.module("rclpy")
pytestmark = pytest.mark.ros

MARKUP = '<img src="/x" onerror="alert(1)"> & <b>Ada</b>'
TABLET = {"viewport": {"width": 1024, "height": 768}, "has_touch": True, "reduced_motion": "reduce"}
TOUCH_PX = 44


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def console(tmp_path):
    with running_console(tmp_path / "data") as started:
        yield started


@pytest.fixture
def page(browser, console):
    with watched_page(browser, console.address, **TABLET) as opened:
        yield opened


def reading(page, name):
    return page.get_by_role("group", name=name)


def tab_to(page, target):
    target.wait_for()
    for _ in range(60):
        if target.evaluate("(element) => element === document.activeElement"):
            assert target.evaluate("(element) => getComputedStyle(element).outlineStyle") == "solid"
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab never reaches {target}")


def enter(page, target):
    tab_to(page, target)
    page.keyboard.press("Enter")


def reset(page):
    """A stop travels by two ways. On a busy machine the slower may follow a Reset, which must then be pressed again."""
    for _ in range(20):
        enter(page, button(page, "Reset"))
        with suppress(AssertionError):
            return expect(button(page, "Wake")).to_be_enabled(timeout=3000)
    pytest.fail("Reset never leaves the chair parked")


def expect_emergency_stop(page):
    expect(page.locator("#state strong")).to_have_text("Stopped")
    expect(button(page, "Reset")).to_be_enabled()


def expect_to_suit_a_tablet(page):
    too_small = f"""(controls) => controls.filter((each) => each.checkVisibility() && each.offsetHeight < {TOUCH_PX})
        .map((each) => each.outerHTML)"""
    for width, height in ((768, 1024), (1024, 768)):
        page.set_viewport_size({"width": width, "height": height})
        expect(page.locator("#stop")).to_be_in_viewport(ratio=1)
        assert page.locator("main").evaluate("(main) => main.scrollWidth <= main.clientWidth")
        assert page.locator("a, button, summary, input[type=text]").evaluate_all(too_small) == []


def test_on_a_tablet_a_rider_named_like_markup_is_calibrated_and_drives_until_stop_is_pressed(page):
    expect(page.locator(".electrodes li")).to_have_text([f"emg{n} good" for n in range(1, 9)])
    expect_to_suit_a_tablet(page)
    button(page, "Next: Calibrate").click()
    expect(button(page, "Start the cues")).to_be_disabled()
    add_rider(page, MARKUP)
    expect_to_suit_a_tablet(page)
    button(page, "Start the cues").click()
    expect(button(page, "Redo the last one")).to_be_enabled()
    with page.expect_response(lambda answer: answer.url.endswith("/redo") and answer.ok):
        button(page, "Redo the last one").click()
    expect_to_suit_a_tablet(page)

    button(page, "Pause").click()
    expect(page.locator(".cue .words")).to_have_text("Paused")
    page.reload()
    button(page, "Carry on").click()
    expect(page.locator(".confusion .right")).to_have_text([re.compile(r"^(100|[89]\d)%$")] * 5)
    expect_to_suit_a_tablet(page)

    button(page, "Next: Practise").click()
    expect(page.locator(".sequence li")).to_have_text(["Rest", "Fist", "Open", "Fist", "Rest"])
    page.locator("[data-gesture=flexion]").hover()
    page.mouse.down()
    expect(page.locator(".bar[aria-current=true]")).to_contain_text("Flexion")
    page.mouse.up()
    expect_to_suit_a_tablet(page)
    button(page, "Next: Drive").click()
    expect(reading(page, "Speed")).to_contain_text("Standing still")
    wake(page)
    page.keyboard.down("ArrowUp")
    expect(reading(page, "Gesture")).to_contain_text("Fist")
    expect(reading(page, "Speed")).to_contain_text("Forward")
    page.locator("#stop").tap()
    expect_emergency_stop(page)
    expect(reading(page, "Speed")).to_contain_text("0.00 m/s")
    expect_to_suit_a_tablet(page)

    button(page, "Finish and review").click()
    expect(button(page, "Make report")).to_be_visible()
    expect(page.get_by_text("In use", exact=True)).to_be_visible()
    expect(page.locator("#rider")).to_have_text(MARKUP)
    expect(page.locator(".option")).to_have_text(MARKUP)
    assert page.locator("main img, #rider *, b").count() == 0
    expect_to_suit_a_tablet(page)

    open_step(page, "Calibrate")
    button(page, "New calibration").click()
    expect(page.locator(".options.two [aria-pressed=true]")).to_contain_text("Refit15 s")


def test_the_keyboard_alone_fits_and_drives_and_the_space_bar_only_ever_stops(browser, console, page):
    enter(page, page.get_by_role("link", name="Calibrate"))
    tab_to(page, page.get_by_label("New rider's name"))
    page.keyboard.type("Ada King\n")
    expect(page.locator("#rider")).to_have_text("Ada King")
    expect(button(page, "Start the cues")).to_be_enabled()
    enter(page, button(page, "Start the cues"))
    enter(page, button(page, "Mute"))
    tab_to(page, button(page, "Unmute"))
    page.keyboard.press("Space")
    expect(page.locator(".cue .words")).to_have_text("Paused")
    expect(button(page, "Unmute")).to_be_focused()
    enter(page, button(page, "Cancel"))
    expect(page.get_by_role("heading", name="Calibrate", exact=True)).to_be_focused()

    tab_to(page, page.get_by_label("New rider's name"))
    with watched_page(browser, console.address, **TABLET) as other:
        open_step(other, "Drive")
        wake(other)
    expect(page.locator("#state strong")).to_have_text("Driving")
    page.keyboard.type("A K")  # While the chair is awake, not even a name keeps the space bar.
    expect(page.locator("#state strong")).to_have_text("Stopped")
    expect(page.get_by_label("New rider's name")).to_have_value("AK")

    enter(page, page.get_by_role("link", name="Drive"))
    reset(page)
    tab_to(page, button(page, "Wake"))
    asked = []
    page.on("request", lambda request: asked.append(request.url.rpartition("/")[2]))
    page.keyboard.press("Space")
    expect_emergency_stop(page)
    assert asked == ["stop"]

    reset(page)
    wake(page, lambda: enter(page, button(page, "Wake")))
    page.keyboard.down("ArrowLeft")
    expect(reading(page, "Speed")).to_contain_text("Turning left")
    page.keyboard.press("Space")
    expect_emergency_stop(page)
    expect(reading(page, "Speed")).to_contain_text("Standing still")
    expect(page.locator(".holds [aria-pressed=true]")).to_have_count(0)

    enter(page, page.get_by_text("Gestures and speed limit"))
    tab_to(page, page.get_by_role("radiogroup", name="Forward").get_by_label("Fist"))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    tab_to(page, page.get_by_label("Top speed"))
    page.keyboard.press("ArrowLeft")
    enter(page, button(page, "Save"))
    expect(page.locator("[data-gesture=open]")).to_contain_text("forward")
    expect(page.locator("[data-gesture=fist]")).to_contain_text("backward")
    expect(page.get_by_label("Top speed")).to_have_attribute("value", "0.75")


def test_a_frozen_or_ended_console_is_never_shown_as_live(console, page):
    open_step(page, "Calibrate")
    expect(page.locator("#state strong")).to_have_text("Motors off")
    console.send_signal(signal.SIGSTOP)
    expect(page.locator("#alarm")).to_contain_text("out of date")
    expect(page.locator("#state strong")).to_have_text("Unknown")
    console.send_signal(signal.SIGCONT)
    expect(page.locator("#alarm")).to_be_empty()

    console.terminate()
    console.wait()
    expect(page.locator("#alarm")).to_contain_text("Connection lost")
    page.keyboard.press("Space")
    expect(page.locator("#message")).to_contain_text("Use the wired stop button")


def test_a_grids_map_darkens_where_a_held_button_works_the_muscles(browser, tmp_path):
    dark_share = """(canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, index) => index % 4 === 0 && red < 100).length / (data.length / 4);
    }"""
    with running_console(tmp_path, "thumb") as console, watched_page(browser, console.address, **TABLET) as page:
        pads = page.get_by_role("img", name="Contour map")
        expect(pads).to_have_count(2)
        assert pads.first.evaluate(dark_share) < 0.05
        page.locator("[data-gesture=press_0]").hover()
        page.mouse.down()
        until(lambda: pads.first.evaluate(dark_share) > 0.1 > pads.last.evaluate(dark_share))


@pytest.mark.parametrize(("config", "motor"), [("assist_sim", "Left motor"), ("exoskeleton_sim", "Motor")])
def test_assist_and_the_exoskeleton_show_their_motors_torque(browser, tmp_path, config, motor):
    with running_console(tmp_path, config) as console, watched_page(browser, console.address, **TABLET) as page:
        open_step(page, "Practise")
        wake(page)
        page.locator(".holds button").first.hover()
        page.mouse.down()
        expect(page.get_by_role("meter", name=motor)).to_have_attribute("aria-valuenow", re.compile(r"^\d\d+$"))


def test_each_usual_gesture_has_a_picture_of_its_own_and_any_other_has_the_fallback(browser):
    usual = {name for names in GESTURE_SETS.values() for name in names}
    usual |= {"rest", "radial", "ulnar", "pinch", "contact", "recovery", "blink_2", "blink_3", "talking"}
    draw = """async (names) => {
        const { picture } = await import("/pictures/picture.js");
        return names.map((name) => picture(name).innerHTML);
    }"""
    files = partial(SimpleHTTPRequestHandler, directory=Path(myodrive.__file__).parent / "console" / "static")
    with ThreadingHTTPServer(("127.0.0.1", 0), files) as server, browser.new_page() as page:
        Thread(target=server.serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{server.server_port}/pictures/")
        *drawn, fallback, odd = page.evaluate(draw, [*usual, "toe", "constructor"])
        server.shutdown()
    assert len({*drawn, fallback}) == len(usual) + 1
    assert odd == fallback
