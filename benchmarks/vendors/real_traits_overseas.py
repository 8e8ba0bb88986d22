"""Pages in the manner of Asian and American makers."""

from benchmarks.vendors.figures import Book, Rating, rounded, steps
from benchmarks.vendors.furniture import banner, drawing, masthead, notes, page, tabs, watermark
from benchmarks.vendors.pages import centred, on_first, once, table, vendor

SMALL_RATIOS = (3, 3.6, 5, 6, 7.5, 9, 12.5, 15, 18, 25, 30, 36, 50, 60, 75, 90, 100, 120, 150, 180)
SYNCHRONOUS = {"50": 1500, "60": 1800}


def _motors(b: Book, models: str, watts: int) -> str:
    head = [
        "Model@r2|Output power|Voltage|Frequency|Rated current|Rated torque|Rated speed|Starting torque",
        "W|V|Hz|A|N.m|r/min|N.m",
    ]
    rows = [
        [str(volts), str(hz), b.about(watts / volts), b.number(watts * 9.55 / rpm), str(rpm), b.about(watts / 70)]
        for volts, hz, rpm in ((200, 60, 1700), (220, 50, 1410), (380, 50, 1410), (460, 60, 1720))
    ]
    return table("green", head, centred(models, centred(str(watts), rows)))


@vendor()
def obu(b: Book) -> list[str]:
    """Cycloid units with ratios across; a frame size has rows of power, torque in two units, and load in two."""
    ratios, blocks = (6, 8, 11, 13, 15, 17, 21, 25, 29, 35, 43, 51, 59, 71, 87), []
    for k, size in enumerate(("7090", "7095", "7100", "7105", "7110", "7115")):
        ratings = b.gears(size, 150 * 1.35**k, ratios, 1450, spread=0, loss=0.03)
        rows = [
            ["Input power [kW]@sstart", *(r.p1() for r in ratings)],
            ["Output torque [N·m]@sstart", *(r.m2() for r in ratings)],
            ["Output torque [kgf·m]@sstart", *(r.m2("kgfm") for r in ratings)],
            ["Pro [N]@sstart", *(r.fr() for r in ratings)],
            ["Pro [kgf]@sstart", *(r.fr("kgf") for r in ratings)],
        ]
        blocks.append(centred(f"<b>{size}</b>", rows))
    columns = [[r for r in b.truth if r.exact == ratio] for ratio in ratios]
    head = [
        ["Frame//size@r2", "Output speed n_{2} [r/min]", *(once(r.n2(places=1) for r in c) for c in columns)],
        ["Ratio [Z]", *(once(r.i() for r in column) for column in columns)],
    ]
    speed = table(
        "grid", [], [f"Input speed@sshaded|<b>n_{{1}} = {b.heading_n1(1450)} r/min</b>|Pro: allowable radial load"]
    )
    return [
        page("<h1>Selection Tables Reducers</h1>", speed, table("grid tight", head, *blocks), tabs(["Reducers"], ""))
    ]


def _geared_motor(b: Book, size: str, watts: int, n1_rpm: int, limit_nm: float) -> list[Rating]:
    """The motor's torque through the gears, up to what the gearhead bears."""
    ratings = b.gears(size, 1, SMALL_RATIOS, n1_rpm, spread=0, loss=0.1)
    for r in ratings:
        r.torque_nm = min(limit_nm, rounded(watts * 11 / n1_rpm * r.exact * r.efficiency, 2))
        r.i(), r.n2()
    return ratings


@vendor()
def tsuruoka(b: Book) -> list[str]:
    """Permissible torques with ratios across, a table for each frequency, and the unit above the corner."""
    parts = []
    for hz, n1 in SYNCHRONOUS.items():
        models = {"4RM25": (25, 8), "5RM40": (40, 10), "5RM60": (60, 20)}
        units = {size: _geared_motor(b, size, watts, n1, limit) for size, (watts, limit) in models.items()}
        first = units["4RM25"]
        head = [
            ["Product Name@r2", "Speed r/min", *(r.n2() for r in first)],
            ["Gear Ratio", *(r.i() for r in first)],
        ]
        rows = [[f"<b>{size}GN-□</b>@c2", *(r.m2() for r in ratings)] for size, ratings in units.items()]
        parts += [f'<p>◇ {hz} Hz<span style="float: right">Unit: N·m</span></p>', table("grid tight", head, rows)]
    text = notes(
        "● The speed is the motor's synchronous speed (50 Hz: 1500 r/min, 60 Hz: 1800 r/min) divided by the ratio.",
        "● A number indicating the gear ratio is entered where the box □ is located within the product name.",
    )
    return [
        page(banner("Induction Motors 25 W, 40 W, 60 W"), "<h2>■ Permissible Torque</h2>", text, *parts, drawing(b))
    ]


@vendor(scan=True)
def incheon(b: Book) -> list[str]:
    """kgf·cm over N·m for each frequency, which only the title says; a motor table above and a drawing below."""
    units = {hz: _geared_motor(b, "9GB", 90, n1, 20) for hz, n1 in SYNCHRONOUS.items()}
    speeds = [[f"{hz}Hz", *(r.n2() for r in unit)] for hz, unit in units.items()]
    head = [
        ["Type//Motor/Gearhead@r3", "Gear Ratio@c2", *(r.i() for r in units["50"])],
        *centred("Speed//r/min", speeds),
    ]
    rows = []
    for hz, unit in units.items():
        rows += centred(f"{hz}Hz", [[r.m2("kgfcm") for r in unit], [r.m2() for r in unit]])
    body = table("green tight", head, centred("9IM90-A□//9IM90-C□", centred("9GB□K", rows)))
    title = "<h2>■ Allowable Torque  Unit: Upside (kgf·cm) / Belowside (N·m)</h2>"
    side = tabs(("AC motors", "DC motors", "Gearheads"), "AC motors")
    return [
        page(masthead("INCHEON", "90W Gear Motor"), _motors(b, "9IM90-A□//9IM90-C□", 90), title, body, drawing(b), side)
    ]


@vendor()
def wenling(b: Book) -> list[str]:
    """A geared motor under a watermark and a motor table; its size is in the page's title, and marks lead ratios."""
    ratings, rows = (
        b.gears("HDF2", 1, (5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 160, 200), 1500, spread=0),
        [],
    )
    for r in ratings:
        r.torque_nm, r.radial_load_n = min(270, 2.2 * r.exact), 950 * min(r.exact, 80) ** 0.3
        axial = [b.number(r.radial_load_n / 4 / g, places=0) for g in (1, 9.807)]
        ratio = "※" * (r.torque_nm == 270) + r.i()
        rows.append([ratio, r.n2(places=1), r.m2(places=1), r.m2("kgfm", places=3), r.fr(), r.fr("kgf"), *axial])
        r.efficiency = r.output_kw / 0.4
    head = [
        "Power|Aperture/Axis diameter|Reduction ratio|Output shaft speed|Output shaft torque@c2"
        "|Output shaft tolerance@c2|Output shaft tolerance@c2",
        "W@r2|mm@r2|i@r2|r/min|N.m|kgf.m|N@r2|kgf@r2|Axial force load@c2",
        "50Hz|50Hz|50Hz|N|kgf",
    ]
    watts = once(r.p1("W") for r in ratings)
    body = table("green airy", head, centred(watts, centred("28/25", rows[:10]) + centred("32/30", rows[10:])))
    note = notes("Note: ※ marks the torque limit model.")
    motors = "<h2>■ Specification and continuous rating</h2>" + _motors(b, "HDF2-28H□-400-S//HDF2-32H□-400-S", 400)
    return [page("<h1>HDF2 Size table</h1>", drawing(b), motors, body, note, watermark("Wenling Drive Asia"))]


@vendor()
def suzhou(b: Book) -> list[str]:
    """Sizes across a spread: the right-hand page has no speeds and no nominal ratios of its own."""
    ratios, pages = steps(4, 35.5), []
    for sizes in ({"E203": 200, "E204": 330}, {"E206": 600, "E207": 900, "E208": 1700}):
        units = [b.gears(size, torque, ratios, 1450) for size, torque in sizes.items()]
        rows, keys = [], []
        for across in zip(*units, strict=True):
            keys.append(list(once((r.n2(nominal=True), r.i_n()) for r in across)))
            rows.append([cell for r in across for cell in (r.m2(), r.i(2), r.p1())])
        head = [
            ["Rated//Output//Torque", "Exact//Ratio", "Rated//Input//Power"] * len(sizes),
            ["T_{2N}//(N.m)", "iex", "P_{1N}//(kW)"] * len(sizes),
            [f"{size}@c3" for size in sizes],
        ]
        n1 = b.heading_n1(1450)
        if not pages:
            left = (
                "Nominal//Input Speed|Nominal//Output Speed|Nominal//Ratio",
                "n_{1N}//(r/min)|n_{2N}//(r/min)|i_{N}",
                "@c3",
            )
            head = [[*start.split("|"), *row] for start, row in zip(left, head, strict=True)]
            rows = centred(n1, [[*key, *row] for key, row in zip(keys, rows, strict=True)])
        pages.append(
            page(masthead("SUZHOU", "" if pages else "4 Transmission Capacity"), table("grid airy", head, rows))
        )
    return pages


@vendor()
def quincy(b: Book) -> list[str]:
    """Worm units with series across, each with input hp, output hp and lb-in; ratio and rpm down the side."""
    sizes, ratios = {"813": 32, "818": 68, "824": 135, "832": 290}, (5, 10, 15, 20, 30, 40, 50, 60)
    units = [b.worms(size, torque, ratios, 1750) for size, torque in sizes.items()]
    blocks = []
    for across in zip(*units, strict=True):
        rows = []
        for n1 in (1750, 1150, 690):
            ratings = [unit.at(n1, 0.22) for unit in across]
            ratio, *speeds = once((r.i(), r.n1(), r.n2(places=1)) for r in ratings)
            cells = [c for r in ratings for c in (r.p1("hp", places=2), r.p2("hp", places=2), r.m2("lbin", places=0))]
            rows.append([*speeds, *cells])
        blocks.append(centred(f"<b>{ratio}</b>", rows))
    head = [
        ["SERIES SIZE@c3", *(f"<b>{size}</b>@c3" for size in sizes)],
        ["RATIO@r2", "INPUT//RPM@r2", "OUTPUT//RPM@r2", *["INPUT//HP@r2", "OUTPUT@c2"] * len(sizes)],
        ["HP", "TORQUE//(LB.IN.)"] * len(sizes),
    ]
    title = (
        banner("800 SERIES SINGLE REDUCTION RATINGS") + "<p>HORSEPOWER AND TORQUE RATINGS FOR SERVICE CLASS I (1.0)</p>"
    )
    return [page(title, table("grid tight airy", head, *blocks), footer="P-1490-QG 6/18 · 800-555-0142")]


@vendor(thousands=",")
def mishawaka(b: Book) -> list[str]:
    """A block for each ratio, with quantities as sub-rows and sizes across; thermal hp stands among them."""
    sizes, blocks = {"17W": 62, "20W": 95, "23W": 140, "26W": 205, "30W": 300, "35W": 450}, []
    units = [b.worms(size, torque, (5, 7.5, 10, 15, 20, 30, 40, 60), 1750) for size, torque in sizes.items()]
    for across in zip(*units, strict=True):
        rows = [
            ["Mechanical Input Hp@sstart", *(r.p1("hp", places=2) for r in across)],
            ["Thermal Input Hp@sstart", *(b.about(r.input_kw * 1.6) for r in across)],
            ["Output Torque (lb in.)@sstart", *(r.m2("lbin", places=0) for r in across)],
            ["Mechanical Output Hp@sstart", *(r.p2("hp", places=2) for r in across)],
            ["Output OHL (lbs.)@sstart", *(r.fr("lbf") for r in across)],
        ]
        blocks.append(centred(once(r.i() for r in across), centred(once(r.n2() for r in across), rows)))
    head = ["Ratio@r2|Output//RPM@r2|Rating Data@r2|Reducer Size@c6", list(sizes)]
    title = f"<h1>SELECTION</h1><h2>LYNX-2 Reducers: Rating Table - {b.heading_n1(1750)} RPM Input</h2>"
    return [
        page(title, table("rules columns", head, *blocks), footer="FEATURES/BENEFITS PAGE G4-2 · DIMENSIONS PAGE G4-24")
    ]


@vendor(thousands=",")
def traverse(b: Book) -> list[str]:
    """One size; worm speeds across, and for each ratio the abbreviations that a key explains."""
    speeds, blocks = (100, 580, 870, 1150, 1750), []
    for unit in b.worms("40", 820, (5, 10, 15, 20, 25, 30, 40, 50), 1750):
        ratings = [unit.at(n1, 0.2) for n1 in speeds]
        for r in ratings:
            r.efficiency = round(r.efficiency * (r.n1_rpm / 1750) ** 0.04, 2)
        rows = [
            ["Me.HP", *(r.p1("hp") for r in ratings)],
            ["Th.HP", *(b.number(r.input_kw / 0.7457 * min(1, (500 / r.n1_rpm) ** 0.35)) for r in ratings)],
            ["Eff.%", *(b.number(100 * r.efficiency) for r in ratings)],
            ["O.T.", *(r.m2("lbin") for r in ratings)],
        ]
        blocks.append(on_first(f"<b>{once(r.i() for r in ratings)}:1</b>", rows))
    head = ["Ratio@r2|@r2|Worm RPM@c5", [b.heading_n1(n1) for n1 in speeds]]
    key = notes(
        "Key: Me.HP = Mechanical input horsepower, Th.HP = Thermal input horsepower",
        "Eff.% = Efficiency, O.T. = Output torque (inch-pounds)",
    )
    title = '<h1>Size 40 Single Reduction</h1><p>4.000" center distance · AGMA ratings for 1.0 service factor</p>'
    return [page(title, table("rules columns", head, *blocks), key)]


@vendor()
def decoy_geared_list(b: Book) -> list[str]:
    """Motors with torques and speeds above a product list with ratios, and no torque at a gear's output."""
    rows = [
        [f"SV-K{watts // 10}G7 1/{ratio}", f"{watts / 1000:g} kW", "3000 r/min", f"1/{ratio}"]
        for watts in (100, 200, 400, 750)
        for ratio in (5, 11, 21, 33, 45)
    ]
    head = ["Item|Model|Rated output|Rated speed|Reduction ratio"]
    products = table("grid left", head, centred("SV-K series//With a reducer for high//precision applications", rows))
    side = tabs(("Specifications", "Servo Motors", "Product List"), "Product List")
    return [page("<h1>Product List</h1>", _motors(b, "SV-K40", 400), _motors(b, "SV-K75", 750), products, side)]
