"""Runs the workbench under waitress."""

import logging
import socket
from collections.abc import Sequence
from typing import Any

from waitress.server import create_server

import gearcat
from gearcat.jobs.background import MAX_FILE_MB
from gearcat.schemas.errors import BadInputError
from gearcat.web.app import create_app
from gearcat.web.guards import Guards, is_loopback
from gearcat.web.shared import Bench

_THREADS = 32  # most of them wait for their turn to print
_MIN_PASSWORD_CHARS = 10


def open_server(bench: Bench, host: str, port: int, password: str = "", names: Sequence[str] = ()) -> tuple[Any, str]:
    """The server, listening but not yet running, and its address. Port 0 takes a free one."""
    if (names or not is_loopback(host)) and len(password) < _MIN_PASSWORD_CHARS:
        cause = f"To be reached from other machines, the workbench needs a password of {_MIN_PASSWORD_CHARS} characters"
        raise BadInputError(cause, "Set GEARCAT_PASSWORD.")
    gearcat.list_editions(db=bench.db)  # a file that is no store is refused now, not on each page
    host_names = () if is_loopback(host) else (host, socket.gethostname())
    app = create_app(bench, Guards(password, (*names, *host_names)))
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        cause = str(getattr(error, "strerror", None) or error)
        raise BadInputError(f"Cannot listen on {host}, port {port}: {cause}", "Name another with --port.") from None
    limit_bytes = (MAX_FILE_MB + 2) * 2**20
    server = create_server(app, sockets=[listener], threads=_THREADS, max_request_body_size=limit_bytes)
    return server, f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
