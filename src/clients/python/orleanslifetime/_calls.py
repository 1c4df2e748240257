"""The three calls."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, overload

from ._columns import is_array
from ._comparison import Comparison, Comparisons, read_comparisons
from ._connection import Connection
from ._data import data_of
from ._errors import warn_caller
from ._fit import Fit, Fits, read_fits
from ._options import (
    COMPARE_KEYWORDS,
    FIT_KEYWORDS,
    STUDY_KEYWORDS,
    ColumnOption,
    CompareOptions,
    Estimator,
    FilePath,
    FitOptions,
    Law,
    StudyOptions,
    given,
)
from ._requests import compare_request, fit_request, study_request
from ._source import Source
from ._study import Study
from ._wording import with_keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class CensoredData(Protocol):
        """SciPy's, which need not be installed."""

        def num_censored(self) -> int: ...

    class Array(Protocol):
        """An array, a Series or a frame."""

        @property
        def ndim(self) -> int: ...

    OneSample = Sequence[float] | Array | CensoredData
    ManySamples = Mapping[Any, Any] | Sequence[Sequence[float] | Array | CensoredData]
    AnyData = FilePath | Iterable[Any] | CensoredData | None
    Estimators = list[Estimator] | tuple[Estimator, ...]


@overload
def fit(
    data: OneSample | None = None,
    model: Law = ...,
    *,
    group: None = None,
    estimator: Estimator | None = None,
    **options: Unpack[FitOptions],
) -> Fit: ...
@overload
def fit(
    data: ManySamples,
    model: Law,
    *,
    estimator: Estimator | Estimators | None = None,
    **options: Unpack[FitOptions],
) -> Fits: ...
@overload
def fit(
    data: AnyData = None,
    model: Law = ...,
    *,
    group: ColumnOption,
    estimator: Estimator | Estimators | None = None,
    **options: Unpack[FitOptions],
) -> Fits: ...
@overload
def fit(
    data: AnyData = None,
    model: Law = ...,
    *,
    estimator: Estimators,
    **options: Unpack[FitOptions],
) -> Fits: ...
@overload
def fit(
    data: AnyData,
    model: Law,
    *,
    estimator: Estimator | None = None,
    **options: Unpack[FitOptions],
) -> Fit | Fits: ...
def fit(data: Any = None, model: Law | None = None, **options: Any) -> Fit | Fits:
    """Fits one model, with confidence intervals. It needs no starting values.

    `data` is an array of times, a frame, SciPy's CensoredData or the path of a file. `model` is a
    name such as "weibull" or "geometric(gamma)", or your own law as a dict or as YAML text.

    A mapping or list of samples, `group`, or a list of estimators gives `Fits`, from one process.

    Columns, each an array or a column's name:
        time; failed (True or 1 for a failure), or status with failed as the code of a failure;
        left, right; count, weight; entry, seen_by; suspensions; marks; from_, to; group.
    Reading: censored, unit, as_of, date_order, layout, sheet, decimal.
    The model: estimator, fix, bounds, define; regress, covariates, at, drop_missing.
    Intervals: target, interval, level, side; outer, inner, resample, censoring, refit, audit, seed.
    Goodness of fit: gof_bootstrap.
    The work: plots, progress, workers, server, token.

    Each means what `lifetime fit --help` says, and `FitOptions` has their types. Bad input raises
    `InputError`, and a doubt is a `LifetimeWarning`.

    >>> import orleanslifetime as ol
    >>> result = ol.fit([10, 20, 30, 40], "exponential", failed=[1, 1, 0, 0], target="mean")
    >>> round(result.estimates["rate"], 6)  # two failures in 100 hours
    0.02
    >>> round(result.interval("mean").estimate, 6)
    50.0
    >>> fits = ol.fit({"old": [1, 2, 3], "new": [2, 4, 6]}, "exponential")
    >>> round(fits["new"].estimates["rate"], 6)
    0.25
    """
    options = given("fit", options, FIT_KEYWORDS)
    request = fit_request(model, options)
    source = Source("fits", request, data_of(data, options), Connection.of(options))
    state = source.run(plots=options.get("plots", False))
    result = read_fits(state, source, by_estimator=is_array(options.get("estimator")))
    warn_caller(result.warnings)
    return result


@overload
def compare(
    data: OneSample | None = None,
    models: Law | Iterable[Law] | None = None,
    *,
    group: None = None,
    **options: Unpack[CompareOptions],
) -> Comparison: ...
@overload
def compare(
    data: ManySamples,
    models: Law | Iterable[Law] | None = None,
    **options: Unpack[CompareOptions],
) -> Comparisons: ...
@overload
def compare(
    data: AnyData = None,
    models: Law | Iterable[Law] | None = None,
    *,
    group: ColumnOption,
    **options: Unpack[CompareOptions],
) -> Comparisons: ...
@overload
def compare(
    data: AnyData,
    models: Law | Iterable[Law] | None = None,
    **options: Unpack[CompareOptions],
) -> Comparison | Comparisons: ...
def compare(
    data: Any = None, models: Law | Iterable[Law] | None = None, **options: Any
) -> Comparison | Comparisons:
    """Fits many models to the same data and ranks them, with tests of nested pairs.

    `models` are names, with any fixed values as in "weibull[shape=2]", or your own laws. Without
    them, the usual models that suit the data are compared. `rank` is the criterion, by default
    "aic". The data and the other keywords are those of `fit`, but for its intervals, `fix` and
    `bounds`: see `CompareOptions`. Many samples, or `group`, give `Comparisons`.

    >>> import orleanslifetime as ol
    >>> result = ol.compare([96, 98, 99, 100, 101, 103], ["exponential", "weibull"])
    >>> result.best.model
    'weibull'
    """
    options = given("compare", options, COMPARE_KEYWORDS)
    request = compare_request(models, options)
    source = Source("comparisons", request, data_of(data, options), Connection.of(options))
    result = read_comparisons(source.run(plots=options.get("plots", False)), source)
    warn_caller(result.warnings)
    return result


def study(
    design: FilePath | Mapping[str, Any] | None = None, **options: Unpack[StudyOptions]
) -> Study:
    """Draws samples from a known model, and reports bias, spread and the coverage of intervals.

    The keywords are the keys of a study file in snake case: see `StudyOptions`. `design` may give
    them as a dict, as YAML text or as a study file's path, and keywords then override it.

    Replicas are stored as they finish, in the folder `state` or on the `server`. After an
    interrupt the same call resumes, and for a complete study it only reads the results.

    >>> import orleanslifetime as ol
    >>> result = ol.study(
    ...     model="exponential", truth={"rate": 1}, sample_sizes=[30], intervals=["profile"]
    ... )
    >>> bool(result.coverage_frame()["coverage"].between(0.92, 0.98).all())
    True
    """
    keywords = given("study", options, STUDY_KEYWORDS)
    connection = Connection.of(keywords)
    state = connection.call("studies", study_request(design, keywords), with_keywords)
    raw = state["result"]
    result = Study(
        id=raw["id"],
        name=raw["name"],
        warnings=tuple(map(with_keywords, state.get("warnings", ()))),
        notes=tuple(state.get("notes", ())),
        raw=raw,
        _connection=connection,
    )
    warn_caller(result.warnings)
    return result
