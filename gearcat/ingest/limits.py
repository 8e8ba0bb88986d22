"""How much a catalog may ask of the machine. docs/limits.md states each of these."""

from gearcat.schemas.errors import BadInputError
from gearcat.workers.limits import setting

MAX_FILE_MB = 1000
MAX_TEXT_MB = 20
MAX_UNPACKED_MB = 50  # of a workbook
MAX_PAGES = 5000
MAX_MEGAPIXELS = 80  # of one image; A3 at 600 dpi has 70
MAX_RENDER_MEGAPIXELS = 20  # a larger page of a PDF is rendered more coarsely
CACHE_MB = 500


def cache_mb() -> float:
    return setting("GEARCAT_CACHE_MB", CACHE_MB)


def too_many_pages(name: str) -> BadInputError:
    return BadInputError(f"{name} has more than the limit of {MAX_PAGES} pages", "Split it into several files.")


def too_many_pixels(name: str) -> BadInputError:
    return BadInputError(f"{name} has an image above the limit of {MAX_MEGAPIXELS} megapixels", "Scan it at 300 dpi.")
