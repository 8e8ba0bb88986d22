"""What header words and symbols say, in the languages of the catalogs. docs/reading.md lists those."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache

from gearcat.ingest.read.page import Word
from gearcat.schemas.units import Unit, take_units

# Patterns for text in small letters without accents. A match is taken out before the next is tried.
_NOUNS = {
    "other": r"inerti\w*|tragheit\w*|atalet|惯量|backlash|verdrehspiel|stiffness|steifigkeit"
    r"|power factor|facteur de puissance"
    r"|factor de potencia|fattore di potenza|功率因数|\bcode\b|代号|\bstages?\b|\bpoles?\b|\bpolzahl|\bpage\b|\bseite\b"
    r"|\bcurrent\b|\bcorriente|torque arm|\bvoltage|\bspannung|\bstufen?\b|\bstufenzahl|\bstadi\b|kademe|级数|段数",
    "service": r"service ?factor|safety factor|betriebsfaktor|facteur de service|fattore (?:di )?servizio"
    r"|factor (?:de )?servicio|servis fakt\w*|isletme (?:fakt|katsay)\w*|(?:使用|服务|工况|安全)系数"
    r"|fator de servico|сервис\W?фактор|bedrijfsfactor|wsp\w+ pracy",
    "ratio": r"\bratios?\b|[uü]e?[bp]ersetzung\w*|untersetzung|\brapport\w*|\brelacion\w*|\breduction\b|\breduccion\b"
    r"|\briduzione|tahvil|\boran\w*|\brelacao|\breducao|overbrenging\w*|prze[lł]ozeni\w|prevod\w*|передаточн\w+"
    r"|[减減]?速比|[传傳][动動]比",
    "torque": r"torques?|moment[io]?\b|momente\b|momentu\b|\bcouples?\b|\bcoppi[ae]\b|\bpar\b|\btork\w*"
    r"|\bbinario|koppel\b|момент\w*|扭[矩力]|[转轉]矩|力矩|トルク",
    "power": r"power|leistung\w*|puissances?|potenz[ae]|potencias?|\bguc\w*"
    r"|vermogen\b|\bmoc\b|\bvykon|мощност\w+|功率|容量",
    "speed": r"speeds?|drehzahl\w*|vitesses?|velocit\w*|velocidad\w*|\bgiri\b|\bdev(?:ir|ri)\w*|\bhiz\w*"
    r"|\brotac\w+|toerental|\bobrot\w+|\botacky|частота вращения|оборот\w+|[转轉]速|回転(?:数|速度)",
    "force": r"radia\w*|radyal|overhung|lateral force|\bohl\b|querkr\w*|\brad\.? ?yuk|o\. ?loads?|радиальн\w+|[径徑]向",
    "mass": r"weight|\bmass[ae]?\b|gewicht|\bpoids|\bpeso\b|agirlik|\bмасса|\bвес\b|重量|[质質]量",
    "efficiency": r"efficien\w*|wirkungsgrad|rendement|rendim\w*|\bverim\w*|效率",
    "size": r"\bsizes?\b|\btypes?\b|\w*typ\b|\btip[oi]?\b|\bmodel\w*|\w*gro(?:ss|b)e\b|\btailles?\b|grandezz\w|\btaglia"
    r"|tamanos?|\bgovde|\bboyut\w*|designa\w*|bezeichnung|\bframe\b|\btamanho|\bwielkosc|типоразмер|\bтип\b"
    r"|型[号號]|机座号?|[规規]格|[机機]型|枠番|型番|[形型]式",
}
_MARKS = {
    "input": r"input|\bworm(?= *$| speed)|high[- ]speed shaft"
    r"|\bantrieb|eingang|eintrieb|entree|entrata|ingresso|entrada|giris|wejsci|вход|[输輸]入|入力",
    "output": r"output|abtrieb|ausgang|sortie|uscita|salida|cikis|\bsaida|wyjsci|выход|[输輸]出|出力",
    "motor": r"(?<!gear)(?<!geared )(?<!gear )(?<!getriebe)(?<!reduktorlu )mot(?:or|eur)(?!r?[ie]d)|电机|电动机",
    "rated": r"rated|rating|nomin|nenn|anma|continu|dauer|номинал|[额額]定|公称|定格",
    "allowed": r"permi[st]|allow|zulassig|\bzul\b|admis|ammiss|musaade|допус|许用|允许|容[许許]|許容",
    "exact": r"exa[ck]t|actual|\breal|\breel|effe[ck]tiv|\bist\b|genau|tatsach|esatt|gercek|精确|实际",
    "electric": r"voltage|spannung|tension[e ]|\bcurrent\b|\bstrom\b|\bcourant|corr?i?ente|电压|电流",
    "total": r"total|overall|gesamt|\bges\b|toplam|总",
    "max": r"\bmax|massim|\bmaks|azami|最大",
    "peak": r"peak|accel|beschleunig|emergen|not-? ?(?:aus|halt)|urgence|\bstop|spitze|\bpointe|\bcrete|picco|spunto"
    r"|\bpico|\bpunta|start|anlauf|anfahr|demarrage|avviamento|arranque|\btepe|\bpik\b|\bacil|ivme|kalkis|\bstall"
    r"|\bbrak|brems|\bfrein|\bfren|overload|uberlast|shock|stoss|static|statisch|momentary|intermitt|kurzzeit"
    r"|tighten|anzug|serrage|serraggio|apriete|backstop|rucklauf|tilt|kipp|bending|no[- ]load|leerlauf|holding|\bslip"
    r"|\bstat\.|statique|locked|breakdown|pull[- ]?(?:out|up)|collision|running torque|friction"
    r"|峰值|加速|急停|紧急|启动|起动|制动|瞬时|尖峰|过载|拧紧|空载",
    "thermal": r"therm|termi[ckq]|warme|\bisil|热",
    "axial": r"axia|assial|eksenel|thrust|轴向",
    "gear": r"\bgear|getriebe|reduc[et]|riduttor|reduktor|\bunit\b|减速[机器]",
}
# Of the tables beside the ratings. They have no say in what a column of ratings is.
_TERMS = {
    "gear_unit": r"gear ?(?:units?|box|heads?|motors?|reducers?)|geared motor|speed reducer|getriebe|reducteur|riduttor"
    r"|reductor|reduktor|减速[机器]|齿轮箱",
    "for_gear_units": r"\b(?:for|fur|pour|per|para) (?:\w+ )?(?:gear|\w*getriebe|reduc|ridut)"
    r"|redukt\w* icin|减速[机器]用",
    "other_part": r"(?<!gear)(?<!geared )(?<!gear )(?<!getriebe)\bmot(?:or|eur)(?!r?[ie]d)|电机|马达|adapt"
    r"|coupling|kupplung|accouplement|giunt[oi]|acoplamiento|kaplin|联轴器|backstop|\bbrake"
    r"|pulley|riemenscheibe|poulie|pulegg|polea|kasnak|带轮"
    r"|bearing|walzlager|kugellager|roulement|cuscinett|rodamiento|rulman|轴承",
    "input_part": r"flange(?!.mount)|input shaft|输入[轴法]",
    "dimensions": r"dimension|abmessung|\bmasse in|massblatt|encombrement|\bcotes\b|ingombr|\bolcu|尺寸",
    "oil": r"\boil|\bol(?:\b|menge|full)|lubri[cf]|schmierstoff|huile|\bolio|aceite|\byag\b|油",
    "amount": r"quanti|capacit|volum|\bfill|menge|cantidad|miktar|量",
    "mounting": r"mounting|einbaulage|bauform|montage|montaggio|montaj|安装",
    "factor": r"fa[ck]t[oe]u?r|fattore|coeffici|katsay|系数",
    "hours": r"hours?(?: of \w+)? ?(?:per|a|/) ?day|\bh(?:rs?)? ?/ ?(?:d|day|tag|j|24)\b|(?:operating|running|working) "
    r"(?:hours|time)|daily|duration of service|betriebs(?:dauer|stunden)|laufzeit|stunden|heures|\bore\b|horas"
    r"|calisma suresi|saat ?/ ?gun|每天|小时/天",
    "starts": r"\bstart(?:s|ing|.?ups| ?/ ?stop)|schaltung|schalthauf|anlaufe|demarrages|avviamenti|arranques|kalkis"
    r"|[起启]动",
    "load": r"load (?:class|type|char)|(?:nature|type) of load|^load$|belastung|stossgrad|\bcharge\b|carico|\bcarga\b"
    r"|\byuk\b|负[荷载]|载荷",
    "uniform": r"(?<!non-)uniform|\bgleich(?:massig|formig)|duzgun|均匀",
    "moderate": r"moderat|modere|moderad|medium|\bmassige|mittlere|\borta\b|中等|一般冲击",
    "heavy": r"(?<!very )(?<!extra )heavy|(?<!sehr )(?:stark|schwer)e|\bfort[ei]?s?\b"
    r"|importante|pesant|fuerte|\bagir\b|强烈",
    "application": r"applica[tz]ion|driven machine|machinery|arbeitsmaschine|anwendung|aplicacion|uygulama|工作机",
    "prime_mover": r"prime mover|antriebsmaschine|machine motrice|原动机",
    "ambient": r"ambi[ae]n[ct]|umgebung|cevre|ortam|环境",
    "natural": r"(?:without|\bno) (?:\w+ )?(?:cooling|fan)|^without$|natur[ae]l|convection|\bohne\b|\bsans\b|\bsenza\b"
    r"|\bsin\b|sogutmasiz|自然|无辅助",
    "fan": r"\bfans?\b|\bfanli|lufter|ventilat|ventola|ventilador|风扇",
    "coil": r"\bcoil|kuhlschlange|serpentin|serpantin|盘管",
}
_TERM_PATTERNS = {name: re.compile(pattern) for name, pattern in _TERMS.items()}
_NOUN_PATTERNS = {name: re.compile(pattern) for name, pattern in _NOUNS.items()}
_MARK_PATTERNS = {name: re.compile(pattern) for name, pattern in _MARKS.items()}
# Misprints and OCR errors are set right against these.
_SPELLINGS = """torque torques output input ratio power speed speeds thermal nominal rated service factor radial weight
drehmoment nenndrehmoment abtriebsdrehmoment ubersetzung leistung drehzahl puissance vitesse rapport couple coppia
potenza potencia velocidad momenti emergency acceleration rating ratios ration operation""".split()  # noqa: SIM905

# A symbol without its blanks, the quantity that it stands for, and its marks. The first that fits counts.
_SYMBOLS = [
    (r"[iIíì]_?(?:[nN]|nom|Nom)", "ratio", "rated"),
    (r"[iI]_?(?i:ex|exact|exakt|ist|eff|act|real|r|e|a|w)", "ratio", "exact"),
    (r"[iIíì]|[iI](?:ges|tot)|i=?n1/n2|[ix]?:1|1:[ix]?", "ratio", ""),
    (r"[nN]_?N?(?i:1|e|in|l)(?i:max|b|z)\w*", "other", ""),
    (r"n_?1(?:N|T|nom)|nN1", "speed", "input rated"),
    (r"[nN]_?[Nn]?(?:[1l]|e|in|mot|m|M)(?i:n|nom)?", "speed", "input"),
    (r"[nN]_?[Nn]?(?:2|a|ab|out)(?i:n|nom|ex)?", "speed", "output"),
    (r"P_?(?:G|(?i:t|th|tn|tg|term|therm|ta|tb|tf))[\dA-D]{0,2}|P[12](?i:t|th)|Th\.", "power", "thermal"),
    (r"P_?(?:g|(?i:m|mot|motor))", "power", "input motor"),
    (r"(?:P|kW|HP)_?(?i:[nr]?[1l](?:n|r|max|m|zul)?|e|in|emax)", "power", "input"),
    (r"P_?(?i:[nr]?2(?:n|r|max)?|a|out)", "power", "output"),
    (r"P_?(?i:n|nom|r|max)", "power", ""),
    (r"[MT]_?(?i:[nr]?1\w{0,4}|e|emax|in|mot|m)", "torque", "input"),
    (
        r"[MT]_?(?i:2?(?:b|α|acc|not|stop|peak|pk|p|s|em|k|kmax|st|br)|2[ae]|a(?:not|emerg|acc|pk)\w*|0\d*)",
        "torque",
        "peak",
    ),
    (r"[MT]_?(?i:[n2a]?.?max.?|max2|2m)", "torque", "max"),
    (r"[MT]_?(?i:n2|2n|2nom|n|nom|r2|2r|an|2zul|c2?|2c|2d)", "torque", "rated"),
    (r"[MT]_?(?i:2|a|ab|out|d|t|d2|t2)'?|O\.T\.", "torque", "output"),
    (r"[FR]_?(?i:[rqn][1e]\w{0,3}|1r\w*)", "force", "input"),
    (r"[FA]_?(?i:a[12x]?|2a\w*|n2)", "force", "axial"),
    (r"F_?(?i:[rq][2a]?(?:m|max|zul|n)?|2r\w*)|R_?(?:n2|2|a)", "force", ""),
    (r"(?i:f_?\.?[bs]\.?|s\.?f\.?)|Fm|[Ff]s\d", "service", ""),
    (r"η\w{0,4}|R[dD]", "efficiency", ""),
]
_SYMBOL_PATTERNS = [(re.compile(pattern), name, frozenset(marks.split())) for pattern, name, marks in _SYMBOLS]
_CLASS = re.compile(
    r"\d ?(?:h|hrs?|hours|std|ore|horas|heures|saat)\b|小时|\blh\b|\bl10|\blife|lebensdauer|duree|durata"
    r"|\bvida|omur|寿命|\bclass|klasse|\bm[3-8]\b|\bduty|\b(?:sf|fs|fb|ka) ?=? ?\d"
    r"|triebwerk\w*gruppe|mechanism group|\bfem\b|groupe de mecanisme|工作级别"
    r"|uniform|moderate|heavy|light|medium|n2? ?[·x×*.] ?l?h\b"
)
_TORQUE_SIGN = re.compile(
    r"(?i:torque|moment|couple|coppi|\bpar\b|tork|扭[矩力]|[转轉]矩|力矩|トルク|момент"
    r"|(?<![a-z])(?:k|da)?n\W{0,3}c?m(?![a-z])|k[gp]f?\W{0,3}c?m\b"
    r"|lb[sf]?\W{0,3}(?:in|ft)|(?:in|ft)\W{0,3}lb)"
)
_PARTNER_SIGN = re.compile(r"(?i:kw|\bhp\b|rpm|/\s?min|min\W{0,3}1|\bn\s?[12])|\bi(?:N|ex|ges)?\b")
_SNAKE_CASE = re.compile(r"[^\W\d_]{3}_|_[^\W\d_]{4}|(?i:_(?:nm|kw|hp|rpm|kg)$)")  # and no subscript, as in P_n
_CONDITION = re.compile(r"\((?:at|bei|mit|with|à|con|@) ?[^)]*\b(?:n ?[12e]|[TM] ?2)[^)]*\)")  # as in "torque (at n1N)"
# As in "at fs = 1" and "for 1.0 service factor".
_GIVEN_FACTOR = re.compile(r"(?:\bf\.? ?[sb]|\bs\.?f|fa[ck]tor\w*)\.? ?(?:[=≥]|of\b) ?\d|\d\.\d+ service factor")
_WORDS_LIKE_SYMBOLS = ("in", "In", "Ie", "Ia", "ie")
_LIKENESS = 0.82  # of a misprint to its word: one wrong letter in six
_MAX_CHARS = 200


@dataclass(frozen=True)
class Says:
    nouns: tuple[str, ...] = ()  # the quantities that words name
    symbols: tuple[str, ...] = ()  # those that symbols name
    units: tuple[Unit, ...] = ()
    marks: frozenset[str] = frozenset()

    @cached_property
    def named(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.symbols + self.nouns))

    @cached_property
    def quantities(self) -> frozenset[str]:
        return frozenset((*self.named, *(unit.quantity for unit in self.units)))


_NOTHING = Says()


def together(parts: Sequence[Says]) -> Says:
    return Says(
        tuple(dict.fromkeys(noun for part in parts for noun in part.nouns)),
        tuple(dict.fromkeys(symbol for part in parts for symbol in part.symbols)),
        tuple(dict.fromkeys(unit for part in parts for unit in part.units)),
        frozenset(mark for part in parts for mark in part.marks),
    )


@lru_cache(maxsize=8192)
def says(text: str) -> Says:
    """
    >>> header = says("Rated Intput Power P1N (kW)")
    >>> header.named, sorted(header.marks), header.units[0].name
    (('power',), ['input', 'rated'], 'kW')
    """
    text = unicodedata.normalize("NFKC", text[:_MAX_CHARS]).replace("??", "")
    if not re.search(r"[^\W\d]|[%:]", text):
        return Says()
    if _SNAKE_CASE.search(text):
        text = text.replace("_", " ")
    whole = take_units(text)[1]
    units, rest = take_units(_CONDITION.sub(" ", text))
    folded = re.sub(r"[a-z]{5,}", lambda match: _respelled(match[0]), fold(rest))
    marks = {name for name, pattern in _MARK_PATTERNS.items() if pattern.search(folded)}
    if _CLASS.search(fold(whole)):
        marks.add("class")
    nouns = []
    for name, pattern in _NOUN_PATTERNS.items():
        folded, count = pattern.subn(" ", folded)
        nouns += [name] * bool(count)
    symbols = []
    for name, symbol_marks in _symbols(rest):
        symbols.append(name)
        marks |= symbol_marks
    if _GIVEN_FACTOR.search(fold(rest)):
        nouns, symbols = ([name for name in names if name != "service"] for names in (nouns, symbols))
    return Says(tuple(nouns), tuple(dict.fromkeys(symbols)), units, frozenset(marks))


def said(word: Word) -> Says:
    """A figure says nothing, unless it is written as a ratio."""
    return _NOTHING if word.digits and ":" not in word.raw else says(word.plain)


@lru_cache(maxsize=4096)
def terms_in(text: str) -> frozenset[str]:
    """What a label, or a whole page, mentions: the terms of other tables than ratings, and the nouns and marks.

    >>> sorted(terms_in("Ölmenge")), sorted(terms_in("Wärmegrenzleistung mit Lüfter"))
    (['amount', 'oil'], ['fan', 'power', 'thermal'])
    """
    words = " ".join(re.findall(r"[^\s\d.,]+", fold(text)))
    patterns = _NOUN_PATTERNS | _MARK_PATTERNS | _TERM_PATTERNS
    return frozenset(name for name, pattern in patterns.items() if pattern.search(words))


def may_hold_ratings(text: str) -> bool:
    """Whether a page's text names a torque, and a ratio, a speed or a power to go with it."""
    text = unicodedata.normalize("NFKC", text)
    if not _TORQUE_SIGN.search(text):
        return all(re.search(symbol, text) for symbol in (r"\b[MT]\s?(?:n?2|a\b)", r"\bi(?:N|ex)?\b", r"(?i)kw|hp"))
    return bool(_PARTNER_SIGN.search(text) or _NOUN_PATTERNS["ratio"].search(fold(text)))


def fold(text: str) -> str:
    """Small letters without accents, and with words joined that a line break parted."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"(?<=[a-z])- (?=[a-z])|(?<=[\u4e00-\u9fff]) +(?=[\u4e00-\u9fff])", "", text)


def is_symbol(text: str) -> bool:
    return any(pattern.fullmatch(text.replace(" ", "")) for pattern, _, _ in _SYMBOL_PATTERNS)


def _symbols(text: str) -> list[tuple[str, frozenset[str]]]:
    text = re.sub(r"\*|(?<=\w) ?\(\d\)|\d\)", " ", text) if not re.search(r"\([A-Za-z]+\d\)", text) else text
    text = re.sub(r"n2? ?[·x×*.] ?L?h\b", " ", text)  # a life, in revolutions
    pieces = re.sub(r"[\[\](){}/,;=]|[\u4e00-\u9fff]", " ", text).split()
    found = []
    while pieces:
        for count in (4, 3, 2, 1):  # a subscript may stand apart from its letter
            joined = "".join(pieces[:count])
            symbol = next((symbol for symbol in _SYMBOL_PATTERNS if symbol[0].fullmatch(joined)), None)
            is_word = joined in _WORDS_LIKE_SYMBOLS or (joined == "I" and len(pieces) > 1)
            if symbol and not is_word and not re.search(r"\d\d", joined):
                found.append(symbol[1:])
                break
        pieces = pieces[count:]
    return found


@lru_cache(maxsize=8192)
def _respelled(word: str) -> str:
    if word in _SPELLINGS or any(known.search(word) for known in (*_NOUN_PATTERNS.values(), *_MARK_PATTERNS.values())):
        return word
    close = get_close_matches(word, [known for known in _SPELLINGS if abs(len(known) - len(word)) <= 1], 1, _LIKENESS)
    return close[0] if close else word
