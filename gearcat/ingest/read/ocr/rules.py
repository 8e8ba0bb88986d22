"""Finds the rules in a page's ink, takes them out of it, and says which grids they draw."""

from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from gearcat.ingest.read.ocr.ink import INKED
from gearcat.ingest.read.ocr.masks import Pixels, blobs, block
from gearcat.ingest.read.page import Lattice
from gearcat.schemas.cells import Box

_FAINT = 17  # a hairline leaves no more ink than this
_SHADE_STEP = 9
# In multiples of the type's height.
_LONG = 3.2
_SHORT = 1.3
_STUB = 1.5
_DASH = 1.9
_WORD = 14
_THICK = 0.55
_SAME_RULE = 0.6


@dataclass(frozen=True)
class Rules:
    across: Pixels  # masks
    down: Pixels


def find_rules(ink: Pixels, type_px: float) -> Rules:
    turned = cv2.transpose(ink)
    across = _rules_across(ink, type_px)
    down = _rules_across(turned, type_px)
    # A rule as short as a letter's stem or a dash is one only if it runs from rule to rule.
    across, down = (
        across | _rules_across(ink, type_px, _DASH, between=cv2.transpose(down)),
        down | _rules_across(turned, type_px, between=cv2.transpose(across)),
    )
    return Rules(across, cv2.transpose(down))


def without_rules(ink: Pixels, rules: Rules) -> Pixels:
    ruled = rules.across | rules.down
    rest = np.where(cv2.dilate(ruled, block(3, 3)), 0, ink).astype(np.uint8)
    # What lies wholly along a rule is its ragged edge.
    fringe = cv2.dilate(ruled, block(7, 7)) > 0
    labels, stats = blobs(rest > INKED)
    reaches_out = np.zeros(len(stats) + 1, bool)
    reaches_out[labels[(rest > INKED) & ~fringe]] = True
    reaches_out[0] = False
    rest[fringe] *= reaches_out[labels[fringe]]
    # A glyph that touches a rule reaches into it.
    touched = (cv2.dilate((rest > INKED).astype(np.uint8), block(1, 5)) & cv2.dilate(rules.across, block(3, 3))) > 0
    rest[touched] = ink[touched]
    return rest


def level_edges_px(rules: Rules, paper: Pixels, type_px: float) -> list[Box]:
    """The rules across the page, and of the edges of shading."""
    steps = np.zeros_like(paper)
    steps[2:-2] = cv2.absdiff(paper[4:], paper[:-4]) > _SHADE_STEP
    edges = cv2.morphologyEx(steps, cv2.MORPH_OPEN, block(2 * _LONG * type_px, 1))
    _, stats = blobs(rules.across | edges)
    return [(left, top + height / 2, left + width, top + height / 2) for left, top, width, height, _ in stats.tolist()]


def find_lattices(rules: Rules, type_px: float, pt_per_px: float) -> list[Lattice]:
    labels, stats = blobs(cv2.dilate(rules.across | rules.down, block(_SAME_RULE * type_px, _SAME_RULE * type_px)))
    lattices = []
    for number, (left, top, width, height, _) in enumerate(stats, start=1):
        window = np.s_[top : top + height, left : left + width]
        mask = labels[window] == number
        across, down = (rules.across[window] > 0) & mask, (rules.down[window] > 0) & mask
        xs, ys = _borders(down.any(axis=0), type_px), _borders(across.any(axis=1), type_px)
        if len(xs) > 2 and len(ys) > 2:
            xs_pt, ys_pt = [float(left + x) * pt_per_px for x in xs], [float(top + y) * pt_per_px for y in ys]
            lattices.append(_lattice(xs_pt, ys_pt, _drawn(down, xs, ys, type_px), _drawn(across.T, ys, xs, type_px)))
    return lattices


def _rules_across(ink: Pixels, type_px: float, alone: float = _LONG, between: Pixels | None = None) -> Pixels:
    """The long ones, or with `between` the short ones. From the length `alone` on, those need no rule at their ends."""
    length_px = (_LONG if between is None else _SHORT) * type_px
    calm = cv2.blur(ink, (5, 1)) if between is None else ink  # a pale rule is easily cut by grain
    even = cv2.morphologyEx(calm, cv2.MORPH_OPEN, block(length_px, 1))
    core = (even > _FAINT) & (even >= cv2.dilate(even, block(1, 7)) // 2)
    labels, stats = blobs(core)
    mask = np.zeros_like(ink)
    for number, (left, top, width, height, area) in enumerate(stats, start=1):
        if area > _THICK * type_px * width:
            continue
        window = np.s_[top : top + height, left : left + width]
        component = labels[window] == number
        # Blurred type runs together too, but its ink swells at every stem, and the stems stick out.
        is_thin = area < 0.28 * type_px * width
        if np.median(even[window][component] / np.maximum(ink[window][component], 1)) < (0.55 if is_thin else 0.8):
            continue
        beside = [y for y in (top - 3, top + height + 2) if 0 <= y < len(ink)]
        crowded = (ink[beside, left : left + width] > INKED).any(axis=0).mean()
        if between is None:
            is_rule = crowded < 0.3 or width > _WORD * type_px
        else:
            ends = [between[top : top + height, max(0, x - 3) : x + 4].any() for x in (left, left + width - 1)]
            is_free = height < 0.3 * type_px and crowded < 0.05
            is_rule = all(ends) or (is_free and width > (_STUB if any(ends) else alone) * type_px)
        mask[window] |= component & is_rule
    return _with_broken_pieces(mask, ink, type_px) if between is None else mask


def _with_broken_pieces(mask: Pixels, ink: Pixels, type_px: float) -> Pixels:
    """Adds the rules that a black-and-white scan has broken into dashes: long, and with bare paper on both sides."""
    inked = (ink > INKED // 2).astype(np.uint8)
    thin = inked - cv2.morphologyEx(inked, cv2.MORPH_OPEN, block(1, 0.3 * type_px))
    dashes = cv2.morphologyEx(thin, cv2.MORPH_OPEN, block(0.2 * type_px, 1))
    joined = cv2.morphologyEx(cv2.dilate(dashes, block(1, 3)), cv2.MORPH_CLOSE, block(0.6 * type_px, 1))
    long = cv2.morphologyEx(joined, cv2.MORPH_OPEN, block(2 * _LONG * type_px, 1))
    labels, stats = blobs(long)
    for number, (left, top, width, height, _) in enumerate(stats, start=1):
        window = np.s_[top : top + height, left : left + width]
        component = labels[window] == number
        stems = (component & (inked[window] > thin[window])).any(axis=0)
        if stems.mean() < 0.1 and (component & (mask[window] > 0)).any(axis=0).mean() < 0.9:
            mask[window] |= component
    return mask


def _middles(ruled: Pixels, join_px: float) -> list[float]:
    at = np.flatnonzero(ruled)
    return [float(run.mean()) for run in np.split(at, np.flatnonzero(np.diff(at) > join_px + 1) + 1) if run.size]


def _borders(ruled: Pixels, type_px: float) -> list[float]:
    """A table without a frame ends where its rules end."""
    inner = _middles(ruled, _SAME_RULE * type_px)
    first = [0.0] if inner and inner[0] > _SHORT * type_px else []
    last = [float(len(ruled))] if inner and len(ruled) - inner[-1] > _SHORT * type_px else []
    return first + inner + last


def _drawn(down: Pixels, xs: list[float], ys: list[float], type_px: float) -> list[list[bool]]:
    """For each border between columns and each row, whether a rule is there."""
    reach = _SAME_RULE * type_px
    lanes = (down[:, max(0, int(x - reach)) : int(x + reach) + 1].max(axis=1) for x in xs)
    return [[bool(lane[int(top) : int(bottom)].mean() > 0.4) for top, bottom in pairwise(ys)] for lane in lanes]


def _lattice(xs: list[float], ys: list[float], left_rules: list[list[bool]], top_rules: list[list[bool]]) -> Lattice:
    return Lattice.drawn(
        xs, ys, lambda row, column: left_rules[column][row], lambda row, column: top_rules[row][column]
    )
