"""Development set: tables with one ratio to a line."""

from benchmarks.vendors.figures import Book, steps
from benchmarks.vendors.pages import bar, beside, centred, dimensions, on_first, table, vendor


@vendor(font="sans")
def valdarno(b: Book) -> list[str]:
    """Symbols only, two input speeds side by side, the ratio in the type code, two radial loads."""
    page = "<h1>VALDARNO · Dati tecnici riduttori / Gearbox rating charts</h1>"
    head = [
        "@r3|i@r3|n_{1} = 2800 min^{-1}@c5|n_{1} = 1400 min^{-1}@c5",
        ["n_{2}", "M_{n2}", "P_{n1}", "R_{n1}", "R_{n2}"] * 2,
        ["min^{-1}", "Nm", "kW", "N", "N"] * 2,
    ]
    for size, torque in (("VR 212", 210), ("VR 312", 390), ("VR 412", 720)):
        rows = []
        for slow in b.gears(size, torque, steps(6.3, 100, 2)):
            slow.exact = round(slow.exact, 1)
            row = [f"{size}_{slow.i(1)}", slow.i(1)]
            for r in (slow.at(2800, 0.25), slow):
                r.i(1), r.n1()
                row += [r.n2(), r.m2(), r.p1(digits=2), b.about(900) if r.exact > 9 else "—", r.fr()]
            rows.append(row)
        page += bar(size, f"{torque} Nm") + table("zebra", head, rows)
    return [page + "<p>(—) Interpellare il servizio tecnico / Ask our technical service</p>"]


@vendor(",", font="sans")
def tessaro(b: Book) -> list[str]:
    """Worm units, the size centred in its block, the speed in the heading, dimensions overleaf."""
    sizes = {"TW 040": 44, "TW 050": 82, "TW 063": 155, "TW 090": 410}
    head = [
        "Grandezza//<i>Size</i>|Rapporto//<i>Ratio</i>|Giri uscita//<i>Output speed</i>|Coppia//<i>Torque</i>"
        "|Potenza entrata//<i>Input power</i>|Rendimento//<i>Efficiency</i>|Carico radiale//<i>Radial load</i>",
        "|i|n_{2} [giri/min]|M_{2} [Nm]|P_{1} [kW]|Rd|Fr_{2} [N]",
    ]
    pages = []
    for n1, gain in ((1400, 1), (900, 1.12)):
        blocks = []
        for size, torque in sizes.items():
            units = b.worms(size, torque * gain, n1_rpm=n1)
            rows = [[r.i(), r.n2(), r.m2(), r.p1(places=2), b.number(r.efficiency, places=2), r.fr()] for r in units]
            blocks.append(centred(f"<b>{size}</b>", rows))
        title = f"<h1>Tessaro · Riduttori a vite senza fine</h1><h2>Prestazioni n_{{1}} = {units[0].n1()} giri/min</h2>"
        pages.append(title + table("rules columns", head, *blocks))
    return [*pages, "<h1>Dimensioni / Dimensions</h1>" + dimensions(b, "Grandezza|A|B|C|D|H|I|M|N|P|T", sizes)]


@vendor(thousands=" ", font="sans")
def orbitrex(b: Book) -> list[str]:
    """Planetary units with a torque for each life, a peak torque and a thermal power."""
    lives = (10_000, 25_000, 50_000, 100_000, 500_000, 1_000_000)
    head = [
        "Type@r3|i_{eff}@r3|Output torque T_{2} [Nm]@c6|T_{2max}//[Nm]@r3|n_{1max}//[rpm]@r3|P_{t}//[kW]@r3",
        "n_{2} × h@c6",
        [b.number(life) for life in lives],
    ]
    page = "<h1>Orbitrex planetary drives</h1>"
    for frame, torque in ((150, 1400), (320, 3100)):
        blocks = []
        for stages, ratios in enumerate((steps(3.55, 7.1, 2), steps(12.5, 50, 2), steps(63, 250, 2)), start=1):
            rows = []
            for r in b.gears(size := f"OX {frame} L{stages}", torque, ratios):
                shorter = [b.number(r.torque_nm * (lives[-1] / life) ** 0.11) for life in lives[:-1]]
                limits = [b.number(torque * 2.1), b.number(2500 + 500 * stages), b.number(torque**0.4 / stages, 2)]
                rows.append([r.i(2 if r.exact < 100 else 1), *shorter, r.m2(), *limits])
            blocks.append(centred(size, rows))
        page += f"<h2>Frame {frame}</h2>" + table("grid", head, *blocks)
    return [page]


@vendor(",", " ", "serif")
def morvan(b: Book) -> list[str]:
    """French, no rules, daNm, the size in a heading, a power for each input speed."""
    head = [
        "Rapport//nominal@r2|Rapport//exact@r2|Couple de sortie//nominal (daN.m)@r2"
        "|Puissance d'entrée (kW) pour une vitesse d'entrée de@c3|Puissance//thermique (kW)@r2",
        "1 500 tr/min|1 000 tr/min|750 tr/min",
    ]
    page = "<h1>Ateliers du Morvan — Réducteurs à arbres parallèles</h1>"
    for size, torque in (("MP 25", 2400), ("MP 32", 5200), ("MP 40", 9800)):
        rows = []
        for unit in b.gears(size, torque, steps(8, 71, 2), 1500):
            speeds = (unit, unit.at(1000), unit.at(750))
            for r in speeds:
                keys = [r.i_n(), r.i(2), r.m2("daNm"), r.n1()][:3]
            rows.append([*keys, *(r.p1() for r in speeds), b.about(torque**0.45, 2)])
        page += f"<h2>Taille {size}</h2>" + table("", head, rows)
    return [page + "<p>Valeurs pour un facteur de service égal à 1.</p>"]


@vendor(",", font="sans", scan=True)
def karatepe(b: Book) -> list[str]:
    """Turkish and English, size and speed on a block's first row, three thermal powers."""
    head = [
        "Tip//<i>Type</i>|Giriş Devri//<i>Input Speed</i>|Tahvil//<i>Ratio</i>|Çıkış Devri//<i>Output Speed</i>"
        "|Anma Gücü//<i>Rated Power</i>|Çıkış Momenti//<i>Output Torque</i>|Termik Güç//<i>Thermal Power</i>@c3"
        "|Radyal Yük//<i>Radial Load</i>",
        "|n_{1} [d/dk]|i|n_{2} [d/dk]|P_{N} [kW]|M_{2} [Nm]|Pt_{1} [kW]|Pt_{2} [kW]|Pt_{3} [kW]|F_{q} [kN]",
    ]
    blocks = []
    for size, torque, ratios in (("KT272", 6300, (7.1, 20)), ("KT273", 6500, (22, 71)), ("KT372", 11200, (7.1, 20))):
        units = b.gears(size, torque, steps(*ratios), 1450)
        rows = [
            [r.i(2), r.n2(), r.p1(places=0), r.m2(), *(b.about(k * torque**0.4, 2) for k in (1, 2, 3)), r.fr("kN")]
            for r in units
        ]
        blocks.append(on_first(size, on_first(units[0].n1(), rows)))
    return ["<h1>KARATEPE Redüktör · Güç ve Devir Tabloları</h1>" + table("rules columns", head, *blocks)]


@vendor(",", ".")
def urdaneta(b: Book) -> list[str]:
    """Spanish, kgf·m, output power, thousands points, a misprint, and a second page without a header."""
    head = [
        "Modelo|Relación de//reducción|Velocidad de//salida (r.p.m.)|Par de salida//(kgf·m)|Potencia de//salida (kW)"
    ]
    head[0] += "|Carga radial//(kgf)|Peso//(kg)"
    rows = []
    for size, torque, kg in (("UR-60", 900, 38), ("UR-80", 2600, 74), ("UR-100", 7400, 165), ("UR-125", 15800, 310)):
        for k, r in enumerate(b.gears(size, torque, steps(8, 140, 2), 1450)):
            m2 = r.m2_misprinted(1.6, "kgfm") if (size, k) == ("UR-80", 5) else r.m2("kgfm")
            rows.append([size, r.i(2), r.n2(places=1), m2, r.p2(), r.fr("kgf"), r.mass(kg)])
    title = f"<h1>Reductores Urdaneta, serie UR</h1><p>Velocidad de entrada: {b.heading_n1(1450)} r.p.m.</p>"
    return [title + table("lines right airy once", head, rows)]


@vendor(font="sans", scan=True)
def hallberg(b: Book) -> list[str]:
    """Two tables side by side, each with size and speed in its title bar; footnote marks; inertia."""
    head = ["i|n_{a}//min^{-1}|M_{a max}//Nm|F_{Ra}^{1)}//N|φ//′|J//10^{-4} kgm²"]
    halves = []
    for size, torque in (("HK39", 230), ("HK49", 480), ("HK59", 690), ("HK69", 940)):
        rows = [
            [r.i(2) + "*" * (k % 5 == 2), r.n2(), r.m2(), r.fr(), b.about(7, 1), b.about(30 / r.exact, places=2)]
            for k, r in enumerate(b.gears(size, torque, steps(5, 160, 2)))
        ]
        halves.append(
            bar(f"{size}, n_{{e}} = {b.heading_n1(1400)} min^{{-1}}", f"{torque} Nm") + table("zebra", head, rows)
        )
    notes = "<p>* Finite ratio</p><p>1) Foot-mounted unit, force at the middle of the solid shaft</p>"
    return ["<h1>Hallberg helical-bevel gear units</h1>" + beside(*halves[:2]) + beside(*halves[2:]) + notes]


@vendor(",", font="narrow")
def lindhorst(b: Book) -> list[str]:
    """German geared motors, the power on a block's first row, running over pages with its header."""
    sizes = {"LH 172": 140, "LH 272": 330, "LH 372": 760, "LH 472": 1700}
    units = [r for size, torque in sizes.items() for r in b.gears(size, torque, steps(6.3, 140, 2))]
    head = ["P_{1}|n_{2}|M_{2}|f_{B}|i_{ges}|F_{R}|F_{A}|Typ|Gewicht", "[kW]|[min^{-1}]|[Nm]|||[kN]|[kN]||[kg]"]
    blocks = []
    for kw, n1, motor, kg in ((0.75, 1415, "80L/4", 10), (1.5, 1430, "90L/4", 16), (3, 1455, "100L/4", 28)):
        rows = []
        for r in b.motored(units, kw, n1):
            power, axial = r.p1(places=2), b.about(r.radial_load_n / 700, 2)
            mass = r.mass(round(kg + sizes[r.size] ** 0.55))
            rows.append([r.n2(), r.m2(places=0), r.fs(), r.i(2), r.fr("kN"), axial, f"{r.size} - {motor}", mass])
        blocks.append(on_first(f"<b>{power}</b>", rows))
    return ["<h1>Lindhorst Stirnradgetriebemotoren</h1>" + table("rules columns", head, *blocks)]


@vendor(font="sans")
def penwick(b: Book) -> list[str]:
    """The classic geared-motor table with the power as a heading, after service factors and before motor data."""
    sizes = {"PC47": 310, "PC67": 640, "PC87": 1500}
    units = [r for size, torque in sizes.items() for r in b.gears(size, torque, steps(8, 125, 2))]
    head = [
        "Output speed//n_{2} [rpm]|Output torque//M_{2} [Nm]|Ratio//i|Overhung load//F_{R2} [N]|Service factor//f_{s}"
    ]
    head[0] += "|Unit|Motor"
    motors = ((1.1, 1420, "90S4"), (2.2, 1440, "100L4"))
    page = "<h1>Penwick geared motors: selection tables</h1>"
    for kw, n1, motor in motors:
        rows = []
        for r in b.motored(units, kw, n1):
            power = r.p1()
            rows.append([r.n2(), r.m2(), r.i(2), r.fr(), r.fs(2), r.size, motor])
        page += f"<h2>{power} kW</h2>" + table("lines", head, rows)
    loads = ["Uniform|0.8|1.0|1.25", "Moderate shock|1.0|1.25|1.5", "Heavy shock|1.5|1.75|2.0"]
    factors = table("grid", ["Load@r2|Hours a day@c3", "3|10|24"], loads)
    data = [[name, str(kw), str(n1), b.number(9550 * kw / n1), b.about(2.2 * kw), "2.4"] for kw, n1, name in motors]
    motor_head = ["Motor|Power [kW]|Speed [rpm]|Torque [Nm]|Current [A]|Starting torque ratio"]
    return ["<h1>Service factors</h1>" + factors, page, "<h1>Motor data</h1>" + table("grid", motor_head, data)]
