"""Pillow: opens an image file, says what is wrong with it, and gives each page as packed grey pixels."""

import struct
import warnings
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np
from PIL import Image, ImageOps

from gearcat.ingest.limits import MAX_MEGAPIXELS, MAX_PAGES, too_many_pages, too_many_pixels
from gearcat.schemas.errors import BadInputError
from gearcat.workers.worker import Failure

_LIKELY_DPI = 100  # files that know nothing say 1, 72 or 96
_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP")
_HEAD = struct.Struct(">IId")  # width, height and points per pixel


def count_pages(file: BinaryIO, name: str) -> int:
    """Refuses a file with an oversized page before any pixel is decoded."""
    with _opened(file, name) as image:
        for index in range(MAX_PAGES + 1):
            if index and image.format != "TIFF":  # other frames are previews or a film
                return 1
            try:
                is_sound = _turn_to(image, index)
            except EOFError:
                return index
            if is_sound and image.width * image.height > MAX_MEGAPIXELS * 1e6:
                raise too_many_pixels(name)
        raise too_many_pages(name)


def cut_pages(file: BinaryIO, name: str, numbers: Sequence[int]) -> Iterator[bytes | Failure]:
    for number in numbers:
        with _opened(file, name) as image:
            try:
                is_sound = [_turn_to(image, index) for index in range(number)][-1]
                page = _packed(image) if is_sound else None
            except Exception:  # each of Pillow's decoders has its own ways to fail
                page = None
        yield page or Failure("it is a damaged image")


def unpacked(data: bytes) -> tuple[Any, float]:
    """A page's grey pixels, and the points that one of them stands for."""
    width, height, pt_per_px = _HEAD.unpack_from(data)
    return np.frombuffer(zlib.decompress(data[_HEAD.size :]), np.uint8).reshape(height, width), pt_per_px


def _turn_to(image: Image.Image, index: int) -> bool:
    """False if the page's description is broken, but the way to the next page is not."""
    try:
        image.seek(index)
    except (EOFError, Warning, Image.DecompressionBombError):
        raise
    except Exception:
        if image.tell() != index:
            raise
        return False
    return True


def _packed(image: Image.Image) -> bytes:
    x_dpi, y_dpi = (float(dpi) for dpi in image.info.get("dpi", (0, 0)))
    ImageOps.exif_transpose(image, in_place=True)
    grey = _grey(image)
    if min(x_dpi, y_dpi) > 1 and 1.2 < x_dpi / y_dpi < 2.2:  # a fax has oblong pixels
        grey = grey.resize((grey.width, round(grey.height * x_dpi / y_dpi)))
    return _HEAD.pack(*grey.size, 72 / x_dpi if x_dpi >= _LIKELY_DPI else 1.0) + zlib.compress(grey.tobytes(), 1)


@contextmanager
def _opened(file: BinaryIO, name: str) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # Pillow only warns of a cut-off TIFF, and drops the pages that are missing.
            warnings.filterwarnings("error", "(?i).*(corrupt exif|truncated file)", module="PIL.TiffImagePlugin")
            with Image.open(file, formats=_FORMATS) as image:
                yield image
    except Image.DecompressionBombError:
        raise too_many_pixels(name) from None
    except BadInputError:
        raise
    except Exception:
        raise BadInputError(f"{name} is a damaged image that cannot be opened", "Scan or download it again.") from None


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):  # Pillow would clip 16 bits to 8
        levels = np.array(image, dtype=np.float32)
        levels *= 255 / max(float(levels.max()), 1e-6)
        return Image.fromarray(levels.clip(0, out=levels).astype(np.uint8))
    if image.has_transparency_data:
        paper = Image.new("L", image.size, 255)
        coloured = image if image.mode == "RGBA" else image.convert("RGBA")
        paper.paste(coloured.convert("L"), mask=coloured.getchannel("A"))
        return paper
    return image.getchannel("L") if image.mode == "LAB" else image.convert("L")
