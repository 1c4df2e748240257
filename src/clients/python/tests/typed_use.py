"""Never run. mypy checks that each way of calling has the right type of result."""

import numpy as np
import pandas as pd
from typing_extensions import assert_type

import orleanslifetime as ol

times = np.ones(3)
frame = pd.DataFrame({"hours": times})

assert_type(ol.fit([1, 2.5], "weibull", interval=["wald", "bca"]), ol.Fit)
assert_type(ol.fit(times, "weibull", failed=times > 0, bounds={"shape": (1, None)}), ol.Fit)
assert_type(ol.fit(pd.Series([1.5, 2]), "weibull", estimator="mps"), ol.Fit)
assert_type(ol.fit(frame, "weibull", time="hours"), ol.Fit)
assert_type(ol.fit(model="weibull", left=times, right=times), ol.Fit)
assert_type(ol.fit(frame, "weibull", time="hours", group="lot"), ol.Fits)
assert_type(ol.fit({"a": times}, "weibull")["a"], ol.Fit)
assert_type(ol.fit([times, times], "weibull"), ol.Fits)
assert_type(ol.fit(times, "weibull", estimator=["mle", "mps"]), ol.Fits)
assert_type(ol.fit("fans.csv", "weibull"), ol.Fit | ol.Fits)
assert_type(ol.compare(times, ["weibull", "gamma"], rank="bic"), ol.Comparison)
assert_type(ol.compare({"a": times}), ol.Comparisons)
assert_type(ol.study(model="weibull", sample_sizes=range(10, 20)).rows(), pd.DataFrame)

ol.fit(times, "weibull", side="left")  # type: ignore[call-overload]
