"""The one place that calls WeasyPrint."""

import atexit
import contextlib
import io
import mimetypes
import os
import sys
import threading
import unicodedata
import weakref
from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from gearcat.output.sandbox import TEMPLATES, render_html
from gearcat.schemas.errors import BadInputError, GearcatError
from gearcat.schemas.style import Style

# No such folder exists: the fetcher answers from the style and the bundled templates. A real path would make the
# bytes of a PDF depend on where gearcat is installed.
_BASE_URL = "file:///gearcat-templates/"
_INSTALL = {
    "darwin": "brew install pango",
    "win32": "install MSYS2 and run: pacman -S mingw-w64-x86_64-pango",
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 (or your system's equivalent)",
}


class Pdf(NamedTuple):
    data: bytes
    warnings: tuple[str, ...] = ()


def render_pdf(template: str, style: Style, **context: Any) -> Pdf:
    return write_pdf(lay_out(render_html(template, style, **context), style), style)


def lay_out(html: str, style: Style) -> Any:
    """WeasyPrint's document, with its pages laid out."""
    fetcher = _fetcher(style)
    page = _weasyprint().HTML(string=html, base_url=_BASE_URL, url_fetcher=fetcher)
    document = page.render(font_config=_fonts(style), **_options(style))
    fetcher.raise_refusal()
    return document


def write_pdf(document: Any, style: Style) -> Pdf:
    data = bytes(document.write_pdf(**_options(style)))
    document.url_fetcher.raise_refusal()  # an SVG fetches its parts only when it is drawn
    return Pdf(data, missing_glyphs({chr(code) for font in document.fonts.values() for code in font.missing}))


def missing_glyphs(characters: set[str]) -> tuple[str, ...]:
    names = [f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip() for character in sorted(characters)]
    listed = ", ".join(names[:5]) + (f" and {len(names) - 5} more" if names[5:] else "")
    return (f"no font has a glyph for {listed}; a box stands in its place",) if names else ()


def _options(style: Style) -> dict[str, Any]:
    return {"pdf_variant": "pdf/a-3b"} if style.settings.pdf_a else {}


@lru_cache(maxsize=4)
def _fonts(style: Style) -> Any:
    """Loaded once for each style, which may bring its own."""
    fonts = _weasyprint().text.fonts.FontConfiguration()
    # Left to itself, it would remove its temporary files too late in the interpreter's exit, with a traceback.
    atexit.register(_remove_files, weakref.ref(fonts))
    return fonts


def _remove_files(reference: Callable[[], Any]) -> None:
    if fonts := reference():
        fonts.__del__()
        fonts._folder = None


def _fetcher(style: Style) -> Any:
    weasyprint, style_files = _weasyprint(), dict(style.files)

    class TemplatesOnly(weasyprint.URLFetcher):  # type: ignore[misc, name-defined]
        """WeasyPrint's own fetcher embeds any file or address that a page names, and it swallows refusals."""

        refusal = ""

        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url, headers)
            name = unquote(url.removeprefix(_BASE_URL)).partition("#")[0]
            path = Path(os.path.normpath(TEMPLATES / name))
            if not url.startswith(_BASE_URL) or TEMPLATES not in path.parents:
                self.refusal = f"{url[:200]} lies outside the template folder"
            elif name in style_files or path.is_file():
                kind = {"Content-Type": mimetypes.guess_type(name)[0] or "application/octet-stream"}
                return weasyprint.urls.URLFetcherResponse(
                    url, style_files[name] if name in style_files else path.read_bytes(), kind
                )
            else:
                self.refusal = f"{name[:200]} is not in the template folder"
            raise ValueError(self.refusal)

        def raise_refusal(self) -> None:
            if self.refusal:
                _fonts.cache_clear()  # it would remember a refused font as loaded
                raise BadInputError(f"The style names a file that papers may not use: {self.refusal}")

    return TemplatesOnly()


@cache
def _weasyprint() -> Any:
    # It prints advice of its own before it fails. Standard output is one for all threads, so only a lone one hides it.
    is_alone = threading.active_count() == 1
    try:
        with contextlib.redirect_stdout(io.StringIO()) if is_alone else contextlib.nullcontext():
            import weasyprint
    except OSError:
        remedy = f"To get them, {_INSTALL.get(sys.platform, _INSTALL['linux'])}."
        raise GearcatError("PDFs cannot be written: WeasyPrint's system libraries are missing", remedy) from None
    return weasyprint
