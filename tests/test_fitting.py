"""Fitting OCR words into a row's cells."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearcat.ingest.cell_order import parse_order
from gearcat.ingest.meaning.profiled.fitting import Berth, fit_words
from gearcat.ingest.read.page import Word
from gearcat.ingest.table_spec import Field
from gearcat.ingest.tables.blocks import centred_blocks
from gearcat.schemas.cells import Place

RATIO, POWER = Berth(Field(range=(4, 1000))), Berth(Field(range=(1, 9000)))


def fitted(text, berths):
    words = fit_words([Word(word, Place("", line=1)) for word in text.split()], berths).words
    return [word and ("?" if word.doubt else f"{word.raw} {word.fused}".strip()) for word in words]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("90 @ 88,2 187", ["90", "88,2", "187"]),
        ("10 9,86 1 480", ["10", "9,86", "1 480"]),
        ("3551359 448", ["3551359 head", "3551359 tail", "448"]),
        ("40 378", ["?", "?", "?"]),
    ],
)
def test_specks_thousands_fused_and_lost_words(text, expected):
    assert fitted(text, [RATIO, RATIO, POWER]) == expected


@given(st.lists(st.integers(10, 999), min_size=2, max_size=8), st.data())
def test_a_lost_word_never_moves_a_figure_unnoticed(numbers, data):
    lost = data.draw(st.integers(0, len(numbers) - 1))
    got = fitted(" ".join(str(number) for n, number in enumerate(numbers) if n != lost), [RATIO] * len(numbers))
    assert all(text in (None, "?", str(number)) for text, number in zip(got, numbers, strict=True))


@given(st.lists(st.sampled_from(["40", "88,2", "480", "1", "@", "3551359", "99999", "4O"]), max_size=7), st.data())
def test_the_narrowed_search_misses_no_fit(texts, data):
    berths = data.draw(st.lists(st.sampled_from([RATIO, POWER, Berth(None), Berth(RATIO.column, True)]), max_size=6))
    words = [Word(text, Place("", line=1)) for text in texts]

    def outcome():
        fit = fit_words(words, berths)
        return fit.cost, [word and (word.raw, word.fused, word.doubt) for word in fit.words]

    narrowed = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gearcat.ingest.meaning.profiled.fitting._FIRST_REACH", math.inf)
        assert narrowed == outcome()


@given(st.lists(st.integers(1, 15), min_size=1, max_size=5))
def test_centred_labels_give_their_blocks_back_or_nothing(sizes):
    middles = [sum(sizes[:n]) + (size - 1) / 2 for n, size in enumerate(sizes)]
    assert centred_blocks(middles, range(sum(sizes)), reach=0) == sizes
    assert centred_blocks(middles, range(sum(sizes) + 1), reach=0) == []


@pytest.mark.parametrize("text", ["a(b", "a)", "a + b"])
def test_a_faulty_order_of_cells_is_refused(text):
    with pytest.raises(ValueError, match="order of cells"):
        parse_order(text)
