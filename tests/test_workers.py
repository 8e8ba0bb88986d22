"""What the pool promises to papers and to the workbench's ingests. tests/test_limits.py has the pages."""

import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import psutil
import pytest

import gearcat
from gearcat.jobs.background import Tasks
from gearcat.schemas.errors import NoHeaderError
from gearcat.workers.pool import Task, Worker
from tests.typeset import EXCERPT
from tests.worker_calls import count_to, refuse

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def test_a_refusal_comes_back_with_its_class_and_its_parts():
    with pytest.raises(NoHeaderError) as raised:
        Task(refuse, (), seconds=60)()
    assert (str(raised.value), raised.value.cause) == (
        "a.csv has no header. Run: gearcat export",
        "a.csv has no header",
    )


def test_progress_arrives_in_order_and_the_folder_goes_with_its_worker():
    lines = []
    with closing(Worker(with_folder=True)) as worker:
        folder = Path(worker.call(count_to, (2,), progress=lines.append))
        assert folder.is_dir()
    assert (lines, folder.exists(), worker.is_alive) == (["page 1 ≤ 2", "page 2 ≤ 2"], False, False)


@posix
def test_a_worker_whose_parent_is_killed_unwinds_its_call_and_clears_its_folder(tmp_path):
    program = (
        "import pathlib, sys; from gearcat.workers.pool import Worker; from tests.worker_calls import write_slowly;"
        "Worker(with_folder=True).call(write_slowly, (pathlib.Path(sys.argv[1]),))"
    )
    command, root = [sys.executable, "-c", program, tmp_path / "half.pdf"], Path(__file__).parents[1]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, cwd=root) as parent:
        pid, temporary = parent.stderr.readline().split(maxsplit=1)
        assert psutil.Process(int(pid)).ppid() == parent.pid
        parent.kill()
        assert parent.stderr.read() == ""  # it ends when the worker has gone too
    assert not (tmp_path / "half.pdf").exists()
    assert not Path(temporary).parent.exists()


def test_a_cancelled_ingest_leaves_nothing_and_the_next_takes_its_turn(tmp_path):
    queue, folders = Tasks(tmp_path / "store.db"), []

    def fill(folder):
        folders.append(folder)
        return {"files": [EXCERPT], "edition": f"number {len(folders)}"}

    (first := queue.start(fill)).cancel()
    second = queue.start(fill)
    assert second.ended.wait(120)
    assert (first.state, str(first.error), second.state) == ("failed", "The reading was cancelled.", "done")
    assert [edition.label for edition in gearcat.list_editions()] == ["number 2"]
    assert not any(folder.exists() for folder in folders)
