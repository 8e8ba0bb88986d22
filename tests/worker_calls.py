"""Work for tests to send to workers, which import this module and so are spared the tests' libraries."""

import os
import sys
import tempfile
import time

from gearcat.schemas.errors import NoHeaderError
from gearcat.workers.worker import tell


def refuse():
    raise NoHeaderError("a.csv has no header", "Run: gearcat export")


def count_to(last):
    for number in range(1, last + 1):
        tell(f"page {number} ≤ {last}")
    return tempfile.gettempdir()


def write_slowly(path):
    try:
        path.write_text("half")
        print(os.getpid(), tempfile.mkstemp()[1], file=sys.stderr, flush=True)
        while True:
            time.sleep(0.01)
    finally:
        path.unlink()


def fragile(number):
    if number in (2, 3, 4):
        os._exit(9)
    return 12 // number
