"""Development set: sizes or ratios across the page, and documents without gear ratings."""

from benchmarks.vendors.figures import Book, steps
from benchmarks.vendors.pages import centred, dimensions, once, table, vendor


@vendor(",", font="sans")
def ruhrtal(b: Book) -> list[str]:
    """Powers by ratio, speed and size under a row of torques in kNm; thermal powers overleaf in the same form."""
    sizes = {"4": 6700, "5": 11400, "6": 14800, "7": 20900, "8": 27300, "9": 35600}
    ratios = steps(8, 22.4)
    units = [b.gears(size, torque, ratios, 1500, spread=0, flat=True, loss=0) for size, torque in sizes.items()]
    head = [
        "i_{N}@r6|n_{1}//min^{-1}@r6|n_{2}//min^{-1}@r6|Getriebegröße / Gear unit size@c6",
        [f"<b>{size}</b>" for size in sizes],
        "Nenn-Abtriebsdrehmoment / Nominal output torque T_{2N} in kNm@c6",
        [speeds[0].m2("kNm") for speeds in units],
        "Nennleistung / Nominal power rating@c6",
        "P_{2N} in kW@c6",
    ]
    blocks = []
    for across in zip(*units, strict=True):
        rows = []
        for line in (across, [r.at(1000) for r in across], [r.at(750) for r in across]):
            for r in line:
                ratio, n1, n2, _ = r.i_n(), r.n1(), r.n2(), r.m2("kNm")
            rows.append([n1, n2, *(r.p2() + "*" * (r.output_kw > 450) for r in line)])
        blocks.append(centred(ratio, rows))
    title = "<h1>Ruhrtal Stirnradgetriebe / Helical gear units</h1>"
    note = "<p>* Druckschmierung erforderlich / Forced lubrication required</p>"
    heat = [[b.number(i), *(b.about(torque**0.5 / i**0.2) for torque in sizes.values())] for i in ratios]
    heat_head = ["i_{N}@r2|Wärmegrenzleistung / Thermal capacity P_{G} in kW, n_{1} = 1500 min^{-1}@c6", list(sizes)]
    return [title + table("grid", head, *blocks) + note, title + table("grid", heat_head, heat)]


@vendor(font="sans")
def servantis(b: Book) -> list[str]:
    """A servo data sheet: ratios across, and the nominal torque among acceleration and emergency torques."""
    page = "<h1>Servantis low-backlash planetary gearheads</h1>"
    for size, torque in (("SVP 075", 85), ("SVP 100", 240), ("SVP 140", 560)):
        units = b.gears(size, torque, (3, 4, 5, 7, 10, 16, 20, 35, 50), 3000, spread=0)
        rows = [
            ["Ratio", "i", "", *(r.i() for r in units)],
            ["Max. acceleration torque", "T_{2B}", "Nm", *(b.number(r.torque_nm * 1.6) for r in units)],
            ["Nominal output torque", "T_{2N}", "Nm", *(r.m2() for r in units)],
            ["Emergency stop torque", "T_{2Not}", "Nm", *(b.number(r.torque_nm * 3, 2) for r in units)],
            ["Nominal input speed", "n_{1N}", "rpm", *(r.n1() for r in units)],
            "Max. input speed|n_{1Max}|rpm|6000@c9",
            ["No-load running torque", "T_{012}", "Nm", *(b.about(torque / 60 / r.exact**0.5, 2) for r in units)],
            ["Max. radial force", "F_{2RMax}", "N", once(r.put("radial_load_n", torque * 30) for r in units) + "@c9"],
            ["Moment of inertia", "J_{1}", "kgcm²", *(b.about(torque / 20 / r.exact**0.5, 2) for r in units)],
            ["Weight", "m", "kg", *(r.mass(round(torque / (30 if r.exact < 11 else 25), 1)) for r in units)],
        ]
        page += f"<h2>{size}</h2>" + table("lines labels", ["@c3|1-stage@c5|2-stage@c4"], rows)
    return [page]


@vendor(thousands=",", font="sans", landscape=True)
def tallgrass(b: Book) -> list[str]:
    """American: hp and lb-in, sizes side by side, dashes."""
    sizes = {"TG115": 520, "TG203": 1150, "TG307": 2700, "TG415": 5900}
    units = [b.gears(size, torque, (5, 9, 12, 15, 20, 25, 31, 40), 1750) for size, torque in sizes.items()]
    head = [
        ["Nominal//Ratio@r2", "Approx.//Output//RPM@r2", *(f"<b>{size}</b>@c4" for size in sizes)],
        ["Actual//Ratio", "Input//HP", "Output//Torque//(lb-in)", "OHL//(lbs)"] * 4,
    ]
    page = "<h1>Tallgrass Shaft Mount Reducers: Class I Ratings</h1>"
    for n1 in (1750, 1170):
        rows = []
        for k, across in enumerate(zip(*units, strict=True)):
            cells = []
            for column, r in enumerate(unit.at(n1, 0.1) for unit in across):
                keys, speed = [r.i_n(), r.n2(nominal=True)], r.n1()
                absent = (k, column) in ((0, 3), (7, 0), (6, 0))
                cells += ["---"] * 4 if absent else [r.i(2), r.p1("hp"), r.m2("lbin", 4), r.fr("lbf")]
            rows.append(keys + cells)
        page += f"<h2>{speed} RPM Input</h2>" + table("grid", head, rows)
    return [page]


@vendor(font="sans", landscape=True, scan=True)
def minato(b: Book) -> list[str]:
    """Transposed, N·m above kgf·cm, 50 and 60 Hz, torque capped at the gearhead's limit, one misprint."""
    ratios = (3, 3.6, 5, 6, 7.5, 9, 12.5, 15, 18, 25, 30, 36, 50, 60, 75, 90, 120, 180)
    page = "<h1>Minato AC gearmotors: permissible torque</h1><p>Upper figure: N·m / lower figure: kgf·cm</p>"
    for hertz, n1 in ((50, 1500), (60, 1800)):
        rows = []
        for size, motor_nm, limit_nm in (("4MG", 0.21, 8), ("5MG", 0.48, 15)):
            units = b.gears(size, 1, ratios, n1, spread=0, loss=0.1)
            for r in units:
                r.torque_nm = min(limit_nm, float(f"{motor_nm * 1500 / n1 * r.exact * r.efficiency:.2g}"))
            head = [["Gearhead@r2", "Gear ratio", *(r.i() for r in units)], ["Speed r/min", *(r.n2() for r in units)]]
            wrong = units[8] if (size, hertz) == ("5MG", 60) else None
            lower = [r.m2("kgfcm") for r in units]
            upper = [r.m2_misprinted(0.1) if r is wrong else r.m2() for r in units]
            rows += centred(size, [["N·m", *upper], ["kgf·cm", *lower]])
        page += f"<h2>{hertz} Hz (synchronous motor speed {b.heading_n1(n1)} r/min)</h2>" + table(
            "grid airy", head, rows
        )
    return [page + dimensions(b, "Gearhead|L1|L2|D|W", ("4MG", "5MG"))]


def _facing(b: Book, title: str, series: str, keys: str, columns: str) -> list[str]:
    """Three sizes on the left page and four on the right, which has no key columns."""
    sizes = {f"{series}{20 + k}": 180 * 1.7**k for k in range(1, 8)}
    units = [b.gears(size, torque, steps(7.1, 45), 1450) for size, torque in sizes.items()]
    left, right = [], []
    for n1 in (1450, 960):
        lines, rest = [], []
        for k, across in enumerate(zip(*units, strict=True)):
            cells = []
            for column, r in enumerate(unit.at(n1) for unit in across):
                speed, key = r.n1(), [r.n2(nominal=True), r.i_n()]
                absent = k > 13 + column or k < column - 4
                cells += ["&nbsp;"] * 3 if absent else [r.m2(), r.i(2), r.p1()]
            lines.append(key + cells[:9])
            rest.append(cells[9:])
        left.append(centred(speed, lines))
        right.append(rest)
    names = [f"<b>{size}</b>@c3" for size in sizes]
    heads = [[*keys.split("|"), *columns.split("|") * 3], ["@c3", *names[:3]]], [columns.split("|") * 4, names[3:]]
    return [f"<h1>{title}</h1>" + table("grid", heads[0], *left), "<h1>&nbsp;</h1>" + table("grid", heads[1], *right)]


@vendor(font="sans")
def eastmere(b: Book) -> list[str]:
    keys = "Input//speed//n_{1}//(r/min)|Output//speed//n_{2N}//(r/min)|Nominal//ratio//i_{N}"
    columns = "Rated//torque//T_{2N}//(N·m)|Exact//ratio//i_{ex}|Input//power//P_{1N}//(kW)"
    return _facing(b, "Eastmere transmission capacity", "EM", keys, columns)


@vendor(font="sans", chinese=True)
def hengyuda(b: Book) -> list[str]:
    keys = "输入转速//(r/min)|输出转速//(r/min)|公称//速比"
    return _facing(b, "恒宇达减速机 承载能力表", "HY", keys, "输出扭矩//(N·m)|实际//速比|输入功率//(kW)")


@vendor(font="sans")
def voltmark(b: Book) -> list[str]:
    """Motors: power, speed and torque obey the law, and there are ratios, but no gears."""
    head = [
        "Type|Output//kW|Speed//rpm|Rated torque//Nm|Current ratio//I_{s}/I_{n}|Torque ratio//T_{s}/T_{n}|η//%|Mass//kg"
    ]
    page = "<h1>Voltmark three-phase motors, 400 V 50 Hz</h1>"
    for poles in (2, 4, 6):
        rows = []
        for frame, kw in ((71, 0.37), (80, 0.75), (90, 1.5), (100, 3), (112, 4), (132, 7.5), (160, 15), (180, 22)):
            rpm = round(6000 / poles * (1 - 0.055 / kw**0.3))
            rest = [b.about(6.5, 2), b.about(2.4, 2), b.number(82 + 3 * kw**0.4), b.about(13 * kw**0.8, 2)]
            rows.append([f"VM {frame}-{poles}", str(kw), str(rpm), b.number(9550 * kw / rpm), *rest])
        page += f"<h2>{poles} poles, {6000 // poles} rpm</h2>" + table("zebra", head, rows)
    return [page]


@vendor(",")
def elastor(b: Book) -> list[str]:
    """Couplings: rated torques and powers by speed, and no ratio."""
    head = [
        "Größe@r2|Nenndrehmoment//T_{KN} [Nm]@r2|T_{Kmax}//[Nm]@r2|n_{max}//[1/min]@r2"
        "|Leistung P [kW] bei n [1/min]@c3",
        "750|1000|1500",
    ]
    torques = {f"EK {20 + 8 * k}": float(f"{35 * 1.7**k:.2g}") for k in range(12)}
    rows = [
        [size, *map(b.number, (nm, 2 * nm, 30000 / nm**0.28, *(nm * rpm / 9550 for rpm in (750, 1000, 1500))))]
        for size, nm in torques.items()
    ]
    return ["<h1>Elastor Klauenkupplungen</h1>" + table("grid", head, rows) + dimensions(b, "Größe|d|D|L|s", torques)]
