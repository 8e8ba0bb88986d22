"""Which of rapidocr's models reads the scans."""

import sys

import pytest

from gearcat.ingest.read.ocr import engine
from gearcat.schemas.errors import BadInputError


def test_only_the_named_model_is_taken(tmp_path, monkeypatch):
    (models := tmp_path / "rapidocr" / "models").mkdir(parents=True)
    (models.parent / "__init__.py").touch()
    (models / "latin_PP-OCRv9_rec_large.onnx").touch()
    monkeypatch.syspath_prepend(tmp_path)
    assert "rapidocr" not in sys.modules
    with pytest.raises(BadInputError, match=r"needs the model PP-OCRv6_rec_small\.onnx"):
        engine.model_path()
    (meant := models / "PP-OCRv6_rec_small.onnx").touch()
    assert engine.model_path() == meant
