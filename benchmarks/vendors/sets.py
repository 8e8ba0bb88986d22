"""Finds the vendors of a set, and typesets each once."""

import hashlib
import importlib
import io
import shutil
import subprocess
import tempfile
from pathlib import Path

import gearcat
from benchmarks.vendors.pages import Vendor
from gearcat.output.files import write_atomically

SETS = ("dev", "held-out", "real-traits")
FITTED_SETS = SETS[:2]  # those that the last release read whole
SCAN_DPI = 200
_FONTS = Path(gearcat.__file__).parent / "templates" / "fonts"


def vendors_of(set_name: str) -> list[Vendor]:
    files = sorted(Path(__file__).parent.glob(f"{set_name.replace('-', '_')}*.py"))
    modules = [importlib.import_module(f"{__package__}.{file.stem}") for file in files]
    return [member for module in modules for member in vars(module).values() if isinstance(member, Vendor)]


def lacks_font(vendor: Vendor) -> bool:
    if not vendor.chinese or _cached(vendor).exists():
        return False
    return not (shutil.which("fc-list") and subprocess.run(["fc-list", ":lang=zh-cn"], capture_output=True).stdout)


def _cached(vendor: Vendor) -> Path:
    digest = hashlib.sha256(vendor.make()[0].encode() + Path(__file__).read_bytes()).hexdigest()[:16]
    return Path(tempfile.gettempdir()) / "gearcat-unseen" / digest / f"{vendor.name}.pdf"


def pdf_of(vendor: Vendor) -> Path:
    path = _cached(vendor)
    if not path.exists():
        from weasyprint import HTML

        faces = "".join(
            f"@font-face {{ font-family: Bundled; font-weight: {weight}; src: url({(_FONTS / name).as_uri()}) }}"
            for weight, name in (("normal", "DejaVuSans.ttf"), ("bold", "DejaVuSans-Bold.ttf"))
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, HTML(string=f"<style>{faces}</style>{vendor.make()[0]}").write_pdf())
    return path


def images_of(vendor: Vendor) -> list[Path]:
    import pypdfium2

    pdf, paths = pdf_of(vendor), []
    with pypdfium2.PdfDocument(pdf) as document:
        for number, page in enumerate(document, start=1):
            paths.append(path := pdf.with_name(f"{vendor.name}-{number}.jpg"))
            if not path.exists():
                image = page.render(scale=SCAN_DPI / 72).to_pil().convert("RGB")
                image.save(data := io.BytesIO(), "JPEG", quality=80, dpi=(SCAN_DPI, SCAN_DPI))
                write_atomically(path, data.getvalue())
    return paths
