"""Everything besides the page that decides what reading it gives."""

import hashlib
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

_CODE = ("ingest/read/**/*.py", "ingest/limits.py")
_LIBRARIES = (
    "camelot-py", "numpy", "onnxruntime", "opencv-python", "opencv-python-headless", "pdfminer.six", "pdfplumber",
    "pikepdf", "pillow", "pypdfium2", "rapidocr",
)  # fmt: skip


@cache
def versions() -> dict[str, str]:
    """gearcat's is a hash of the readers' code, since a checkout changes without a new version number."""
    root, code = Path(__file__).parents[3], hashlib.sha256()
    for pattern in (*_CODE, "schemas/cells.py"):
        for path in sorted(root.glob(pattern), key=Path.as_posix):
            code.update(path.read_bytes().replace(b"\r\n", b"\n"))
    found = {"gearcat": f"with readers {code.hexdigest()[:16]}"}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[library] = metadata.version(library)
    return found
