"""Small tables in the manner of many vendors. Their figures are worked out by hand from P = M · n1 / (i · 9550 · η)."""

import pytest

from gearcat.ingest.pipeline import read_catalog
from gearcat.schemas.errors import BadInputError

PLAIN = """
Gear unit AB 40      n1 = 1400 rpm

   i       n2       M2      P1
          rpm       Nm      kW
   5      280      300     9.2
  10      140      340     5.2
  16       88      360     3.4
  25       56      380     2.3
  40       35      400     1.5
  63       22      400    0.97
"""
TORQUES = {5: 300, 10: 340, 16: 360, 25: 380, 40: 400, 63: 400}


@pytest.fixture
def infer(tmp_path):
    def read(text, profile=None):
        (tmp_path / "new.txt").write_text(text, "utf-8")
        return read_catalog([tmp_path / "new.txt"], "new", profile=profile)

    return read


def figures(catalog, column="torque_nm"):
    rows = catalog.table("ratings").rows
    return {tuple(row.key.values()): row.cells[column].value for row in rows if column in row.cells}


def said(catalog):
    return " ".join(finding.message for finding in catalog.findings)


def with_header(*words):
    header = f"{words[0]:>24}{words[1]:>24}{words[2]:>34}{words[3]:>24}"
    rows = (line.split() for line in PLAIN.splitlines()[5:])
    return "AB 40     n1 = 1400 rpm\n\n" + "\n".join(
        [header, *(f"{a:>24}{b:>24}{c:>34}{d:>24}" for a, b, c, d in rows)]
    )


@pytest.mark.parametrize(
    "words",
    [
        ("Ratio", "Output speed", "Rated torque Nm", "Input power kW"),
        ("Übersetzung", "Abtriebsdrehzahl", "Nenndrehmoment Nm", "Leistung kW"),
        ("Rapport", "Vitesse de sortie", "Couple nominal Nm", "Puissance kW"),
        ("Rapporto", "Velocità uscita", "Coppia in uscita Nm", "Potenza kW"),
        ("Relación", "Velocidad de salida", "Par de salida Nm", "Potencia kW"),
        ("Çevrim oranı", "Çıkış devri", "Anma momenti Nm", "Güç kW"),
        ("减速比", "输出转速", "额定输出扭矩 N·m", "输入功率 kW"),
        ("Ratio", "Outpot speed", "Rated tprque Nm", "Intput power kW"),
    ],
)
def test_headers_in_seven_languages_and_misspelt(infer, words):
    catalog = infer(with_header(*words))
    assert figures(catalog) == {("AB 40", ratio, 1400): torque for ratio, torque in TORQUES.items()}
    assert figures(catalog, "power_kw")["AB 40", 16, 1400] == 3.4


@pytest.mark.parametrize(("unit", "nm"), [("kNm", 1000), ("daNm", 10), ("kgf·m", 9.80665), ("lbf·in", 0.1129848)])
def test_torques_are_stored_in_si(infer, unit, nm):
    text = f"Size 7    n1 = 1450 rpm\nRatio    Rated torque [{unit}]\n"
    text += "   10         24\n   20         26\n   30         27\n"
    assert figures(infer(text))["7", 20, 1450] == pytest.approx(26 * nm)


@pytest.mark.parametrize(
    "torque",
    ["Peak torque Nm", "Acceleration torque Nm", "Input torque Nm", "Motor torque Nm", "T2B Nm", "Not-Aus-Moment Nm"],
)
def test_other_torques_are_no_rating(infer, torque):
    with pytest.raises(BadInputError, match="no gear ratings found"):
        infer(with_header("Ratio", "Output speed", torque, "Input power kW"))


def test_a_thermal_power_is_left_out(infer):
    catalog = infer(with_header("Ratio", "Output speed", "Torque Nm", "Thermal power kW"))
    assert len(figures(catalog)) == 6
    assert not figures(catalog, "power_kw")


def test_laws_alone_name_no_column(infer):
    with pytest.raises(BadInputError, match="no gear ratings found"):
        infer(with_header("Ratio", "Output speed", "X", "Input power kW"))


def test_a_unit_that_the_law_contradicts_gives_no_rows(infer):
    with pytest.raises(BadInputError, match=r"efficiency 9\.\d"):
        infer(with_header("Ratio", "Output speed", "Torque daNm", "Input power kW"))


@pytest.mark.parametrize("wrong", ["3600", " 860", " 300", "  36"])
def test_a_misprinted_torque_does_not_pass(infer, wrong):
    found = figures(infer(PLAIN.replace(" 360", wrong)))
    assert found == {("AB 40", ratio, 1400): None if ratio == 16 else torque for ratio, torque in TORQUES.items()}


def test_an_input_speed_that_the_figures_contradict_is_not_used(infer):
    catalog = infer(PLAIN.replace("1400", "900"))
    assert {speed for _, _, speed in figures(catalog)} == {1400}
    assert "n2 · i gives 1400 rpm" in said(catalog)


def test_a_table_without_a_title_does_not_get_its_neighbours_size(infer):
    catalog = infer(PLAIN + "\n\n" + PLAIN.replace("Gear unit AB 40", " " * 15))
    assert [size for size, _, _ in figures(catalog)] == ["AB 40"] * 6 + ["unnamed"] * 6
    assert 'establishes the size; its rows are stored as "unnamed"' in said(catalog)


def test_a_row_printed_twice_with_other_figures_is_suspect(infer):
    catalog = infer(PLAIN + "\n\n" + PLAIN.replace("360     3.4", "370     3.5"))
    assert figures(catalog)["AB 40", 16, 1400] is None
    assert "AB 40 16 1400 is printed twice" in said(catalog)


def test_worm_gears_lose_efficiency_with_the_ratio(infer):
    etas = {
        7.5: 0.88,
        10: 0.86,
        15: 0.82,
        20: 0.79,
        25: 0.76,
        30: 0.72,
        40: 0.67,
        50: 0.63,
        60: 0.59,
        80: 0.53,
        100: 0.49,
    }
    rows = [
        f"{i:>6}{1400 / i:>8.1f}{130 + 30 * (i == 30):>8}{130 * 1400 / i / 9550 / eta:>9.3f}" for i, eta in etas.items()
    ]
    found = figures(infer("\n".join(["WG 063    n1 = 1400 rpm", "     i      n2  M2 [Nm]  P1 [kW]", *rows])))
    assert found == {("WG 063", ratio, 1400): None if ratio == 30 else 130 for ratio in etas}


def test_powers_by_input_speed_share_a_torque_and_one_column_of_output_speeds(infer):
    catalog = infer("""
Size 3
                           Input power P1 [kW]
    i      n2    M2 [Nm]   n1=2800  n1=1400   n1=700
   10     140      500       15.3      7.6      3.8
   20      70      520        7.9      4.0      2.0
   40      35      540        4.1      2.1      1.0
""")
    assert figures(catalog, "power_kw")["3", 20, 2800] == 7.9
    assert figures(catalog)["3", 40, 700] == 540
    assert set(figures(catalog, "n2_rpm")) == {("3", ratio, 1400) for ratio in (10, 20, 40)}


def test_the_least_favourable_class_is_the_rating(infer):
    catalog = infer("""
PL 90     n1 = 1500 rpm
                 Output torque [Nm]            Peak torque
  Ratio    5000 h    10000 h    20000 h           [Nm]
    4        900        800        700            1500
    5        950        840        740            1500
    7        820        730        640            1500
""")
    assert figures(catalog) == {("PL 90", 4, 1500): 700, ("PL 90", 5, 1500): 740, ("PL 90", 7, 1500): 640}
    assert figures(catalog, "torque_3_nm")["PL 90", 4, 1500] == 900
    assert "least favourable" in said(catalog)


def test_geared_motors_under_power_headings(infer):
    catalog = infer("""
   n2       M2        i       FR2      fB      Type
  rpm       Nm                  N
0.37 kW
   14      242     98,5     5.400     1,2      GK 37 - 71M4
   28      121     49,3     4.800     2,5      GK 37 - 71M4
   35       97     39,4       950     1,1      GK 27 - 71M4
0.55 kW
   14      360     98,5     5.100     0,8      GK 37 - 80S4
   28      180     49,3     4.600     1,7      GK 37 - 80S4
""")
    assert figures(catalog)["GK 37", 98.5, 0.55] == 360
    assert figures(catalog, "radial_load_n")["GK 37", 49.3, 0.37] == 4800
    assert figures(catalog, "service_factor")["GK 27", 39.4, 0.37] == 1.1


def test_a_motors_power_in_two_units_at_the_head_of_its_block(infer):
    catalog = infer("""
   P1       n2       M2        i      fs      Type
  kW/hp    rpm       Nm
  0.37      14      242     98.5     1.2      MR 172
  0.50      28      121     49.3     2.5      MR 172
            35       97     39.4     3.1      MR 172
            70       48     19.7     4.0      MR 172
  0.55      14      360     98.5     0.8      MR 172
  0.75      28      180     49.3     1.7      MR 172
            35      144     39.4     2.1      MR 172
            70       72     19.7     2.7      MR 172
""")
    assert figures(catalog)["MR 172", 49.3, 0.37] == 121
    assert {key[2] for key in figures(catalog)} == {0.37, 0.55}


def test_frame_sizes_down_the_side_of_a_transposed_table(infer):
    catalog = infer("""
Input speed 1450 rpm

Frame size     Ratio                     11       17       29       43
               Input power kW          1.45     0.94     0.55     0.37
   6100        Output torque Nm         100      100      100      100
               Radial load N           3000     3400     4000     4400
               Input power kW          2.90     2.07     1.21     0.82
   6120        Output torque Nm         200      220      220      220
               Radial load N           5000     5600     6500     7000
""")
    assert figures(catalog)["6120", 17, 1450] == 220
    assert figures(catalog, "power_kw")["6100", 29, 1450] == 0.55
    assert figures(catalog, "radial_load_n")["6120", 43, 1450] == 7000


def test_rows_labelled_by_quantity_under_sizes(infer):
    catalog = infer("""
Ratings at 1750 rpm input
                                             Size
  Ratio    Rating data                  200      300      400
    10     Input hp                    2.00     4.00     8.00
           Output torque lb-in          680    1,360    2,720
    20     Input hp                    1.10     2.20     4.40
           Output torque lb-in          740    1,480    2,960
    30     Input hp                    0.80     1.60     3.20
           Output torque lb-in          800    1,600    3,200
""")
    assert figures(catalog)["300", 20, 1750] == pytest.approx(1480 * 0.1129848)
    assert figures(catalog, "power_kw")["400", 30, 1750] == pytest.approx(3.2 * 0.7457, rel=1e-4)


def test_two_tables_side_by_side(infer):
    catalog = infer("""
n1 = 1400 rpm
        RX 57                           RX 67
    i      n2    M2 [Nm]           i      n2    M2 [Nm]
    2     700       60            2.5    560      100
    4     350       65              5    280      110
    8     175       70             10    140      120
""")
    assert figures(catalog)["RX 57", 4, 1400] == 65
    assert figures(catalog)["RX 67", 10, 1400] == 120
    assert len(figures(catalog)) == 6


def test_a_matrix_of_torques_and_not_the_one_of_highest_torques_after_it(infer):
    table = (
        "\n{}\n\n Ratio     PE 60    PE 80\n    3    {:>6}   {:>6}\n    5    {:>6}   {:>6}\n    8    {:>6}   {:>6}\n\n"
    )
    rated, highest = (28, 85, 40, 110, 30, 90), (45, 136, 64, 176, 48, 144)
    catalog = infer(
        table.format("Nominal output torque T2N [Nm]", *rated) + table.format("Max. output torque [Nm]", *highest)
    )
    assert sorted(figures(catalog).values()) == sorted(rated)
    assert "does not say at which input speed" in said(catalog)


def test_a_gear_units_designation_ends_in_its_ratio(infer):
    catalog = infer("""
                          n1 = 2800 min-1                    n1 = 1400 min-1
   Type          i      n2    Mn2    Pn1    Rn2          n2    Mn2    Pn1    Rn2
                      min-1    Nm     kW      N        min-1    Nm     kW      N
C 12 2_4.9     4.9     571     38    2.4    800         286     48    1.5   1000
C 12 2_10.1   10.1     277     49    1.5   1000         139     63   0.96   1300
C 12 2_20.6   20.6     136     63   0.94   1300          68     82   0.61   1700
""")
    assert figures(catalog)["C 12 2", 10.1, 2800] == 49
    assert figures(catalog, "radial_load_n")["C 12 2", 20.6, 1400] == 1700


def test_tab_separated_text(infer):
    catalog = infer(
        "Size\tRatio\tn1 [rpm]\tM2 [Nm]\n40\t10\t1400\t40\n\t20\t1400\t42\n\t30\t1400\t45\n"
        "50\t10\t1400\t72\n\t20\t1400\t75\n"
    )
    assert figures(catalog)["40", 30, 1400] == 45
    assert figures(catalog)["50", 20, 1400] == 75


def test_a_service_factor_is_not_applied_to_a_torque_that_includes_it(infer):
    catalog = infer("""
Type 402A     n1 = 1400 rpm
    n2        i       P1M      M2M      f.s.      P1R      M2R
   rpm                 kW       Nm                 kW       Nm
   280        5       1.5       49       1.6      2.4       80
   140       10       1.5       98       1.2      1.8      120
    70       20      0.55       72       2.1      1.15     150
    35       40      0.37       97       1.6      0.61     160
""")
    assert figures(catalog)["402A", 20, 1400] == 150
    assert figures(catalog, "power_kw")["402A", 20, 1400] == 1.15
    assert not figures(catalog, "service_factor")


def test_a_title_over_one_of_two_tables_does_not_name_the_other(infer):
    catalog = infer("""
n1 = 1400 rpm
        RX 57
    i      n2    M2 [Nm]           i      n2    M2 [Nm]
    2     700       60            2.5    560      100
    4     350       65              5    280      110
    8     175       70             10    140      120
""")
    assert set(figures(catalog).values()) == {60, 65, 70}
    assert "rows left out: 3" in said(catalog)


def test_a_torque_that_only_its_header_names_says_so(infer):
    catalog = infer(
        "F47, ne = 1400 rpm\n    i      na    Ma max [Nm]\n"
        "    5     280      320\n   10     140      400\n   20      70      400\n"
    )
    (row,) = catalog.table("ratings").where(ratio=10)
    assert any("header alone" in guard for guard in row.cells["torque_nm"].guards)
    assert "is taken for the rating" in said(catalog)
