"""Image files and pages of a PDF as grey pixels."""

import io
import math
import os
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFile, ImageOps

from gearcat.ingest.readers.ocr.ink import Pixels
from gearcat.schemas.errors import BadInputError

MAX_MEGAPIXELS = 80  # A3 at 600 dpi has 70
MAX_IMAGE_PAGES = 2000

_RENDER_DPI = 300
_MAX_RENDER_MEGAPIXELS = 20
_LIKELY_DPI = 100  # files that know nothing say 1, 72 or 96
_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP")


@dataclass(frozen=True)
class Picture:
    grey: Pixels
    pt_per_px: float


def too_large(name: str) -> BadInputError:
    return BadInputError(f"{name} has an image above the limit of {MAX_MEGAPIXELS} megapixels", "Scan it at 300 dpi.")


def count_image_pages(data: bytes, name: str) -> int:
    """Refuses a file with an oversized page before any pixel is decoded."""
    with _opened(data, name) as image:
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1  # other frames are previews or a film
        if count > MAX_IMAGE_PAGES:
            raise BadInputError(f"{name} has more pages than the limit of {MAX_IMAGE_PAGES}")
        for index in range(count):
            image.seek(index)
            if image.width * image.height > MAX_MEGAPIXELS * 1e6:
                raise too_large(name)
        return count


def image_page(data: bytes, name: str, number: int) -> Picture:
    with _opened(data, name) as image:
        image.seek(number - 1)
        x_dpi, y_dpi = (float(dpi) for dpi in image.info.get("dpi", (0, 0)))
        grey = _grey(ImageOps.exif_transpose(image))
        if min(x_dpi, y_dpi) > 1 and 1.2 < x_dpi / y_dpi < 2.2:  # a fax has oblong pixels
            grey = grey.resize((grey.width, round(grey.height * x_dpi / y_dpi)))
        return Picture(np.asarray(grey), 72 / x_dpi if x_dpi >= _LIKELY_DPI else 1.0)


def pdf_page(data: bytes, number: int, without_text: bool = False, dpi: float = _RENDER_DPI) -> Picture:
    """`without_text` leaves out what the text layer prints."""
    with closing(pdfium.PdfDocument(data)) as document, closing(document[number - 1]) as page:
        if without_text:
            for text in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_TEXT]):
                pdfium.raw.FPDFTextObj_SetTextRenderMode(text, pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE)
        width_pt, height_pt = page.get_size()
        px_per_pt = min(dpi / 72, math.sqrt(_MAX_RENDER_MEGAPIXELS * 1e6 / max(width_pt * height_pt, 1)))
        with closing(page.render(scale=px_per_pt, grayscale=True)) as bitmap:
            return Picture(np.array(bitmap.to_pil().convert("L")), 1 / px_per_pt)


@contextmanager
def _opened(data: bytes, name: str) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(), _strict_and_quiet():
            warnings.simplefilter("ignore")
            # Pillow only warns of a cut-off TIFF, and drops the pages that are missing.
            warnings.filterwarnings("error", "(?i).*(corrupt exif|truncated file)", module="PIL.TiffImagePlugin")
            with Image.open(io.BytesIO(data), formats=_FORMATS) as image:
                yield image
    except Image.DecompressionBombError:
        raise too_large(name) from None
    except BadInputError:
        raise
    except Exception:  # each of Pillow's decoders has its own ways to fail
        raise BadInputError(f"{name} is a damaged image that cannot be opened", "Scan or download it again.") from None


@contextmanager
def _strict_and_quiet() -> Iterator[None]:
    """WeasyPrint makes Pillow accept cut-off files, and libtiff prints its complaints straight to standard error."""
    was_lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    stderr, null = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    os.dup2(null, 2)
    try:
        yield
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = was_lenient
        os.dup2(stderr, 2)
        os.close(stderr)
        os.close(null)


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):  # Pillow would clip 16 bits to 8
        levels = np.asarray(image, dtype=np.float32)
        return Image.fromarray((levels * (255 / max(float(levels.max()), 1e-6))).clip(0).astype(np.uint8))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.getchannel("L") if image.mode == "LAB" else image.convert("L")
