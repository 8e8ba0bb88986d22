"""How much a catalog may ask of the machine. docs/limits.md states each of these."""

import math
import os

from gearcat.schemas.errors import BadInputError

MAX_FILE_MB = 1000
MAX_TEXT_MB = 20
MAX_UNPACKED_MB = 50  # of a workbook
MAX_PAGES = 5000
MAX_MEGAPIXELS = 80  # of one image; A3 at 600 dpi has 70
MAX_RENDER_MEGAPIXELS = 20  # a larger page of a PDF is rendered more coarsely
PAGE_MEMORY_MB = 500
PICTURE_MEMORY_MB = 1200  # for a page with pictures, which may go through OCR
PAGE_SECONDS = 120
CACHE_MB = 500


def page_seconds() -> float:
    return _setting("GEARCAT_PAGE_SECONDS", PAGE_SECONDS)


def cache_mb() -> float:
    return _setting("GEARCAT_CACHE_MB", CACHE_MB)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_count() -> int:
    cores = usable_cores()
    return math.ceil(_setting("GEARCAT_PAGE_WORKERS", cores))


def too_many_pages(name: str) -> BadInputError:
    return BadInputError(f"{name} has more than the limit of {MAX_PAGES} pages", "Split it into several files.")


def too_many_pixels(name: str) -> BadInputError:
    return BadInputError(f"{name} has an image above the limit of {MAX_MEGAPIXELS} megapixels", "Scan it at 300 dpi.")


def _setting(variable: str, default: float) -> float:
    text = os.environ.get(variable, "").strip()
    try:
        value = float(text or default)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise BadInputError(f'{variable} is "{text}", which is no number above 0', f"Set it to {default}, or unset it.")
    return value
