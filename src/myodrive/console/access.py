"""Who may use the console. Any web page can send requests to this machine, so each one is checked."""

import hmac
import ipaddress
import secrets
import socket
from collections.abc import Awaitable, Callable
from urllib.parse import urlsplit

from aiohttp import web

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
# A report runs no script and has an origin of its own, whatever a recording has put into it.
REPORT_POLICY = (
    "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]


def refusal(status: int, words: str) -> web.Response:
    return web.json_response({"error": words}, status=status)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Access:
    """`host` is the address that is listened on. Any but loopback needs the token."""

    def __init__(self, host: str) -> None:
        self._names = {"localhost", host.lower()}
        self.token = "" if is_loopback(host) else secrets.token_urlsafe(16)
        self._cookie = f"myodrive-{secrets.token_hex(4)}"  # Consoles on other ports share the browser's cookies.
        if self.token:
            machine = socket.gethostname().lower()
            self._names |= {machine, f"{machine}.local"}

    def guard(self, app: web.Application) -> None:
        @web.middleware
        async def check(request: web.Request, handler: Handler) -> web.StreamResponse:
            answer = self._turn_away(request)
            return await handler(request) if answer is None else answer

        async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
            for name, value in _HEADERS.items():
                response.headers.setdefault(name, value)

        app.middlewares.append(check)
        app.on_response_prepare.append(add_headers)

    def _turn_away(self, request: web.Request) -> web.Response | None:
        if not self._is_our_name(request):
            return refusal(403, "the console is not known by this name; use the address that it printed")
        if _is_from_another_page(request):
            return refusal(403, "another web page may not use the console; open the address that it printed")
        if not self.token:
            return None
        if request.method == "GET" and request.path == "/" and self._is_token(request.query.get("token", "")):
            # The token leaves the address bar, and no script can read it.
            answer = web.Response(status=303, headers={"Location": "/"})
            answer.set_cookie(self._cookie, self.token, httponly=True, samesite="Lax")
            return answer
        if self._is_token(request.cookies.get(self._cookie, "")):
            return None
        return refusal(403, "the console needs its token; open the whole address that it printed")

    def _is_token(self, given: str) -> bool:
        return hmac.compare_digest(given.encode(errors="replace"), self.token.encode())

    def _is_our_name(self, request: web.Request) -> bool:
        """Another site's name can be made to lead here, and its pages would then count as our own."""
        try:
            name = urlsplit(f"//{request.headers.get('Host', '')}").hostname
        except ValueError:
            return False
        reached = request.transport.get_extra_info("sockname") if request.transport else None
        return name in self._names or bool(reached and name == reached[0])


def _is_from_another_page(request: web.Request) -> bool:
    own = f"http://{request.headers['Host']}"
    if request.headers.get("Origin", own) != own:
        return True
    # A browser sends no Origin for an image or a link. Only a link to the front page may come from elsewhere.
    followed_link = request.path == "/" and request.headers.get("Sec-Fetch-Dest") == "document"
    return request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and not followed_link
