"""What every page of the workbench needs."""

import io
import json
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from flask import Response, current_app, send_file, url_for

from gearcat.schemas.results import Citation
from gearcat.schemas.style import Style

# WeasyPrint's fonts are shared by the process, and are not made for threads.
PRINTING = threading.Lock()


@dataclass(frozen=True)
class Bench:
    db: Path
    style: Style


def bench() -> Bench:
    workbench: Bench = current_app.extensions["gearcat"]
    return workbench


def download(name: str, write: Callable[[Path], object]) -> Response:
    """Sends the file that `write` makes at the path that it is given. `name` must be gearcat's own."""
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder, PRINTING:
        write(path := Path(folder) / name)
        return send_file(io.BytesIO(path.read_bytes()), as_attachment=True, download_name=name)


def source_url(catalog: str, edition: str, cited: Citation) -> str:
    address = {"table": cited.table, "key": json.dumps(dict(cited.key)), "column": cited.column}
    return url_for("sources.cell", catalog=catalog, edition=edition, **address)  # type: ignore[arg-type]
