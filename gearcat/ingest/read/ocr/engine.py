"""The text recogniser: the model in rapidocr's wheel, run by onnxruntime.

rapidocr itself is never imported, because it downloads any model that it misses.
"""

import os
import re
import string
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

import cv2
import numpy as np

from gearcat.ingest.read.ocr.masks import Pixels
from gearcat.schemas.errors import BadInputError

_MODEL = "PP-OCRv6_rec_small.onnx"  # the wheel holds several, and the thresholds of confidence are for this one
STRIP_HEIGHT_PX = 48
_FRAME_PX = 8  # the model answers once for each this many columns
_BATCH_PX = 1600
_BLANK, _SPACE = 0, 1
_ALPHABET = (
    "\0 "
    + string.digits
    + string.ascii_letters
    + "!\"#%&'()*+,-./:;<=>?@[]_|ÄÖÜäöüßàâçèéêëìíîïñòóôùúûáÉØ°±×≤≥…–·□▲△ηρΔαβφμ€"
    + "ÀÁÂÇÈÊÌÍÎÑÒÓÙÚœĞğİıŞşπω"
)
_SAME_SIGN = {
    "∅": "Ø", "⌀": "Ø", "ø": "Ø", "Φ": "Ø", "−": "-", "—": "–", "一": "–", "口": "□", "、": ",", "。": ".", "’": "'",
    "‘": "'", "“": '"', "”": '"', "⩽": "≤", "⩾": "≥", "≦": "≤", "≧": "≥", "º": "°", "〇": "O", "○": "O", "∗": "*",
    "~": "-", "～": "-", "∼": "-", "ș": "ş", "Ș": "Ş", "ǧ": "ğ", "•": "·", "・": "·", "⋅": "·", "℃": "°", "ϕ": "φ",
}  # fmt: skip
HAN = re.compile("[\u4e00-\u9fff]")


@dataclass(frozen=True)
class Recognised:
    text: str
    xs_px: tuple[float, ...]  # where in the strip each character stands
    confidence: float  # the probability of this text, whatever its spaces and whether a separator is comma or point
    # Where the model saw Chinese, which `text` leaves out: every sign that it saw, with its probability.
    chinese: tuple[tuple[str, float], ...] = ()


def is_installed() -> bool:
    return all(map(find_spec, ("rapidocr", "onnxruntime")))


def recognise(strips: Sequence[Pixels]) -> list[Recognised]:
    """Reads strips of ink, each one line of text and `STRIP_HEIGHT_PX` high."""
    by_width: dict[int, list[int]] = {}
    for index, strip in enumerate(strips):
        by_width.setdefault(max(32, -(-strip.shape[1] // 16) * 16), []).append(index)
    results: dict[int, Recognised] = {}
    for width, indexes in by_width.items():
        count = max(1, _BATCH_PX // width)
        for batch in (indexes[start : start + count] for start in range(0, len(indexes), count)):
            padded = [cv2.copyMakeBorder(strips[i], 0, 0, 0, width - strips[i].shape[1], 0, value=0) for i in batch]
            results.update(zip(batch, _model().read(np.stack(padded)), strict=True))
    return [results[index] for index in range(len(strips))]


def model_path() -> Path:
    spec = find_spec("rapidocr")
    if spec and spec.origin and (path := Path(spec.origin).parent / "models" / _MODEL).is_file():
        return path
    raise BadInputError(
        f"OCR needs the model {_MODEL}, which rapidocr lacks here", 'Run pip install "rapidocr==3.10.*".'
    )


class _Model:
    def __init__(self) -> None:
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.log_severity_level = 3
        threads = os.environ.get("OMP_NUM_THREADS", "")
        options.intra_op_num_threads = int(threads) if threads.isdecimal() else 0
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")  # it starves a busy machine
        self._session = onnxruntime.InferenceSession(str(model_path()), options, providers=["CPUExecutionProvider"])
        known = ["\0", *self._session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
        # The model knows 18,000 signs, among them several forms of each digit. Their shares are added up.
        folded = {index: _ALPHABET.index(letter) for index, sign in enumerate(known) if (letter := _folded(sign))}
        self._signs = known
        self._columns = list(folded)
        self._folding = np.eye(len(_ALPHABET), dtype=np.float32)[list(folded.values())]

    def read(self, strips: Pixels) -> list[Recognised]:
        paper = np.repeat(1 - strips[:, None].astype(np.float32) / 127.5, 3, axis=1)
        (answer,) = self._session.run(None, {self._session.get_inputs()[0].name: paper})
        folded = answer[:, :, self._columns] @ self._folding
        return [
            replace(_decode(letters), chinese=self._chinese(frames))
            if letters.sum(axis=1).min() < 0.5
            else _decode(letters)
            for letters, frames in zip(folded, answer, strict=True)
        ]

    def _chinese(self, frames: Pixels) -> tuple[tuple[str, float], ...]:
        runs = groupby(zip(frames.argmax(axis=1), frames.max(axis=1), strict=True), key=lambda frame: frame[0])
        signs = tuple(
            (self._signs[sign], float(max(confidence for _, confidence in run))) for sign, run in runs if sign != _BLANK
        )
        return signs if any(HAN.match(sign) for sign, _ in signs) else ()


_model = cache(_Model)


def _folded(sign: str) -> str:
    if unicodedata.decomposition(sign).startswith("<circle>"):
        return ""
    forms: tuple[str, ...] = (sign, _SAME_SIGN.get(sign, ""), unicodedata.normalize("NFKC", sign))
    if unicodedata.name(sign[:1] or " ", "").startswith("LATIN"):  # with an accent of another language
        forms += (unicodedata.normalize("NFD", sign)[0],)
    return next((form for form in forms if len(form) == 1 and form in _ALPHABET), "")


def _decode(frames: Pixels) -> Recognised:
    best = frames.argmax(axis=1)
    starts = np.flatnonzero((best != _BLANK) & (np.diff(best, prepend=_BLANK) != 0))
    text = "".join(_ALPHABET[sign] for sign in best[starts])
    return Recognised(text, tuple((starts + 0.5) * _FRAME_PX), _probability(frames, text))


def _probability(frames: Pixels, text: str) -> float:
    """The sum over all ways in which the frames spell the text (the forward pass of CTC)."""
    frames = frames.astype(np.float64)
    frames[:, _BLANK] += frames[:, _SPACE]
    for kin in (".,", "0Oo", "1lI|", "xX×", "-–"):  # the shapes of the glyphs or their neighbours tell these apart
        columns = [_ALPHABET.index(sign) for sign in kin]
        frames[:, columns] = frames[:, columns].sum(axis=1, keepdims=True)
    signs = [_ALPHABET.index(sign) for sign in text.replace(" ", "")]
    states = np.full(2 * len(signs) + 1, _BLANK)
    states[1::2] = signs
    may_skip = states[2:] != states[:-2]
    reached = np.zeros(len(states))
    reached[0] = 1
    for frame in frames[:, states]:
        before = reached.copy()
        reached[1:] += before[:-1]
        reached[2:] += before[:-2] * may_skip
        reached *= frame
    return min(1.0, float(reached[-2:].sum()))
