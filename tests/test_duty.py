import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcat
from gearcat.schemas.duty import Duty
from gearcat.schemas.units import to_unit

BASE = {"output_power_kw": 110, "output_speed_rpm": 48}


@pytest.mark.floors
def test_other_units_and_spellings():
    duty = gearcat.load_duty(
        {"Output Power kW": "150 hp", "output_speed_rpm": "47,5 1/min", "ambient_c": "104 degF",
         "altitude_m": "1 000 ft", "start_method": "Star-Delta", "cooling": "none, Fan", "reference": 1042, "site": ""}
    )  # fmt: skip
    assert (duty.output_power_kw, duty.altitude_m) == pytest.approx((111.855, 304.8), abs=1e-3)
    assert (duty.output_speed_rpm, duty.ambient_c, duty.start_method) == (47.5, 40, "star_delta")
    assert (duty.cooling, duty.reference, duty.is_stated("site")) == (("natural", "fan"), "1042", False)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"output_sped_rpm": 4}, "no field 'output_sped_rpm'; did you mean output_speed_rpm"),
        ({"output_speed_rpm": None}, "output_speed_rpm is missing"),
        ({"output_power_kw": None}, "the load is missing"),
        ({"output_speed_rpm": 0}, "output_speed_rpm: it must be greater"),
        ({"output_power_kw": -5}, "output_power_kw: it must be greater than 0"),
        ({"output_power_kw": float("nan")}, "finite"),
        ({"output_power_kw": True}, "a number is needed"),
        ({"output_power_kw": "5 Nm"}, "cannot be converted to kW"),
        ({"input_speed_rpm": "1.500 rpm"}, "can mean 1500 or a fraction"),
        ({"hours_per_day": 25}, "hours_per_day: it must be less than or equal to 24"),
        ({"output_torque_nm": 30000}, "disagree: 110 kW at 48 rpm is 21885 Nm"),
        ({"site": "moon"}, "'small_room', 'hall' or 'outdoors'"),
        ({"cooling": ["ice"]}, "cooling: it must be 'natural'"),
        ({"cycle": [{"duration_s": 1, "output_speed_rpm": 5}]}, "cycle step 1 output_torque_nm: it is missing"),
        ({"reversing": True, "backstop": "cw"}, "cannot have a backstop"),
    ],
)
@pytest.mark.floors
def test_an_impossible_duty_is_refused_with_its_cause(change, cause):
    with pytest.raises(gearcat.BadInputError, match=cause):
        gearcat.load_duty(BASE | change)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        'customer = "Müller"\r\noutput_power_kw = 110\r\noutput_speed_rpm = 48\r\n',
        '{"customer": "Müller", "output_power_kw": 110, "output_speed_rpm": 48}',
    ],
)
@pytest.mark.floors
def test_toml_and_json_in_any_encoding(tmp_path, text, encoding):
    (tmp_path / "duty").write_bytes(text.encode(encoding))
    assert gearcat.load_duty(tmp_path / "duty") == Duty(customer="Müller", **BASE)


@given(
    st.integers(1, 10**6),
    st.sampled_from([("kNm", 1000), ("daNm", 10), ("lbf*in", 0.112984829), ("lbf·ft", 1.355817948)]),
)
@pytest.mark.floors
def test_torque_units(number, unit):
    assert to_unit(f"{number} {unit[0]}", "Nm") == pytest.approx(number * unit[1])


@given(
    st.sampled_from(list(Duty.model_fields)),
    st.none() | st.floats() | st.text(max_size=8) | st.lists(st.integers(), max_size=2),
)
@pytest.mark.floors
def test_any_value_gives_a_duty_or_one_line(field, value):
    try:
        assert gearcat.load_duty(BASE | {field: value}).torque_nm > 0
    except gearcat.BadInputError as error:
        assert "\n" not in str(error)


@pytest.mark.floors
def test_a_code_page_that_cannot_be_known_is_refused(tmp_path):
    (tmp_path / "duty.toml").write_bytes(
        'customer = "Машзавод"\noutput_power_kw = 1\noutput_speed_rpm = 9'.encode("cp1251")
    )
    with pytest.raises(gearcat.BadInputError, match="UTF-8"):
        gearcat.load_duty(tmp_path / "duty.toml")


@pytest.mark.floors
def test_a_code_page_that_partly_passes_for_utf8_is_refused(tmp_path):
    (tmp_path / "duty.toml").write_text('customer = "哭仿久康哭仿"\noutput_power_kw = 9\noutput_speed_rpm = 48', "gbk")
    with pytest.raises(gearcat.BadInputError, match="UTF-8"):
        gearcat.load_duty(tmp_path / "duty.toml")
