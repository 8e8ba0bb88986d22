"""Who may ask: the right Host, no other site's form, and beyond loopback the password."""

import hmac
import ipaddress
from collections.abc import Collection
from dataclasses import dataclass
from urllib.parse import urlsplit

from flask import Response, abort, request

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


@dataclass(frozen=True)
class Guards:
    password: str = ""
    names: Collection[str] = ()  # by which the machine is known, besides its addresses

    def admit(self) -> Response | None:
        if not self._is_own_host(request.headers.get("Host", "")):
            abort(400, "The workbench is not known by this name. Start it with --name to add one.")
        if self.password and not self._has_password():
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

    def _has_password(self) -> bool:
        given = request.authorization.password if request.authorization else None
        return hmac.compare_digest((given or "").encode(), self.password.encode())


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
