"""Pages that inference cannot read by itself: their headers are in no language that it knows."""

from weasyprint import HTML

from tests.typeset import FONTS

RATIOS = (5, 10, 20, 40, 80)
TORQUES = {"30": (210, 225, 235, 240, 230), "45": (610, 660, 690, 710, 680), "60": (1500, 1610, 1680, 1720, 1650)}
HEADERS = ("Kerroin", "Kierrokset", "Kuorma", "Kulutus")
_STYLE = f"""@font-face {{ font-family: Page; src: url({(FONTS / "DejaVuSans.ttf").as_uri()}) }}
    @page {{ size: A5 }} body {{ font: 9pt Page }} section {{ break-before: page }} p {{ margin-bottom: 16pt }}
    table {{ border-collapse: collapse }} td, th {{ padding: 3pt 8pt; text-align: center; border: .5pt solid }}
    td {{ white-space: nowrap }}"""


def rows(size, factor=1, speed_rpm=1450):
    """Ratio, output speed, torque, and the power P = M · n2 / (9550 · 0.96)."""
    pairs = ((ratio, factor * torque) for ratio, torque in zip(RATIOS, TORQUES[size], strict=True))
    return [(i, f"{speed_rpm / i:.1f}", m, f"{m * speed_rpm / i / 9550 / 0.96:.3g}") for i, m in pairs]


def expected(sizes=TORQUES, factor=1):
    return {(size, ratio): torque for size in sizes for ratio, _, torque, _ in rows(size, factor)}


def table(body, headers=HEADERS):
    head = "<tr>" + "".join(f"<th>{header}" for header in headers) if headers else ""
    return f"<table>{head}{''.join('<tr>' + ''.join(f'<td>{cell}' for cell in row) for row in body)}</table>"


def typeset(path, *pages):
    HTML(string=f"<style>{_STYLE}</style>{''.join(f'<section>{page}</section>' for page in pages)}").write_pdf(path)
    return path


def catalog(path, sizes=TORQUES, factor=1, speed_rpm=1450):
    """A page a size. It prints a backlash in place of the output speed, which would give the input speed away."""

    def page(size):
        body = [(ratio, 12, torque, power) for ratio, _, torque, power in rows(size, factor, speed_rpm)]
        titles = f"<p>Vaihde numero {size}</p><p>Moottori tekee {speed_rpm} kierrosta</p>"
        return titles + table(body, ("Kerroin", "Välys", *HEADERS[2:]))

    return typeset(path, *map(page, sizes))
