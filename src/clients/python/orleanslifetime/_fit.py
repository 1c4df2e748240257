"""The results of `fit`."""

import math
import re
from collections.abc import Hashable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Literal

from ._columns import text_of
from ._display import Row, Summary, Table, frame_of, shown
from ._json import Json, number, numbers, snake_case
from ._records import Coefficient, Counts, Interval, LikelihoodRatioTest, Setting, Target
from ._result import Keyed, Result, groups_of
from ._source import Source

if TYPE_CHECKING:
    import pandas

Status = Literal["converged", "boundary", "not-identified", "no-maximum"]

NO_INTERVAL: Row = {
    "method": None,
    "level": math.nan,
    "side": None,
    "lower": math.nan,
    "upper": math.nan,
    "lower_open": False,
    "upper_open": False,
    "unresolved": (),
    "gaps": (),
    "note": None,
}
NO_ESTIMATE: Row = {"target": None, "estimate": math.nan, "standard_error": math.nan}
NUMBER = r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
SHOWN_COLUMNS = ("target", "at", "estimate", "standard_error", "method", "lower", "upper", "note")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Fit(Result):
    """One model, fitted to one sample. Read `status` first: with no-maximum there are no estimates.

    `estimates`, `standard_errors` and `covariance` are by parameter. `goodness_of_fit` has the
    criteria and distances, and `p_values` those of `gof_bootstrap`. What is undefined is NaN.
    """

    model: str
    estimator: str
    status: Status
    group: Hashable
    data: Counts
    log_likelihood: float
    estimates: dict[str, float]
    standard_errors: dict[str, float]
    fixed: tuple[str, ...]
    covariance: dict[str, dict[str, float]]
    targets: tuple[Target, ...]
    intervals: tuple[Interval, ...]
    goodness_of_fit: dict[str, float]
    p_values: dict[str, float]
    coefficients: tuple[Coefficient, ...]
    term_tests: tuple[LikelihoodRatioTest, ...]

    def interval(
        self, target: str, method: str | None = None, at: Setting | None = None
    ) -> Interval:
        """The interval of a parameter or target. `method` and `at` choose among several."""
        found = [
            each
            for each in self.intervals
            if self._is_named(each, target)
            and method in (None, each.method)
            and at in (None, each.at)
        ]
        if len(found) == 1:
            return found[0]
        known = [(each.target, each.method, each.at) for each in found or self.intervals]
        raise KeyError(f"{len(found)} intervals match. As (target, method, at), there are {known}.")

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each parameter or target, and each of its intervals."""
        return frame_of(self._rows(), [*NO_ESTIMATE, *NO_INTERVAL])

    def covariance_frame(self) -> "pandas.DataFrame":
        """The covariance matrix of the free parameters."""
        import pandas

        return pandas.DataFrame(self.covariance)

    def coefficients_frame(self) -> "pandas.DataFrame":
        """A regression's coefficients, with their ratios."""
        columns = [field.name for field in fields(Coefficient)]
        return frame_of([vars(each) for each in self.coefficients], columns)

    def _is_named(self, interval: Interval, name: str) -> bool:
        if name == "mttf" and interval.target == "mean":
            is_parameter = "mean" in self.estimates and interval.at is None
            return not is_parameter
        return interval.target == name or spelling_of(interval.target) == spelling_of(name)

    def _quantities(self) -> list[Target]:
        quantities = [
            Target(name, None, estimate, self.standard_errors[name])
            for name, estimate in self.estimates.items()
        ]
        quantities += self.targets
        # A test with no failures has bounds but no estimates.
        for each in self.intervals:
            if not any(is_of(each, quantity) for quantity in quantities):
                quantities.append(Target(each.target, each.at, each.estimate, math.nan))
        return quantities

    def _rows(self) -> list[Row]:
        rows = []
        for quantity in self._quantities():
            head = dict(vars(quantity))
            if "regress" not in self.raw:
                del head["at"]
            own = [each for each in self.intervals if is_of(each, quantity)]
            for each in own:
                rows.append(head | {name: getattr(each, name) for name in NO_INTERVAL})
            if not own:
                note = "fixed" if quantity.target in self.fixed else None
                rows.append(head | NO_INTERVAL | {"note": note})
        return rows

    def _overview(self) -> Row:
        return {
            "status": self.status,
            "log_likelihood": self.log_likelihood,
            **self.goodness_of_fit,
            **{f"{name}_p_value": value for name, value in self.p_values.items()},
        }

    def _summary(self) -> Summary:
        group = "" if self.group is None else f"Group {self.group}: "
        units = f"{self.data.units:,} units, {self.data.failures:,} failed"
        title = f"{group}{self.model} by {self.estimator}: {self.status} ({units})"
        heading = "Estimates"
        if self.intervals:
            heading += f", with {shown(100 * self.intervals[0].level)}% limits"
        estimates = [{name: row.get(name) for name in SHOWN_COLUMNS} for row in self._rows()]
        measures = {name: self.goodness_of_fit[name] for name in ("aic", "bic", "ks", "ad")}
        p_values = {f"{name}_p_value": self.p_values.get(name) for name in ("ks", "ad")}
        tables = [
            Table(heading, estimates),
            Table("Tests of terms", [vars(each) for each in self.term_tests]),
            Table("Fit", [{"log_likelihood": self.log_likelihood, **measures, **p_values}]),
        ]
        return Summary(title, tables, self.notes, self.warnings)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Fits(Keyed[Fit]):
    """Fits by group, by estimator, or by (group, estimator). One with no estimate is here too.

    `tests` asks whether one law serves all the groups.
    """

    tests: tuple[LikelihoodRatioTest, ...]
    _by_estimator: bool

    def to_frame(self) -> "pandas.DataFrame":
        """The rows of every fit's frame. A fit with no estimate has one row, of NaN."""
        rows = []
        for fit in self.values():
            head = self._naming(fit) | {"status": fit.status}
            rows += [head | row for row in fit._rows() or [NO_ESTIMATE | NO_INTERVAL]]
        return frame_of(rows)

    def estimates_frame(self) -> "pandas.DataFrame":
        """A row for each fit, under its key, and a column for each parameter and target."""
        rows = [self._naming(fit) | estimates_of(fit) for fit in self.values()]
        return frame_of(rows).set_index(self._index())

    def goodness_frame(self) -> "pandas.DataFrame":
        """A row for each fit, under its key, with its status, criteria and distances."""
        rows = [self._naming(fit) | fit._overview() for fit in self.values()]
        return frame_of(rows).set_index(self._index())

    def _index(self) -> list[str]:
        return list(self._naming(next(iter(self.values()))))

    def _naming(self, fit: Fit) -> Row:
        return naming(fit, self._by_estimator)

    def _summary(self) -> Summary:
        rows = [
            self._naming(fit)
            | {"status": fit.status, "units": fit.data.units}
            | estimates_of(fit)
            | {"log_likelihood": fit.log_likelihood}
            for fit in self.values()
        ]
        title = f"{len(self):,} fits of {next(iter(self.values())).model}"
        tables = [Table("Estimates", rows), Table("Tests", [vars(each) for each in self.tests])]
        return Summary(title, tables, self.notes, self.warnings)


def is_of(interval: Interval, quantity: Target) -> bool:
    return (interval.target, interval.at) == (quantity.target, quantity.at)


def spelling_of(target: str) -> str:
    """One for each target. Results give b10 as quantile(0.1), and survival(1.0) as survival(1)."""
    if match := re.fullmatch(rf"[bB]({NUMBER})", target):
        return f"quantile({float(match[1]) / 100:.14g})"
    if match := re.fullmatch(rf"(\w+)\(({NUMBER})\)", target):
        kind = "survival" if match[1] == "reliability" else match[1]
        return f"{kind}({float(match[2]):.14g})"
    return "quantile(0.5)" if target == "median" else target


def estimates_of(fit: Fit) -> Row:
    return {heading_of(each): each.estimate for each in fit._quantities()}


def heading_of(quantity: Target) -> str:
    """With every digit, or two settings that are close would share a column."""
    if quantity.at is None:
        return quantity.target
    setting = ", ".join(f"{name}={text_of(value)}" for name, value in quantity.at.items())
    return f"{quantity.target} at {setting}"


def naming(fit: Fit, by_estimator: bool) -> Row:
    group = {"group": fit.group} if "group" in fit.raw else {}
    return group | ({"estimator": fit.estimator} if by_estimator else {})


def measures_of(raw: Json) -> dict[str, float]:
    return {snake_case(name): number(value) for name, value in raw.items()}


def read_fit(raw: Json, source: Source, remarks: Json) -> Fit:
    intervals = tuple(map(Interval._of, raw["intervals"]))
    return Fit(
        model=raw["model"],
        estimator=raw["estimator"],
        status=raw["status"],
        group=source.key(),
        data=Counts._of(raw["data"]),
        log_likelihood=number(raw["logLikelihood"]),
        estimates=numbers(raw["estimates"]),
        standard_errors=numbers(raw["standardErrors"]),
        fixed=tuple(raw["fixed"]),
        covariance={name: numbers(row) for name, row in (raw["covariance"] or {}).items()},
        targets=tuple(map(Target._of, raw["targets"])),
        intervals=intervals,
        goodness_of_fit=measures_of(raw["goodnessOfFit"]),
        p_values=measures_of(raw.get("pValues", {})),
        coefficients=tuple(Coefficient._of(row, intervals) for row in raw.get("coefficients", ())),
        term_tests=tuple(map(LikelihoodRatioTest._of, raw.get("termTests", ()))),
        warnings=source.reworded(remarks.get("warnings")),
        notes=source.reworded(remarks.get("notes")),
        raw=raw,
        _source=source,
    )


def read_fits(state: Json, source: Source, by_estimator: bool) -> Fit | Fits:
    raw = state["result"]
    by_estimator = by_estimator or "fits" in raw
    if not (by_estimator or "groups" in raw):
        return read_fit(raw, source, state)

    members: dict[Any, Fit] = {}
    tests: list[LikelihoodRatioTest] = []
    for part in raw.get("fits", [raw]):
        tests += map(LikelihoodRatioTest._of, part.get("likelihoodRatioTests", ()))
        for each, own_source in groups_of(part, source):
            if "fits" in raw:
                own_source = own_source.of_estimator(each["estimator"])
            fit = read_fit(each, own_source, each)
            key = tuple(naming(fit, by_estimator).values())
            members[key if len(key) > 1 else key[0]] = fit
    lost = source.warnings_of_lost({fit.group for fit in members.values()})
    return Fits(
        tests=tuple(tests),
        warnings=lost + source.reworded(state.get("warnings")),
        notes=source.reworded(state.get("notes")),
        raw=raw,
        _source=source,
        _members=members,
        _by_estimator=by_estimator,
    )
