"""Who may ask: the right Host, no other site's form, and beyond loopback the password."""

import hmac
import ipaddress
import math
import threading
import time
from collections.abc import Collection
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from flask import Response, abort, request
from werkzeug.exceptions import TooManyRequests

_FREE_TRIES, _LONGEST_PAUSE_S, _REMEMBERED_S = 5, 300, 3600
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; form-action 'self'; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def is_loopback(host: str) -> bool:
    return host.lower() == "localhost" or bool((address := _address(host)) and address.is_loopback)


class _Brake:
    """After a few wrong passwords an address waits, twice as long each time. No thread is held up for it."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self._failures: dict[str, tuple[int, float]] = {}  # their number, and the time of the last

    def wait_s(self, address: str) -> int:
        count, last_s = self._failures.get(address, (0, 0.0))
        pause_s = min(_LONGEST_PAUSE_S, 2 ** min(count - _FREE_TRIES, 20)) if count >= _FREE_TRIES else 0
        return max(0, math.ceil(last_s + pause_s - time.monotonic())) if pause_s else 0

    def note_failure(self, address: str) -> None:
        now_s = time.monotonic()
        self._failures = {it: failed for it, failed in self._failures.items() if now_s - failed[1] < _REMEMBERED_S}
        self._failures[address] = self._failures.get(address, (0, 0))[0] + 1, now_s


@dataclass(frozen=True)
class Guards:
    password: str = ""
    names: Collection[str] = ()  # by which the machine is known, besides its addresses
    _brake: _Brake = field(default_factory=_Brake, init=False, repr=False, compare=False)

    def admit(self) -> Response | None:
        if not self._is_own_host(request.headers.get("Host", "")):
            abort(400, "The workbench is not known by this name. Start it with --name to add one.")
        if self.password and not self._is_let_in():
            challenge = {"WWW-Authenticate": 'Basic realm="gearcat", charset="UTF-8"'}
            return Response("The workbench needs its password. The user name is free.", 401, challenge)
        if request.method not in ("GET", "HEAD", "OPTIONS") and _is_cross_site():
            abort(403, "This form was sent from another site.")
        return None

    def _is_own_host(self, header: str) -> bool:
        try:
            host = urlsplit(f"//{header}").hostname or ""
        except ValueError:
            return False
        # Another site can point its name at this machine, but it cannot own one of its addresses.
        is_served_address = bool(self.password) and _address(host) is not None
        return "@" not in header and (is_loopback(host) or is_served_address or host in map(str.lower, self.names))

    def _is_let_in(self) -> bool:
        if not request.authorization:  # a browser's first request
            return False
        address = request.remote_addr or ""
        with self._brake.lock:
            # While it has to wait, the right password is refused too, or guessing would go on at full speed.
            if (wait_s := self._brake.wait_s(address)) > 0:
                raise TooManyRequests(f"Too many wrong passwords. Try again in {wait_s} s.", retry_after=wait_s)
            is_right = hmac.compare_digest((request.authorization.password or "").encode(), self.password.encode())
            if not is_right:
                self._brake.note_failure(address)
        return is_right


def with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _is_cross_site() -> bool:
    """A browser says where a form comes from. A program that says nothing is no victim of another site."""
    if request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none"):
        return True
    origin = request.headers.get("Origin") or request.headers.get("Referer")
    try:
        return origin is not None and urlsplit(origin).netloc.lower() != request.headers["Host"].lower()
    except ValueError:
        return True


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None
