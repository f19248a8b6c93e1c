"""Starts `myodrive console`, and opens its page in the system's Chromium."""

import re
import signal
import subprocess
import sys
from contextlib import contextmanager

from support import needs

GIVE_UP_MS = 150_000  # Only a failing test waits this long. A calibration's cues take a minute.
_FLAGS = (
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
)


@contextmanager
def running_console(folder, *words):
    """Yield the console's process, with its `address`."""
    command = [
        sys.executable,
        "-m",
        "myodrive",
        "console",
        *words,
        "--port=0",
        f"--data={folder}",
        "--no-browser",
    ]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True) as process:
        try:
            found = re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())
            assert found, "the console did not start"
            process.address = found[0]
            yield process
        finally:
            process.send_signal(signal.SIGCONT)
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def chromium():
    api = needs.module("playwright.sync_api")
    api.expect.set_options(timeout=GIVE_UP_MS)
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=needs.program("chromium"), args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def watched_page(browser, address, **options):
    """Yield the page, and fail afterwards if it raised, broke the content policy, or asked another host."""
    context = browser.new_context(**options)
    context.set_default_timeout(GIVE_UP_MS)
    page, asked, errors = context.new_page(), [], []
    context.on("request", lambda request: asked.append(request.url))
    page.on("websocket", lambda socket: asked.append(socket.url.replace("ws:", "http:", 1)))
    page.on("pageerror", lambda error: errors.append(error.stack))
    page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
    try:
        page.goto(address)
        yield page
    finally:
        context.close()
        assert not errors, errors
    assert [url for url in asked if not url.startswith((address, "data:"))] == []


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def open_step(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def add_rider(page, name):
    page.get_by_label("New rider's name").fill(name)
    button(page, "Add").click()
    page.locator("#rider").get_by_text(name).wait_for()


def wake(page, press=None):
    """Wake the chair as a user would: a busy machine may have stopped it, or the rider may not be at rest yet."""
    awake, refused = page.locator("#state.driving"), page.locator("#message span")
    for _ in range(50):
        page.locator("#state.parked").wait_for()
        page.locator("[aria-keyshortcuts=ArrowUp]").wait_for()  # Arrows mean nothing until the mapping is heard.
        with page.expect_response("**/api/wake") as answer:
            (press or button(page, "Wake").click)()
        if answer.value.ok:
            return awake.wait_for()
    raise AssertionError(refused.inner_text())
