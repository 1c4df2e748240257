"""Many samples in one call."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import orleanslifetime as ol

AWKWARD = [
    'say "a", or b',
    "$(touch made); `touch made`",
    "Größe 漢字 🔧",
    "<script>alert(1)</script>",
    "two\nlines",
    "# no comment",
    "--seed",
    "lot",
    "LOT",
    " lot ",
    "",
    "NA",
    1,
    "1",
    ("a", 2),
]


def test_any_key_finds_its_own_sample(tmp_path):
    samples = {key: [size, 3 * size] for size, key in enumerate(AWKWARD, start=1)}

    fits = ol.fit(samples, "exponential", interval="none")

    assert list(fits) == AWKWARD
    for key, times in samples.items():
        assert fits[key].group == key
        assert fits[key].estimates["rate"] == approx(1 / np.mean(times))
    assert "<script>" not in fits._repr_html_() + fits[AWKWARD[3]]._repr_html_()
    assert "&lt;script&gt;" in fits._repr_html_()
    assert "Größe" in repr(fits)
    assert not (tmp_path / "made").exists()


def test_a_thousand_fits_in_one_call():
    samples = list(np.random.default_rng(2).exponential(size=(1000, 10)))

    fits = ol.fit(samples, "exponential", interval="wald")

    assert fits.estimates_frame().rate.to_numpy() == approx(1 / np.mean(samples, axis=1))
    assert "960 more rows" in repr(fits)


def test_a_sample_without_an_estimate_is_shown():
    with pytest.warns(ol.LifetimeWarning, match="Group idle"):
        fits = ol.fit(
            {"idle": [5, 6], "used": [1, 3]},
            "exponential",
            failed={"used": [1, 0], "idle": [0, 0]},
        )

    assert fits["idle"].status == "no-maximum"
    assert fits.to_frame()[["group", "status"]].to_numpy().tolist() == [
        ["idle", "no-maximum"],
        ["used", "converged"],
    ]
    assert fits.estimates_frame().rate.tolist() == approx([math.nan, 1 / 4], nan_ok=True)


def test_a_sample_with_no_units_is_not_lost_in_silence():
    with pytest.warns(ol.LifetimeWarning, match="Group 1 has no result"):
        ol.fit([[1, 2], [3, 4]], "exponential", count=[[1, 1], [0, 0]])


def test_a_flood_of_warnings_is_cut_short():
    with pytest.warns(ol.LifetimeWarning) as caught:
        fits = ol.fit([[1]] * 30, "exponential", failed=[0])
    assert len(caught) == 11
    assert len(fits.warnings) == 30


def test_groups_of_a_frame_with_their_test_and_figures():
    frame = pd.DataFrame({"t": [1, 10, 3, 30], "year": [2024, 2023, 2024, 2023]})
    statistic = 2 * (4 * math.log(11) - 2 * math.log(2) - 2 * math.log(20))

    fits = ol.fit(frame, "exponential", time="t", group="year")

    assert fits[2023].estimates["rate"] == approx(1 / 20)
    assert fits.tests[0].p_value == approx(stats.chi2.sf(statistic, 1))
    assert fits.goodness_frame().index.tolist() == [2024, 2023]
    assert {figure.caption[:10] for figure in fits[2023].figures()} == {"Group 2023"}


def test_groups_by_estimators_of_mixed_samples():
    samples = {"a": stats.CensoredData([1, 3], right=[4]), "b": pd.Series([2, 8])}

    fits = ol.fit(samples, "exponential", estimator=["mle", "mps"], interval="none")

    assert set(fits) == {("a", "mle"), ("b", "mle"), ("a", "mps"), ("b", "mps")}
    assert fits["a", "mle"].estimates["rate"] == approx(2 / 8)
    assert fits.estimates_frame().loc[("b", "mle"), "rate"] == approx(2 / 10)


def test_a_comparison_for_each_group():
    quantiles = np.arange(0.5, 30) / 30
    samples = {"worn": stats.weibull_min.ppf(quantiles, 5), "random": stats.expon.ppf(quantiles)}

    result = ol.compare(samples, ["exponential", "weibull"])

    assert [each.best.model for each in result.values()] == ["weibull", "exponential"]
    assert result.to_frame().group.tolist() == ["worn", "worn", "random", "random"]
    assert "worn" in repr(result)


def test_each_fit_has_its_own_figures():
    samples = {"a": [1, 2, 4], "a. b": [3, 5, 9]}
    fits = ol.fit(samples, "exponential", estimator=["mle", "mps"], interval="none", plots=True)
    names = fits["a", "mps"].figures().names()
    assert [name for name in names if "survival" in name] == ["mps-survival-a"]


def test_a_fixed_model_without_an_estimate_is_not_the_free_one():
    with pytest.warns(ol.LifetimeWarning, match="No estimate"):
        ranking = ol.compare([1, 2], ["weibull[shape=2]", "weibull"], failed=[0, 0])
    assert ranking["weibull"].fixed == ()
