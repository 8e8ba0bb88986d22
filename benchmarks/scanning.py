"""Times gearcat on page images, beside rapidocr's own whole-page pipeline with its defaults on the same pages.

Usage: python -m benchmarks.scanning [IMAGE...]
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.ingesting import HEADS, Run, ingest, row, timed
from benchmarks.scoring import SHARED
from gearcat.cli.printing import say_table

TARGET = 0.5
PAGES = ("yilmaz-d/p253", "yilmaz-h/p104", "sew-rks/p204", "sew-rks/p437")  # two dense, two sparse
# Both load their models on the top of the first page, which is not timed. rapidocr's wheel holds all that it needs.
WARM_UP = """
import os, tempfile, PIL.Image
os.environ['ORT_DISABLE_TELEMETRY'] = '1'
{reader}
with tempfile.TemporaryDirectory() as folder, PIL.Image.open(paths[0]) as page:
    page.crop((0, 0, page.width, page.height // 5)).save(top := pathlib.Path(folder) / 'top.png')
    read(top)
"""
RAPIDOCR = "import rapidocr; read = rapidocr.RapidOCR()"
GEARCAT = "from gearcat.ingest.read.documents import open_document as read"


def page_by_page(reader: str, images: list[Path]) -> Run:
    return timed(WARM_UP.format(reader=reader), "for path in paths: read(path)", images)


def beside(name: str, run: Run, rapidocr: Run) -> list[str]:
    ratio = run.seconds / rapidocr.seconds
    figure = f"{ratio:.2f} of its time, {run.cpu_seconds / rapidocr.cpu_seconds:.2f} of its CPU time"
    return row(name, run, figure, f"at most {TARGET}", ratio <= TARGET)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("images", nargs="*", type=Path, default=[SHARED / f"real-pages/{page}.webp" for page in PAGES])
    images = parser.parse_args().images
    if absent := [image for image in images if not image.is_file()]:
        parser.error(f"{absent[0]} is absent; name page images with gear ratings")
    rapidocr = page_by_page(RAPIDOCR, images)
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            row(f"rapidocr, {len(images)} pages one by one", rapidocr),
            beside("gearcat, reading them one by one", page_by_page(GEARCAT, images), rapidocr),
            beside("gearcat, their whole ingest, cold", ingest(images, "acme", Path(folder)), rapidocr),
        ]
    say_table(HEADS, rows)


if __name__ == "__main__":
    main()
