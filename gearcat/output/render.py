"""The one place that calls WeasyPrint."""

import contextlib
import io
import mimetypes
import sys
import unicodedata
from functools import lru_cache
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
    weasyprint = _weasyprint()
    fetcher, fonts = _resources(style)
    with _refusals():
        page = weasyprint.HTML(string=html, base_url=_BASE_URL, url_fetcher=fetcher)
        return page.render(font_config=fonts, **_options(style))


def write_pdf(document: Any, style: Style) -> Pdf:
    with _refusals():  # an SVG fetches its parts only when it is drawn
        data = bytes(document.write_pdf(**_options(style)))
    return Pdf(data, missing_glyphs({chr(code) for font in document.fonts.values() for code in font.missing}))


def missing_glyphs(characters: set[str]) -> tuple[str, ...]:
    names = [f"U+{ord(own):04X} {unicodedata.name(own, '')}".strip() for own in sorted(characters)]
    listed = ", ".join(names[:5]) + (f" and {len(names) - 5} more" if names[5:] else "")
    return (f"no font has a glyph for {listed}; a box stands in its place",) if names else ()


def _options(style: Style) -> dict[str, Any]:
    return {"pdf_variant": "pdf/a-3b"} if style.settings.pdf_a else {}


@lru_cache(maxsize=4)
def _resources(style: Style) -> tuple[Any, Any]:
    """A fetcher that knows only the style's files and the bundled ones, and the fonts, which are loaded once."""
    weasyprint = _weasyprint()
    own = dict(style.files)

    class TemplatesOnly(weasyprint.URLFetcher):  # type: ignore[misc, name-defined]
        """WeasyPrint's own fetcher embeds any file or address that a page names."""

        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url, headers)
            name = unquote(url.removeprefix(_BASE_URL))
            path = (TEMPLATES / name).resolve()
            if not url.startswith(_BASE_URL) or TEMPLATES not in path.parents:
                raise ValueError(f"{url[:200]} lies outside the template folder")
            if name not in own and not path.is_file():
                raise ValueError(f"{name[:200]} is not in the template folder")
            kind = {"Content-Type": mimetypes.guess_type(name)[0] or "application/octet-stream"}
            return weasyprint.urls.URLFetcherResponse(url, own[name] if name in own else path.read_bytes(), kind)

    return TemplatesOnly(fail_on_errors=True), weasyprint.text.fonts.FontConfiguration()


@contextlib.contextmanager
def _refusals() -> Any:
    try:
        yield
    except _weasyprint().urls.FatalURLFetchingError as error:
        raise BadInputError(f"The style names a file that papers may not use: {error.__cause__}") from None


def _weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints advice of its own before it fails
            import weasyprint
    except OSError:
        remedy = f"To get them, {_INSTALL.get(sys.platform, _INSTALL['linux'])}."
        raise GearcatError("PDFs cannot be written: WeasyPrint's system libraries are missing", remedy) from None
    return weasyprint
