"""Limits, unreadable pages and the worker processes, on real files."""

import io
import os
import pickle
import signal
import struct
import subprocess
import sys
import time
import zlib
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pikepdf
import psutil
import pytest
from PIL import Image

from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.documents import open_document
from gearcat.ingest.read.pdf.cutting import cut_pages
from gearcat.ingest.read.tasks import read_text_layer
from gearcat.schemas.errors import BadInputError, GearcatError
from gearcat.schemas.files import read_bytes
from gearcat.workers.pool import Task
from gearcat.workers.worker import Failure
from tests.bad_files import (
    FIGURES,
    blank_pages,
    bomb,
    packed,
    slow,
    sparse,
    tiff_of_dots,
    tiff_with_a_huge_last_page,
    workbook_that_understates_its_size,
)
from tests.conftest import cell
from tests.scanner import Scanner
from tests.test_scan import joined, needs_ocr, typeset

posix = pytest.mark.skipif(os.name != "posix", reason="it needs signals or named pipes")


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """The solid shaft's table on page 1, the hollow shaft's on page 2."""
    folder = tmp_path_factory.mktemp("sound")
    return joined(folder / "sound.pdf", typeset(folder / "a.pdf", "d2"), typeset(folder / "b.pdf", "D3"))


@pytest.fixture
def with_page(sound, tmp_path):
    """Puts a page between the two, and lets `change(pdf, page)` spoil it."""

    def make(change):
        with pikepdf.open(sound) as pdf:
            pdf.pages.insert(1, pdf.add_blank_page())
            del pdf.pages[3]
            page = pdf.pages[1].obj
            page.Resources = {"/Font": {"/F": {"/Subtype": pikepdf.Name.Type1, "/BaseFont": pikepdf.Name.Helvetica}}}
            page.Contents = pdf.make_stream(FIGURES)
            page.Marked = True
            change(pdf, page)
            pdf.save(tmp_path / "a.pdf", compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
        return tmp_path / "a.pdf"

    return make


def assert_only_page_2_is_lost(path, cause):
    catalog = read_catalog([path], "rexnord-c4")
    (finding,) = [finding for finding in catalog.findings if not finding.table]
    assert (finding.place.page, cause in finding.message) == (2, True), finding
    shaft, bore = cell(catalog, "solid_shaft", "W", size="M"), cell(catalog, "hollow_shaft", "D3", size="K")
    assert (shaft.value, shaft.place.page, bore.value, bore.place.page) == (238.5, 1, 140, 3)


SPOILED = {
    "no deflate data": (packed(b"not what the filter says"), "content is damaged"),
    "cut-off deflate data": (packed(zlib.compress(FIGURES * 50)[:-20]), "content is damaged"),
    "wrong checksum": (packed(zlib.compress(FIGURES)[:-4] + b"1234"), "partly damaged"),
    "no operators": (lambda _, page: page.Contents.write(b") >> ] (a"), "partly damaged"),
    "no stream": (lambda _, page: setattr(page, "Contents", 7), "content is missing"),
    "pdfminer fails": (lambda _, page: page.Contents.write(FIGURES + b"BI /W 1 /H 1 /F 7 ID x EI"), "it is damaged ("),
    "decompression bomb": (bomb, "limit of 500 MB"),
}


@pytest.mark.parametrize("kind", SPOILED)
def test_an_unreadable_page_is_a_finding_and_the_others_load(with_page, kind):
    change, cause = SPOILED[kind]
    assert_only_page_2_is_lost(with_page(change), cause)


def test_content_without_a_checksum_is_sound(with_page):
    document = open_document(with_page(packed(zlib.compress(FIGURES)[:-4])))
    assert (document.texts[1], document.findings) == ("1 2 3 4 5 6 7 8 9 10 11 12", [])


def test_a_broken_page_object_keeps_its_number(with_page):
    path = with_page(lambda *_: None)
    data = path.read_bytes()
    start = data.rindex(b" obj", 0, data.index(b"/Marked")) + 5
    end = data.index(b"\nendobj", start)
    path.write_bytes(data[:start] + b"17".ljust(end - start) + data[end:])
    assert_only_page_2_is_lost(path, "page object is damaged")


def test_a_slow_page_is_given_up(with_page, monkeypatch):
    monkeypatch.setenv("GEARCAT_PAGE_SECONDS", "3")
    assert_only_page_2_is_lost(with_page(slow), "limit of 3 seconds")


def test_a_huge_page_is_read_within_the_limits(with_page):
    def huge(_, page):
        page.MediaBox = [0, 0, 200_000, 200_000]
        page.Contents.write(FIGURES + b"0 0 150000 150000 re S")

    catalog = read_catalog([with_page(huge)], "rexnord-c4")
    assert ([finding for finding in catalog.findings if not finding.table], len(catalog.tables)) == ([], 2)


@needs_ocr
@pytest.mark.parametrize("part", ["pixels", "description"])
def test_a_broken_page_of_a_tiff_is_a_finding(tmp_path, sound, part):
    first, last = Scanner().pages(sound)
    first.save(path := tmp_path / "a.tif", save_all=True, append_images=[first, last], compression="tiff_lzw")
    with Image.open(path) as image:
        image.seek(1)
        strip, description = image.tag_v2[273][0], image.tag_v2.offset
    data = bytearray(path.read_bytes())
    if part == "pixels":
        data[strip : strip + 900] = b"\xff" * 900
    else:
        struct.pack_into("<H", data, data.index(struct.pack("<HHI", 259, 3, 1), description) + 8, 4711)  # compression
    path.write_bytes(data)
    assert_only_page_2_is_lost(path, "damaged image")


def test_a_crash_costs_one_task():
    crash = Task(os._exit, (7,), seconds=30)()
    assert (crash, Task(pow, (2, 10), seconds=30)()) == (Failure("the process that read it died with status 7"), 1024)


@pytest.mark.parametrize(
    ("name", "make", "limit"),
    [
        ("a.pdf", sparse, "limit of 1000 MB"),
        ("a.pdf", lambda path: blank_pages(5001).save(path), "limit of 5000 pages"),
        ("a.tif", tiff_of_dots, "limit of 5000 pages"),
        ("b.tif", tiff_with_a_huge_last_page, "limit of 80 megapixels"),
        ("a.xlsx", workbook_that_understates_its_size, "limit of 50 MB"),
    ],
)
def test_past_a_limit_no_page_is_read(tmp_path, name, make, limit):
    make(tmp_path / name)
    with Watching() as executor, pytest.raises(BadInputError, match=limit):
        read_catalog([tmp_path / name], "rexnord-c4", executor=executor)
    assert not executor.sizes_bytes


@posix
def test_an_endless_pipe_is_refused(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with subprocess.Popen(["sh", "-c", 'yes > "$0"', pipe]), pytest.raises(BadInputError, match="limit of 2 MB"):
        read_bytes(pipe, 2)


@pytest.mark.parametrize("seconds", ["soon", "0", "nan"])
def test_a_bad_time_limit_is_refused(cli, sound, monkeypatch, seconds):
    monkeypatch.setenv("GEARCAT_PAGE_SECONDS", seconds)
    assert cli("ingest", sound).refused("GEARCAT_PAGE_SECONDS")


class Watching(ThreadPoolExecutor):
    """Notes the size of each task, and how many were under way."""

    def __init__(self):
        super().__init__(2)
        self.sizes_bytes, self.running, self.most = [], [], 0

    def submit(self, task):
        self.sizes_bytes.append(len(pickle.dumps(task)))
        self.running = [future for future in self.running if not future.done()] + [super().submit(task)]
        self.most = max(self.most, len(self.running))
        return self.running[-1]


def test_2000_pages_that_share_their_resources_load_a_few_at_a_time(sound, tmp_path):
    with blank_pages(1998) as pdf, pikepdf.open(sound) as tables:
        unused = {f"/I{n}": pdf.make_stream(bytes([n]) * 2**20, Subtype=pikepdf.Name.Image) for n in range(8)}
        resources = pdf.make_indirect(pikepdf.Dictionary({"/XObject": unused}))
        for page in pdf.pages:
            page.Resources = resources
        pdf.pages.extend(tables.pages)
        pdf.save(tmp_path / "a.pdf", compress_streams=False)
    with Watching() as executor:
        catalog = read_catalog([tmp_path / "a.pdf"], "rexnord-c4", executor=executor, workers=2)
    bore = cell(catalog, "hollow_shaft", "D3", size="K")
    assert (bore.value, bore.place.page) == (140, 2000)
    assert executor.most <= 4
    assert max(executor.sizes_bytes) < 2**18


def test_a_large_file_that_changes_while_it_is_read_is_refused(with_page):
    path = with_page(lambda pdf, page: page.Contents.write(b" " * 33 * 2**20 + FIGURES))
    document = open_document(path)
    path.write_bytes(b"%PDF-1.7")
    with pytest.raises(BadInputError, match="changed or moved"):
        document.read([2])


def test_a_page_is_the_same_task_in_any_file(sound, with_page):
    (here,) = cut_pages(io.BytesIO(sound.read_bytes()), "", [2])
    (there,) = cut_pages(io.BytesIO(with_page(slow).read_bytes()), "", [3])
    assert here == there
    lines = pickle.loads(pickle.dumps(Task(read_text_layer, (here,), seconds=60)))().pages[0].lines
    assert {(word.place.source, word.place.page) for line in lines for word in line.words} == {("", None)}


@pytest.mark.parametrize(("number", "is_ruled"), [(1, True), (2, False)])
def test_camelot_is_loaded_only_where_rules_cross(with_page, number, is_ruled):
    (page,) = cut_pages(io.BytesIO(with_page(lambda *_: None).read_bytes()), "", [number])
    code = "import sys, gearcat.ingest.read.tasks as t; t.read_text_layer(sys.stdin.buffer.read()); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], input=page, capture_output=True, check=True).stdout.split()
    assert (b"pdfplumber" in loaded, b"camelot" in loaded, b"pandas" in loaded) == (True, is_ruled, is_ruled)


def test_other_executors_and_threads_give_the_same_cells(sound):
    expected = read_catalog([sound], "rexnord-c4")
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert read_catalog([sound], "rexnord-c4", executor=executor) == expected
    with ThreadPoolExecutor(3) as server:
        assert list(server.map(read_catalog, [[sound]] * 3, ["rexnord-c4"] * 3)) == [expected] * 3
    assert cell(expected, "hollow_shaft", "D3", size="K").value == 140


def test_a_failing_executor_does_not_pass_for_bad_pages(sound):
    with ThreadPoolExecutor(1, initializer=lambda: 1 / 0) as broken, pytest.raises(GearcatError):
        read_catalog([sound], "rexnord-c4", executor=broken)


def unguarded_script(path):
    script = path.with_name("script.py")
    script.write_text(
        f"import gearcat\nprint('begun', flush=True)\ngearcat.ingest_catalog({str(path)!r}, catalog='rexnord-c4')"
    )
    return psutil.Popen(
        [sys.executable, script],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    )


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_an_unguarded_script_runs_once_and_leaves_no_process(with_page):
    with unguarded_script(with_page(lambda *_: None)) as script:
        wait_until(script.children, 60)
        workers = script.children()
        assert (script.stdout.read(), script.wait()) == ("begun\n", 0)
    assert all(map(is_gone, workers))


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_workers_end_with_their_parent_in_the_middle_of_a_page(with_page, name):
    with unguarded_script(with_page(slow)) as script:
        wait_until(lambda: any(worker.cpu_times().user > 2 for worker in script.children()), 60)
        workers = script.children()
        script.send_signal(getattr(signal, name))
        wait_until(lambda: all(map(is_gone, [script, *workers])), 5)
