"""What surrounds the tables of a real catalog: mastheads, logos, tabs, watermarks, drawings and footers."""

from collections.abc import Iterable

from benchmarks.vendors.figures import Book

STYLE = """<style>
table { font-size: 6.6pt } td, th { padding: 1.1pt 2pt } .tight td, .tight th { padding: 1pt .6pt; font-size: 5.8pt }
.fine td, .fine th { border: .4pt solid #999 } .fine th { background: #dcdddd; font-weight: bold }
.open th { border-top: 0; border-bottom: 0 } .fine thead { border-top: .4pt solid #999 }
.boxed, .boxed tbody { border: .8pt solid } .boxed th { border: .5pt solid; line-height: 1.5; font-size: 5.6pt }
.boxed td { vertical-align: top } .boxed tr:first-child td { padding-top: 7pt }
.boxed tr:last-child td { padding-bottom: 7pt }
.blue td { background: #dfeaf7; border: .6pt solid white } .blue tbody { border-bottom: .5pt solid #333 }
.blue th { background: #b9cdec; border: .6pt solid white }
.green td, .green th { border: .5pt solid #444 } .green th { background: #8fe8bf; font-size: 5.8pt }
table td.shaded { background: #d5d6d7 } table .edge { border-right: .6pt solid } table .top { vertical-align: top }
table .start { text-align: left } table .end { text-align: right } table .big { font-size: 10pt; font-weight: bold }
.masthead { height: 16mm; border-bottom: .7pt solid #555; margin-bottom: 5mm; position: relative; text-align: center;
            font-size: 10pt }
.masthead svg { position: absolute; left: 0; top: 0 } .masthead .aside { position: absolute; right: 0; top: 5mm }
.chapter { height: 13mm; border-bottom: .5pt solid #aaa; margin-bottom: 7mm; font-size: 9pt; line-height: 1.6 }
.chapter .number { float: left; font-size: 26pt; font-weight: bold; line-height: 1.1; margin-right: 4mm }
.banner { background: #1f78c1; color: white; font-weight: bold; padding: 3pt 5pt; font-size: 9pt; margin-bottom: 3mm }
.footer { position: absolute; bottom: -8mm; left: 0; right: 0; border-top: .5pt solid #888; padding-top: 1.5mm }
.turned { position: relative; height: 23mm; width: 7mm; margin: auto }
.turned span, .tab span { position: absolute; left: 50%; top: 50%; white-space: nowrap; width: 50mm;
                          text-align: center; transform: translate(-50%, -50%) rotate(-90deg) }
.tab { position: absolute; right: -13mm; width: 9mm; height: 34mm; background: #ddd }
.tab.active { background: #333; color: white; font-weight: bold; font-size: 10pt } .tab.bare { background: none }
.watermark { position: absolute; top: 105mm; left: 5mm; font-size: 46pt; font-weight: bold; white-space: nowrap;
             color: rgba(0, 0, 0, .09); transform: rotate(-24deg) }
.third { display: inline-block; vertical-align: top; width: 32% } .third + .third { margin-left: 1.9% }
.stop { display: inline-block; min-width: 8mm; text-align: left } .note { font-size: 6pt }
</style>"""
ICON = (
    '<svg width="16" height="10"><g fill="none" stroke="black" stroke-width=".7">'
    '<circle cx="5" cy="5" r="4"/><circle cx="12" cy="5" r="3"/><path d="M0 5H16"/></g></svg>'
)


def page(*parts: str, footer: str = "") -> str:
    return STYLE + "".join(parts) + (f'<div class="footer">{footer}</div>' if footer else "")


def masthead(logo: str, title: str, aside: str = "") -> str:
    mark = (
        '<svg width="110" height="50"><path d="M0 0H44L22 32Z" fill="#a0256f"/>'
        f'<text y="46" font-family="Bundled" font-size="11" font-weight="bold">{logo}</text></svg>'
    )
    return f'<div class="masthead">{mark}{title}<b class="aside">{aside}</b></div>'


def chapter(number: int, title: str, subtitle: str) -> str:
    return f'<div class="chapter"><span class="number">{number}</span><b>{title}</b>//{subtitle}</div>'


def banner(text: str) -> str:
    return f'<div class="banner">{text}</div>'


def turned(text: str) -> str:
    return f'<div class="turned"><span>{text}</span></div>'


def tabbed(*parts: str) -> str:
    """A designation whose parts stand at tab stops."""
    return " ".join(f'<b class="stop">{part}</b>' for part in parts)


def tabs(labels: Iterable[str], active: str) -> str:
    return "".join(
        f'<div class="tab {"active" * (label == active)}" style="top: {15 + 35 * k}mm"><span>{label}</span></div>'
        for k, label in enumerate(labels)
    )


def imprint(text: str) -> str:
    """A document number that runs up the margin."""
    return f'<div class="tab bare" style="top: 215mm"><span>{text}</span></div>'


def watermark(text: str) -> str:
    return f'<div class="watermark">{text}</div>'


def notes(*lines: str) -> str:
    return f'<p class="note">{"//".join(lines)}</p>'


def thirds(*tables: str) -> str:
    return "<div>" + "".join(f'<div class="third">{table}</div>' for table in tables) + "</div>"


def drawing(book: Book, caption: str = "") -> str:
    """Two views of a housing, whose dimensions stand in rows and columns as a table's figures do."""
    places = ((95, 12), (185, 12), (265, 12), (150, 146), (20, 80), (300, 62), (300, 100), (440, 12), (440, 146))
    labels = "".join(
        f'<text x="{x}" y="{y}" font-family="Bundled" font-size="8">{"Ø" * (k % 4 == 1)}{book.random.randint(12, 260)}'
        "</text>"
        for k, (x, y) in enumerate(places)
    )
    lines = (
        '<g fill="none" stroke="black" stroke-width=".7"><rect x="60" y="30" width="180" height="95"/>'
        '<rect x="240" y="68" width="52" height="20"/><rect x="400" y="30" width="95" height="95"/>'
        '<circle cx="447" cy="77" r="36"/><circle cx="447" cy="77" r="11"/>'
        '<path d="M60 16H292M60 10V30M150 10V125M240 10V30M292 10V68M42 30V125M60 135H240M400 16H495M50 78H296"/></g>'
    )
    return f'<div style="text-align: center"><svg width="520" height="150">{lines}{labels}</svg><p>{caption}</p></div>'
