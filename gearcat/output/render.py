"""The one place that calls Jinja2 and WeasyPrint."""

import contextlib
import io
import sys
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from gearcat.output import views
from gearcat.schemas.errors import GearcatError
from gearcat.schemas.phrases import quantity

TEMPLATES = Path(__file__).resolve().parent.parent / "templates"
_INSTALL = {
    "darwin": "brew install pango",
    "win32": "install MSYS2 and run: pacman -S mingw-w64-x86_64-pango",
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 (or your system's equivalent)",
}


def render_pdf(template: str, **context: Any) -> bytes:
    weasyprint = _weasyprint()

    class TemplatesOnly(weasyprint.URLFetcher):  # type: ignore[misc, name-defined]
        """WeasyPrint's own fetcher embeds any file or address that a page names."""

        def fetch(self, url: str, headers: Any = None) -> Any:
            parts = urlsplit(url)
            if (
                parts.scheme != "file"
                or parts.netloc
                or TEMPLATES not in Path(url2pathname(parts.path)).resolve().parents
            ):
                raise ValueError(f"{url} lies outside the template folder")
            return super().fetch(url, headers)

    html = _environment().get_template(template).render(**context)
    page = weasyprint.HTML(
        string=html, base_url=f"{TEMPLATES.as_uri()}/", url_fetcher=TemplatesOnly(fail_on_errors=True)
    )
    return bytes(page.write_pdf())


@cache
def _environment() -> SandboxedEnvironment:
    environment = SandboxedEnvironment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"quantity": quantity, "figure": views.figure, "answer": views.answer, "words": views.words}
    return environment


def _weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints advice of its own before it fails
            import weasyprint
    except OSError:
        remedy = f"To get them, {_INSTALL.get(sys.platform, _INSTALL['linux'])}."
        raise GearcatError("PDFs cannot be written: WeasyPrint's system libraries are missing", remedy) from None
    return weasyprint
