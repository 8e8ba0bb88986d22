"""What every page of the workbench needs."""

import json
import threading
from dataclasses import dataclass
from pathlib import Path

from flask import current_app, url_for

from gearcat.schemas.results import Citation
from gearcat.schemas.style import Style

# WeasyPrint's fonts are shared by the process, and are not made for threads.
PRINTING = threading.Lock()
LANGUAGES = {"en": "English", "de": "German", "fr": "French", "it": "Italian"}


@dataclass(frozen=True)
class Bench:
    db: Path
    style: Style


def bench() -> Bench:
    workbench: Bench = current_app.extensions["gearcat"]
    return workbench


def source_url(catalog: str, edition: str, cited: Citation) -> str:
    address = {"table": cited.table, "key": json.dumps(dict(cited.key)), "column": cited.column}
    return url_for("sources.cell", catalog=catalog, edition=edition, **address)  # type: ignore[arg-type]
