"""Each kind of lesson, on typeset pages and sheets, through to the edition that its profile gives."""

import pytest

from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.paging.runner import PageRunner
from gearcat.jobs import teaching
from gearcat.jobs.teaching import Change, Teaching, table_id
from gearcat.schemas.errors import BadInputError, UntaughtError
from gearcat.schemas.lessons import Act
from tests.untaught import HEADERS, RATIOS, TORQUES, catalog, expected, rows, table, typeset

KNOWN = ("i", "n2 [rpm]", "M2 [Nm]", "P1 [kW]")


class Teacher:
    """Stays on the page that the teaching opens with."""

    def __init__(self, path, profile=None):
        self.path, self.teaching = path, Teaching([path], "new", profile)
        page = self.teaching.view().page
        self.key = page.source, page.page

    @property
    def table(self):
        return self.teaching.view(self.key).page.tables[0]

    @property
    def asked(self):
        return [question.meaning for question in self.table.questions]

    def do(self, action, **what):
        self.teaching.change(self.key, Change(action, "" if "box" in what else table_id(0, self.table), **what))

    def mean(self, column, meaning, unit="", **more):
        self.do(Act.MEAN, column=column, meaning=meaning, unit=unit, **more)

    def read(self, path=None):
        """This edition, or the next by the profile that this one keeps."""
        edition = read_catalog([self.path], "new", profile=self.teaching.profile)
        assert torques(read_catalog([self.path], "new", profile=edition.profile)) == torques(edition)
        return read_catalog([path], "new", profile=edition.profile) if path else edition


def torques(edition):
    return {(row.key["size"], row.key["ratio"]): row.cells["torque_nm"].value for row in edition.table("ratings").rows}


@pytest.fixture(scope="module")
def foreign(tmp_path_factory):
    return catalog(tmp_path_factory.mktemp("untaught") / "first.pdf", ("30", "45"))


def test_four_answers_read_every_page_and_the_next_edition(foreign, tmp_path):
    with pytest.raises(UntaughtError):
        read_catalog([foreign], "new")
    teacher = Teacher(foreign)
    assert teacher.asked == ["torque_nm", "ratio"]
    teacher.mean(3, "torque_nm", "Nm")
    teacher.mean(1, "ratio")
    assert teacher.asked == ["size", "n1_rpm"]
    teacher.do(Act.STATE, meaning="size", like="Vaihde numero 30")
    teacher.do(Act.STATE, meaning="n1_rpm", like="Moottori tekee 1450 kierrosta")
    assert (teacher.asked, teacher.table.sound_rows) == ([], 5)
    assert torques(teacher.read()) == expected(("30", "45"))
    second = teacher.read(catalog(tmp_path / "second.pdf", factor=2, speed_rpm=960))
    assert (torques(second), second.findings) == (expected(factor=2), ())
    assert {row.key["n1_rpm"] for row in second.table("ratings").rows} == {960}


def test_the_laws_judge_a_wrong_unit_and_undo_takes_it_back(tmp_path):
    teacher = Teacher(typeset(tmp_path / "a.pdf", table(rows("30"), KNOWN)))
    before = teacher.table
    assert before.sound_rows == 5
    teacher.mean(3, "torque_nm", "kNm")
    assert teacher.table.sound_rows == 0
    assert teacher.table.problems or teacher.table.doubts
    teacher.teaching.undo(teacher.key)
    assert teacher.table == before


def test_a_column_is_split(tmp_path):
    body = [(f"{i} / {n2}", m, p) for i, n2, m, p in rows("30")]
    teacher = Teacher(typeset(tmp_path / "a.pdf", table(body, ("Kerroin", *KNOWN[2:]))))
    with pytest.raises(BadInputError, match="do not come apart"):
        teacher.do(Act.SPLIT, column=2)
    teacher.do(Act.SPLIT, column=1)
    teacher.mean(1, "ratio")
    teacher.mean(2, "n2_rpm")
    teacher.do(Act.STATE, meaning="size", value="30")
    assert torques(teacher.read()) == expected(["30"])


def test_columns_are_joined(tmp_path):
    body = [(i, n2, m // 1000, f"{m % 1000:03}", p) for i, n2, m, p in rows("60")]
    teacher = Teacher(typeset(tmp_path / "a.pdf", table(body, (*KNOWN[:2], "Kuorma", "", KNOWN[3]))))
    teacher.do(Act.JOIN, column=3)
    teacher.mean(3, "torque_nm", "Nm")
    teacher.do(Act.STATE, meaning="size", value="60")
    assert torques(teacher.read()) == expected(["60"])


def test_a_table_is_turned(tmp_path):
    def turned(name, factor):
        body = [(header, *cells) for header, cells in zip(HEADERS, zip(*rows("30", factor), strict=True), strict=True)]
        return typeset(tmp_path / name, table(body, ()))

    teacher = Teacher(turned("a.pdf", 1))
    teacher.do(Act.TURN)
    assert teacher.table.headers == HEADERS
    teacher.mean(1, "ratio")
    teacher.mean(3, "torque_nm", "Nm")
    teacher.do(Act.STATE, meaning="size", value="30")
    assert torques(teacher.read(turned("b.pdf", 3))) == expected(["30"], 3)


def test_a_marked_table_is_found_on_each_page(tmp_path):
    def pages(name, factor):
        """Two tables touch, and the rows of one have nothing to do with those of the other."""
        headers = ("Kerroin", "Kuorma", "i", "M2 [Nm]")
        bodies = {size: [(i, m, 3, 7) for i, _, m, _ in rows(size, factor)] for size in TORQUES}
        return typeset(tmp_path / name, *(f"<p>Vaihde numero {s}</p>{table(b, headers)}" for s, b in bodies.items()))

    teacher = Teacher(pages("a.pdf", 1))
    with pytest.raises(BadInputError, match="holds no figures"):
        teacher.do(Act.MARK, box=(0, 0, 20, 20))
    left, top, _, bottom = teacher.table.box
    teacher.do(Act.MARK, box=(left, top, teacher.table.columns[1].box[2] + 9, bottom))
    assert teacher.table.headers == ("Kerroin", "Kuorma")
    teacher.mean(1, "ratio")
    teacher.mean(2, "torque_nm", "Nm")
    teacher.do(Act.STATE, meaning="size", like="Vaihde numero 30")
    assert torques(teacher.read(pages("b.pdf", 2))).items() >= expected(factor=2).items()


def test_sizes_across_take_one_change(tmp_path):
    body = zip(RATIOS, *TORQUES.values(), strict=True)
    teacher = Teacher(typeset(tmp_path / "a.pdf", table(body, ("Kerroin", *(f"GX{size}" for size in TORQUES)))))
    teacher.mean(1, "ratio")
    teacher.mean(2, "torque_nm", "Nm", onwards=True)
    assert torques(teacher.read()) == {(f"GX{size}", i): torque for (size, i), torque in expected().items()}


def test_a_role_leaves_a_layout_out_and_a_stored_lesson_is_taken_back(tmp_path):
    other = table([(i, m) for i, _, m, _ in rows("60")], ("Ratio", "Torque [Nm]"))
    path = typeset(tmp_path / "a.pdf", f"<p>Size 60</p>{other}", f"<p>Size 30</p>{table(rows('30'), KNOWN)}")
    teacher = Teacher(path)
    teacher.do(Act.ROLE, meaning="none")
    edition = teacher.read()
    assert torques(edition) == expected(["30"])
    again = Teacher(path, edition.profile)
    again.teaching.forget(again.key, 1)
    assert torques(again.read()) == expected(["30", "60"])


def test_a_lesson_outweighs_what_the_stored_profile_lists(tmp_path):
    body = [(i, 2 * m, m) for i, _, m, _ in rows("30")]
    path = typeset(tmp_path / "a.pdf", "<p>Size 30</p>" + table(body, ("i", "M2 [Nm]", "Kuorma")))
    teacher = Teacher(path, read_catalog([path], "new").profile)
    teacher.mean(3, "torque_nm", "Nm")
    edition = teacher.read()
    assert torques(edition) == expected(["30"])
    assert "torque_2_nm" not in edition.table("ratings").units


def test_a_typed_answer_does_not_overrule_a_page_that_states_its_own(tmp_path):
    teacher = Teacher(typeset(tmp_path / "a.pdf", table(rows("30"), KNOWN), f"Size 45{table(rows('45'), KNOWN)}"))
    teacher.do(Act.STATE, meaning="size", value="30", question=teacher.table.questions[0].question)
    assert torques(teacher.read()) == expected(["30", "45"])


@pytest.mark.parametrize(("name", "separator"), [("a.csv", ","), ("a.txt", "\t")])
def test_a_sheet_or_a_text_is_taught(tmp_path, name, separator):
    lines = [("Malli", *HEADERS), *((size, *row) for size in TORQUES for row in rows(size))]
    (tmp_path / name).write_text("\n".join(separator.join(map(str, line)) for line in lines), "utf-8")
    teacher = Teacher(tmp_path / name)
    assert teacher.table.columns[3].cells[:2] == ("210", "225")
    for column, meaning, unit in ((1, "size", ""), (2, "ratio", ""), (4, "torque_nm", "Nm")):
        teacher.mean(column, meaning, unit)
    assert torques(teacher.read()) == expected()


@pytest.mark.parametrize(
    ("header", "column", "meaning"), [("ratio,Kuorma", 3, "torque_nm"), ("Kerroin,torque_nm", 2, "ratio")]
)
def test_a_sheet_with_some_headers_of_an_export_is_asked_about_the_rest(tmp_path, header, column, meaning):
    lines = (f"{size},{ratio},{torque}" for (size, ratio), torque in expected().items())
    (path := tmp_path / "a.csv").write_text("\n".join((f"size,{header}", *lines)), "utf-8")
    with pytest.raises(UntaughtError) as refusal:
        read_catalog([path], "new")
    teacher = Teacher(path, refusal.value.profile)
    assert meaning in teacher.asked
    teacher.mean(column, meaning, "Nm")
    assert torques(teacher.read()) == expected()


def test_a_change_reads_no_page_and_a_long_catalog_is_judged_on_request(foreign, monkeypatch):
    teacher = Teacher(foreign)
    monkeypatch.setattr(PageRunner, "run", lambda *_, **__: pytest.fail("a page was read again"))
    monkeypatch.setattr(teaching, "_AT_ONCE_SECONDS", 0)
    teacher.mean(3, "torque_nm", "Nm")
    teacher.mean(1, "ratio")
    view = teacher.teaching.view(teacher.key)
    assert (view.is_judged, [page.tables[0].rows for page in view.pages]) == (False, [5, 0])
    teacher.teaching.judge_all()
    view = teacher.teaching.view(teacher.key)
    assert (view.is_judged, [page.tables[0].rows for page in view.pages]) == (True, [5, 5])
