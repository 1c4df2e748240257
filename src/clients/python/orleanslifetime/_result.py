"""What the results of `fit` and `compare` have in common."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from ._display import Displayed
from ._figures import Figures, Report
from ._json import Json
from ._options import Format
from ._source import Source

Member = TypeVar("Member")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Result(Displayed):
    warnings: tuple[str, ...]
    # How the data were read.
    notes: tuple[str, ...]
    # What the console prints for --format json.
    raw: Json
    _source: Source

    def figures(self) -> Figures:
        """The figures. Unless the call had plots=True, the work is done again to draw them."""
        return self._source.figures()

    def report(self) -> Report:
        """An HTML page with the tables, figures and warnings. It is made with the figures."""
        return self._source.report()

    def text(self, format: Format = "table", table: str | None = None) -> str:
        """The console's tables, or one of them, as text. The work is done again to print them."""
        return self._source.text(format, table)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Keyed(Result, Mapping[Any, Member]):
    """A result that is also a mapping, in the order of the caller's groups."""

    _members: dict[Any, Member]

    def __getitem__(self, key: Any) -> Member:
        return self._members[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)


def groups_of(raw: Json, source: Source) -> list[tuple[Json, Source]]:
    """Each group's JSON with its source; or the whole, if there are no groups."""
    place = {label: i for i, label in enumerate(source.data.keys)}
    groups = sorted(raw.get("groups", [raw]), key=lambda each: place.get(each.get("group"), 0))
    return [(each, source.of_group(each.get("group"))) for each in groups]
