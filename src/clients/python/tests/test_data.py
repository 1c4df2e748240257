"""What is given must be what is fitted. An exponential's rate is failures over total time."""

import datetime
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import orleanslifetime as ol


def rate(data=None, **options):
    return ol.fit(data, "exponential", interval="none", **options).estimates["rate"]


def test_doubles_arrive_exactly():
    # The estimate of Pareto's scale is the least time itself.
    least = 0.1 + 0.2
    with pytest.warns(ol.LifetimeWarning):
        fit = ol.fit(np.array([1e22, least, 1.25, 7]), "pareto", interval="none")
    assert least in fit.estimates.values()


def test_any_kinds_of_number_and_flag():
    times = (1, np.float32(2.5), Fraction(1, 2), np.int8(4))
    assert rate(times, failed=[True, 1.0, np.True_, 0]) == approx(3 / 8)


def test_counts_weights_and_late_entry():
    columns = {"count": np.array([2.0, 1, 3]), "weight": [2, 0.5, 0.5], "entry": [0, 5, 10]}
    expected = (4 + 0.5) / (4 * 10 + 0.5 * 15 + 1.5 * 20)
    with pytest.warns(ol.LifetimeWarning, match="weights"):
        assert rate([10, 20, 30], failed=[1, 1, 0], **columns) == approx(expected)


def test_status_codes_are_named():
    frame = pd.DataFrame({"days": [10, 20, 30], "code": [2.0, 1.0, 2.0]})
    assert rate(frame, time="days", status="code", failed=2) == approx(2 / 60)


def test_failures_beside_suspensions():
    assert rate([10], suspensions=[20, 30]) == approx(1 / 60)


def test_censored_data_of_every_kind_agree_with_scipy():
    data = stats.CensoredData([-1, 2.5, 4], left=[1.5], right=[3, 5], interval=[[0, 2], [2, 6]])
    fit = ol.fit(data, "normal", interval="none")

    assert fit.data == ol.Counts(8, 3, right_censored=2, left_censored=1, interval_censored=2)
    assert list(fit.estimates.values()) == approx(stats.norm.fit(data), abs=1e-3)


def test_inspections_as_left_and_right():
    # Three of four failed by time 2, so exp(-2 rate) = 1/4.
    assert rate(left=[0, 2], right=[2, math.inf], count=[3, 1]) == approx(math.log(2))


def test_a_frame_with_awkward_headings_and_cells():
    frame = pd.DataFrame({"note": ["# a", 'b,"c"\nd', None], 0: [10, 20, 30], 1: [1, 0, 1]})
    frame["group"] = ["x", "y", "z"]
    assert rate(frame, time=0, failed=frame[1], count="none") == approx(2 / 60)


def test_a_frames_status_is_not_ignored():
    frame = pd.DataFrame({"hours": [10, 20, 30], "status": [1, 0, 1]})
    with pytest.raises(ol.InputError, match="failed=1 or failed=0"):
        rate(frame, time="hours")
    assert rate(frame, time="hours", failed="status") == approx(2 / 60)


def test_a_file(tmp_path):
    path = tmp_path / "$(touch x) ü.csv"
    path.write_text("hours;état\n1,5;F\n2,5;S\n", encoding="utf-16")
    assert rate(path, status="état") == approx(1 / 4)


@pytest.mark.parametrize(
    "times",
    [
        np.array([90, 30], "timedelta64[m]").astype("timedelta64[ns]"),
        pd.Series([datetime.timedelta(hours=1.5), datetime.timedelta(hours=0.5)]),
    ],
)
def test_durations_need_a_unit(times):
    assert rate(times, unit="hours") == approx(1)
    with pytest.raises(ol.InputError, match="Give a unit"):
        rate(times)


def test_ages_from_dates():
    frame = pd.DataFrame({"on": ["2024-01-01", "2024-01-11"], "off": ["2024-01-06", None]})
    frame = frame.apply(pd.to_datetime)
    assert rate(frame, from_="on", to="off", as_of=datetime.date(2024, 1, 31)) == approx(1 / 25)


@pytest.mark.parametrize(
    "gappy",
    [
        [1, None, 1],
        [1, math.nan, 1],
        [1, pd.NA, 1],
        np.array([1, np.nan, 1], np.float32),
        np.ma.array([1, 1, 1], mask=[0, 1, 0]),
        list(np.ma.array([1, 1, 1], mask=[0, 1, 0])),
        np.array([1, "NaT", 1], "timedelta64[s]"),
        pd.Series([1, None, 1], dtype="Int64"),
        pd.Series([True, None, True], dtype="boolean"),
        pd.Series([1, None, 1], dtype="category"),
        pd.to_timedelta([1, None, 1]),
    ],
)
def test_a_missing_value_is_refused_wherever_it_stands(gappy):
    cases = [{"time": gappy}, {"left": [1, 1, 1], "right": gappy}]
    for keyword in "failed", "status", "count", "weight", "entry", "seen_by", "group":
        cases.append({"time": [1, 2, 3], keyword: gappy})
    for case in cases:
        with pytest.raises(ol.InputError, match="missing value at position 1"):
            rate(**case)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([], {}, "no rows"),
        (None, {}, "no data"),
        (5, {}, "a value for each row"),
        ([True, False], {}, "True or False"),
        (np.ones((3, 2)), {}, "one dimension"),
        (np.array(["2024-01-01"], "datetime64[ns]"), {}, "dates, not ages"),
        (np.array([1], "timedelta64[M]"), {"unit": "days"}, "no fixed length"),
        ([1, 2], {"failed": [1, 2]}, "has 2 at position 1"),
        ([1, 2], {"failed": [1]}, "2 values, but 'failed' has 1"),
        ([1, 2], {"failed": "event"}, "no frame"),
        ([1, 2], {"censored": [0, 1]}, "Give flags as `failed`"),
        ([1, 2], {"fix": {"rate": math.nan}}, "NaN"),
        (pd.Series([1, 2]), {"failed": pd.Series([1, 0], index=[1, 0])}, "different indexes"),
        (pd.DataFrame({"a": [1], "b": [2]}), {}, "Give `time`"),
        (pd.DataFrame({"a": [1]}), {"time": "b"}, "no column 'b'"),
        (stats.CensoredData([1, 2]), {"weight": [1, 2]}, "no order"),
        ({"a": [1], "b": []}, {}, "Sample 'b': There are no rows"),
        ({"a": [1]}, {"failed": {"b": [1]}}, "one part for each sample"),
        ([3, 2, 0], {}, "^Position 2: a time is zero"),
        ({"a": [1, 2], "b": [3, 0]}, {}, r"^Position 1 \(group 'b'\): a time is zero"),
    ],
)
def test_bad_data_are_value_errors(data, options, message):
    with pytest.raises(ValueError, match=message):
        rate(data, **options)


def regression(frame, terms, **options):
    return ol.fit(frame, "exponential", time="t", regress=f"time ~ {terms}", **options)


def test_a_category_is_compared_with_its_first_level():
    # Under an exponential, a time ratio is the ratio of the two mean lives.
    labels = ['ß, "$(exit 1)"', "<b>plain</b>"]
    batch = pd.Categorical([labels[0]] * 2 + [labels[1]] * 2, categories=labels[::-1])
    frame = pd.DataFrame({"t": [10, 20, 2, 3], "batch": batch})

    fit = regression(frame, "batch", at={"batch": labels[0]}, target="mean")

    assert fit.coefficients_frame().name.item() == f"time:batch={labels[0]}"
    assert fit.coefficients[0].ratio == approx(6)
    assert fit.interval("mean", at={"batch": labels[0]}).estimate == approx(15)


def test_a_category_of_numbers_is_no_slope():
    frame = pd.DataFrame({"t": [1, 3, 8, 12, 3, 5], "lot": [1, 1, 2, 2, 3, 3]})

    fit = regression(frame.astype({"lot": "category"}), "lot", interval="none")

    assert [each.ratio for each in fit.coefficients] == approx([5, 2])
    with pytest.raises(ol.InputError, match="numbers as text"):
        regression(frame.astype({"lot": str}), "lot")
    with pytest.raises(ol.InputError, match="differ only in case"):
        regression(frame.assign(lot=list("aaAAbb")), "lot")
    with pytest.raises(ol.InputError, match="would be read as missing"):
        regression(frame.assign(lot=["EU", "NA"] * 3), "lot", drop_missing=True)


def test_covariates_beside_arrays_and_missing_ones():
    options = {"regress": "time ~ hot", "covariates": {"hot": [True, True, None, False, False]}}
    with pytest.raises(ol.InputError, match=r"Position 2: .* drop_missing=True"):
        ol.fit([1, 3, 99, 6, 10], "exponential", **options)
    with pytest.warns(ol.LifetimeWarning, match="Left out 1 row"):
        fit = ol.fit([1, 3, 99, 6, 10], "exponential", drop_missing=True, **options)
    assert fit.coefficients[0].ratio == approx(2 / 8)


LIVES = pd.DataFrame({"t": [1, 3, 8, 12], "x": [1, 1, 2, 2]})


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (LIVES, {"covariates": {"x": [5, 5, 9, 9]}}, "Several columns"),
        (LIVES[["t", "x", "x"]], {}, "Several columns"),
        (LIVES.assign(x=pd.to_timedelta(LIVES.x, unit="D")), {}, "dates or durations"),
        (LIVES.assign(x=pd.to_datetime(LIVES.x, unit="D")), {}, "dates or durations"),
        (LIVES.assign(x=pd.Categorical(["1.1", "1.10", "1.2", "1.2"])), {}, "the same number"),
    ],
)
def test_a_covariate_is_not_taken_for_another(frame, options, message):
    with pytest.raises(ol.InputError, match=message):
        regression(frame, "x", **options)


def test_a_covariate_may_be_decimal_and_share_a_keywords_name():
    frame = pd.DataFrame({"t": LIVES.t, "count": LIVES.x.map(Decimal)})
    fit = regression(frame, "count", count=[1, 1, 3, 1], interval="none")
    assert fit.coefficients[0].ratio == approx(9 / 2)


def test_a_groups_tables_and_columns_keep_their_meaning():
    frame = pd.DataFrame({"t": [1, 2, 8, 2], "lot": list("ABBA"), "site": list("xxyy")})
    fit = regression(frame, "lot", group="site", interval="none")["y"]
    assert fit.estimates["time:lot=B"] == approx(math.log(8 / 2))
    assert "lot=A" not in fit.text()

    at = [{"x": 1}, {"x": 1.0000001}]
    fits = regression({"a": LIVES}, "x", target="mean", at=at, interval="none")
    assert fits.estimates_frame().filter(like="mean at").loc["a"].tolist() == approx([2, 2])


def test_a_target_is_found_as_it_was_asked_for():
    expected = {"mttf": 6, "survival(6.0)": 1 / math.e, "b99.99999": 6 * math.log(1e7)}
    fit = ol.fit(LIVES.t, "exponential", target=list(expected))
    assert {name: fit.interval(name).estimate for name in expected} == approx(expected)
