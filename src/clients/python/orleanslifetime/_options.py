"""The keywords of the three calls: the console's options and a study's keys, in snake case."""

import datetime
import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

from ._progress import Progress

Method = Literal[
    "wald",
    "log-wald",
    "profile",
    "calibrated-profile",
    "percentile",
    "basic",
    "bca",
    "studentized",
    "double-percentile",
    "double-basic",
    "calibrated-percentile",
    "zero-failure",
    "none",
]
Estimator = Literal[
    "mle", "mps", "moments", "ls", "wls", "cvm", "ad", "rad", "quantile", "rrx", "rry"
]
Side = Literal["two", "lower", "upper"]
Resample = Literal["cases", "parametric"]
Refit = Literal["seeded", "swarm"]
Censoring = Literal["random", "type1", "type2", "progressive"]
Criterion = Literal["aic", "aicc", "bic", "caic", "hqic", "ks", "cvm", "ad", "w_star", "a_star"]
Format = Literal["table", "markdown", "latex", "csv"]

FilePath = str | os.PathLike[str]

# A column's name, or a value for each row. Among many samples, a mapping or list of those.
ColumnOption = str | int | Iterable[Any]

# A model's name, or a definition as a dict or as YAML text.
Law = str | Mapping[str, Any]
Definitions = Law | os.PathLike[str] | Sequence[Law | os.PathLike[str]]

Bounds = Mapping[str, Sequence[float | None]]
Setting = Mapping[str, float | str]


class WorkOptions(TypedDict, total=False):
    workers: int | None
    server: str | None
    cluster: str | None
    token: str | None
    progress: bool | Callable[[Progress], object]


class DataOptions(TypedDict, total=False):
    time: ColumnOption | None
    failed: ColumnOption | None
    status: ColumnOption | None
    censored: Literal["left", "right"] | None
    marks: ColumnOption | None
    suspensions: ColumnOption | None
    left: ColumnOption | None
    right: ColumnOption | None
    count: ColumnOption | None
    weight: ColumnOption | None
    entry: ColumnOption | None
    seen_by: ColumnOption | None
    covariates: Iterable[Any] | None
    from_: ColumnOption | None
    to: ColumnOption | None
    as_of: str | datetime.date | None
    date_order: Literal["dmy", "mdy", "ymd"] | None
    unit: Literal["seconds", "minutes", "hours", "days", "weeks", "months", "years"] | None
    layout: Literal["nevada"] | None
    sheet: str | int | None
    decimal: Literal["point", "comma"] | None


class ModelOptions(WorkOptions, DataOptions, total=False):
    define: Definitions | None
    regress: str | Sequence[str] | None
    drop_missing: bool
    gof_bootstrap: int | None
    censoring: Censoring | None
    seed: int | None
    plots: bool


class FitOptions(ModelOptions, total=False):
    """The keywords of `fit`, but for `group` and `estimator`, which decide what it returns."""

    bounds: Bounds | None
    fix: Mapping[str, float] | None
    interval: Method | Sequence[Method] | None
    target: str | Sequence[str] | None
    at: Setting | Sequence[Setting] | None
    level: float | None
    side: Side | None
    outer: int | None
    inner: int | None
    resample: Resample | None
    refit: Refit | None
    audit: float | None


class CompareOptions(ModelOptions, total=False):
    """The keywords of `compare`, but for `group`, which decides what it returns."""

    estimator: Estimator | Sequence[Estimator] | None
    model_list: FilePath | None
    rank: Criterion | None


class Bootstrap(TypedDict, total=False):
    outer: int
    inner: int
    resample: Resample
    refit: Refit


class StudyOptions(WorkOptions, total=False):
    """The keywords of `study`."""

    state: FilePath | None
    name: str | None
    model: Law | None
    truth: Mapping[str, float] | Sequence[Mapping[str, float]] | None
    sample_sizes: int | Iterable[int] | None
    replicas: int | None
    intervals: Method | Sequence[Method] | None
    level: float | None
    side: Side | None
    bootstrap: Bootstrap | None
    width_replicas: int | None
    audit: float | None
    targets: str | Sequence[str] | None
    censoring: Mapping[str, Any] | None
    regress: str | Sequence[str] | None
    covariates: Mapping[str, Any] | None
    at: Setting | Sequence[Setting] | None
    estimator: Estimator | None
    estimators: Sequence[Estimator] | None
    fit: Law | None
    bounds: Bounds | None
    fix: Mapping[str, float] | None
    swarm: Mapping[str, float] | None
    define: Definitions | None
    seed: int | None


WORK_KEYWORDS = {*WorkOptions.__annotations__, "state"}
FIT_KEYWORDS = {*FitOptions.__annotations__, "group", "estimator"}
COMPARE_KEYWORDS = {*CompareOptions.__annotations__, "group"}
STUDY_KEYWORDS = {*StudyOptions.__annotations__}


def given(call: str, options: Mapping[str, Any], keywords: Collection[str]) -> dict[str, Any]:
    """The options that are not None. One that is unknown is refused, as by any function."""
    for name in options.keys() - keywords:
        import difflib

        message = f"{call}() got an unexpected keyword argument {name!r}."
        for near in difflib.get_close_matches(name, keywords, n=1):
            message += f" Did you mean {near!r}?"
        raise TypeError(message)
    return {name: value for name, value in options.items() if value is not None}
