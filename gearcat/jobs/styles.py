"""Reads a house style, with its logo and templates."""

import codecs
import io
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from gearcat.jobs import PathLike
from gearcat.jobs.records import read_record
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import read_bytes
from gearcat.schemas.style import Settings, Style

StyleLike = Style | Mapping[str, Any] | PathLike | None
_MAX_MB = 20
_MAX_FILES = 200
_MAX_LOGO_PIXELS = 25_000_000
_TEMPLATE_FILES = {".html", ".css", ".svg", ".png", ".jpg", ".jpeg", ".ttf", ".otf", ".woff", ".woff2"}


def load_style(style: StyleLike = None, **settings: Any) -> Style:
    """A style from a TOML or JSON file or a mapping; by default from $GEARCAT_STYLE. `settings` win over it."""
    changes = {name: value for name, value in settings.items() if value is not None}
    if isinstance(style, Style):
        return Style(Settings.parse(style.settings.model_dump() | changes, "The style"), style.files)
    style = style if style is not None else os.environ.get("GEARCAT_STYLE") or {}
    if isinstance(style, Mapping):
        fields, folder, name = style, Path(), "The style"
    else:
        fields, folder, name = read_record(Path(style), "style"), Path(style).parent, str(style)
    chosen = Settings.parse(Settings.parse(fields, name).model_dump() | changes, "The style")
    files = dict(_templates(folder / Path(chosen.templates).expanduser())) if chosen.templates else {}
    logo_name = ""
    if chosen.logo:
        logo_name, logo = _logo(folder / Path(chosen.logo).expanduser())
        files[logo_name] = logo
    return Style(chosen.model_copy(update={"logo": logo_name, "templates": ""}), tuple(sorted(files.items())))


def _logo(path: Path) -> tuple[str, bytes]:
    from PIL import Image

    if not path.exists():
        raise BadInputError(f"The logo {path} does not exist", "Correct its path in the style, or remove it there.")
    data = read_bytes(path, _MAX_MB)
    try:
        if data.lstrip(codecs.BOM_UTF8 + b" \t\r\n").startswith(b"<") and ElementTree.fromstring(data).tag.endswith(
            "svg"
        ):
            return "branding/logo.svg", data
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "WEBP", "GIF")) as image:
            if image.width * image.height > _MAX_LOGO_PIXELS:
                raise Image.DecompressionBombError
            image.load()
            return f"branding/logo.{str(image.format).lower()}", data
    except Image.DecompressionBombError:
        raise BadInputError(f"The logo {path} has more than the limit of {_MAX_LOGO_PIXELS} pixels") from None
    except (OSError, SyntaxError):
        raise BadInputError(f"The logo {path} is damaged, or no PNG, JPEG or SVG image", "Save it again.") from None


def _templates(folder: Path) -> Iterator[tuple[str, bytes]]:
    if not folder.is_dir():
        raise BadInputError(f"The template folder {folder} does not exist", "Correct its path in the style.")
    size_bytes = 0
    for count, path in enumerate(file for file in folder.rglob("*") if file.suffix.lower() in _TEMPLATE_FILES):
        if folder.resolve() not in path.resolve().parents:
            raise BadInputError(f"{path} is a link to a file outside the template folder", "Copy the file there.")
        size_bytes += path.stat().st_size if path.is_file() else 0
        if count >= _MAX_FILES or size_bytes > _MAX_MB * 2**20:
            raise BadInputError(f"{folder} holds more than the limit of {_MAX_FILES} files or {_MAX_MB} MB")
        if path.is_file():
            try:
                yield path.relative_to(folder).as_posix(), path.read_bytes()
            except OSError as error:
                raise BadInputError(f"{path} cannot be read: {error.strerror}") from None
