"""The page cache and the Dask cluster, on real files and a real cluster on the loopback interface."""

import io
import os
import shutil
import socket
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pikepdf
import psutil
import pytest
from weasyprint import HTML

import gearcat
from benchmarks.republishing import multiplied, republished
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.documents import open_document
from gearcat.ingest.read.paging import records
from gearcat.ingest.read.paging.cache import PageCache
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.ingest.read.paging.session import reading_pages
from gearcat.ingest.read.paging.versions import versions
from gearcat.ingest.read.pdf.cutting import cut_pages
from gearcat.ingest.read.pdf.fingerprint import fingerprint_of
from gearcat.schemas.errors import BadInputError, GearcatError
from gearcat.workers import cluster
from tests.bad_files import slow
from tests.conftest import cell, values
from tests.scanner import Scanner
from tests.test_limits import sound, wait_until, with_page  # noqa: F401
from tests.test_scan import needs_ocr

# ruff: noqa: F811


def read(path, cache=None, **where):
    """The catalog, and the pages that were read for it."""
    with reading_pages(cache=cache, **where) as session:
        catalog = read_catalog([path], "rexnord-c4")
    return catalog, session.files[str(path)].read


def fingerprints(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        numbers = range(1, len(pdf.pages) + 1)
    return [fingerprint_of(page) for page in cut_pages(io.BytesIO(data), "", numbers)]


def page_of(content, font="F", letters=b"<31> <0031> <32> <0032>", form=b"0 0 9 9 re f", pixel=b"a", **attributes):
    with pikepdf.new() as pdf:
        name, page = pikepdf.Name, pdf.add_blank_page().obj
        typeface = {"/Type": name.Font, "/Subtype": name.Type1, "/BaseFont": name.Helvetica}
        typeface["/ToUnicode"] = pdf.make_stream(b"2 beginbfchar %b endbfchar" % letters)
        drawn = pdf.make_stream(form, Subtype=name.Form, BBox=[0, 0, 9, 9])
        picture = pdf.make_stream(b"a" * 9999 + pixel, Subtype=name.Image, Width=100, Height=100, BitsPerComponent=8)
        picture.ColorSpace = name.DeviceGray
        page.Resources = {"/Font": {f"/{font}": typeface}, "/XObject": {"/X": drawn, "/I": picture}}
        page.Contents = pdf.make_stream(content)
        for key, value in attributes.items():
            page[f"/{key}"] = value
        pdf.save(out := io.BytesIO())
    return fingerprints(out.getvalue())[0]


TWELVE = b"BT /F 9 Tf 10.5 20 Td <3132> Tj ET /X Do"


def test_a_page_is_the_same_however_it_is_spelled():
    assert page_of(b"BT\n/G 9.0 Tf\n10.50 20. Td(1\\062)Tj ET\n/X Do\n", font="G", Rotate=0) == page_of(TWELVE)


def test_whatever_changes_the_page_changes_its_fingerprint():
    inline, cover = TWELVE + b" BI /W 1 /H 1 /BPC 8 /CS /G ID %b EI", b" 1 g 0 15 50 20 re f 0 g "
    thirteen = TWELVE.replace(b"32", b"33")
    pages = [
        page_of(TWELVE),
        page_of(TWELVE.replace(b"3132", b"3231")),
        page_of(TWELVE.replace(b"10.5", b"10.05")),
        page_of(TWELVE.replace(b"20", b"200")),
        page_of(TWELVE.replace(b"9 Tf", b"8 Tf")),
        page_of(TWELVE, letters=b"<31> <0031> <32> <0037>"),
        page_of(TWELVE, form=b"0 0 9 8 re f"),
        page_of(TWELVE, Rotate=90),
        page_of(TWELVE, CropBox=[0, 0, 99, 99]),
        page_of(TWELVE, Annots=[{"/Subtype": pikepdf.Name.Redact, "/Rect": [10, 18, 30, 30]}]),
        page_of(TWELVE, Annots=[{"/Subtype": pikepdf.Name.StrikeOut, "/Rect": [10, 18, 30, 30]}]),
        page_of(b"3 Tr " + TWELVE),
        page_of(TWELVE + cover + thirteen),
        page_of(TWELVE + b" " + thirteen + cover),
        page_of(b"/X Do", form=b"BT /F 9 Tf <31> Tj ET"),
        page_of(TWELVE + b" /I Do"),
        page_of(TWELVE + b" /I Do", pixel=b"b"),  # too small a change for any rendering
        page_of(inline % b"a"),
        page_of(inline % b"b"),
    ]
    assert len(set(pages)) == len(pages)


def test_a_page_that_is_typeset_again_in_another_subset_of_its_font_is_known():
    first, second = (
        fingerprints(HTML(string=f"<p>{other}<p style='break-before: page'>Torque 250 Nm").write_pdf())
        for other in ("Ratio 7", "Mass 89 kg")
    )
    assert [one == other for one, other in zip(first, second, strict=True)] == [False, True]


def test_a_republished_pdf_is_read_only_where_it_changed(sound, with_page, tmp_path):
    first, cold = read(sound, tmp_path / "cache")
    again, warm = read(sound, tmp_path / "cache")
    assert (cold, warm, again) == ({1, 2}, set(), first)
    path = republished(with_page(lambda *_: None), tmp_path / "next.pdf", changed=[1])
    catalog, changed = read(path, tmp_path / "cache")
    bore = cell(catalog, "hollow_shaft", "D3", size="K")
    assert (changed, bore.value, bore.place.page, catalog) == ({1, 2}, 140, 3, read(path)[0])


def test_progress_counts_the_known_pages(sound, with_page, tmp_path):
    read(sound, tmp_path / "cache")
    said, path = [], with_page(lambda *_: None)
    with reading_pages(cache=tmp_path / "cache"):
        read_catalog([path], "rexnord-c4", said.append)
    assert said[-1] == f"{path}: 1 page read, 2 known from before"


@needs_ocr
def test_an_interrupted_ocr_run_resumes(sound, tmp_path):
    def interrupt(message):
        if message.startswith("OCR"):
            raise KeyboardInterrupt

    scan = Scanner().to_pdf(sound, tmp_path / "scan.pdf")
    with pytest.raises(KeyboardInterrupt), reading_pages(cache=tmp_path / "cache", workers=1):
        open_document(scan, PageRunner(interrupt))
    catalog, resumed = read(scan, tmp_path / "cache")
    assert (resumed, cell(catalog, "solid_shaft", "W", size="M").value) == ({2}, 238.5)


def test_a_page_that_ran_out_of_time_is_tried_again(with_page, tmp_path, monkeypatch):
    monkeypatch.setenv("GEARCAT_PAGE_SECONDS", "3")
    path = with_page(slow)
    assert [read(path, tmp_path / "cache")[1] for _ in range(2)] == [{1, 2, 3}, {2}]


def test_other_reader_versions_know_nothing(sound, tmp_path, monkeypatch):
    read(sound, tmp_path / "cache")
    monkeypatch.setitem(versions(), "pdfplumber", "0.1")
    assert read(sound, tmp_path / "cache")[1] == {1, 2}


def test_a_damaged_or_unwritable_cache_is_a_miss(sound, tmp_path):
    expected, _ = read(sound, cache := tmp_path / "cache")
    first, second, third, *others = sorted(cache.iterdir())
    second.write_bytes(first.read_bytes())
    first.write_bytes(first.read_bytes()[:-3])
    third.write_bytes(zlib.compress(third.name.encode() + b"[[],"))
    for other in others:
        other.write_bytes(b"")
    assert read(sound, cache) == read(sound, first) == (expected, {1, 2})  # a file is in the way of the second
    assert read(sound, cache) == (expected, set())


def test_an_entry_builds_nothing_but_results():
    for name in (b"pathlib:Path", b"read_page", b"PagedFile"):
        with pytest.raises(TypeError, match="no part"):
            records.loads(b'{"": "%b"}' % name)


def test_ingests_share_a_cache_at_the_same_time(sound, tmp_path):
    with ThreadPoolExecutor(3) as server:
        catalogs = [catalog for catalog, _ in server.map(read, [sound] * 3, [tmp_path / "cache"] * 3)]
    assert catalogs == [read(sound)[0]] * 3
    assert read(sound, tmp_path / "cache")[1] == set()


def test_the_entries_used_longest_ago_make_room(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    cache, keys = PageCache(tmp_path, limit_mb=10 * 4096 / 2**20), [f"{number:064x}" for number in range(30)]
    for age, key in enumerate(keys):
        cache.put(key, "text")
        os.utime(tmp_path / key, (age, age))
        cache.get(keys[0])
    assert len(list(tmp_path.iterdir())) <= 11
    assert [cache.get(key) for key in (keys[0], keys[1], keys[-1])] == ["text", None, "text"]
    assert (tmp_path / "notes.txt").exists()


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return f"tcp://127.0.0.1:{server.getsockname()[1]}"


@contextmanager
def dask(folder, program, *arguments, before=""):
    folder.mkdir()
    code = f"{before}\nfrom distributed.cli.dask_{program} import main; main()"
    options = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(folder)}
    command = [sys.executable, "-c", code, *arguments, *options]
    with psutil.Popen(command, cwd=folder, env=environment, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                process.kill()


NO_GEARCAT = "import sys; sys.modules['gearcat'] = None"


class Site:
    """A scheduler without gearcat, and workers that are each a process."""

    def __init__(self, folder, stack):
        distributed = pytest.importorskip("distributed", reason="the extra 'cluster' is not installed")
        self.folder, self.stack, self.address = folder, stack, free_address()
        port = self.address.rpartition(":")[2]
        self.scheduler = stack.enter_context(dask(folder / "scheduler", "scheduler", "--port", port, before=NO_GEARCAT))
        self.client = stack.enter_context(distributed.Client(self.address, timeout=60, set_as_default=False))

    def workers(self, *names, before=""):
        options = ("--no-nanny", "--nthreads", "1", "--name")
        started = [dask(self.folder / name, "worker", self.address, *options, name, before=before) for name in names]
        processes = list(map(self.stack.enter_context, started))
        self.client.wait_for_workers(len(names), timeout=60)
        return processes

    def running_on(self, name):
        def keys(dask_worker):
            return [task.key for task in dask_worker.state.executing if dask_worker.name == name]

        return [key for running in self.client.run(keys).values() for key in running]


@pytest.fixture
def site(tmp_path):
    with ExitStack() as stack:
        yield Site(tmp_path, stack)


@pytest.mark.floors
def test_a_cluster_gives_the_same_cells_also_when_a_worker_is_killed_on_a_page(sound, site, tmp_path):
    path = multiplied(sound, tmp_path / "long.pdf", 4)
    victim, _ = site.workers("victim", "survivor")
    local, _ = read(path)
    assert read(path, scheduler=site.address)[0] == local
    (reader,) = victim.children()
    reader.suspend()  # so the next page that it gets stays in flight
    with ThreadPoolExecutor(1) as background:
        reading = background.submit(read, path, scheduler=site.address)
        try:
            wait_until(lambda: site.running_on("victim"), 30)
            (lost,) = site.running_on("victim")
        finally:
            victim.kill()
            reader.kill()
        catalog, _ = reading.result(60)
    story = site.client.run_on_scheduler(lambda dask_scheduler: [step[2] for step in dask_scheduler.story(lost)])
    assert (story.count("processing"), story.count("memory")) == (2, 1)
    assert (catalog, values(catalog)) == (local, values(read(sound)[0]))
    assert cell(catalog, "hollow_shaft", "D3", size="K").value == 140


def test_a_cluster_without_workers_with_other_code_or_without_gearcat_is_refused(sound, site, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
    with pytest.raises(BadInputError, match="has no workers"):
        read(sound, scheduler=site.address)
    other = shutil.copytree(Path(gearcat.__file__).parent, tmp_path / "other" / "gearcat")
    (other / "ingest" / "read" / "newer.py").write_text("NEWER = True")
    for name, before, cause in (
        ("newer", f"import sys; sys.path.insert(0, {str(other.parent)!r})", "has gearcat with readers"),
        ("bare", NO_GEARCAT, "lacks gearcat"),
    ):
        (worker,) = site.workers(name, before=before)
        with pytest.raises(BadInputError, match=cause):
            read(sound, scheduler=site.address)
        worker.kill()
        wait_until(lambda: not site.client.nthreads(), 30)


def test_a_scheduler_that_dies_stops_the_ingest(sound, site):
    site.workers("only")
    with pytest.raises(GearcatError, match="does not answer any more"), reading_pages(scheduler=site.address):
        site.scheduler.kill()
        read_catalog([sound], "rexnord-c4")


def test_a_scheduler_that_does_not_answer_is_refused(sound, monkeypatch):
    pytest.importorskip("distributed", reason="the extra 'cluster' is not installed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        for address in (f"tcp://127.0.0.1:{silent.getsockname()[1]}", "tcp://127.0.0.1:port"):
            with pytest.raises(BadInputError, match="No Dask scheduler answers"):
                read(sound, scheduler=address)


def test_without_dask_the_extra_is_named(sound, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(BadInputError, match=r"gearcat\[cluster\]"):
        read(sound, scheduler="tcp://127.0.0.1:port")
