"""Typesets the Rexnord excerpt as a vendor might, in many styles. `make samples` writes the bundled PDF with it.

It shares no code with the readers, so that the two check each other.
"""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

EXCERPT = Path(__file__).parent / "data" / "rexnord-c4.txt"
FONTS = Path(__file__).parent.parent / "gearcat" / "templates" / "fonts"
# A page without any of the words that catalogs have in common has its fonts checked by OCR, at ten times the cost.
FOOTER = "Gear motors with hollow shaft"
RULES = {
    "grid": "td, th { border: 0.5pt solid black } th { background: #e4e4e4 }",
    "hairline": "td, th { border: 0.1pt solid #999 }",
    "horizontal": "td, th { border-bottom: 0.4pt solid black }",
    "vertical": "td, th { border-left: 0.4pt solid black; border-right: 0.4pt solid black }",
    "blocks": "td, th { border-left: 0.4pt solid; border-right: 0.4pt solid } tbody, thead { border: 0.4pt solid }",
    "shaded": "th { background: #123456; color: white } tr:nth-child(even) td { background: #e3eaf0 }",
    "none": "",
}


@dataclass(frozen=True)
class Style:
    rules: str = "grid"
    font: str = "Bundled"
    size_pt: float = 7
    align: str = "center"
    valign: str = "middle"
    padding_pt: float = 4
    page: str = "A4"
    repeat_header: bool = True
    break_in_blocks: bool = False
    css: str = ""


def html_of(text, style):
    body = "".join(map(_paragraph, re.split(r"\n\s*\n", text.strip("\n"))))
    return f"""<meta charset="utf-8"><title>Rexnord-Stephan C4: table excerpts</title><style>
      @font-face {{ font-family: Bundled; src: url({(FONTS / "DejaVuSans.ttf").as_uri()}) }}
      @font-face {{ font-family: Bundled; font-weight: bold; src: url({(FONTS / "DejaVuSans-Bold.ttf").as_uri()}) }}
      @page {{ size: {style.page}; margin: 16mm 12mm; font: 7pt {style.font};
        @top-right {{ content: "Rexnord-Stephan C4" }} @bottom-center {{ content: counter(page) }} }}
      body {{ font: {style.size_pt + 1}pt {style.font} }} h2 {{ font-size: 1.3em; margin: 10pt 0 5pt }}
      table {{ border-collapse: collapse; margin-bottom: 10pt; font-size: {style.size_pt}pt }}
      td, th {{ padding: 1pt {style.padding_pt}pt; text-align: {style.align}; vertical-align: {style.valign} }}
      sub, sup {{ font-size: 72%; line-height: 0 }} tr {{ break-inside: avoid }}
      tbody {{ break-inside: {"auto" if style.break_in_blocks else "avoid"} }}
      {"" if style.repeat_header else "thead { display: table-row-group; break-inside: avoid; break-after: avoid }"}
      {RULES[style.rules]} {style.css}</style>{body}"""


def write_pdf(path, text=None, style=None):
    from weasyprint import HTML

    HTML(string=html_of(text or EXCERPT.read_text("utf-8"), style or Style())).write_pdf(path)
    return path


def section(number):
    """The part of the excerpt under the heading that begins with this number."""
    text = EXCERPT.read_text("utf-8")
    return re.search(rf"^#+ {re.escape(number)}.*?(?=\n+#|\Z)", text, re.MULTILINE | re.DOTALL)[0]


def _inline(text):
    text = text.replace("<=", "&lt;=")
    for latex, sign in ((r"\varnothing ", "Ø"), (r"\eta", "η"), (r"\dots", "…"), (r"\quad", " "), (r"\text", "")):
        text = text.replace(latex, sign)
    text = re.sub(r"\^\{(\w+)\}", r"<sup>\1</sup>", text)
    return re.sub(r"[${}]", "", re.sub(r"_(\w)", r"<sub>\1</sub>", text))


def _paragraph(text):
    if "\t" not in text:
        return f"<h2>{_inline(text.lstrip('# '))}</h2>" if text.startswith("#") else f"<p>{_inline(text)}</p>"
    head, rows, merged = _aligned([line.split("\t") for line in text.split("\n")])
    width = max(len(row) for row in head + rows)
    while all(len(row) < width or not row[width - 1] for row in head + rows):
        width -= 1
    head, rows = ([(row + [""] * width)[:width] for row in part] for part in (head, rows))
    blocks = []
    for row in rows:
        if not blocks or not merged or row[merged[0]]:
            blocks.append([])
        blocks[-1].append(row)
    header = "".join(_header_row(row, spans=row is not head[-1]) for row in head)
    return f"<table><thead>{header}</thead>{''.join(_block(block, merged) for block in blocks)}</table>"


def _aligned(rows):
    """Header rows, body rows and merged columns, with the shifts of the extracted text undone."""
    text = " ".join(cell for row in rows[:3] for cell in row)
    if "kNm kW" in text:
        return rows[:3], rows[3:], [0, *range(3, len(rows[2]), 2)]
    if "Stufen" in text:
        head = [["Stufen", "", "iN", "", "", "Cooling", rows[0][5]], ["", "", "from", "", "up to", "", *rows[1][5:]]]
        return head, rows[2:], [0, 1, 2, 3, 4]
    if "Machinery" in text:
        return [rows[0], ["", "", *rows[2][2:]]], rows[3:], [0]
    if "Weight" in " ".join(rows[-1]):
        body = [row if "from up to" in row else [row[0], "", *row[1:]] for row in rows[2:]]
        return [[row[0], "", *row[1:]] for row in rows[:2]], body, []
    if "IEC motor" in text:
        return rows[:2], rows[2:], []
    if "D4" in text:
        return [rows[0][1:]], [[row[0], *row[2:]] for row in rows[1:]], []
    if "d2" in text or "D3" in text:
        return [rows[0][1:]], [row[1:] for row in rows[1:]], []
    if "Ød1" in text:
        return [["", *rows[0][6:]], rows[1][6:]], [row[6:] for row in rows[2:]], []
    levels = 3 if "F3" in text else 2 if "F6" in rows[0] or "Gearbox" in text else 1
    return rows[:levels], rows[levels:], []


def _header_row(row, spans):
    cells = []
    for cell in row:
        if spans and not cell and cells and cells[-1][0]:
            cells[-1][1] += 1
        else:
            cells.append([cell, 1])
    return "<tr>" + "".join(f'<th colspan="{span}">{_inline(cell)}</th>' for cell, span in cells) + "</tr>"


def _block(rows, merged):
    lines = []
    for number, row in enumerate(rows):
        cells = (
            f'<td rowspan="{len(rows) if column in merged else 1}">{_inline(cell)}</td>'
            for column, cell in enumerate(row)
            if column not in merged or number == 0
        )
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return f"<tbody>{''.join(lines)}</tbody>"


if __name__ == "__main__":
    write_pdf(sys.argv[1])
