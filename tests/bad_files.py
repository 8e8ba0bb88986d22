"""Files and pages that are damaged, slow or past a limit."""

import struct
import zipfile
import zlib

import pikepdf
from PIL import Image

FIGURES = b"BT /F 8 Tf 20 20 Td (1 2 3 4 5 6 7 8 9 10 11 12) Tj ET\n"  # make a page worth reading


def packed(data):
    return lambda _, page: page.Contents.write(data, filter=pikepdf.Name.FlateDecode)


def slow(pdf, page):
    """A page of a few kilobytes whose painting keeps pdfium's C code busy for minutes."""
    page.Resources.ExtGState = {"/G": {"/ca": 0.5, "/BM": pikepdf.Name.Hue}}
    page.MediaBox = [0, 0, 2000, 2000]
    page.Contents.write(FIGURES + b"/G gs " + b"0 0 2000 2000 re f\n" * 5000)


def bomb(pdf, page):
    packer = zlib.compressobj(1)
    megabyte = packer.compress(b" " * 2**20) + packer.flush(zlib.Z_FULL_FLUSH)
    packed(megabyte + megabyte[2:] * 3000)(pdf, page)


def blank_pages(count):
    pdf = pikepdf.new()
    page = {"/Type": pikepdf.Name.Page, "/MediaBox": [0, 0, 99, 99], "/Parent": pdf.Root.Pages}
    pdf.Root.Pages.Kids = [pdf.make_indirect(pikepdf.Dictionary(page)) for _ in range(count)]
    pdf.Root.Pages.Count = count
    return pdf


def sparse(path):
    with path.open("wb") as file:
        file.write(b"%PDF-1.7\n")
        file.truncate(1000 * 2**20 + 1)


def tiff_of_dots(path):
    tags = b"".join(struct.pack("<HHII", tag, 4, 1, 1) for tag in (256, 257, 273, 279))
    links = [8 + 54 * number for number in range(1, 5001)] + [0]
    path.write_bytes(b"II*\0\x08\0\0\0" + b"".join(b"\x04\0" + tags + struct.pack("<I", link) for link in links))


def tiff_with_a_huge_last_page(path):
    Image.new("1", (9, 9)).save(path, save_all=True, append_images=[Image.new("1", (9000, 9000))], compression="group4")


def workbook_that_understates_its_size(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 51 * 2**20)
    path.write_bytes(path.read_bytes().replace(struct.pack("<I", 51 * 2**20), struct.pack("<I", 100)))
