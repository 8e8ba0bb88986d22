"""Strips the HTML, Markdown and LaTeX that extractors leave in a cell, keeping sub- and superscripts apart."""

import html
import re
import unicodedata
from functools import lru_cache

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁾⁻⁺₀₁₂₃₄₅₆₇₈₉₋₊ᵐᵏʰʲᴴₘₖₕ⁽ᵃᵇᶜᵈᵉ"
_LEVELLED = str.maketrans(_RAISED, "0123456789)-+0123456789-+mkhjHmkh(abcde")
_TYPOGRAPHY = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "‐": "-", "‑": "-", "\u200b": ""})
_SYMBOLS = {
    "varnothing": "Ø", "emptyset": "Ø", "eta": "η", "rho": "ρ", "Delta": "Δ", "dots": "…", "ldots": "…", "cdot": "·",
    "times": "×", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "circ": "°", "quad": " ",
}  # fmt: skip
_SCRIPT = re.compile(r"[ \t]*<su[bp]>(.*?)</su[bp]>", re.IGNORECASE | re.DOTALL)
_SUPERSCRIPT = re.compile(r"[ \t]*<sup>([^<]*)</sup>|([⁰¹²³⁴⁵⁶⁷⁸⁹⁽][⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾]*)", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?:[(\[]?(?:\d{1,2}|[a-z]|[*†‡#]+)[)\]]?(?:[, ]+|$|(?<=\))))+")
# What is raised after these belongs to them: an exponent, or an index that was set too high.
_TAKES_SUPERSCRIPT = re.compile(
    r"(?:(?<![\w.,])(?:[MTPn]|(?:kg|lb)?\W?(?:[cm]?m|ft|in)|min\W?)|[⁻⁺]|(?:[×x·*(\[] ?)10)$"
)
_TAG = re.compile(r"</?(?:b|i|u|p|a|em|strong|span|input)(?:\s[^<>]*)?/?>", re.IGNORECASE)


@lru_cache(maxsize=2**15)
def split_scripts(raw: str) -> tuple[str, str, str]:
    """All the text, the text on the baseline, and the sub- and superscripts.

    >>> split_scripts("60 <sub>m6</sub>"), split_scripts("$130^{H7}$"), split_scripts("**1,06⁴⁾**")
    (('60m6', '60', 'm6'), ('130H7', '130', 'H7'), ('1,064)', '1,06', '4)'))
    """
    text = re.sub(r"\$+([^$]+)\$+", lambda match: _from_latex(match[1]), raw)
    text = re.sub(f"[{_RAISED}]+", lambda match: f"<sup>{match[0].translate(_LEVELLED)}</sup>", text)
    text = _TAG.sub("", re.sub(r"(?i)<br\s*/?>", "\n", text))
    text = re.sub(r"\*\*(.+?)\*\*", r"\1", text).replace("\\*", "*")
    scripts = " ".join(_SCRIPT.findall(text))
    return (
        re.sub(r"(?<=[^\W\d]-)\n", "", _tidy(_SCRIPT.sub(r"\1", text))).replace("\n", " "),
        _tidy(_SCRIPT.sub("", text)),
        _tidy(scripts),
    )


@lru_cache(maxsize=2**15)
def split_footnotes(raw: str) -> tuple[str, str]:
    """The raw text without its footnote marks, and those marks.

    >>> split_footnotes("H50¹"), split_footnotes("M<sub>2</sub><sup>3)</sup> [Nm]"), split_footnotes("kg m²")
    (('H50', '1'), ('M<sub>2</sub> [Nm]', '3)'), ('kg m²', ''))
    """
    marks = []

    def taken_out(match: re.Match[str]) -> str:
        mark, before = unicodedata.normalize("NFKC", match[1] or match[2] or "").strip(), raw[: match.start()]
        is_thousandfold = mark == "3" and re.search(r"(?<![\w.,])10$", before) and raw[match.end() :].strip()
        is_exponent = mark in ("1", "2", "3") and _TAKES_SUPERSCRIPT.search(before)
        if not _FOOTNOTE.fullmatch(mark) or is_exponent or is_thousandfold:
            return match[0]
        marks.append(mark)
        return ""

    rest = _SUPERSCRIPT.sub(taken_out, raw)
    return (rest.strip(), " ".join(marks)) if marks and rest.strip() else (raw, "")


def _from_latex(formula: str) -> str:
    formula = re.sub(r"\\([A-Za-z]+)", lambda match: _SYMBOLS.get(match[1], ""), formula)
    formula = re.sub(r"[_^](?:\{([^{}]*)\}|(\w))", lambda match: f"<sub>{match[1] or match[2] or ''}</sub>", formula)
    return re.sub(r"[{}]", "", formula)


def _tidy(text: str) -> str:
    text = re.sub(r"[^\S\n]+", " ", html.unescape(text).translate(_TYPOGRAPHY))
    return re.sub(r"[Ø⌀∅ø] ?", "Ø", re.sub(r" ?\n\s*", "\n", text)).strip()
