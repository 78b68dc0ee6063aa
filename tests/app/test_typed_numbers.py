"""Numbers in fields and links, as people type them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore.support.checks import InputError
from chtcore.ui.kit.jobs import Job
from chtcore.ui.kit.settings import Number, Whole
from chtcore.ui.kit.typed_numbers import UnclearNumberError

PRICE = Number("price", "Price", 1, 1e-4, 1e5)
SHARE = Number("share", "Share", 0, -1.5, 1.5)
BUDGET = Whole("budget", "Budget", 100, 100, 2_000_000)
SIZE = Whole("n", "Size", 40, 4, 200)
ONE_READING = {
    PRICE: {
        "0,004": 0.004, ",5": 0.5, "1,5": 1.5, "12,3456": 12.3456, "1234,567": 1234.567, "1.125": 1.125,
        "0.250": 0.25, "1 000": 1000, "1\u202f000,5": 1000.5, "1'000": 1000, "1_000": 1000, "1e3": 1000,
        "1,5E3": 1500, "1,234.5": 1234.5, "1.234,5": 1234.5, " 7. ": 7, "10^-3": 0.001, "2.5 × 10^3": 2500,
        "€30": 30, "３０": 30, "1,00,000": 1e5,
    },
    SHARE: {"1,000": 1, "1,250": 1.25, "1.250": 1.25, "−0,5": -0.5, "- 1": -1, "-10^-1": -0.1},
    BUDGET: {
        "30,000": 30_000, "30.000": 30_000, "500,000": 500_000, "100.500": 100_500, "1.000.000": 10**6,
        "2,000,000": 2 * 10**6, "1e5": 10**5, "400,0": 400,
    },
    SIZE: {"30.000": 30},
}  # fmt: skip


def test_a_number_with_one_reading_is_taken():
    for setting, meanings in ONE_READING.items():
        assert {text: setting.parse(text) for text in meanings} == meanings


@pytest.mark.parametrize(
    ("setting", "text", "choices"),
    [
        (PRICE, "30,000", [30, 30_000]),
        (PRICE, "1,125", [1.125, 1125]),
        (PRICE, "1.500", [1.5, 1500]),
        (PRICE, "200,000", [200]),
        (BUDGET, "200.000", [200, 200_000]),
    ],
)
def test_a_number_with_two_readings_is_asked_about(setting, text, choices):
    with pytest.raises(UnclearNumberError) as raised:
        setting.parse(text)
    assert raised.value.choices == choices


def test_what_is_no_number_in_range_is_refused():
    texts = "", ",", "1,2,3", "1 2", "1,00,0", "10²", "nan", "inf", "1e999", "1e", "5 5.5", "2^3", "9" * 5000
    for setting, text in [*((PRICE, text) for text in texts), (SIZE, "30,000"), (BUDGET, "150,5")]:
        with pytest.raises(InputError, match="must be a"):
            setting.parse(text)


@given(st.floats(-1e300, 1e300) | st.integers(-(10**6), 10**6).map(lambda n: n / 1000))
def test_a_number_as_a_page_writes_it_keeps_its_meaning(value):
    wide = Number("x", "x", 0, -2e300, 2e300)
    for text in wide.text(value), repr(value):
        assert wide.parse(text) == float(text)


@pytest.mark.parametrize(
    ("link", "answers"),
    [
        ("run?budget=200.000", ["200", "200000"]),
        ("plane?frange=1,500", ["1.5", "1500"]),
        ("problem?solve=1&seed=2.000", ["2", "2000"]),
        ("compare?view=file&role3=atmost&limit3=1,250", ["1.25", "1250"]),
    ],
)
def test_nothing_is_run_or_shown_until_the_question_is_answered(visit, monkeypatch, link, answers):
    advanced = []
    monkeypatch.setattr(Job, "advance", advanced.append)
    view = visit(link)
    name, typed = link.replace("?", "&").split("&")[-1].split("=")
    assert [each["changes"] for each in view.nodes("button")] == [{name: each} for each in answers]
    assert [(each["typed"], each["invalid"]) for each in view.nodes() if each["name"] == name] == [
        (typed, True)
    ]
    assert not advanced
    assert not view.nodes("chart") + view.nodes(style="table") + view.nodes(style="readout")


def test_a_bad_setting_with_an_empty_default_is_said_to_be_left_out(visit):
    (notice,) = visit("compare?view=file&encoding=" + "x" * 30).notices
    assert notice.endswith("Cut it to 20. It is left out for now.")
