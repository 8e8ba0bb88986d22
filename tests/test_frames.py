"""`read_table` and `table_schema`, and pandera's switches."""

import csv
import io
import os
import subprocess
import sys

import pandas as pd
import pandera.pandas as pa
import pytest

import gearcat
from gearcat.output.exports import sheet_names
from tests.conftest import shared

# Each power is torque × n2 / 9550 / 0.96, to three digits.
SHEET = """size,ratio,n1_rpm,n2_rpm,torque_nm,power_kw
H40,5,1400,280,300,9.16
H40,10,1400,140,315,4.81
H40,20,1400,70,330,2.52
"""


def failures(schema, frame):
    with pytest.raises(pa.errors.SchemaErrors) as caught:
        schema.validate(frame, lazy=True)
    return caught.value.failure_cases


def test_every_table_of_every_sample_keeps_its_schema(samples, samples_store):
    for name, catalog in samples.items():
        for table in sheet_names(catalog):
            frame = gearcat.read_table(name, table, db=samples_store)
            exported = list(csv.reader(io.StringIO(gearcat.export_table(name, table, db=samples_store).decode())))
            assert (list(frame.columns), len(frame)) == (exported[0], len(exported) - 1)
            gearcat.table_schema(table, catalog=name, db=samples_store).validate(frame)
        gearcat.table_schema("ratings").validate(gearcat.read_table(name, "ratings", db=samples_store))


@pytest.mark.parametrize("catalog", [None, "rexnord-c4"])
@pytest.mark.parametrize(
    "arrange",
    [
        lambda frame: frame,
        lambda frame: frame.sample(frac=0.3, random_state=1),
        lambda frame: frame.set_axis([f"row {number}" for number in frame.index]),
        lambda frame: frame.set_index(["size", "source", frame.index], drop=False),
        lambda frame: frame[["torque_nm", "n1_rpm", "ratio", "n2_rpm", "power_kw"]],
        lambda frame: frame.convert_dtypes(),
    ],
    ids=["whole", "sampled", "labelled", "multi-index", "some columns", "whole numbers"],
)
def test_a_power_ten_times_too_high_is_named(samples_store, catalog, arrange):
    schema = gearcat.table_schema("ratings", catalog=catalog, db=samples_store)
    frame = arrange(gearcat.read_table("rexnord-c4", "ratings", db=samples_store)).copy()
    schema.validate(frame)
    frame.iloc[7, frame.columns.get_loc("power_kw")] *= 10
    assert set(map(str, failures(schema, frame)["index"])) == {str(frame.index.tolist()[7])}


def test_a_users_own_frame():
    schema = gearcat.table_schema("ratings")
    frame = pd.DataFrame({"size": [40, 50], "n2_rpm": [140, 70], "torque_nm": [315, 1150], "power_kw": [5, 9]})
    assert schema.validate(frame).equals(frame)
    assert set(failures(schema, frame.assign(power_kw=[5, 90]))["index"]) == {1}
    assert set(failures(schema, frame.assign(torque_nm=["315 Nm", 1150]))["index"]) == {0}
    nominal = frame.drop(columns="n2_rpm").assign(n1_rpm=1400, ratio_nominal=[10, 20])
    assert set(failures(schema, nominal.assign(power_kw=[50, 9]))["index"]) == {0}
    schema.validate(pd.DataFrame({"ratio_nominal": [5600], "ratio": [6505], "n1_rpm": [1450], "n2_rpm": [0.26]}))
    assert "one of the columns" in failures(schema, frame.rename(columns=str.upper))["check"].item()


def test_a_dimension_is_tested_in_its_table(samples_store):
    frame = gearcat.read_table("rexnord-c4", "dimensions", db=samples_store)
    schema = gearcat.table_schema("dimensions", catalog="rexnord-c4", db=samples_store)
    row = frame.index[frame["symbol"] == "A"][2]
    frame.loc[row, "value"] *= 3
    assert set(failures(schema, frame)["index"]) == {row}


def test_a_sheets_catalog_with_a_suspect_and_a_forced_figure(tmp_path):
    (tmp_path / "acme.csv").write_text(SHEET.replace(",315,", ",315000,"))
    gearcat.ingest_catalog([tmp_path / "acme.csv"], catalog="acme")
    assert gearcat.read_table("acme", "ratings")["torque_nm"].isna().tolist() == [False, True, False]
    gearcat.decide("acme", "correct", ["ratings", "ratio=20", "power_kw"], value=25, reason="asked", force=True)
    frame = gearcat.read_table("acme", "ratings")
    assert frame["power_kw"][2] == 25
    schema = gearcat.table_schema("ratings", catalog="acme")
    schema.validate(frame)
    assert set(failures(gearcat.table_schema("ratings"), frame)["index"]) == {2}
    assert set(failures(schema, pd.concat([frame, frame[:1]], ignore_index=True))["index"]) == {0, 3}


def test_unknown_tables_are_refused(samples_store):
    with pytest.raises(gearcat.BadInputError, match="any vendor"):
        gearcat.table_schema("thermal")
    with pytest.raises(gearcat.BadInputError, match="no table 'ratngs'"):
        gearcat.table_schema("ratngs", catalog="rexnord-c4", db=samples_store)
    with pytest.raises(gearcat.BadInputError, match="no table 'ratngs'"):
        gearcat.read_table("rexnord-c4", "ratngs", db=samples_store)


PROGRAM = """
import sys, gearcat, pandera.config
before = pandera.config.get_config_context()
gearcat.ingest_catalog([sys.argv[1]], catalog="acme", db=sys.argv[2])
assert pandera.config.get_config_context() == before
print(*gearcat.read_table("acme", "ratings", db=sys.argv[2])["torque_nm"])
"""


def torques_under(setting, sheet, store):
    command = [sys.executable, "-c", PROGRAM, sheet, store]
    return subprocess.run(command, env=os.environ | setting, capture_output=True, text=True, check=True).stdout.split()


@pytest.mark.parametrize(
    "setting", [{"PANDERA_VALIDATION_ENABLED": "False"}, {"PANDERA_VALIDATION_DEPTH": "SCHEMA_ONLY"}], ids=str
)
def test_the_environment_cannot_switch_validation_off(tmp_path, setting):
    (tmp_path / "acme.csv").write_text(SHEET.replace(",315,", ",315000,"))
    assert torques_under(setting, tmp_path / "acme.csv", tmp_path / "acme.db") == ["300.0", "nan", "330.0"]


def test_the_reference_sheet_with_validation_switched_off(tmp_path):
    sheet, expected = shared("faults/pandera-env.csv"), pd.read_csv(shared("faults/pandera-env.expected.csv"))
    torques = torques_under({"PANDERA_VALIDATION_ENABLED": "False"}, sheet, tmp_path / "acme.db")
    assert torques == [str(torque) for torque in expected["torque_nm"]]
