"""What all steps do with arrays of pixels."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]


def block(width_px: float, height_px: float) -> Pixels:
    """A kernel of odd size, which shifts nothing."""
    return np.ones((int(height_px) | 1, int(width_px) | 1), np.uint8)


def blobs(mask: Pixels) -> tuple[Pixels, Pixels]:
    """Each pixel's blob, counted from 1, and for each blob its left, top, width, height and area."""
    inked = np.ascontiguousarray(mask, dtype=bool)
    count, labels = cv2.connectedComponents(inked.view(np.uint8), connectivity=8)
    # OpenCV's own statistics visit the bare paper too, which takes several times as long.
    at = np.flatnonzero(inked)
    owners = labels.ravel()[at].astype(np.intp) - 1
    stats = np.zeros((5, count - 1), np.intp)
    stats[:2] = max(inked.shape)
    for axis, along in enumerate(np.divmod(at, inked.shape[1])[::-1]):
        np.minimum.at(stats[axis], owners, along)
        np.maximum.at(stats[axis + 2], owners, along)
    stats[2:4] += 1 - stats[:2]
    stats[4] = np.bincount(owners, minlength=count - 1)
    return labels, stats.T
