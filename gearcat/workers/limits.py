"""How much a worker may ask of the machine. docs/limits.md states each of these."""

import math
import os

from gearcat.schemas.errors import BadInputError

PAGE_MEMORY_MB = 500
PICTURE_MEMORY_MB = 1200  # for a page with pictures, which may go through OCR
PAGE_SECONDS = 120


def page_seconds() -> float:
    return setting("GEARCAT_PAGE_SECONDS", PAGE_SECONDS)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_count() -> int:
    cores = usable_cores()
    return math.ceil(setting("GEARCAT_PAGE_WORKERS", cores))


def setting(variable: str, default: float) -> float:
    text = os.environ.get(variable, "").strip()
    try:
        value = float(text or default)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise BadInputError(f'{variable} is "{text}", which is no number above 0', f"Set it to {default}, or unset it.")
    return value
