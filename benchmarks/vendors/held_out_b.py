"""Held-out set, second half. Inference has since been fitted to it; see docs/figures.md."""

from benchmarks.vendors.figures import Book, steps
from benchmarks.vendors.pages import bar, centred, dimensions, on_first, once, table, vendor


@vendor(font="sans")
def kurobe(b: Book) -> list[str]:
    ratios = (6, 11, 17, 21, 29, 35, 43, 59, 87)
    pages = []
    for n1 in (1450, 980):
        blocks = []
        for size, torque in (("K7085", 95), ("K7105", 290), ("K7125", 610), ("K7145", 1320), ("K7165", 2150)):
            units = b.gears(size, torque, ratios, n1, spread=0, loss=0.04)
            keys = [[r.i(), r.n2(places=1)] for r in units]
            cells = [
                ["-"] * 4 if torque < 100 and r.exact > 50 else [r.p1(), r.m2(), r.m2("kgfm"), r.fr()] for r in units
            ]
            labels = ("Input power|kW", "Output torque|N·m", "Output torque|kgf·m", "Radial load|N")
            lines = zip(labels, zip(*cells, strict=True), strict=True)
            blocks.append(centred(size, [[*label.split("|"), *figures] for label, figures in lines]))
        head = [
            ["Frame//size@r2", "Output speed n_{2}", "r/min", *(key[1] for key in keys)],
            ["Reduction ratio@c2", *(key[0] for key in keys)],
        ]
        title = bar("Kurobe cycloidal reducers: ratings", f"Input speed n_{{1}} = {b.heading_n1(n1)} r/min")
        pages.append(title + table("grid", head, *blocks))
    return pages


@vendor(",", font="sans")
def feinwerk(b: Book) -> list[str]:
    sizes = {"FPL045": 19, "FPL065": 48, "FPL085": 135, "FPL115": 280, "FPL155": 790}
    units = [b.gears(size, nm, (3, 4, 5, 8, 10, 12, 16, 25, 40, 64), 3000, spread=0) for size, nm in sizes.items()]
    rated, peak, stop = [], [], []
    for across in zip(*units, strict=True):
        key = [once(r.i() for r in across), "1" if across[0].exact <= 10 else "2"]
        rated.append([*(r.m2() for r in across), *key])
        peak.append([*(b.number(r.torque_nm * 1.6, places=0) for r in across), *key])
        stop.append([*(b.number(r.torque_nm * 2.4, places=0) for r in across), *key])
    blocks = [
        centred(name, centred(symbol, centred("Nm", rows)))
        for name, symbol, rows in (
            ("Nennabtriebsmoment^{(1)}//Rated output torque", "T_{2N}", rated),
            ("Max. Abtriebsmoment^{(2)}//Max. output torque", "T_{2max}", peak),
            ("Not-Aus-Moment^{(3)}//Emergency stop torque", "T_{2Stop}", stop),
        )
    ]
    head = [["Baugröße / Size@c3", *sizes, "i", "Stufen"]]
    notes = f"<p>(1) Bei n_{{1}} = {b.heading_n1(3000)} min^{{-1}}//(2) Kurzzeitig//(3) Höchstens 500-mal</p>"
    return ["<h1>Feinwerk Planetengetriebe · Technische Daten</h1>" + table("dark grid", head, *blocks) + notes]


@vendor(",", font="serif")
def sambreval(b: Book) -> list[str]:
    sizes = {"SV 14": 9500, "SV 16": 15800, "SV 18": 24500, "SV 20": 39000, "SV 22": 58000, "SV 25": 91000}
    units = [b.gears(size, torque, steps(20, 100), 1500) for size, torque in sizes.items()]
    torques, exact = [], []
    for k, across in enumerate(zip(*units, strict=True)):
        nominal = once(r.i_n() for r in across)
        absent = [k < column - 3 or k > column + 12 for column in range(len(sizes))]
        torques.append([nominal, *("–" if no else r.m2("kNm") for r, no in zip(across, absent, strict=True))])
        exact.append([nominal, *("–" if no else r.i(2) for r, no in zip(across, absent, strict=True))])
    head = ["Rapport de réduction//i_{N}@r2|Taille du réducteur@c6", list(sizes)]
    page = f"<h1>Sambreval, trois trains</h1><p>Vitesse d'entrée : {b.heading_n1(1500)} tr/min</p>"
    page += "<h2>Couples nominaux à l'arbre lent (kNm)</h2>" + table("rules", head, torques)
    page += "<h2>Rapports exacts</h2>" + table("rules", head, exact)
    heat = [[f"{c} °C", *(b.about(nm**0.5 * (80 - c) / 60) for nm in sizes.values())] for c in (20, 30, 40, 50)]
    return [page, "<h2>Puissances thermiques (kW)</h2>" + table("rules", [["Ambiance", *sizes]], heat)]


@vendor(",", font="sans", scan=True)
def montseny(b: Book) -> list[str]:
    sizes = {"MS-49": 72, "MS-62": 148, "MS-87": 395, "MS-110": 690}
    head = [
        ["Relación//i@r2", "n_{2}//rpm@r2", *(f"Tamaño {size}@c3" for size in sizes)],
        ["Pot. ent.//kW", "Par sal.//Nm", "Rend.//%"] * 4,
    ]
    page = "<h1>Montseny · Reductores de tornillo sin fin</h1>"
    for n1, gain in ((2800, 0.78), (1400, 1), (900, 1.13)):
        rows = []
        for across in zip(*(b.worms(size, nm * gain, n1_rpm=n1) for size, nm in sizes.items()), strict=True):
            key = once([f"1/{r.i()}", r.n2()] for r in across)
            cells = [figure for r in across for figure in (r.p1(places=2), r.m2(), b.number(100 * r.efficiency))]
            rows.append(key + cells)
        page += f"<h2>Entrada a {b.heading_n1(n1)} rpm</h2>" + table("dark zebra", head, rows)
    return [page]


@vendor(thousands=" ", font="narrow")
def nordvik(b: Book) -> list[str]:
    sizes = {f"NV{3 * k + 30}": 3300 * 1.45**k for k in range(9)}
    units = [b.gears(size, nm, steps(14, 56), 1500, spread=0) for size, nm in sizes.items()]
    left, right = [], []
    for across in zip(*units, strict=True):
        lines, rest = [], []
        for n1 in (1800, 1500, 1000):
            at_speed = [unit.at(n1) for unit in across]
            ratio, *key = once([r.i_n(), r.n1(), r.n2()] for r in at_speed)
            cells = [text for r in at_speed for text in (r.p1() + "^{a}" * (r.input_kw > 500), r.m2("kNm"))]
            lines.append(key + cells[:8])
            rest.append(cells[8:])
        left.append(on_first(ratio, lines))
        right.append(rest)
    names, pair = [f"{size}@c2" for size in sizes], ["P_{1}//kW", "T_{2}//kNm"]
    left_head = [["Ratio@r2", "HSS//rpm@r2", "LSS//rpm@r2", *names[:4]], pair * 4]
    note = "<p>HSS: high speed shaft. LSS: low speed shaft. a: pressure lubrication.</p>"
    return [
        "<h1>Nordvik industrial gear units</h1>" + table("rules columns", left_head, *left) + note,
        "<h1>Mechanical ratings</h1>" + table("rules columns", [names[4:], pair * 5], *right),
    ]


@vendor()
def microlane(b: Book) -> list[str]:
    page = "<h1>Microlane planetary gearheads for DC motors</h1>"
    for size, torque in (("MLG 32", 5.5), ("MLG 42", 14), ("MLG 52", 31)):
        units = b.gears(size, torque, (3.7, 14, 19, 27, 51, 71, 100, 139, 264), 3000, spread=0, loss=0.1)
        rows = [
            ["Reduction", *(f"{r.i()} : 1" for r in units)],
            ["Number of stages", *(str(1 + sum(r.exact > limit for limit in (6, 30, 180))) for r in units)],
            ["Intermittent torque (Nm)", *(b.number(r.torque_nm * 1.5, 2) for r in units)],
            ["Max. continuous torque (Nm)", *(r.m2() for r in units)],
            ["Efficiency (%)", *(b.number(100 * r.efficiency, 2) for r in units)],
            ["Length (mm)", *(b.number(torque**0.3 * 17 / r.efficiency**1.5) for r in units)],
        ]
        page += bar(f"Series {size}", f"Recommended input speed {b.heading_n1(3000)} rpm")
        page += table("zebra labels airy", [], rows)
    return [page + dimensions(b, "Series|Ø A|Ø B|C|E", ("MLG 32", "MLG 42", "MLG 52"), "lines")]


@vendor(",", font="sans", landscape=True)
def isarwerk(b: Book) -> list[str]:
    speeds = (2800, 1400, 930)
    head = [
        ["Untersetzung@r3", *(f"Antriebsdrehzahl {n1} 1/min@c3" for n1 in speeds), "Verdrehspiel@r2"],
        ["Abtriebs-//drehzahl", "Antriebs-//leistung", "Abtriebs-//drehmoment"] * 3,
        [*["1/min", "kW", "Nm"] * 3, "arcmin"],
    ]
    pages = []
    for size, torque, ratios in (("IW 4", 470, steps(3.55, 250)), ("IW 6", 1480, steps(5, 100, 2))):
        rows = []
        for unit in b.gears(size, torque, ratios):
            row = []
            for r in (unit.at(n1, 0.12) for n1 in speeds):
                ratio, _ = r.i(2), r.n1()
                is_wrong = (size, r.nominal, r.n1_rpm) == ("IW 4", 28, 1400)
                too_fast = r.n2_rpm > 500
                row += [""] * 3 if too_fast else [r.n2(), r.p1(places=2), r.m2_misprinted(10) if is_wrong else r.m2()]
            rows.append([ratio, *row, "12" if unit.exact < 30 else "9"])
        pages.append(f"<h1>Isarwerk Flachgetriebe, Baugröße {size}</h1>" + table("lines right once", head, rows))
    return pages


@vendor(font="sans")
def gripline(b: Book) -> list[str]:
    pulleys = (90, 100, 112, 125, 140, 160)
    head = [
        "Faster shaft//rev/min@r2|Rated power per belt (kW) for small pulley diameter (mm)@c6"
        "|Additional power (kW) for speed ratio@c3",
        [*map(str, pulleys), "1.06", "1.25", "1.6"],
    ]
    rows = [
        [str(rpm), *(b.number((mm - 55) * rpm**0.85 / 8200, places=2) for mm in pulleys)]
        + [b.number(rpm * k / 10000, places=2) for k in (0.6, 2.4, 3.5)]
        for rpm in (200, 400, 720, 960, 1200, 1440, 1800, 2400, 2880)
    ]
    drives = [
        [b.number(large / small, places=2), str(small), str(large), b.number(1440 * small / large), b.about(small / 32)]
        for small, large in ((125, 140), (112, 140), (100, 160), (100, 200), (112, 280), (100, 315), (100, 400))
    ]
    drive_head = ["Speed ratio|Driver pulley (mm)|Driven pulley (mm)|Driven speed (rev/min)|Power per belt (kW)"]
    page = "<h1>Gripline wedge belts, section GA</h1>" + table("grid", head, rows)
    return [page + "<h2>Drives for a 1440 rev/min motor</h2>" + table("grid", drive_head, drives)]
