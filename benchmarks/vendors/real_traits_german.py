"""Pages in the manner of German makers of helical, industrial and planetary gear units."""

from itertools import groupby

from benchmarks.vendors.figures import Book, Rating, rounded, steps
from benchmarks.vendors.furniture import ICON, banner, chapter, drawing, imprint, notes, page, tabbed, tabs, thirds
from benchmarks.vendors.pages import centred, on_first, once, table, vendor

FOOT_MOUNTED = "1) Overhung load for foot-mounted gear unit with solid shaft"


def _by_stages(ratings: list[Rating]) -> list[tuple[int, list[Rating]]]:
    return [(stages, list(group)) for stages, group in groupby(ratings, lambda r: 2 if r.nominal <= 30 else 3)]


@vendor()
def aldingen(b: Book) -> list[str]:
    """Possible combinations: the ratio comes last, the only torque is a maximum, shaded cells mark the motors."""
    motors = ("DM63//DM71", "DM80", "DM90", "DM100", "DM112", "DM132S//DM132M")
    tables = []
    for size, torque in (("G48", 310), ("G58", 470)):
        blocks = []
        ratings = b.gears(size, torque, steps(4.5, 180, 2), spread=0.05)
        for stages, group in _by_stages(ratings):
            rows = [[f"{ICON} {stages}@c11"]]
            for r in group:
                fits = ["@sshaded" if r.input_kw > 0.3 * 1.8**k else "" for k in range(len(motors))]
                rows.append([r.n2_coarse(), r.m2(), r.fr(), str(9 - stages), r.i(2), *fits])
            blocks.append(rows)
        head = [
            f"{size}, n_{{e}} = {b.heading_n1(1400)} 1/min@c9@sstart|{max(r.torque_nm for r in ratings):g} Nm@c2@send",
            ["n_{a}//[1/min]", "M_{amax}//[Nm]", "F_{Ra}//[N]", "φ_{(/R)}//[ ' ]", "i", *motors],
        ]
        tables.append(table("fine", head, *blocks))
    top = chapter(8, "G..DM..", "Possible combinations")
    return [page(top, *tables, imprint("16795210/EN – 04/2019"), footer="Catalog – DM Gearmotors 2019")]


@vendor()
def bretten(b: Book) -> list[str]:
    """Three blocks side by side, each under its size and top torque; the input speed stands in the page's corner."""
    tables = []
    for size, torque in (("FL38", 210), ("FL48", 410), ("FL58", 620)):
        ratings, blocks = b.gears(size, torque, steps(4, 160)[::-1], spread=0.04), []
        for stages, group in _by_stages(ratings):
            rows = [
                [r.i(2) + "*" * (k % 5 == 2), r.n2_coarse(), r.m2(), r.fr(), f"AW{1 + (r.input_kw > 1.5)}"]
                for k, r in enumerate(group)
            ]
            blocks.append([[f"<b>{stages}-stage</b>@c5@sstart"], *rows])
        head = [
            f"{size}@c3@sstart|{max(r.torque_nm for r in ratings):g} Nm@c2@send",
            "i|n_{a}//[1/min]|M_{amax}//[Nm]|F_{Ra}//[N]|AW",
        ]
        tables.append(table("fine", head, *blocks))
    corner = f'<p style="text-align: right"><b>n_{{e}} = {b.heading_n1(1400)} 1/min</b></p>'
    top = chapter(9, "Parallel shaft helical gear units", "FL38-58")
    return [page(top, corner, thirds(*tables), notes("* Finite gear unit ratio"), footer="Gear Units 03/2016")]


@vendor(scan=True)
def calw(b: Book) -> list[str]:
    """Ratings beside the torques that each adapter limits; raised marks on ratios; masses below."""
    adapters = {"63": 4.5, "71": 7, "80": 17, "90": 24, "100": 48, "112": 62}
    parts = []
    for size, torque in (("KB39", 230), ("KB49", 440)):
        ratings, rows = b.gears(size, torque, steps(4, 112, 2), spread=0.05), [[f"{ICON} 3@c11"]]
        for k, r in enumerate(ratings):
            limited = [min(r.torque_nm, nm * r.exact * r.efficiency) for nm in adapters.values()]
            cells = [
                f"{m2:.0f}@sshaded" if nm * r.exact < 5 * torque else ""
                for m2, nm in zip(limited, adapters.values(), strict=True)
            ]
            rows.append([r.i(2) + "^{2)}" * (k % 3 == 0), r.n2_coarse(), r.m2(), r.fr(), "-", *cells])
        top_nm = max(r.torque_nm for r in ratings)
        head = [
            f"{size}, n_{{e}} = {b.heading_n1(1400)} min^{{-1}}, M_{{a max}}/Nm@c9@sstart|{top_nm:g} Nm@c2@send",
            "i|n_{a}|M_{a max G}|F_{Ra}^{1)}|φ_{(/R)}|ADM@c6",
            ["", "min^{-1}", "Nm", "N", "'", *adapters],
        ]
        masses = [
            ["<b>KB</b>@r2", "<b>IEC</b>", "<b>s</b>", *(f"<b>{name}</b>@sshaded" for name in adapters)],
            ["", f"{ICON} 3", *(f"{torque / 18 + 1.5 * k:.0f}" for k in range(6))],
            ["KBF: + 2.3 kg / KBA: + -0.25 kg@c9@sstart"],
        ]
        parts += [table("fine open", head, rows), table("fine", [f"{size}, m /kg@c3@sstart|ADM@c6"], masses)]
    top = chapter(10, "KB.. helical-bevel gear units", "Selection tables for adapters for IEC/NEMA motors (ADM..)")
    return [page(top, *parts, imprint("26871185/EN – 11/2021"), footer="Catalog – Gear Units")]


@vendor()
def durlach(b: Book) -> list[str]:
    """An industrial unit in kNm, with thermal powers under icons, and the type once for each number of stages."""
    pages = []
    for size, torque, n1 in (("130", 16400, 1500), ("150", 29200, 1500)):
        blocks = []
        for stages, group in _by_stages(b.gears(size, torque, steps(6.3, 100), n1)):
            rows = []
            for r in group:
                heat = [b.about(torque**0.5 * k / stages) for k in (1.5, 3.1, 4.2, 1.3, 2.8)]
                rows.append([r.i_n(), r.i(2), r.n2_coarse(), r.m2("kNm"), r.p1(), *heat])
            rows[0].append(f"<b>Y{stages}F{size}</b>//{ICON} {200 + stages * 6}@r{len(rows)}")
            blocks.append(rows)
        head = [
            f"Y.F{size}.., n_{{1}} = {b.heading_n1(n1)} 1/min@c9@sstart|{torque / 1000:g} kNm@c2@send",
            f"i_{{N}}@r3|i_{{ex}}@r3|n_{{2}}//[min^{{-1}}]@r3|M_{{N2}}//[kNm]@r3|P_{{N1}}//[kW]@r3"
            f"|P_{{TH}} [kW] 20 °C@c5|{ICON}@r3",
            "M1@c3|M5@c2",
            [ICON] * 5,
        ]
        top = chapter(9, "Helical gear units Y.F..", "Selection tables")
        pages.append(page(top, table("fine", head, *blocks), footer="Catalog – Y.. Series Industrial Gear Units"))
    return pages


@vendor()
def forst(b: Book) -> list[str]:
    """Planetary units behind a primary gear unit: large ratios, speeds under 1 rpm, and a designation in parts."""
    head = ["i_{ex}|n_{2}//[1/min]|M_{N2}//[Nm]|P_{N1}//[kW]|F_{Ra}^{1)}//[kN]|" + f"{ICON}@c2|m//[kg]"]
    parts = []
    for size, torque, primary, kg in (("PL013", 36800, "GF88", 310), ("PL023", 51200, "GF98", 445)):
        ratings = b.gears(size, torque, steps(140, 4000, 2)[::-1], flat=True)
        rows = [[r.i(0), r.n2_coarse(), r.m2(), r.p1(digits=2), r.fr("kN")] for r in ratings]
        spanned = (f"<b>{size}</b>", f"<b>{primary}</b>", once(r.mass(kg) for r in ratings))
        rows[0] += [f"{text}@r{len(rows)}" for text in spanned]
        parts += [f"<h2>{size} GF.., n_{{1}} = {b.heading_n1(1400)} 1/min</h2>", table("fine", head, rows)]
    return [page(chapter(7, "Planetary gear units PL..GF..", "Selection tables"), *parts, notes(FOOT_MOUNTED))]


@vendor()
def eppingen(b: Book) -> list[str]:
    """Geared motors by power; each block serves the foot and the flange unit, whose masses differ."""
    sizes = {"68": (600, 36), "58": (450, 29), "48": (300, 22)}
    units = {size: b.gears(f"G {size}", nm, steps(16, 160, 2), spread=0.05) for size, (nm, _) in sizes.items()}
    head = [f"P_{{m}}//[kW]|n_{{a}}//[1/min]|M_{{a}}//[Nm]|i|F_{{Ra}}^{{1)}}//[N]|f_{{B}}|{ICON}|m//[kg]|{ICON}"]
    blocks = []
    for kw, n1, motor in ((0.75, 1435, "DME 80M4"), (1.5, 1430, "DME 90L4")):
        for k, (size, (_, kg)) in enumerate(sizes.items()):
            motored = b.motored(units[size], kw, n1)
            rows = [[r.n2_coarse(), r.m2(), r.i(2), r.fr(), r.fs(2)] for r in motored]
            power = once(r.p1() for r in motored)
            twins = [r.twin(f"GF {size}") for r in motored]
            masses = f"{once(r.mass(kg) for r in motored)}//{once(r.mass(kg + 3) for r in twins)}"
            names = "//".join(tabbed(design, size, motor) for design in ("G", "GF"))
            rows[0] += [f"{text}@r{len(rows)}" for text in (names, masses, f"{260 - k}//27{k}")]
            blocks.append(on_first("" if k else f"<b>{power}</b>", rows))
    return [page(chapter(8, "G..DME", "G..DME [kW]"), table("rules columns", head, *blocks), notes(FOOT_MOUNTED))]


@vendor(",")
def glinde(b: Book) -> list[str]:
    """One torque, and powers at three speeds that the input shaft caps; stars mark the motors that are too strong."""
    frames = {"63": 0.18, "71": 0.37, "80": 0.75, "90": 1.5, "100": 3, "112": 4}
    head = [
        "@r3|i_{ges}@r3|n_{2}|M_{2max}|<b>W</b>@c3|<b>IEC</b>@c6",
        "n_{1}=//1400 min^{-1}|f_{B}=1|P_{1max}   f_{B} ≥ 1@c3|f_{B} ⇒ B4 - B38@c6",
        ["[min^{-1}]", "[Nm]", *(f"n_{{1}}= {n1} min^{{-1}}//[kW]" for n1 in (1400, 930, 700))]
        + [f"IEC//{frame}" for frame in frames],
    ]
    blocks, shaft_kw = [], 4
    for size, torque, ratios in (("NK 23", 340, steps(63, 500, 2)), ("NK 22", 370, steps(4, 80, 2))):
        rows = []
        for r in b.gears(size, torque, ratios[::-1], spread=0.05, loss=0):
            slower = [r.at(930), r.at(700)]
            ratio = once(each.i(2) for each in (r, *slower))
            if r.input_kw < shaft_kw:
                powers = [each.p1(places=2) for each in (r, *slower)]
            else:
                powers = [each.p1_capped(shaft_kw * each.n1_rpm / 1400) for each in (r, *slower)]
            stars = ["*@sshaded" if r.input_kw < kw < 4 * r.input_kw else "" for kw in frames.values()]
            rows.append([ratio, r.n2_coarse(), r.m2(), *powers, *stars])
        blocks.append(centred(f"<b>{size}</b>////W//+//IEC////mm ⇒ B72@stop", rows))
    b.heading_n1(1400)
    masses = table("grid", ["[kg]|W|IEC 63|IEC 71|IEC 80|IEC 90"], ["NK 23|31|32|33|36|36", "NK 22|29|-|27|31|31"])
    return [page("<h1>NK 23//NK 22</h1>", table("rules columns", head, *blocks), masses, footer="G1000 · 50 Hz  B43")]


@vendor(",")
def halstenbek(b: Book) -> list[str]:
    """Geared motors with four shaft loads, leading stars, and the designation once at the top of each block."""
    sizes = {"NK 4283": (1900, 68), "NK 3283": (950, 46), "NK 2283": (520, 31)}
    units = {size: b.gears(size, nm, steps(20, 280, 2), spread=0.05) for size, (nm, _) in sizes.items()}
    head = [
        f"P_{{1}}|n_{{2}}|M_{{2}}|f_{{B}}|i_{{ges}}|F_{{R}}|F_{{A}}|F_{{R VL}}|F_{{A VL}}|{ICON}|kg|mm",
        "[kW]|[min^{-1}]|[Nm]|||[kN]|[kN]|[kN]|[kN]|||",
    ]
    blocks = []
    for kw, n1, motor in ((1.1, 1395, "90 S/4"), (1.5, 1395, "90 L/4")):
        for k, (size, (_, kg)) in enumerate(sizes.items()):
            motored, rows = b.motored(units[size], kw, n1), []
            for r in motored:
                loads = [b.number(r.radial_load_n / 1000 * share, places=1) for share in (1.2, 1.5, 2.1)]
                radial = r.put("radial_load_n", r.radial_load_n, "kN", places=1)
                torque = "* " * (r.service_factor < 0.95) + r.m2(places=0)
                rows.append([r.n2_coarse(), torque, r.fs(), r.i(2), radial, *loads])
            for text in (f"<b>{size} - {motor}</b>", once(r.mass(kg) for r in motored), f"C{70 - k}"):
                rows = on_first(text, rows, 12)
            power = once(r.p1(places=2) for r in motored)
            blocks.append(on_first("" if k else f"<b>{power}</b>", rows))
    note = notes("* Maximales Abtriebsdrehmoment bei f_{B} = 0,8")
    return [page("<h1>1,10 kW//1,50 kW</h1>", table("rules", head, *blocks), note, footer="G1000 · 50 Hz  C21")]


@vendor()
def voerde(b: Book) -> list[str]:
    """Torques in kNm with sizes across, on coloured ground; then powers alone, with n1 and n2 as sub-rows."""
    sizes = {str(4 + k): rounded(6700 * 1.42**k, 3) for k in range(8)}
    ratios = steps(6.3, 22.4)
    units = {size: b.gears(size, nm, ratios, 1500, spread=0, loss=0, flat=True) for size, nm in sizes.items()}
    torques, powers = [], []
    for k in range(len(ratios)):
        across = [(units[size][k], int(size) % 2 == 0 and int(size) > 4 and k < 2) for size in sizes]
        ratio = once(r.i_n() for r, _ in across)
        torques.append([f"<b>{ratio}</b>", *("–" if absent else r.m2("kNm", places=1) for r, absent in across)])
        rows = []
        for n1 in (1500, 1000, 750):
            offered = {r.size: r if n1 == 1500 else r.at(n1) for r, absent in across if not absent}
            _, *speeds = once((r.i_n(), r.n1(), r.n2()) for r in offered.values())
            cells = [offered[size].p1(places=0) if size in offered else "–" for size in sizes]
            rows.append([*speeds, *(cell + "*" * (len(cell) > 3) for cell in cells)])
        powers.append(centred(f"<b>{ratio}</b>@stop", rows))
    torques[0].append(f"<b>S2</b>@r{len(ratios)}")
    top = "<h2>Design of the gear units//Overview tables</h2>"
    first = table("blue", ["i_{N}@r2|Gear unit sizes@c8|Type@r2", list(sizes)], torques)
    second = table("blue", ["i_{N}@r2|n_{1}//rpm@r2|n_{2}//rpm@r2|Gear unit sizes@c8", list(sizes)], *powers)
    forced = notes("* Forced lubrication required on horizontal gear units")
    return [
        page(top, banner(title), f"<p><b>Technical data</b></p><p>{caption}</p>", body, tabs("3", "3"), footer=footer)
        for title, caption, body, footer in (
            ("Type S2 – Nominal output torques", "Nominal output torques T_{2N} (kNm)", first, "3/8  MD 21.4 · 2018"),
            ("Type S2 – Nominal power ratings", "Nominal power P_{2N} (kW)", second + forced, "3/9  MD 21.4 · 2018"),
        )
    ]


@vendor()
def decoy_dimensions(b: Book) -> list[str]:
    """Sizes and ranges of ratios beside dimensions, oil and masses."""
    head = ["Gear unit//size@r2|Dimensions in mm@c6|Oil//l@r2|Weight//kg@r2", "i_{N}|d_{1}|l_{1}|G_{1}|n_{1}|n_{2}"]
    blocks = []
    for k in range(7):
        shared = [f"{b.about(first * 1.18**k, 2)}@r2" for first in (170, 105, 85, 10, 190)]
        blocks.append([[f"<b>{4 + k}</b>@r2", "6.3-11.2", f"{45 + 5 * k} m6", str(100 + 10 * k), *shared]])
        blocks[-1].append(["12.5-22.4", f"{32 + 6 * k} m6", str(80 + 10 * k)])
    title = banner("Gear unit dimensions, two-stage, gear unit sizes 4 to 10")
    return [page("<h2>Helical gear units, type S2</h2>", title, drawing(b), table("blue", head, *blocks))]
