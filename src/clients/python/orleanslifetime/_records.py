"""The small parts of a result. JSON's null becomes NaN, or at an interval's end an infinity."""

import math
from dataclasses import dataclass
from typing import Literal

from ._json import Json, number

Setting = dict[str, float | str]


@dataclass(frozen=True)
class Counts:
    """The units in the data, by what is known of their lives."""

    units: int
    failures: int
    right_censored: int
    left_censored: int
    interval_censored: int

    @classmethod
    def _of(cls, raw: Json) -> "Counts":
        censored = raw["rightCensored"], raw["leftCensored"], raw["intervalCensored"]
        return cls(raw["units"], raw["failures"], *censored)


@dataclass(frozen=True)
class Target:
    """The estimate of a quantity such as quantile(0.1); in a regression, `at` some covariates."""

    target: str
    at: Setting | None
    estimate: float
    standard_error: float

    @classmethod
    def _of(cls, raw: Json) -> "Target":
        estimate, error = number(raw["estimate"]), number(raw["standardError"])
        return cls(raw["target"], raw.get("at"), estimate, error)


@dataclass(frozen=True)
class Interval:
    """Confidence limits of a parameter or target, by one method.

    At an open end the data rule out nothing, and the limit is the end of the range. At an
    `unresolved` one the limit may lie further out. `gaps` are ruled out, though within the limits.
    """

    target: str
    at: Setting | None
    method: str
    level: float
    side: str
    estimate: float
    lower: float
    upper: float
    lower_open: bool
    upper_open: bool
    unresolved: tuple[Literal["lower", "upper"], ...]
    gaps: tuple[tuple[float, float], ...]
    note: str | None

    @classmethod
    def _of(cls, raw: Json) -> "Interval":
        # An interval has both its limits or neither, so beside a number, null is an infinity.
        has_number = raw["lower"] is not None or raw["upper"] is not None
        exists = has_number or raw["lowerOpen"] or raw["upperOpen"]
        if_null = math.inf if exists else math.nan
        return cls(
            target=raw["target"],
            at=raw.get("at"),
            method=raw["method"],
            level=raw["level"],
            side=raw["side"],
            estimate=number(raw["estimate"]),
            lower=number(raw["lower"], -if_null),
            upper=number(raw["upper"], if_null),
            lower_open=raw["lowerOpen"],
            upper_open=raw["upperOpen"],
            unresolved=tuple(raw["unresolved"]),
            gaps=tuple(
                (number(gap["lower"], -math.inf), number(gap["upper"], math.inf))
                for gap in raw.get("gaps", ())
            ),
            note=raw.get("note"),
        )


@dataclass(frozen=True)
class Coefficient:
    """A regression's coefficient with the first method's limits, and the ratio that it gives."""

    name: str
    estimate: float
    standard_error: float
    lower: float
    upper: float
    ratio_of: str | None
    ratio: float
    ratio_lower: float
    ratio_upper: float

    @classmethod
    def _of(cls, raw: Json, intervals: tuple[Interval, ...]) -> "Coefficient":
        # Only the interval tells an infinite limit from one that does not exist.
        own = [each for each in intervals if each.target == raw["name"]]
        lower, upper = (own[0].lower, own[0].upper) if own else (math.nan, math.nan)
        has_endless_ratio = raw["ratioOf"] is not None and upper > 0
        return cls(
            name=raw["name"],
            estimate=number(raw["estimate"]),
            standard_error=number(raw["standardError"]),
            lower=lower,
            upper=upper,
            ratio_of=raw["ratioOf"],
            ratio=number(raw["ratio"]),
            ratio_lower=number(raw["ratioLower"]),
            ratio_upper=number(raw["ratioUpper"], math.inf if has_endless_ratio else math.nan),
        )


@dataclass(frozen=True)
class LikelihoodRatioTest:
    """A test of a narrower model, the `null`, within a wider one."""

    null: str
    alternative: str
    statistic: float
    degrees_of_freedom: int
    p_value: float
    warning: str | None

    @classmethod
    def _of(cls, raw: Json) -> "LikelihoodRatioTest":
        return cls(
            null=raw["null"],
            alternative=raw["alternative"],
            statistic=number(raw["statistic"]),
            degrees_of_freedom=raw["degreesOfFreedom"],
            p_value=number(raw["pValue"]),
            warning=raw["warning"],
        )
