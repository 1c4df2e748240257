"""The result of `study`."""

import html
import io
import math
import re
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ._connection import Connection
from ._display import Displayed, Row, Summary, Table, frame_of
from ._figures import Figure, Figures, Report
from ._json import Json, snake_case
from ._options import Format

if TYPE_CHECKING:
    import pandas

CELL_COLUMNS = ("cell", "setting", "sample_size")
SHOWN_ESTIMATES = ("target", "estimator", "truth", "mean", "bias", "bias_se", "sd", "rmse")
SHOWN_COVERAGE = ("target", "estimator", "method", "coverage", "coverage_se", "median_width")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Study(Displayed):
    """A completed study. In its frames, a name that ends in _se is a Monte Carlo standard error.

    Rows, figures and the report are made from the stored replicas, which must still be there.
    """

    id: str
    name: str
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    # What the console prints for --format json.
    raw: Json
    _connection: Connection

    def estimates_frame(self) -> "pandas.DataFrame":
        """Bias and spread: a row for each cell and target."""
        return frame_of(self._rows("estimates"))

    def coverage_frame(self) -> "pandas.DataFrame":
        """Coverage and width: a row for each cell, target and interval method."""
        return frame_of(self._rows("intervals"), [*CELL_COLUMNS, *SHOWN_COVERAGE])

    def cells_frame(self) -> "pandas.DataFrame":
        """A row for each cell, with its true parameters and its counts of failed replicas."""
        return frame_of([flatten(cell) for cell in self.raw["cells"]])

    def ranks_frame(self) -> "pandas.DataFrame":
        """With several estimators, their ranks: a row for each cell, target and criterion too."""
        return frame_of(self._rows("ranks"), [*CELL_COLUMNS, "target", "estimator", "rank"])

    def rows(self) -> "pandas.DataFrame":
        """A row for each replica, target and method."""
        import pandas

        text = self._connection.stored_results(self.id, "--rows")
        # By default pandas would round the last digit, and read an id such as 12e345 as a number.
        types: dict[Hashable, type[str]] = {"study": str, "method": str, "doubts": str}
        frame = pandas.read_csv(io.BytesIO(text), float_precision="round_trip", dtype=types)
        return frame.rename(columns=snake_case)

    def figures(self) -> Figures:
        with scratch_folder() as folder:
            self._connection.stored_results(self.id, f"--plots={folder}")
            return Figures([read_figure(path) for path in sorted(folder.glob("*.svg"))])

    def report(self) -> Report:
        """An HTML page with the tables, figures and warnings."""
        with scratch_folder() as folder:
            page = folder / "report.html"
            self._connection.stored_results(self.id, f"--report={page}")
            return Report(page.read_text(encoding="utf-8"))

    def text(self, format: Format = "table") -> str:
        """The console's tables."""
        return self._connection.stored_results(self.id, f"--format={format}").decode()

    def _rows(self, part: str) -> list[Row]:
        rows = []
        for cell in self.raw["cells"]:
            place = (cell["cell"], cell["setting"], cell["sampleSize"])
            head = dict(zip(CELL_COLUMNS, place, strict=True))
            rows += [head | flatten(each) for each in cell.get(part, ())]
        return rows

    def _table(self, title: str, part: str, columns: tuple[str, ...]) -> Table:
        has_settings = any(cell["setting"] > 0 for cell in self.raw["cells"])
        place = ("setting", "sample_size") if has_settings else ("sample_size",)
        rows = [{name: row.get(name) for name in place + columns} for row in self._rows(part)]
        return Table(title, rows)

    def _summary(self) -> Summary:
        title = f"Study {self.name} ({self.id}): {self.raw['progress']['done']:,} replicas"
        estimates = self._table("Estimates", "estimates", SHOWN_ESTIMATES)
        coverage = self._table("Coverage", "intervals", SHOWN_COVERAGE)
        return Summary(title, [estimates, coverage], (), self.warnings)


def flatten(record: Json) -> Row:
    """waldError.mean becomes wald_error_mean. Lists of records have frames of their own."""
    row: Row = {}
    for key, value in record.items():
        name = snake_case(key)
        if key == "truth" and isinstance(value, dict):
            row |= {f"truth_{parameter}": each for parameter, each in value.items()}
        elif isinstance(value, dict):
            row |= {f"{name}_{inner}": each for inner, each in flatten(value).items()}
        elif key not in ("estimates", "intervals", "estimators", "ranks"):
            row[name] = math.nan if value is None else value
    return row


@contextmanager
def scratch_folder() -> Iterator[Path]:
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def read_figure(path: Path) -> Figure:
    svg = path.read_text(encoding="utf-8")
    title = re.search("<title>(.*?)</title>", svg, re.DOTALL)
    return Figure(path.stem, html.unescape(title[1]) if title else "", svg)
