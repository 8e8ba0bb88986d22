"""What a worker of the workbench says about a fault in gearcat itself."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from gearcat.schemas.errors import GearcatError


@contextmanager
def faults_reported(subject: str) -> Iterator[None]:
    """The browser gets one clear error, and the server's terminal the traceback."""
    try:
        yield
    except GearcatError:
        raise
    except Exception as error:
        traceback.print_exc()
        cause = f"gearcat failed on these {subject} ({type(error).__name__})"
        raise GearcatError(cause, "The server's terminal has the details.") from None
