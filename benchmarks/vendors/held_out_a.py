"""Held-out set, first half. Inference has since been fitted to it; see docs/figures.md."""

from benchmarks.vendors.figures import Book, steps
from benchmarks.vendors.pages import bar, beside, centred, dimensions, on_first, once, table, vendor


@vendor(",", font="narrow")
def brembana(b: Book) -> list[str]:
    head = [
        "Rapporto//Rapport|Vel. entrata//Vitesse d'entrée|Vel. uscita//Vitesse de sortie"
        "|Potenza applicabile//Puissance absorbée|Momento torcente//Couple nominal|Momento di picco//Couple de pointe"
        "|Rend.",
        "<i>i</i>|<i>n</i>_{1}|<i>n</i>_{2}|<i>P</i>_{N1}|<i>M</i>_{N2}|<i>M</i>_{2max}|η",
        "|min^{-1}|min^{-1}|kW|daN m|daN m|%",
    ]
    pages = []
    for size, torque in (("BV 81", 340), ("BV 126", 1150)):
        blocks = []
        for unit in b.worms(size, torque, (10, 13, 16, 20, 25, 32, 40, 50, 63)):
            rows = []
            for r in (unit.at(n1, 0.24) for n1 in (2800, 1400, 900, 500)):
                r.efficiency = round(r.efficiency * (r.n1_rpm / 1400) ** 0.04, 2)
                is_wrong = (size, r.exact, r.n1_rpm) == ("BV 126", 25, 900)
                m2 = r.m2_misprinted(1.45, "daNm") if is_wrong else r.m2("daNm")
                ratio, peak = r.i(), b.about(r.torque_nm * 0.18)
                rows.append([r.n1(), r.n2(places=1), r.p1(), m2, peak, b.number(100 * r.efficiency)])
            blocks.append(centred(f"<b>{ratio}</b>", rows))
        pages.append(bar("Brembana · vite senza fine / roue et vis", size) + table("rules", head, *blocks))
    return pages


@vendor(font="narrow", scan=True)
def castelvetro(b: Book) -> list[str]:
    sizes = {"CV25": 190, "CV35": 430, "CV45": 900}
    units = [r for size, torque in sizes.items() for r in b.gears(size, torque, steps(7.1, 112, 3))]
    for unit in units:
        unit.exact = round(unit.exact, 1)
    head = ["n_{2}//min^{-1}|M_{2}//Nm|S|i|R_{n2}//N|Designazione"]
    blocks = []
    motors = ((0.55, 1390, "80A4"), (1.1, 1410, "90S4"), (1.5, 1420, "90L4"), (2.2, 1430, "100A4"))
    for kw, n1, motor in motors:
        motored = b.motored(units, kw, n1)
        rows = [[r.n2(), r.m2(places=0), r.fs(), r.i(1), r.fr(), f"{r.size}_{r.i(1)} {motor}"] for r in motored]
        blocks.append([[f"<b>P_{{1}} = {once(r.p1() for r in motored)} kW</b>@c6"], *rows])
    halves = (table("grid", head, *blocks[:2]), table("grid", head, *blocks[2:]))
    return ["<h1>Castelvetro – Tabelle di selezione motoriduttori</h1>" + beside(*halves)]


@vendor(thousands=",", font="serif")
def allegany(b: Book) -> list[str]:
    head = [
        "Ratio@r2|Input//RPM@r2|Output//RPM@r2|Mechanical Capacity@c3|Thermal Capacity@c2|Overhung//Load, lb@r2",
        "Input//HP|Output//HP|Output Torque//in-lbs|Input//HP|Output Torque//in-lbs",
    ]
    page = "<h1>Allegany single reduction worm speed reducers</h1>"
    for size, torque in (("AW826", 150), ("AW842", 520)):
        blocks = []
        for unit in b.worms(size, torque, (5, 10, 15, 20, 30, 40, 60), 1750):
            rows = []
            for r in (unit.at(n1, 0.25) for n1 in (1750, 1160, 690)):
                share, ratio = min(0.95, 0.7 * (1750 / r.n1_rpm) ** 0.25), r.i()
                heat = [b.number(r.input_kw * share / 0.7457, places=2), b.number(r.torque_nm * share * 8.85, places=0)]
                powers = [r.p1("hp", places=2), r.p2("hp", places=2)]
                rows.append([r.n1(), r.n2(places=1), *powers, r.m2("lbin", places=0), *heat, r.fr("lbf")])
            blocks.append(on_first(f"{ratio}:1", rows))
        page += f"<h2>Model {size}, service factor 1.0</h2>" + table("rules right small", head, *blocks)
    return [page]


@vendor(thousands=",", font="sans")
def cordell(b: Book) -> list[str]:
    head = [
        "Unit@r2|Gear//ratio@r2|Low speed//shaft rpm@r2|Class I//(1.0 SF)@c2|Class II//(1.4 SF)@c2"
        "|Class III//(2.0 SF)@c2"
        "|Approx.//wt. (lb)@r2",
        ["Input hp", "Torque//lbf·in"] * 3,
    ]
    blocks = []
    for size, torque, kg in (("CD2115", 640, 52), ("CD3203", 1350, 88), ("CD4207", 2400, 131), ("CD5215", 4100, 204)):
        rows = []
        for r in b.gears(size, torque, (6, 9, 14, 18, 25, 32, 40), 1750):
            lighter = [
                b.number(figure * k) for k in (2, 2 / 1.4) for figure in (r.input_kw / 0.7457, r.torque_nm * 8.851)
            ]
            r.put("service_factor", 2, places=1)
            rows.append([r.i(3), r.n2(), *lighter, r.p1("hp"), r.m2("lbin"), r.mass(kg, "lb")])
        blocks.append(on_first(size, rows))
    title = f"<h1>Cordell conveyor drives</h1><p>Capacities with a {b.heading_n1(1750)} rpm motor</p>"
    uses = ["Belt conveyor, even feed|I|II", "Bucket elevator|II|II", "Reciprocating feeder|III|III"]
    classes = table("lines labels", ["Application|Up to 10 h a day|Over 10 h a day"], uses)
    return [title + table("dark zebra", head, *blocks), "<h1>Class numbers</h1>" + classes]


@vendor(font="sans", chinese=True)
def ruikang(b: Book) -> list[str]:
    sizes = {"RK48": 290, "RK68": 620, "RK78": 1100, "RK98": 2900}
    units = [r for size, torque in sizes.items() for r in b.gears(size, torque, steps(9, 140, 3))]
    head = ["输出转速|输出转矩|传动比|许用径向力|使用系数|机型号|电机极数", "r/min|N.m|i|N|f_{B}|Type|Pole"]
    blocks = []
    for kw, n1 in ((1.5, 1400), (2.2, 1420), (4, 1440)):
        motored = b.motored(units, kw, n1)
        rows = [[r.n2(), r.m2(), r.i(2), r.fr(), r.fs(2), r.size, "4P"] for r in motored]
        blocks.append([[f"<b>{once(r.p1() for r in motored)}kW</b>", "@c6"], *rows])
    return ["<h1>瑞康传动 斜齿轮减速电机 选型参数表</h1>" + table("rules columns", head, *blocks)]


@vendor(",")
def ozdemirler(b: Book) -> list[str]:
    sizes = {"ÖZ 173": 260, "ÖZ 273": 560, "ÖZ 373": 1250}
    units = [r for size, torque in sizes.items() for r in b.gears(size, torque, steps(10, 125, 3))]
    head = [
        "Motor Gücü|Servis Faktörü|Çıkış Devri|Çevrim Oranı|Çıkış Torku|Güvenli Radyal Yük|Redüktör Tipi|Ağırlık",
        "kW|S_{f}|dev/dak|i|Nm|daN||kg",
    ]
    blocks = []
    for kw, n1, motor in ((0.75, 1400, "80M/4b"), (1.5, 1410, "90L/4a"), (3, 1430, "100L/4b")):
        rows = []
        for r in b.motored(units, kw, n1):
            power, kg = r.p1(), round(9 * kw + sizes[r.size] ** 0.55)
            rows.append([r.fs(), r.n2(), r.i(2), r.m2(places=0), r.fr("daN"), f"{r.size}-{motor}", r.mass(kg)])
        blocks.append(centred(f"<b>{power}</b>", rows))
    return ["<h1>Özdemirler Motorlu Redüktörler</h1>" + table("grid", head, *blocks)]


@vendor(",", ".", "sans")
def weserhub(b: Book) -> list[str]:
    head = [
        "Baugröße@r2|Übersetzung@c2|Zulässiges Abtriebsmoment [kNm] in Triebwerksgruppe@c4"
        "|Stat. Grenz-//moment [kNm]@r2"
        "|Ölmenge//[l]@r2|Masse//[kg]@r2",
        "Nenn|Ist|M5|M6|M7|M8",
    ]
    rows = []
    for size, torque, kg in (("WH 250", 8200, 310), ("WH 320", 17500, 620), ("WH 400", 36000, 1180)):
        for r in b.gears(size, torque, steps(16, 160), 1500):
            lighter = [b.number(r.torque_nm * k / 1000, places=1) for k in (1.55, 1.35, 1.15)]
            rest = [b.number(torque * 0.0026), b.number(kg / 22, 2), r.mass(kg)]
            rows.append([size, r.i_n(), r.i(3), *lighter, r.m2("kNm", places=1), *rest])
    title = f"<h1>Weserhub Hubwerksgetriebe</h1><p>Antriebsdrehzahl {b.heading_n1(1500)} U/min</p>"
    return [title + table("zebra airy", head, rows)]


@vendor(font="serif", scan=True)
def thornbury(b: Book) -> list[str]:
    head = [
        "Exact//ratio|Output//rev/min|Input power//capacity, kW|Thermal//limit, kW|Starting//torque, Nm"
        "|Continuous output//torque, Nm|Inertia//kg cm²"
    ]
    blocks = []
    for size, torque in (("TB0620", 610), ("TB0820", 1650), ("TB1020", 4300)):
        rows = []
        for k, r in enumerate(b.gears(size, torque, steps(5, 56, 2), 1450)):
            traps = [b.about(torque**0.42, places=1), b.number(r.torque_nm * 2)]
            rows.append(
                [r.i(3), r.n2(places=1), r.p1() + " †" * (k < 2), *traps, r.m2(), b.about(torque / 9 / r.exact)]
            )
        blocks.append([[f"<b>Unit size {size} — input speed {b.heading_n1(1450)} rev/min</b>@c7"], *rows])
    return ["<h1>Thornbury in-line reducers</h1>" + table("rules", head, *blocks) + "<p>† A fan is advised.</p>"]


@vendor(",", " ", "sans")
def rodalba(b: Book) -> list[str]:
    head = [
        "Designación@r2|Dimensiones (mm)@c3|Capacidad de carga (kN)@c2|Velocidad límite//(r/min)@r2|Masa//(kg)@r2",
        "d|D|B|C|C_{0}",
    ]
    rows = [
        [
            f"RB {7200 + d // 5}",
            *map(b.number, (d, 1.7 * d + 13, d // 4 + 9)),
            b.about(d**1.2 / 3),
            b.about(d**1.5 / 13),
            b.about(400000 / d, 2),
            b.about(d**2.3 / 15000, 2),
        ]
        for d in range(20, 125, 5)
    ]
    shafts = dimensions(b, "Soporte|A|H|J|L", ("SB 05", "SB 07", "SB 09", "SB 11"))
    return ["<h1>Rodalba · Rodamientos de bolas para reductores</h1>" + table("dark lines", head, rows) + shafts]
