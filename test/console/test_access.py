import json
import socket
from pathlib import Path

import pytest

from myodrive.console import server
from myodrive.console.access import Access
from myodrive.console.actions.catalogue import ACTIONS
from myodrive.errors import InputError
from support.console import request
from support.served import served

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
ROUTES = [
    *(("GET", path, None, {}) for path in ("/", "/static/index.html", "/reports/ada-1/drive", "/nowhere")),
    *(("POST", f"/api/{action}", "{}", {}) for action in ACTIONS),
    ("GET", "/stream", None, UPGRADE),
]


@pytest.fixture(autouse=True)
def _a_page(monkeypatch):
    Path("static").mkdir()
    Path("static/index.html").write_text("<p>console")
    Path("private.html").write_text("private")
    monkeypatch.setattr(server, "STATIC", Path("static").absolute())


@pytest.fixture
def console():
    with served() as started:
        yield started


def statuses(console, **headers):
    return {request(console.port, method, path, body, **more, **headers)[0] for method, path, body, more in ROUTES}


def post(console, action, **fields):
    status, _, body = request(console.port, "POST", f"/api/{action}", json.dumps(fields))
    return status, json.loads(body)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Host": "localhost.other.example"},
        {"Host": "["},
        {"Host": ""},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Sec_Fetch_Site": "same-site", "Sec_Fetch_Dest": "iframe"},
    ],
    ids=str,
)
def test_a_foreign_host_or_page_is_refused_on_every_route(console, headers):
    assert statuses(console, **headers) == {403}
    assert (console.link.calls, console.link.stops) == ([], 0)


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_the_consoles_own_page_is_served(console, name):
    own = {"Host": f"{name}:{console.port}", "Origin": f"http://{name}:{console.port}", "Sec_Fetch_Site": "same-origin"}
    assert request(console.port, "POST", "/api/wake", "{}", **own)[0] == 200
    assert request(console.port, "GET", "/stream", **UPGRADE, **own)[0] == 101
    assert console.link.calls == ["wake"]


def test_a_link_from_elsewhere_opens_only_the_front_page(console):
    link = {"Sec_Fetch_Site": "cross-site", "Sec_Fetch_Dest": "document"}
    assert [request(console.port, "GET", path, **link)[0] for path in ("/", "/reports/ada-1/drive")] == [200, 403]


def test_neither_a_form_nor_a_link_can_wake_the_chair(console):
    assert request(console.port, "POST", "/api/wake", "{}", Content_Type="text/plain")[0] == 415
    assert request(console.port, "GET", "/api/wake")[0] == 405
    assert console.link.calls == []


@pytest.mark.parametrize("path", ["/", "/nowhere"])
def test_no_page_may_frame_the_console_and_it_loads_nothing_from_elsewhere(console, path):
    headers = request(console.port, "GET", path)[1]
    policy = dict(rule.split(" ", 1) for rule in headers["Content-Security-Policy"].split("; "))
    assert (policy["default-src"], policy["frame-ancestors"], headers["X-Frame-Options"]) == (
        "'none'",
        "'none'",
        "DENY",
    )
    assert set(" ".join(policy.values()).split()) == {"'none'", "'self'", "data:"}


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "chair.example"])
def test_every_address_but_loopback_has_a_new_token(host):
    assert len({Access(host).token, Access(host).token, ""}) == 3
    assert Access("127.0.0.1").token == Access("::1").token == Access("localhost").token == ""


def test_with_a_token_every_route_needs_it():
    with served("0.0.0.0") as console:
        assert statuses(console) == {403}
        assert {request(console.port, "GET", f"/?token={t}")[0] for t in ("", console.token[:-1], "%C3%A9")} == {403}
        status, headers, _ = request(console.port, "GET", f"/?token={console.token}")
        cookie = headers["Set-Cookie"].partition(";")[0]
        assert (status, headers["Location"], "HttpOnly" in headers["Set-Cookie"]) == (303, "/", True)
        assert statuses(console, Cookie=cookie + "x") == {403}
        assert statuses(console, Cookie=cookie, Origin="http://other.example") == {403}
        assert console.link.calls == []
        assert request(console.port, "POST", "/api/wake", "{}", Cookie=cookie)[0] == 200
        assert request(console.port, "GET", "/stream", Cookie=cookie, **UPGRADE)[0] == 101


@pytest.mark.parametrize(
    ("body", "status"), [(" " * 20_000 + "{}", 413), ("[" * 9000, 400), ("[]", 400), (b"\xff", 400)], ids=list("abcd")
)
def test_a_body_that_is_too_long_or_no_object_is_refused(console, body, status):
    assert request(console.port, "POST", "/api/wake", body)[0] == status
    assert console.link.calls == []


@pytest.mark.parametrize("value", [None, 7, [[]], {"a": {}}, "../..", "\0", "\ud800"], ids=ascii)
def test_no_field_of_any_action_breaks_the_server(console, value):
    rider = post(console, "add_rider", name="Ada")[1]["id"]
    named = ("id", "name", "kind", "stage", "changes", "protocol", "gestures", "at_s", "recording", "task", "channels")
    for sound in ({}, {"id": rider, "protocol": "quick", "kind": "drives"}):
        for action in ACTIONS.keys() - {"remove_rider"}:
            assert post(console, action, **dict.fromkeys(named, value) | sound)[0] in (200, 400), action


def test_names_stay_text_and_inside_the_data_folder(console):
    name = "../../<script>alert(1)</script>"
    rider = post(console, "add_rider", name=name)[1]["id"]
    assert post(console, "riders")[1]["riders"][0]["name"] == name
    assert post(console, "remove", id=rider, kind="drives", name="../../../../private.html")[0] == 400
    assert post(console, "remove_rider", id="..")[0] == 400
    for path in (
        "/static/../private.html",
        "/static/..%2Fprivate.html",
        f"/reports/{rider}/..%2F..%2F..%2F..%2Fprivate",
    ):
        assert request(console.port, "GET", path)[0] == 404
    assert {path.name for path in Path().iterdir()} == {"data", "static", "private.html"}


def test_a_report_cannot_act_on_the_console(console, monkeypatch):
    monkeypatch.setattr("myodrive.fitting.rider.Rider.report", lambda *_: Path("private.html").absolute())
    rider = post(console, "add_rider", name="Ada")[1]["id"]
    status, headers, _ = request(console.port, "GET", post(console, "report", id=rider, name="a drive")[1]["url"])
    rules = headers["Content-Security-Policy"].split("; ")
    assert (status, *rules[:2]) == (200, "sandbox", "default-src 'none'")
    assert not any(rule.startswith(("script-src", "connect-src")) for rule in rules)


def test_a_port_that_is_taken_is_refused_with_a_remedy():
    with socket.create_server(("127.0.0.1", 0)) as other, pytest.raises(InputError, match="in use; choose another"):
        server.listen("127.0.0.1", other.getsockname()[1])
