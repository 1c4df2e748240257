"""Results against SciPy and closed forms. An exponential's rate is failures over total time."""

import dataclasses
import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import orleanslifetime as ol

TIMES = [3.0, 7.0, 12.0, 18.0, 40.0]
RATE = 5 / 80


def test_a_censored_weibull_agrees_with_scipy(fans):
    data = stats.CensoredData.right_censored(fans.hours, ~fans.broke)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    law = stats.weibull_min(shape, scale=scale)
    terms = np.where(fans.broke, law.logpdf(fans.hours), law.logsf(fans.hours))

    fit = ol.fit(fans, "weibull", time="hours", failed="broke", target="b10")

    assert fit.status == "converged"
    assert fit.data == ol.Counts(40, fans.broke.sum(), (~fans.broke).sum(), 0, 0)
    assert fit.estimates == approx({"shape": shape, "scale": scale}, rel=1e-4)
    assert fit.log_likelihood == approx(terms.sum(), abs=1e-6)
    assert fit.interval("b10").estimate == approx(law.ppf(0.1), rel=1e-4)


def test_errors_limits_and_criteria_have_their_closed_forms():
    def beyond_cut_off(rate):
        return 2 * (5 * math.log(RATE / rate) - 80 * (RATE - rate)) - stats.chi2.ppf(0.9, 1)

    error = RATE / math.sqrt(5)
    fit = ol.fit(TIMES, "exponential", interval=["wald", "profile"], level=0.9, target="mean")

    assert fit.standard_errors["rate"] == approx(error)
    assert fit.covariance_frame().loc["rate", "rate"] == approx(error**2)
    assert fit.interval("rate", "wald").upper == approx(RATE + stats.norm.ppf(0.95) * error)
    assert fit.interval("rate", "profile").lower == approx(
        optimize.brentq(beyond_cut_off, 1e-6, RATE), rel=1e-5
    )
    assert fit.targets[0].estimate == approx(16)
    assert fit.goodness_of_fit["aic"] == approx(2 - 2 * (5 * math.log(RATE) - 5))
    assert fit.goodness_of_fit["ks"] == approx(stats.kstest(TIMES, "expon", (0, 16)).statistic)
    assert fit.to_frame()[["target", "method"]].to_numpy().tolist() == [
        ["rate", "wald"],
        ["rate", "profile"],
        ["mean", "wald"],
        ["mean", "profile"],
    ]
    with pytest.raises(KeyError, match="2 intervals match"):
        fit.interval("rate")
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.status = "boundary"


def test_a_fixed_shape_and_a_one_sided_bound():
    fit = ol.fit(
        TIMES,
        "weibull",
        fix={"shape": np.float64(2)},
        bounds={"scale": (1, math.inf)},
        side="lower",
    )

    assert fit.estimates["scale"] == approx(math.sqrt(np.mean(np.square(TIMES))))
    assert fit.fixed == ("shape",)
    assert math.isnan(fit.standard_errors["shape"])
    assert fit.interval("scale").upper == math.inf


def test_no_failures_give_no_estimate_but_a_bound():
    with pytest.warns(ol.LifetimeWarning, match="no failure") as caught:
        fit = ol.fit(TIMES, "exponential", failed=[False] * 5)
    assert (fit.status, fit.estimates) == ("no-maximum", {})
    assert math.isnan(fit.log_likelihood)
    assert fit.to_frame().empty
    assert caught[0].filename == __file__
    assert 'interval="zero-failure"' in fit.warnings[0]

    with pytest.warns(ol.LifetimeWarning):
        fit = ol.fit(TIMES, "exponential", failed=[0] * 5, interval="zero-failure", side="upper")
    assert fit.to_frame().upper.item() == approx(-math.log(0.05) / 80)


def test_open_and_unresolved_ends_and_gaps_are_kept():
    raw = {"target": "p", "method": "calibrated-profile", "level": 0.95, "side": "two"}
    raw |= {"estimate": None, "lower": None, "upper": 3, "lowerOpen": True, "upperOpen": False}
    interval = ol.Interval._of(raw | {"unresolved": ["upper"], "gaps": [{"lower": 1, "upper": 2}]})

    assert (interval.lower, interval.upper) == (-math.inf, 3)
    assert (interval.unresolved, interval.gaps) == (("upper",), ((1, 2),))
    assert math.isnan(interval.estimate)
    undefined = ol.Interval._of(raw | {"upper": None, "lowerOpen": False, "unresolved": []})
    assert math.isnan(undefined.lower)


def test_several_estimators_are_keyed_by_name():
    fits = ol.fit(TIMES, "gamma", estimator=["mle", "moments"], interval="none")

    assert list(fits) == ["mle", "moments"]
    assert fits["mle"].estimates["shape"] == approx(stats.gamma.fit(TIMES, floc=0)[0], rel=1e-5)
    assert fits.estimates_frame().loc["moments", "shape"] == approx(16**2 / np.var(TIMES))


@pytest.mark.parametrize(
    "law",
    [
        {"name": "mine", "parameters": {"r": (0, math.inf)}, "cumulative_hazard": "r * x"},
        """
        name: mine
        parameters: { r: positive }
        cdf: 1 - exp(-r * x)
        """,
    ],
)
def test_a_law_is_a_dict_or_a_string(law):
    assert ol.fit(TIMES, law, interval="none").estimates == approx({"r": RATE})


def test_a_comparison_ranks_and_tests(tmp_path):
    (tmp_path / "laws.yaml").write_text("name: mine\nparameters: { r: positive }\nhazard: r * x")
    (tmp_path / "models.txt").write_text("# The rivals\nmine  # Rayleigh's\n")
    shape, _, scale = stats.weibull_min.fit(TIMES, floc=0)
    gain = stats.weibull_min.logpdf(TIMES, shape, 0, scale).sum() - (5 * math.log(RATE) - 5)

    result = ol.compare(
        TIMES, ["weibull", "exponential"], model_list="models.txt", define="laws.yaml", rank="bic"
    )

    frame = result.to_frame()
    assert frame.bic.is_monotonic_increasing
    assert frame.akaike_weight.sum() == approx(1)
    assert result.best is result["exponential"]
    assert result["mine"].estimates["r"] == approx(2 / np.mean(np.square(TIMES)))
    assert result.tests_frame().p_value.item() == approx(stats.chi2.sf(2 * gain, 1), rel=1e-4)


def test_a_compared_model_keeps_its_fixed_values_and_has_its_own_figures():
    result = ol.compare(TIMES, ["weibull[shape=2]", "weibull", "gamma"], rank="ks")

    rayleigh = result["weibull[shape=2]"]
    assert (rayleigh.fixed, result["weibull"].fixed) == (("shape",), ())
    profiles = [name for name in rayleigh.figures().names() if name.startswith("profile")]
    assert profiles == ["profile-scale"]


def test_figures_reports_and_tables(tmp_path):
    fit = ol.fit(TIMES, "weibull")

    figures = fit.figures()
    assert figures["survival"]._repr_svg_().startswith("<svg")
    assert figures["survival"].save("new/s.svg").read_text("utf-8") == figures["survival"].svg
    assert len(figures.save(tmp_path / "all")) == figures._repr_html_().count("<img")
    assert fit.report().save("fit.html").read_text("utf-8").count("<svg") == len(figures)
    assert r"\toprule" in fit.text("latex", table="estimates")
    with pytest.raises(ValueError, match=r"\.svg"):
        figures[0].save("figure.png")


def test_plots_asked_for_at_once_need_no_second_run(monkeypatch):
    fit = ol.fit(TIMES, "exponential", plots=True, token="secret-word", progress=lambda _: None)
    monkeypatch.setenv("LIFETIME_PROGRAM", "absent")

    pickled = pickle.dumps(fit)
    assert b"secret-word" not in pickled
    assert "density" in pickle.loads(pickled).figures()
