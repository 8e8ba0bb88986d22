"""Papers as downloads, together with their warnings."""

import io
import tempfile
import zipfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from flask import Response, send_file

from gearcat.jobs.papers import Warn
from gearcat.jobs.quotes import Quote
from gearcat.schemas.names import safe_name
from gearcat.web.shared import PRINTING


def send_pack(write: Callable[[Path, Warn], Quote]) -> Response:
    warnings: list[str] = []
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder:
        with PRINTING:
            quote = write(Path(folder), warnings.append)
        files = {path.name: path.read_bytes() for path in quote.files}
    return _send_zip(f"quote-{quote.number}", files, warnings)


def send_paper(title: str, write: Callable[[Path, Warn], object]) -> Response:
    """The PDF alone or, if there are warnings, a ZIP that holds them too."""
    warnings: list[str] = []
    stem = safe_name(title)
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder, PRINTING:
        write(path := Path(folder) / "paper.pdf", warnings.append)
        data = path.read_bytes()
    if warnings:
        return _send_zip(stem, {f"{stem}.pdf": data}, warnings)
    return send_file(io.BytesIO(data), as_attachment=True, download_name=f"{stem}.pdf")


def _send_zip(stem: str, files: Mapping[str, bytes], warnings: Sequence[str]) -> Response:
    """A download changes no page, so its name is where the user sees that there are warnings."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        if warnings:
            archive.writestr("WARNINGS.txt", "".join(f"{text}\r\n" for text in warnings))
        for name, content in files.items():
            archive.writestr(name, content)
    data.seek(0)
    name = f"{stem}-READ-WARNINGS.zip" if warnings else f"{stem}.zip"
    return send_file(data, "application/zip", as_attachment=True, download_name=name)
