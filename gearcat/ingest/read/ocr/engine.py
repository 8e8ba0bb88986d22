"""The text recogniser: the model in rapidocr's wheel, run by onnxruntime.

rapidocr itself is never imported, because it downloads any model that it misses.
"""

import math
import os
import re
import string
import unicodedata
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from itertools import chain, groupby
from pathlib import Path

import cv2
import numpy as np

from gearcat.ingest.read.ocr.masks import Pixels
from gearcat.schemas.errors import BadInputError
from gearcat.workers.limits import worker_count

_MODEL = "PP-OCRv6_rec_small.onnx"  # the wheel holds several, and the thresholds of confidence are for this one
SURE, LIKELY = 0.97, 0.8
STRIP_HEIGHT_PX = 48
FRAME_PX = 8  # the model answers once for each this many columns
_BATCH_PX = 400  # larger batches take more memory and no less time
_MAX_THREADS = 4  # for cores that no other page is using; each takes a whole batch, so none waits for another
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
    chinese: tuple[tuple[str, float], ...]


def is_installed() -> bool:
    return all(map(find_spec, ("rapidocr", "onnxruntime")))


def recognise(strips: Sequence[Pixels], padded_to_px: int = 2 * FRAME_PX) -> list[Recognised]:
    """Reads strips of ink, each one line of text and `STRIP_HEIGHT_PX` high. The time goes with their width."""
    by_width: dict[int, list[int]] = {}
    for index, strip in enumerate(strips):
        by_width.setdefault(max(2, math.ceil(strip.shape[1] / padded_to_px)) * padded_to_px, []).append(index)
    batches: dict[tuple[int, ...], Pixels] = {}
    for width, indexes in sorted(by_width.items(), reverse=True):  # the threads then end at about the same time
        count = max(1, _BATCH_PX // width)
        for batch in (tuple(indexes[start : start + count]) for start in range(0, len(indexes), count)):
            batches[batch] = np.stack([np.pad(strips[i], ((0, 0), (0, width - strips[i].shape[1]))) for i in batch])
    with ThreadPoolExecutor(min(worker_count(), _MAX_THREADS)) as threads:
        reads = chain.from_iterable(threads.map(_model().read, batches.values()))
        results = dict(zip(chain.from_iterable(batches), reads, strict=True))
    return [results[index] for index in range(len(strips))]


def strip_of(ink: Pixels, margin_px: int, stretch: float = 1.0) -> Pixels:
    framed = np.pad(ink, margin_px)
    width_px = int(stretch * framed.shape[1] * STRIP_HEIGHT_PX / len(framed))
    return np.asarray(cv2.resize(framed, (max(1, width_px), STRIP_HEIGHT_PX)))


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
        options.intra_op_num_threads = 1
        self._session = onnxruntime.InferenceSession(str(model_path()), options, providers=["CPUExecutionProvider"])
        self._signs = known = ["\0", *self._session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
        # The model knows 18,000 signs, among them several forms of each digit. Their shares are added up.
        folded = {index: _ALPHABET.index(letter) for index, sign in enumerate(known) if (letter := _folded(sign))}
        self._columns = list(folded)
        self._folding = np.eye(len(_ALPHABET), dtype=np.float32)[list(folded.values())]

    def read(self, strips: Pixels) -> list[Recognised]:
        paper = np.repeat(1 - strips[:, None].astype(np.float32) / 127.5, 3, axis=1)
        (answer,) = self._session.run(None, {self._session.get_inputs()[0].name: paper})
        folded = answer[:, :, self._columns] @ self._folding
        return [
            _decode(letters, self._chinese(frames) if letters.sum(axis=1).min() < 0.5 else ())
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


def _decode(frames: Pixels, chinese: tuple[tuple[str, float], ...]) -> Recognised:
    best = frames.argmax(axis=1)
    starts = np.flatnonzero((best != _BLANK) & (np.diff(best, prepend=_BLANK) != 0))
    text = "".join(_ALPHABET[sign] for sign in best[starts])
    return Recognised(text, tuple((starts + 0.5) * FRAME_PX), _probability(frames, text), chinese)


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
