"""Datasheets in the manner of the makers of precision gearheads."""

from collections.abc import Iterable

from benchmarks.vendors.figures import Book, Rating
from benchmarks.vendors.furniture import banner, drawing, notes, page, tabs
from benchmarks.vendors.pages import centred, once, table, vendor


def _gearheads(b: Book, size: str, torque_nm: float, ratios: Iterable[float], n1_rpm: float) -> list[Rating]:
    """A planetary stage is strongest near 5:1, and a size has one radial load."""
    ratings = b.gears(size, torque_nm, ratios, n1_rpm, spread=0)
    for r in ratings:
        last_stage = next((ratio for ratio in (r.exact, r.exact / 5, r.exact / 10) if ratio <= 10), 10)
        r.torque_nm = round(torque_nm * (1 - 0.05 * abs(last_stage - 5)))
        r.radial_load_n = 130 * torque_nm**0.6
    return ratings


@vendor(thousands=",")
def taichung(b: Book) -> list[str]:
    """Quantities down the side and sizes across; only the torque has a row for each ratio."""
    sizes = {"QB042": (22, 5000), "QB060": (60, 5000), "QB090": (160, 4000), "QB115": (330, 4000), "QB142": (650, 3000)}
    ratios = (3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100)
    units = [_gearheads(b, size, torque, ratios, n1) for size, (torque, n1) in sizes.items()]
    rows = [[once(r.i() for r in across), *(r.m2() for r in across)] for across in zip(*units, strict=True)]
    torques = centred("Nominal Output Torque T_{2N}", centred("Nm", centred("1", rows[:8]) + centred("2", rows[8:])))
    others = [
        "Emergency Stop Torque T_{2NOT}^{(2)}|Nm|1,2|3~100|3 times of Nominal Output Torque@c5",
        ["Nominal Input Speed n_{1N}", "rpm", "1,2", "3~100", *(once(r.n1() for r in unit) for unit in units)],
        ["Max. Input Speed n_{1B}", "rpm", "1,2", "3~100", *(b.number(2 * n1) for _, n1 in sizes.values())],
        "Standard Backlash P2@r2|arcmin@r2|1|3~10|≤5|≤5|≤5|≤5|≤5",
        "2|15~100|≤7|≤7|≤7|≤7|≤7",
        "Torsional Rigidity|Nm/arcmin|1,2|3~100|3|7|14|25|50",
        ["Max. Radial Load F_{2rB}^{(3)}", "N", "1,2", "3~100", *(once(r.fr() for r in unit) for unit in units)],
        "Service Life|hr|1,2|3~100|20,000@c5",
        "Efficiency η@r2|%@r2|1|3~10|≥97%@c5",
        "2|15~100|≥94%@c5",
        ["Weight@r2", "kg@r2", "1", "3~10", *(once(r.mass(u[0].torque_nm / 40) for r in u[:8]) for u in units)],
        ["2", "15~100", *(once(r.mass(u[0].torque_nm / 31) for r in u[8:]) for u in units)],
    ]
    body = table("grid", [["Model No.@c2", "Stage", "Ratio^{(1)}", *sizes]], torques, others)
    note = notes(
        "(1) Ratio (i = N_{in} / N_{out})", "(2) T_{2B} = 60% of T_{2NOT}", "(3) At the shaft's centre, 100 rpm"
    )
    return [page("<h1>QB Series Specifications</h1><h2>Gearbox Performance</h2>", body, note)]


@vendor(",")
def kippenheim(b: Book) -> list[str]:
    """Ratio and stages stand to the right of the sizes; maximum torques follow in a block of the same shape."""
    sizes = {"PGE040": 16, "PGE060": 44, "PGE080": 120, "PGE120": 260, "PGE160": 700}
    ratios = (3, 4, 5, 7, 8, 10, 12, 15, 16, 20, 25, 32, 40, 64, 100)
    units = [_gearheads(b, size, torque, ratios, 3000) for size, torque in sizes.items()]
    blocks = []
    for german, english, symbol, factor in (
        ("Nenn-Abtriebsdrehmoment", "Nominal output torque", "T_{2N}", 1),
        ("Max. Abtriebsdrehmoment", "Max. output torque", "T_{2max}", 1.6),
    ):
        rows = []
        for across in zip(*units, strict=True):
            cells = [r.m2() if factor == 1 else b.number(r.torque_nm * factor, places=0) for r in across]
            rows.append([*cells, once(r.i() for r in across)])
        rows = centred("1", rows[:6], 6) + centred("2", rows[6:], 6)
        for label in ("Nm", symbol, f"{english}^{{(3)(4)}}", f"{german}^{{(3)(4)}}"):
            rows = centred(label, rows)
        blocks.append(rows)
    head = [["Abtriebsdrehmomente", "Output torques", "", "", *sizes, "i^{(1)}", "p^{(2)}"]]
    note = notes(
        "(1) Übersetzungen (i=n_{1}/n_{2}) / Ratios",
        "(2) Anzahl Getriebestufen / Number of stages",
        "(3) Applikationsspezifische Auslegung / Application specific configuration",
        "(4) Werte bei Passfeder: für schwellende Belastung / Values for feather key: for repeated load",
    )
    return [page("<h1>PGE Technische Daten / Technical data</h1>", table("lines dark", head, *blocks), note)]


@vendor()
def igersheim(b: Book) -> list[str]:
    """One size with its ratios across; each quantity has a metric row over an imperial one."""
    pages = []
    for size, torque, stages, ratios in (
        ("SQ 075", 84, 1, (3, 4, 5, 7, 8, 10)),
        ("SQ 100", 210, 2, (16, 20, 25, 28, 35, 40, 50, 70, 100)),
    ):
        ratings, width = _gearheads(b, size, torque, ratios, 2900), len(ratios)
        for r in ratings[width // 2 :]:
            r.n1_rpm = 3500

        rows = []
        for label, factor in (
            ("Max. torque ^{a) b)}@r2|T_{2a}", 2.1),
            ("Max. acceleration torque ^{b)}//(max. 1000 cycles per hour)@r2|T_{2B}", 1.7),
            ("Nominal torque//(at n_{1N})@r2|T_{2N}", 1),
            ("Emergency stop torque//(permitted 1000 times)@r2|T_{2Not}", 3),
        ):
            for start, unit, per_nm in ((f"{label}@r2|Nm", "Nm", 1), ("in.lb", "lbin", 8.8507)):
                other = [b.number(r.torque_nm * factor * per_nm, places=0) for r in ratings]
                rows.append([*start.split("|"), *([r.m2(unit, places=0) for r in ratings] if factor == 1 else other)])
        rows += [
            ["Permitted average input speed//(at T_{2N} and 20 °C) ^{d)}", "n_{1N}", "rpm", *(r.n1() for r in ratings)],
            ["Max. input speed", "n_{1Max}", "rpm", *["6000"] * width],
            [
                "Mean no load running torque//(at n_{1} = 3000 rpm)",
                "T_{012}",
                "Nm",
                *(b.about(4 / i, 2) for i in ratios),
            ],
            f"Max. backlash|j_{{t}}|arcmin|Standard ≤ 4 / Reduced ≤ 2@c{width}",
            f"Max. lateral force ^{{c)}}|F_{{2QMax}}|N|{once(r.fr() for r in ratings)}@c{width}",
            f"Efficiency at full load|η|%|{100 - 3 * stages}@c{width}",
            f"Weight incl. standard adapter plate|m|kg|{once(r.mass(torque / 24) for r in ratings)}@c{width}",
        ]
        head = [f"@c3|{stages}-stage@c{width}", ["<b>Ratio</b>@sstart", "i", "", *(r.i() for r in ratings)]]
        note = notes("a) At max. 10 % F_{2QMax}", "b) Valid for standard clamping hub diameter")
        pages.append(page(f"<h1>{size} MF {stages}-stage</h1>", table("grid", head, rows), note, tabs(["SQ"], "SQ")))
    return pages


@vendor()
def hsinchu(b: Book) -> list[str]:
    """Ratios in lists: one torque serves several."""
    sizes = {"PX60": (42, 4000), "PX90": (125, 3500), "PX120": (290, 3000), "PX160": (720, 2500)}
    lists = (
        ((3, 4, 5), ", ", 1),
        ((7, 8), ", ", 0.82),
        ((10,), "", 0.6),
        ((15, 20, 25), "/", 1.1),
        ((35, 40, 50), "/", 0.95),
        ((70, 100), "/", 0.7),
    )
    rows = []
    for ratios, separator, share in lists:
        units = [b.gears(size, round(nm * share), ratios, n1, spread=0, flat=True) for size, (nm, n1) in sizes.items()]
        names = separator.join(once(r.i() for r in across) for across in zip(*units, strict=True))
        rows.append([names, *(once(r.m2() for r in unit) for unit in units)])
    torques = centred("Rated output torque", centred("N·m", centred("L1", rows[:3]) + centred("L2", rows[3:])))
    others = [
        "Max. output torque|N·m|L1, L2|3-100|2 × rated output torque@c4",
        ["Rated input speed", "rpm", "L1, L2", "3-100", *(b.heading_n1(n1) for _, n1 in sizes.values())],
        "Max. input speed|rpm|L1, L2|3-100|8000|7000|6000|5000",
        "Noise|dB|L1, L2|3-100|≤58|≤60|≤65|≤68",
    ]
    body = table("grid airy", [["Specification", "Unit", "Stage", "Ratio", *sizes]], torques, others)
    return [page(banner("PX series planetary gearheads"), drawing(b), body)]


@vendor()
def hotaka(b: Book) -> list[str]:
    """Strain wave gears: four torques, each in Nm and kgfm, and the speed inside the rated torque's heading."""
    head = [
        "Size@r2|Ratio@r2|Rated torque at//2000rpm@c2|Limit for repeated//peak torque@c2|Limit for average//torque@c2"
        "|Limit for momentary//peak torque@c2|Maximum input//speed (rpm)@c2|Limit for average//input speed (rpm)@c2"
        "|Moment of inertia",
        ["Nm", "kgfm"] * 4 + ["Oil", "Grease"] * 2 + ["I ×10^{-4}kgm^{2}"],
    ]
    blocks = []
    for k, (size, torque) in enumerate((("17", 27), ("20", 44), ("25", 71), ("32", 148), ("40", 305))):
        rows = []
        for r in b.gears(size, torque, (30, 50, 80, 100, 120, 160)[k // 4 : 5 + (k > 0)], 2000, spread=0):
            peaks = [b.number(r.torque_nm * factor / g) for factor in (2.2, 1.4, 3.9) for g in (1, 9.807)]
            rows.append([r.i(), r.m2(), r.m2("kgfm"), *peaks])
        limits = [*(b.number(rpm / 1.16**k, 2) for rpm in (10000, 7300, 6500, 3500)), b.number(0.079 * 2.7**k)]
        rows[0] += [f"{limit}@r{len(rows)}" for limit in limits]
        blocks.append(centred(size, rows))
    b.heading_n1(2000)
    side = tabs(("Engineering Data", "Component Sets", "Gear Units"), "Gear Units")
    return [page(banner("Gear Unit WSF-2UH"), "<h2>Rating table</h2>", table("grid tight", head, *blocks), side)]


@vendor(thousands=",", landscape=True)
def tsu(b: Book) -> list[str]:
    """Output speeds across, each with a torque and a power that serve all the ratios of a model."""
    speeds, blocks = (5, 10, 15, 20, 30, 40), []
    for size, torque, ratios in (
        ("CY-20E", 170, (57, 81, 105, 121)),
        ("CY-40E", 420, (57, 81, 121, 153)),
        ("CY-80E", 790, (57, 81, 101)),
    ):
        cells, rows = [], [[str(ratio), str(ratio - 1)] for ratio in ratios]
        for n2 in speeds:
            at_speed = round(torque * (15 / n2) ** 0.3)
            ratings = [b.gears(size, at_speed, [ratio], ratio * n2, spread=0, flat=True)[0] for ratio in ratios]
            for r in ratings:
                r.efficiency, r.torque_nm = 0.75, at_speed
                r.i(), r.put("ratio", r.exact - 1), r.n2(places=0)
            cells += [once(r.m2() for r in ratings), once(r.p1(places=2) for r in ratings)]
        rows[0] += [f"{cell}@r{len(rows)}" for cell in (*cells, b.number(torque * 2.5), b.number(torque * 5))]
        blocks.append(centred(f"<b>{size}</b>", rows))
    head = [
        [
            "Output speed (rpm)@c3",
            *(f"{n2}@c2" for n2 in speeds),
            "Allowable//acceleration and//deceleration//torque//(Nm)@r3",
            "Momentary//maximum//allowable//torque//(Nm)@r3",
        ],
        ["Model@r2", "Speed ratio@c2", *["Output//torque//(Nm)@r2", "Input//capacity//(kW)@r2"] * len(speeds)],
        "Shaft//rotation|Case//rotation",
    ]
    note = notes("Note: 1. The input capacity (kW) is calculated for an efficiency of 75 %.")
    return [page("<h1>CY-E series Rating table</h1>", table("grid airy", head, *blocks), note)]
