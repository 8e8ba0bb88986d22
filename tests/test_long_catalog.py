"""What keeps a long catalog within its memory."""

import pickle

from benchmarks.long_catalog import ROWS_PER_PAGE, long_catalog
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.leaves import Leaf, placed
from gearcat.ingest.read.page import Origin, Page, Word, lines_of
from gearcat.schemas.cells import Place
from tests.conftest import shared


def test_the_copies_of_a_word_share_what_follows_from_its_text():
    word = Word("(12,5)", Place(""), y=10.0)
    moved = word.copy(y=20.0)
    assert (moved.digits, moved.y, word.y) == ("12,5", 20.0, 10.0)
    assert vars(word) == {"digits": "12,5"}
    assert word.part("7").digits == "7"


def test_the_words_of_a_row_share_their_measures():
    words = [Word("5", Place("", box=(x, 1.5, x + 4, 9.5)), (x, x + 4), 5.5, 8.0, (1.5, 9.5)) for x in (10.0, 30.0)]
    leaf = Leaf((Page(lines_of(pickle.loads(pickle.dumps(word)) for word in words), Origin.PRINT),))
    left, right = placed(leaf, "sha", 3).pages[0].words
    assert (right.place, right.box) == (Place("sha", 3, (30, 1.5, 34, 9.5)), (30, 1.5, 34, 9.5))
    assert left.extent is right.extent


def test_every_row_of_the_benchmark_is_a_rating(tmp_path):
    shared("real-pages/key.csv")
    catalog = read_catalog([long_catalog(tmp_path / "long.pdf", 2)], "acme")
    assert len(catalog.table("ratings").rows) == 2 * ROWS_PER_PAGE
