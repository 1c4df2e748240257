"""The results of `compare`."""

from collections.abc import Hashable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from ._columns import text_of
from ._display import Row, Summary, Table, frame_of
from ._fit import Fit, read_fit
from ._json import Json, number, snake_case
from ._records import LikelihoodRatioTest
from ._result import Keyed, Result, groups_of
from ._source import Source, fixed_values

if TYPE_CHECKING:
    import pandas

SHOWN_COLUMNS = ("model", "estimator", "status", "log_likelihood")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Comparison(Result):
    """Models fitted to one sample, best first by `rank`. Those with no estimate come last.

    `comparison["weibull"]` is that model's fit, and `tests` are those of the nested pairs.
    """

    rank: str
    group: Hashable
    fits: tuple[Fit, ...]
    tests: tuple[LikelihoodRatioTest, ...]

    @property
    def best(self) -> Fit:
        return self.fits[0]

    def __getitem__(self, key: str | tuple[str, str] | int) -> Fit:
        """By the model's name as `to_frame` gives it, by (model, estimator), or by position."""
        if isinstance(key, int):
            return self.fits[key]
        for fit in self.fits:
            if key in (name_of(fit), (name_of(fit), fit.estimator)):
                return fit
        raise KeyError(f"There is no fit {key!r} among {list(map(name_of, self.fits))}.")

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each model, with its criteria, distances, Akaike weight and estimates."""
        return frame_of(self._rows())

    def tests_frame(self) -> "pandas.DataFrame":
        """The likelihood-ratio tests."""
        columns = [field.name for field in fields(LikelihoodRatioTest)]
        return frame_of([vars(each) for each in self.tests], columns)

    def _rows(self) -> list[Row]:
        return [
            {"model": name_of(fit), "estimator": fit.estimator}
            | {"free_parameters": fit.raw["freeParameters"]}
            | fit._overview()
            | {"akaike_weight": number(fit.raw.get("akaikeWeight")), "estimates": fit.estimates}
            for fit in self.fits
        ]

    def _shown_rows(self) -> list[Row]:
        columns = (*SHOWN_COLUMNS, self.rank, "akaike_weight", "estimates")
        return [{name: row[name] for name in columns} for row in self._rows()]

    def _summary(self) -> Summary:
        group = "" if self.group is None else f"Group {self.group}: "
        title = f"{group}{len(self.fits)} fits to {self.best.data.units:,} units"
        ranking = Table(f"Ranked by {self.rank}", self._shown_rows())
        tests = Table("Nested pairs", [vars(each) for each in self.tests])
        return Summary(title, [ranking, tests], self.notes, self.warnings)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Comparisons(Keyed[Comparison]):
    """A comparison for each group."""

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each group and model."""
        rows = [{"group": key} | row for key, each in self.items() for row in each._rows()]
        return frame_of(rows)

    def _summary(self) -> Summary:
        rows = [{"group": key} | each._shown_rows()[0] for key, each in self.items()]
        table = Table("The best model of each", rows)
        return Summary(f"{len(self):,} comparisons", [table], self.notes, self.warnings)


def name_of(fit: Fit) -> str:
    """With any fixed values, which tell weibull[shape=2] from weibull."""
    values = fixed_values(fit.raw).items()
    fixed = ",".join(f"{name}={'?' if each is None else text_of(each)}" for name, each in values)
    return f"{fit.model}[{fixed}]" if fixed else fit.model


def read_comparison(raw: Json, source: Source, remarks: Json) -> Comparison:
    return Comparison(
        rank=snake_case(raw["rank"]),
        group=source.key(),
        fits=tuple(read_fit(each, source.of_model(each), each) for each in raw["fits"]),
        tests=tuple(map(LikelihoodRatioTest._of, raw["likelihoodRatioTests"])),
        warnings=source.reworded(remarks.get("warnings")),
        notes=source.reworded(remarks.get("notes")),
        raw=raw,
        _source=source,
    )


def read_comparisons(state: Json, source: Source) -> Comparison | Comparisons:
    raw = state["result"]
    if "groups" not in raw:
        return read_comparison(raw, source, state)
    members = [read_comparison(each, own, each) for each, own in groups_of(raw, source)]
    lost = source.warnings_of_lost({each.group for each in members})
    return Comparisons(
        warnings=lost + source.reworded(state.get("warnings")),
        notes=source.reworded(state.get("notes")),
        raw=raw,
        _source=source,
        _members={each.group: each for each in members},
    )
