"""Coordinates of a page as it is shown, and as it would be if turned so that some of its text stands upright."""

from dataclasses import dataclass

from gearcat.schemas.cells import Box


@dataclass(frozen=True, slots=True)
class Frame:
    """
    >>> frame = Frame(1, 600, 800)
    >>> frame.upright((10, 700, 20, 790)), frame.shown((10, 10, 100, 20))
    ((10, 10, 100, 20), (10, 700, 20, 790))
    """

    turns: int  # quarter turns of the text, anticlockwise: at 1 it reads upwards
    width_pt: float  # of the page as shown
    height_pt: float

    @property
    def upright_height_pt(self) -> float:
        return self.width_pt if self.turns % 2 else self.height_pt

    def upright(self, box: Box) -> Box:
        left, top, right, bottom = box
        if self.turns == 1:
            return self.height_pt - bottom, left, self.height_pt - top, right
        if self.turns == 2:
            return self.width_pt - right, self.height_pt - bottom, self.width_pt - left, self.height_pt - top
        if self.turns == 3:
            return top, self.width_pt - right, bottom, self.width_pt - left
        return box

    def unturned(self, box: Box) -> Box:
        if not self.turns:
            return box
        size_pt = (self.height_pt, self.width_pt) if self.turns % 2 else (self.width_pt, self.height_pt)
        return Frame(4 - self.turns, *size_pt).upright(box)

    def shown(self, box: Box) -> Box:
        """Unturned, and rounded as a place's box is."""
        if not self.turns:
            return box
        left, top, right, bottom = self.unturned(box)
        return round(left, 1), round(top, 1), round(right, 1), round(bottom, 1)


def around(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)
