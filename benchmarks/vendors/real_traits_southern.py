"""Pages in the manner of Italian, Turkish and French makers."""

from benchmarks.vendors.figures import WORM_RATIOS, Book, steps
from benchmarks.vendors.furniture import ICON, drawing, masthead, notes, page, tabs, turned
from benchmarks.vendors.pages import bar, beside, centred, on_first, once, table, vendor

LIFE_CLASSES = ("10 000", "25 000", "50 000", "100 000", "500 000", "1 000 000")


def _trilingual(turkish: str, english: str, german: str, symbol: str = "") -> str:
    return f"<b>{turkish}</b>////<i>{english}</i>////{german}////{symbol}"


RATIO = _trilingual("Çevrim//Oranı", "Ratio", "Übersetzung", "i")
TYPE = _trilingual("Tipi", "Type", "Typ")
WEIGHT = _trilingual("Ağırlık", "Weight", "Gewicht", "[kg]")
DIMENSIONS = _trilingual("Ölçü//Sayfası", "Dim. Page", "Maße//Seite")
TORQUE = ("Anma//Momenti", "Nominal//Torques", "Nenndreh-//momente")
SPEED = ("Çıkış//Devri", "Output//Speeds", "Abtriebs-//drehzahlen")
LOAD_OUT = ("Güv.Rad.Yük//Çıkış", "Per.O.Loads//(Output)", "Zul.Querkräfte//(Abtrieb)")
LOAD_IN = ("Güv.Rad.Yük//Giriş", "Per.O.Loads//(Input)", "Zul.Querkräfte//(Antrieb)")


@vendor()
def calderara(b: Book) -> list[str]:
    """Four input speeds as column groups of two stacked tables; the designation holds the ratio."""
    units = b.gears("D 23", 210, steps(4.5, 200, 2), spread=0.05)
    for unit in units:
        unit.exact = round(unit.exact, 1)
    tables = []
    for speeds in ((2800, 1400), (900, 500)):
        rows = []
        for unit in units:
            ratings = [unit.at(n1, 0.2 * (n1 > 1400 or unit.nominal < 20)) for n1 in speeds]
            ratio = once(r.i(1) for r in ratings)
            groups = [[r.n2_coarse(), r.m2(), r.p1(digits=2), b.about(1100), r.fr()] for r in ratings]
            rows.append([f"<b>D 23 {2 + (unit.nominal > 60)}_{ratio}</b>@sstart", ratio, *groups[0], *groups[1]])
        rows[0].append(f"131@r{len(rows)}")
        captions = [f"<b>n_{{1}} = {b.heading_n1(n1)} min^{{-1}}</b>@c5" for n1 in speeds]
        symbols = ["n_{2}//min^{-1}", "M_{n2}//Nm", "P_{n1}//kW", "R_{n1}//N", "R_{n2}//N"]
        tables.append(table("zebra columns", [[f"{ICON}@r2", "i@r2", *captions, f"{ICON}@r2"], symbols * 2], rows))
    note = notes("(—) Interpellare il ns. servizio tecnico / Contact our technical service / Nehmen Sie Kontakt auf")
    return [page(masthead("CALDERARA", ""), bar("D 23", "210 Nm"), *tables, note)]


@vendor()
def lippo(b: Book) -> list[str]:
    """A torque for each class of life n2·h. With no duty stated, only that of the longest life is safe."""
    head = [
        f"{ICON}@r2|i//1:@r2|M_{{n2}} [Nm]@c6|P_{{1}}//[kW]@r2|P_{{t}}//[kW]@r2|n_{{1}}//[min^{{-1}}]@r2"
        "|n_{1max}//[min^{-1}]@r2|M_{b}//[Nm]@r2",
        [f"n_{{2}}·h//{life}" for life in LIFE_CLASSES],
    ]
    blocks = []
    for stages, ratios in enumerate((steps(3.55, 7.1, 2), steps(12.5, 56, 2), steps(63, 315, 2)), start=1):
        rows = []
        for r in b.gears("405", 2400, ratios, 1750):
            shorter = [b.number(r.torque_nm * k) for k in (2.1, 1.85, 1.7, 1.6, 1.22)]
            limits = [str(90 // stages**2), str(15 - 2 * stages), r.n1(), "3500", b.number(7000 / r.exact, 1)]
            rows.append([r.i(2 if r.exact < 10 else 1), *shorter, r.m2(), *limits])
        blocks.append(on_first(f"<b>405 L{stages}</b>", rows))
    return [page(masthead("LIPPO", ""), bar("405 L", "M_{2} = 5000 Nm"), table("rules columns", head, *blocks))]


@vendor(",")
def formigine(b: Book) -> list[str]:
    """Worm units listed by input speed, side by side, with the type on every row."""
    tables = []
    for n1 in (1400, 900):
        blocks = []
        for size, torque in (("WRV040", 42), ("WRV050", 80), ("WRV063", 150)):
            ratings = [unit.at(n1, 0.25) for unit in b.worms(size, torque)]
            blocks.append(
                [[r.m2(places=0), r.i(), r.p1(places=2), r.n2(places=1), size, r.fr(), b.about(400)] for r in ratings]
            )
        head = ["M2//(Nm)|i|P1//(kW)|n2//(1/min)|" + ICON + "|Fr2//(N)|Fr1//(N)"]
        tables.append(f"<h2>n1={b.heading_n1(n1)}</h2>" + table("rules dark", head, *blocks))
    return [page(masthead("FORMIGINE", "WRV - Prestazioni / Performance / Leistungen"), beside(*tables))]


@vendor()
def crespellano(b: Book) -> list[str]:
    """Ratios and output speeds across the top; under them three rows for each size."""
    sizes = {"VS 40": 44, "VS 50": 82, "VS 60": 138, "VS 70": 210, "VS 85": 350, "VS 110": 640}
    ratios = (7, 10, 15, 20, 28, 40, 49, 56, 70, 80, 100)
    units = {size: b.worms(size, torque, ratios) for size, torque in sizes.items()}
    blocks = []
    for size, ratings in units.items():
        rows = [
            ["kW", *(r.p1(places=2) for r in ratings)],
            ["Nm", *(r.m2(places=0) for r in ratings)],
            ["eff.", *(b.number(r.efficiency, places=2) for r in ratings)],
        ]
        blocks.append(centred(f"<b>{size}</b>", rows))
    columns = list(zip(*units.values(), strict=True))
    head = [
        [f"<b>{b.heading_n1(1400)}//rpm</b>@r2", "i =", *(once(r.i() for r in column) for column in columns)],
        ["rpm", *(once(r.n2_coarse() for r in column) for column in columns)],
    ]
    title = "Riduttori VS - Gearboxes - Getriebe//Selezione riduttore - Speed reducer selection - Getriebeauswahl"
    return [page(masthead("CRESPELLANO", title), table("grid airy", head, *blocks))]


@vendor()
def anzola(b: Book) -> list[str]:
    """Each size on a row of its own above its block, beside a matrix of motor flanges; n1 has no equals sign."""
    head = [
        f"{ICON}@r2|n_{{2}}//[min^{{-1}}]@r2|Mn//[Nm]@r2|Pn//[kW]@r2|i@r2"
        "|IEC Motori applicabili//<i>IEC Motor adapters</i>@c4",
        "63 B5|71 B5/B14|80 B5/B14|90 B5/B14",
    ]
    blocks = []
    for size, torque in (("TMG012", 60), ("TMG022", 100), ("TMG032", 180)):
        rows = []
        for r in b.gears(size, torque, steps(4, 56, 2), spread=0.05):
            flanges = ["B@sshaded", "@sshaded", *("*" if r.input_kw < kw else "@sshaded" for kw in (0.55, 1.1))]
            rows.append(["", f"<b>{r.n2()}</b>", r.m2(), r.p1(digits=2), r.i(2), *flanges])
        blocks.append([[f"<b>{size}</b>@sshaded", "@c8"], *rows])
    title = bar("Dati tecnici", f"n_{{1}} {b.heading_n1(1400)} min^{{-1}}", "Technical data")
    note = notes("N.B. Le aree evidenziate indicano l'applicabilità / Highlighted areas indicate motor inputs")
    return [page(masthead("ANZOLA", "<b>TMG</b> Riduttori ad ingranaggi"), title, table("grid", head, *blocks), note)]


@vendor(thousands=".", decimal=",")
def mancasale(b: Book) -> list[str]:
    """Planetary units at three speeds, with a peak torque and a thermal power; the point parts thousands."""
    speeds, blocks = (1500, 1000, 500), []
    for size, ratios in (
        ("PM 1046", (3.55, 4.5, 5.6, 7.1)),
        ("PD 2046", steps(12.5, 50, 2)),
        ("PT 3046", steps(63, 280, 2)),
    ):
        rows = []
        for unit in b.gears(size, 2900, ratios, 1500, spread=0.05):
            ratings = [unit.at(n1, 0.3) for n1 in speeds]
            cells = [cell for r in ratings for cell in (r.n2_coarse(), r.m2(), r.p2())]
            rows.append([once(r.i(2) for r in ratings), *cells, b.number(6000)])
        rows[0].append(f"{30 - 7 * len(blocks)}@r{len(rows)}")
        blocks.append([[f"<b>{size}</b>@c12@sstart shaded"], *rows])
    head = [
        ["i_{eff}@r3", "n_{1} [rpm]@c9", "T_{2max}//[Nm]@r3", "P_{T}//[kW]@r3"],
        [f"<b>{b.heading_n1(n1)}</b>@c3" for n1 in speeds],
        ["n_{2}//[rpm]", "T_{2}//[Nm]", "P_{2}//[kW]"] * 3,
    ]
    side = tabs(("020", "030", "046", "065"), "046")
    return [page(masthead("MANCASALE", "<b>046</b>", "10.000 hours life"), table("grid", head, *blocks), side)]


@vendor(",", scan=True)
def esenyurt(b: Book) -> list[str]:
    """One torque and powers at six speeds under a tall header; a block names two units, and runs on overleaf."""
    speeds, basis = (2900, 1450, 950, 725, 475, 360), "//(n1=1450rpm)"
    power = "<b>Pe= Nominal Güç [kW] (Servis Faktörü fs=1,0 için)</b>////<i>Pe= Nominal Power [kW] (For Service Factor"
    power += " fs=1,0)</i>////Pe= NennLeistung [kW] (Bei Betriebsfaktor fs=1,0)@c6"
    left = (_trilingual(*TORQUE, "Ma [Nm]" + basis), RATIO, _trilingual(*SPEED, "n2 [r.p.m]" + basis), TYPE)
    right = (_trilingual(*LOAD_OUT, "Fqam [N]" + basis), _trilingual(*LOAD_IN, "Fqem [N]" + basis), WEIGHT, DIMENSIONS)
    head = [
        [*(f"{cell}@r3" for cell in left), power, *(f"{cell}@r3" for cell in right)],
        ["<b>Giriş devri[d/d]</b> / Input speed[rpm] / Antriebsdrehzahl[upm]@c6"],
        [f"n1={n1}" for n1 in speeds],
    ]
    blocks = []
    for size, torque, ratios, kg in (
        ("372", 600, (4, 28), 33),
        ("373", 620, (31.5, 160), 35),
        ("472", 980, (5, 25), 52),
    ):
        rows = []
        for k, r in enumerate(b.gears(f"AT{size}", torque, steps(*ratios, 2), 1450)):
            ratings = [r if n1 == 1450 else r.at(n1) for n1 in speeds]
            ratio, powers = once(each.i(2) for each in ratings), [each.p1(digits=2) for each in ratings]
            radial, mass = once((each.fr(), each.mass(kg)) for each in ratings)
            name = f"<b>{('AT', 'BT')[k]}{size}</b>" if k < 2 else ""
            first = [f"<b>{r.m2()}</b>@sedge", ratio, r.n2_coarse(), name, *powers, radial, b.about(800)]
            rows.append([*first, *(("", "") if k else (mass, "214"))])
            for each in ratings:
                each.n1()
                each.twin(f"BT{size}")
        blocks.append(rows)
    title = "<b>A Serisi Motorsuz Güç Devir Sayfaları</b>//A Series Gear Units Performance Tables"
    top = masthead("ESENYURT", title + "//A Serien Getriebe Leistung und Drehzahlübersicht")
    halves = ([*blocks[:2], blocks[2][:4]], [blocks[2][4:]])
    return [page(top, table("boxed tight", head, *half), footer="www.esenyurt.example") for half in halves]


@vendor(",")
def hadimkoy(b: Book) -> list[str]:
    """Speed and type once for a block; thermal powers carry the code of their cooler."""
    left = (
        _trilingual(*TORQUE, "Ma [Nm]"),
        RATIO,
        _trilingual(*SPEED, "n_{2} [r.p.m]"),
        _trilingual("Giriş//Devri", "Input//Speeds", "Antriebs-//drehzahlen", "n_{1} [r.p.m]"),
        _trilingual("Nominal//Güç", "Nominal//Power", "Nennleistung", "Pn [kW]"),
        TYPE,
    )
    heat = "Çevre Sıcaklığı 20°C için//For Ambient Temperature 20°C////Termik Güç Pt [kW]//Thermal Power Pt [kW]@c4"
    right = (_trilingual(*LOAD_OUT, "Fqam [kN]"), _trilingual(*LOAD_IN, "Fqem [kN]"))
    head = [[*(f"{c}@r2" for c in left), heat, *(f"{c}@r2" for c in right)], [f"Pt_{{{k}}} {ICON}" for k in "1234"]]
    blocks = []
    for size, torque, ratios in (
        ("CT0732", 15800, (8, 28)),
        ("CT0733", 16200, (31.5, 112)),
        ("CT0832", 21500, (9, 28)),
    ):
        ratings, rows = b.gears(size, torque, steps(*ratios), 900), []
        for r in ratings:
            cooled = [b.about(70, 2), b.about(160), f"{b.about(240)} E2", f"{b.about(330)} R1@sedge"]
            rows.append([f"<b>{r.m2()}</b>@sedge", r.i(2), r.n2_coarse(), r.p1(), *cooled, r.fr("kN"), b.about(9, 2)])
        blocks.append(on_first(f"<b>{size}</b>@sedge", on_first(once(r.n1() for r in ratings), rows, 3), 5))
    top = masthead("HADIMKÖY", "<b>C Serisi Güç Devir Sayfaları</b>//C Series Performance Tables", "n_{1}=900")
    return [page(top, table("boxed", head, *blocks), footer="www.hadimkoy.example")]


@vendor(",")
def beylikduzu(b: Book) -> list[str]:
    """Geared motors under a header in three languages; the motor's power stands in kW over hp."""
    head = [
        _trilingual("Güç", "Power", "Leistung", "Pg [kW]//Pg [HP]"),
        _trilingual(*SPEED, "n_{2} [r.p.m]"),
        RATIO,
        _trilingual("Çıkış//Momenti", "Output//Torque", "Abtriebs-//moment", "M_{2} [Nm]"),
        _trilingual(*LOAD_OUT, "Fqam [N]"),
        _trilingual("Servis//Faktörü", "Service//Factors", "Betriebs-//faktor", "fs"),
        TYPE,
        _trilingual("Anma//Akımı", "Rated//Current", "Nenn-//strom", "[A]"),
        WEIGHT,
        DIMENSIONS,
    ]
    blocks = []
    for size, torque, kg in (("LR573", 2700, 112), ("LR473", 1550, 74), ("LR373", 820, 51), ("LR273", 450, 39)):
        motored = b.motored(b.gears(size, torque, steps(8, 200)), 2.2, 1435)
        rows = [[r.n2_coarse(), r.i(2), r.m2(places=0), r.fr(), r.fs()] for r in motored]
        for text in (f"<b>{size}-3E100L/4C</b>", "4,60", once(r.mass(kg) for r in motored), "388"):
            rows = on_first(text, rows, 9)
        label = f"<b>{once(r.p1() for r in motored)}</b>//3,0"
        blocks.append(centred("@sedge" if blocks else f"{label}@sedge", rows))
    top = masthead(
        "BEYLİKDÜZÜ", "<b>L Serisi Motorlu Güç Devir Sayfaları</b>//L Series Geared Motors Performance Tables"
    )
    return [page(top, table("boxed", [head], *blocks), footer="www.beylikduzu.example")]


@vendor(",")
def angouleme(b: Book) -> list[str]:
    """Symbols that only the legend explains, daN·m, the speed in a footnote, and the size in the margin's tab."""
    sizes, pages = ("Mv 31", "Mv 32", "Mv 33"), []
    legend = [
        "R|Réduction exacte|",
        "N_{S}|Vitesse de sortie|tr/min",
        "C_{S}|Couple nominal de sortie|daN.m",
        "C_{D}|Couple de démarrage admissible|daN.m",
        "W_{E}|Puissance d'entrée|kW",
    ]
    for size, torque in zip(sizes[:2], (260, 520), strict=True):
        ratings = b.gears(size, torque, steps(5, 125, 2), 1430)
        rows = [[r.i(1), r.n2(places=1), b.about(r.torque_nm * 0.19), r.m2("daNm"), r.p1()] for r in ratings]
        body = table("lines dark airy", ["R|N_{S}^{(1)}|C_{D}|C_{S}|W_{E}"], rows) + table("left", [], legend)
        note = notes(f"(1) Valeurs données pour une vitesse d'entrée de {b.heading_n1(1430)} tr/min et K = 1.")
        pages.append(page("<h1>Réducteurs à engrenages : sélection</h1>", body, note, tabs(sizes, size)))
    return pages


@vendor(",")
def zarautz(b: Book) -> list[str]:
    """Header text that runs upwards; the size is only in the drawing's caption, and n1 only in n2 · i."""
    labels = (
        "Relación//Ratio",
        "Velocidad salida//Output speed",
        "Par nominal//Rated torque",
        "Potencia entrada//Input power",
        "Rendimiento//Efficiency",
        "Carga radial//Radial load",
    )
    head, parts = [[turned(label) for label in labels], "|rpm|daNm|kW|%|daN"], []
    for k, (size, torque) in enumerate((("ZX-75", 230), ("ZX-90", 390)), start=4):
        rows = [
            [f"1/{r.i()}", r.n2(places=1), r.m2("daNm"), r.p1(), b.number(100 * r.efficiency), r.fr("daN")]
            for r in b.worms(size, torque, WORM_RATIOS, 1450)
        ]
        parts += [drawing(b, f"Fig. {k} – Reductor / Gearbox {size}"), table("grid", head, rows)]
    return [page("<h1>Reductores sinfín-corona</h1>", *parts)]


@vendor()
def decoy_couplings(b: Book) -> list[str]:
    """Sizes with rated torques, speeds and powers, and no gears."""
    head = [
        "Size@r2|Torque [Nm]@c3|Max. speed//n [rpm]@r2|Power [kW] at n [rpm]@c3|Weight//[kg]@r2",
        "Rated T_{KN}|Max. T_{Kmax}|Vibratory T_{KW}|750|1000|1500",
    ]
    rows = []
    for k, size in enumerate((19, 24, 28, 38, 42, 48, 55, 65, 75, 90)):
        torque = 17 * 1.8**k
        figures = (torque, 2 * torque, 0.26 * torque, 19000 / 1.2**k, *(torque * n / 9550 for n in (750, 1000, 1500)))
        rows.append([f"GF {size}", *map(b.number, figures), b.about(0.3 * 1.6**k)])
    return [page(masthead("ANZOLA", "Flexible jaw couplings for gear units"), drawing(b), table("grid", head, rows))]
