"""For n exponential lives, the estimated rate has the mean n / (n - 1) times the true one."""

import os
import signal

import pytest
from pytest import approx
from scipy import stats

import orleanslifetime as ol

DESIGN = {"model": "exponential", "truth": {"rate": 2}, "sample_sizes": [10], "replicas": 4000}


def test_bias_and_coverage_have_their_closed_forms():
    # The Wald limits are the estimate times 1 ± z / sqrt(n), and n rate / estimate is gamma(n).
    half = stats.norm.ppf(0.975) / 10**0.5
    exact = stats.gamma.cdf(10 * (1 + half), 10) - stats.gamma.cdf(10 * (1 - half), 10)

    study = ol.study(DESIGN, name='a "b", $(c) <ü>', intervals="wald")

    estimates = study.estimates_frame().iloc[0]
    coverage = study.coverage_frame().iloc[0]
    assert estimates["bias"] == approx(2 / 9, abs=4 * estimates["bias_se"])
    assert coverage["coverage"] == approx(exact, abs=4 * coverage["coverage_se"])
    assert study.cells_frame().truth_rate.item() == 2
    assert study.name == 'a "b", $(c) <ü>'
    assert "&lt;ü&gt;" in study._repr_html_()

    rows = study.rows()
    assert len(rows) == 4000
    assert rows.covers.mean() == approx(coverage["coverage"])
    assert "overage" in study.figures()["coverage-rate"].caption
    assert "<svg" in study.report().html


def test_a_study_file_with_its_law_beside_it_and_keywords_over_it(tmp_path):
    folder = tmp_path / "studies"
    folder.mkdir()
    (folder / "law.yaml").write_text("name: mine\nparameters: { r: positive }\nhazard: r")
    (folder / "study.yaml").write_text(
        "define:\n  - law.yaml  # beside this\nmodel: mine\n"
        "truth:\n  r: 5\n\nsampleSizes: [10]\nreplicas: 7\n"
    )

    study = ol.study(folder / "study.yaml", truth={"r": 2}, sample_sizes=range(20, 40, 10))

    cells = study.cells_frame()[["sample_size", "truth_r", "replicas"]]
    assert cells.to_numpy().tolist() == [[20, 2, 7], [30, 2, 7]]
    assert study.coverage_frame().empty


def test_a_mistake_is_refused():
    with pytest.raises(ol.InputError, match="shape"):
        ol.study(model="weibull", truth={"scale": 1}, sample_sizes=10)


def test_an_interrupt_keeps_what_is_stored_and_the_same_call_resumes():
    options = {"replicas": 600, "intervals": "double-percentile", "workers": 1}
    options["bootstrap"] = {"outer": 199, "inner": 100}
    seen = []

    def interrupt_once_under_way(progress):
        seen.append(progress)
        if progress.done > 0:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        ol.study(DESIGN, **options, progress=interrupt_once_under_way)
    assert 0 < seen[-1].done < seen[-1].total == 600
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)

    with pytest.warns(ol.LifetimeWarning):
        study = ol.study(DESIGN, **options)
    assert seen[-1].done <= study.raw["run"]["resumedReplicas"] < 600
    assert study.cells_frame().replicas.item() == 600
