"""A few strokes of SVG, for sketches and charts. Colours and fonts are attributes: paper.css does not reach inside."""

from markupsafe import Markup, escape

INK = "#16222c"
MUTED = "#5b6670"
RULE = "#cfd6dc"
Point = tuple[float, float]


class Drawing:
    """Coordinates are in points, from the top left."""

    def __init__(self, width: float, height: float, title: str) -> None:
        self.width, self.height, self._title = width, height, title
        self._parts: list[str] = []

    def path(self, *points: Point, stroke: str = INK, width: float = 0.4, fill: str = "none", dash: str = "") -> None:
        """A closed shape if it has a fill."""
        data = "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in points) + ("" if fill == "none" else "Z")
        dashes = f' stroke-dasharray="{dash}"' if dash else ""
        self._parts.append(f'<path d="{data}" stroke="{stroke}" stroke-width="{width}" fill="{fill}"{dashes}/>')

    def box(self, first: Point, second: Point, fill: str, stroke: str = INK, width: float = 0.8) -> None:
        self.path(first, (second[0], first[1]), second, (first[0], second[1]), stroke=stroke, width=width, fill=fill)

    def circle(self, at: Point, radius: float, fill: str = "none", stroke: str = INK, width: float = 0.8) -> None:
        place = f'cx="{at[0]:.2f}" cy="{at[1]:.2f}" r="{radius:.2f}"'
        self._parts.append(f'<circle {place} stroke="{stroke}" stroke-width="{width}" fill="{fill}"/>')

    def text(self, at: Point, text: str, anchor: str = "middle", fill: str = INK, upright: bool = False) -> None:
        turn = " rotate(-90)" if upright else ""
        place = f'transform="translate({at[0]:.2f} {at[1]:.2f}){turn}" text-anchor="{anchor}"'
        self._parts.append(f'<text {place} font-family="Paper" font-size="6.5" fill="{fill}">{escape(text)}</text>')

    def to_markup(self) -> Markup:
        size = f'width="{self.width}pt" height="{self.height}pt" viewBox="0 0 {self.width} {self.height}"'
        opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" aria-label="{escape(self._title)}">'
        return Markup(f"{opening}{''.join(self._parts)}</svg>")
