"""Papers as downloads, together with their warnings."""

import io
import json
import tempfile
import zipfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from urllib.parse import quote as escaped

from flask import Response, send_file

from gearcat.jobs.papers import Warn
from gearcat.jobs.quotes import Quote
from gearcat.schemas.names import safe_name
from gearcat.web.shared import PRINTING

_COOKIE = "gearcat-warnings"
_COOKIE_CHARS = 3000


def send_pack(write: Callable[[Path, Warn], Quote]) -> Response:
    warnings: list[str] = []
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder:
        with PRINTING:
            quote = write(Path(folder), warnings.append)
        files = {path.name: path.read_bytes() for path in quote.files}
    return send_zip(f"quote-{quote.number}", files, warnings)


def send_paper(title: str, write: Callable[[Path, Warn], object]) -> Response:
    return download(f"{safe_name(title)}.pdf", write)


def download(name: str, write: Callable[[Path, Warn], object]) -> Response:
    """The file alone or, if there are warnings, a ZIP that holds them too. `name` must be gearcat's own."""
    warnings: list[str] = []
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder, PRINTING:
        write(path := Path(folder) / name, warnings.append)
        data = path.read_bytes()
    if warnings:
        return send_zip(path.stem, {name: data}, warnings)
    return send_file(io.BytesIO(data), as_attachment=True, download_name=name)


def send_zip(stem: str, files: Mapping[str, bytes], warnings: Sequence[str]) -> Response:
    """A download changes no page. So its warnings are in its name, in it, and in a cookie that the page watches."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        if warnings:
            archive.writestr("WARNINGS.txt", "".join(f"{text}\r\n" for text in warnings))
        for name, content in files.items():
            archive.writestr(name, content)
    data.seek(0)
    name = f"{stem}-READ-WARNINGS.zip" if warnings else f"{stem}.zip"
    response = send_file(data, "application/zip", as_attachment=True, download_name=name)
    if warnings:
        texts = (escaped(json.dumps([*warnings[:count], *more]), "") for count, more in _cuts(len(warnings)))
        response.set_cookie(
            _COOKIE, next(it for it in texts if len(it) < _COOKIE_CHARS), max_age=120, samesite="Strict"
        )
    return response


def _cuts(count: int) -> list[tuple[int, list[str]]]:
    """How many warnings to show, and what to say of the others, until they fit a cookie."""
    return [(count, []), *((shown, ["See WARNINGS.txt in the download."]) for shown in (5, 1, 0))]
