"""Rating tables with changed figures and seeded OCR damage, whose true values are known."""

import csv
import random
from collections.abc import Callable
from dataclasses import dataclass
from math import floor, log, log10

from benchmarks.scoring import SHARED
from gearcat.schemas.standards import is_preferred_number
from tests import editions

Key = tuple[str, str, str, str, str, str]  # family, size, variant, nominal ratio, input speed, column
_R40 = [n * 10.0**power for power in range(-4, 1) for n in range(100, 1000) if is_preferred_number(n)]


@dataclass
class Damaged:
    text: str
    truth: dict[Key, tuple[float, bool]]  # each figure's value, and whether it was damaged


def _misreader(seed: int, share: float) -> Callable[[str], tuple[str, bool]]:
    """A second fault hits the next figure: in Rossi the torque under a damaged power, in Redex the next speed."""
    chance, was_hit = random.Random(seed), False

    def misread(text: str) -> tuple[str, bool]:
        nonlocal was_hit
        was_hit = chance.random() < share + editions.SECOND_FAULT_SHARE * was_hit
        return editions.misread(text, chance) if was_hit else text, was_hit

    return misread


def rexnord(seed: int, share: float) -> Damaged:
    sound = editions.rerated(dict.fromkeys("JKLM", random.Random(seed).uniform(0.85, 1.2)))
    text, hit = editions.damaged(sound, share, seed, first_column=0)
    truth = {
        (family, size, "", f"{ratio:g}", f"{n1:g}", column): (value, (line, cell) in hit)
        for (family, size, ratio, n1, column), (value, line, cell) in editions.ratings_of(sound).items()
    }
    return Damaged(text, truth)


def rossi(seed: int, share: float) -> Damaged:
    """The two-line rows of the OCR text, written anew from the key's ratios and torques."""
    factor, misread = random.Random(seed).uniform(0.85, 1.2), _misreader(seed, share)
    key = {(r["family"], r["ratio_nominal"], r["n1_rpm"], r["size"], r["column"]): r["value"] for r in _key("rossi-g")}
    speeds = list(dict.fromkeys(n1 for _, _, n1, _, _ in key if n1))
    lines, truth = ["Rossi"], {}

    def printed(value: float, name: Key, scale: float = 1) -> str:
        rounded = round(value, 2 - floor(log10(value)))
        text, hit = misread(f"{rounded:g}".replace(".", ","))
        truth[name] = (round(rounded * scale, 6), hit)
        return text

    for table in (("2I", "3I", "4I"), ("C2I", "C3I")):
        lines += ["", " ".join(f"n1= {n1} min" for n1 in speeds), " | ".join(["400 401 nN2"] * len(speeds))]
        for family in table:
            ratios = list(dict.fromkeys(ratio for its_family, ratio, *_ in key if its_family == family))
            block = []
            for nominal in ratios:
                ratio = float(key[family, nominal, "", "", "ratio"])
                upper = [
                    misread(nominal.replace(".", ","))[0],
                    printed(ratio, (family, "400", "", nominal, "90", "ratio")),
                ]
                lower = []
                for n1 in speeds:
                    for size in ("400", "401"):
                        torque_knm = float(key[family, nominal, n1, size, "torque_nm"]) * factor / 1000
                        power_kw = torque_knm * float(n1) / ratio / 9.55
                        upper.append(printed(power_kw, (family, size, "", nominal, n1, "power_kw")))
                        lower.append(printed(torque_knm, (family, size, "", nominal, n1, "torque_nm"), 1000))
                    n2 = min(_R40, key=lambda number: abs(log(number * float(nominal) / float(n1))))
                    upper.append(printed(n2, (family, "400", "", nominal, n1, "n2_rpm")))
                block += [" ".join(upper), " ".join(lower)]
            block[len(ratios) - 1] = f"{family} {block[len(ratios) - 1]}"
            lines += block
        lines.append("A Necessary forced lubrication")
    return Damaged("\n".join(lines), truth)


def redex(seed: int, share: float) -> Damaged:
    """The Markdown table, with its misplaced labels."""
    factor, misread = random.Random(seed).choice([0.8, 0.9, 1.1, 1.2]), _misreader(seed, share)
    lines = (SHARED / "catalogs" / "redex-sr.txt").read_text("utf-8").split("\n")
    rows = [row for row in _key("redex-sr") if row["certainty"] == "clean"]
    header = next(line for line in lines if "kg.m" in line)
    speeds = [cell.strip() for cell in header.split("|")]
    truth = {}
    for row in rows:
        cells = lines[int(row["line"]) - 1].split("|")
        value = round(float(row["value"]) * factor)
        text, hit = misread(str(value))
        cells[speeds.index(row["n1_rpm"])] = f" {text.replace('|', 'l')} "
        lines[int(row["line"]) - 1] = "|".join(cells)
        truth["SR", row["size"], row["variant"], "", row["n1_rpm"], "torque_nm"] = (float(value), hit)
    start = next(number for number, line in enumerate(lines) if "Couple daNm" in line) + 1
    for number in range(start, start + len({row["size"] for row in rows})):
        cells = lines[number].split("|")
        cells[2] = f" {round(float(cells[2]) * 10 * factor) / 10:g} "
        lines[number] = "|".join(cells)
    return Damaged("\n".join(lines), truth)


def _key(catalog_id: str) -> list[dict[str, str]]:
    with (SHARED / "key" / "ratings.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["catalog"] == catalog_id]


MAKERS = {"rexnord-c4": rexnord, "rossi-g": rossi, "redex-sr": redex}
