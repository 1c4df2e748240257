"""Lays a result out as text or as HTML, without the cost of importing pandas."""

import html
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]

MOST_ROWS = 40
MOST_REMARKS = 6
DIGITS = 5


def frame_of(rows: Sequence[Row], columns: Sequence[str] = ()) -> "pandas.DataFrame":
    """`columns` are those of a frame with no rows."""
    import pandas

    return pandas.DataFrame(rows) if rows else pandas.DataFrame(columns=list(columns))


def shown(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, float):
        return f"{value:.0f}" if 10**DIGITS <= abs(value) < 1e9 else f"{value:.{DIGITS}g}"
    if isinstance(value, Mapping):
        return ", ".join(f"{name}={shown(each)}" for name, each in value.items())
    return " ".join(str(value).split())


@dataclass(frozen=True)
class Table:
    title: str
    rows: Sequence[Row]

    def columns(self) -> list[tuple[list[str], bool]]:
        """Each column that is not empty: its heading and cells, and whether it holds numbers."""
        rows = self.rows[:MOST_ROWS]
        columns = []
        for name in dict.fromkeys(name for row in rows for name in row):
            cells = [shown(row.get(name)) for row in rows]
            if any(cells):
                has_numbers = any(isinstance(row.get(name), int | float) for row in rows)
                columns.append(([name, *cells], has_numbers))
        return columns

    def rest(self) -> list[str]:
        more = len(self.rows) - MOST_ROWS
        return [f"... and {more:,} more rows"] if more > 0 else []

    def as_text(self) -> str:
        padded = []
        for cells, has_numbers in self.columns():
            width = max(map(len, cells))
            align = str.rjust if has_numbers else str.ljust
            padded.append([align(cell, width) for cell in cells])
        lines = ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
        return "\n".join([self.title, *lines, *self.rest()])

    def as_html(self) -> str:
        tagged = []
        for (heading, *cells), has_numbers in self.columns():
            style = "text-align:right;white-space:nowrap" if has_numbers else "text-align:left"
            style += ";padding:2px 8px"
            body = [element("td", cell, style) for cell in cells]
            tagged.append([element("th", heading, style), *body])
        head, *rows = (f"<tr>{''.join(row)}</tr>" for row in zip(*tagged, strict=True))
        caption = element("caption", self.title, "caption-side:top;text-align:left")
        rest = "".join(element("p", line) for line in self.rest())
        content = f"{caption}<thead>{head}</thead><tbody>{''.join(rows)}</tbody>"
        return f'<table style="margin:0 0 12px">{content}</table>{rest}'


@dataclass(frozen=True)
class Summary:
    title: str
    tables: Sequence[Table]
    notes: Sequence[str]
    warnings: Sequence[str]

    def as_text(self) -> str:
        tables = [table.as_text() for table in self.tables if table.columns()]
        remarks = [*first_few(self.notes), *(f"Warning: {w}" for w in first_few(self.warnings))]
        return "\n\n".join([self.title, *tables, "\n".join(remarks)]).rstrip()

    def as_html(self) -> str:
        parts = [element("p", self.title, "font-weight:bold")]
        parts += [table.as_html() for table in self.tables if table.columns()]
        parts.append(element("p", " ".join(first_few(self.notes)), "opacity:0.7"))
        for warning in first_few(self.warnings):
            parts.append(element("p", warning, "border-left:4px solid #e69f00;padding-left:8px"))
        # The classes keep a notebook from setting text between dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def first_few(remarks: Sequence[str]) -> list[str]:
    more = len(remarks) - MOST_REMARKS
    return [*remarks[:MOST_REMARKS], *([f"... and {more:,} more."] if more > 0 else [])]


def element(tag: str, text: str, style: str = "") -> str:
    return f'<{tag} style="{style}">{html.escape(text)}</{tag}>'


class Displayed:
    """Gives a result its text at the prompt, and its tables in a notebook."""

    def _summary(self) -> Summary:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._summary().as_text()

    def _repr_html_(self) -> str:
        return self._summary().as_html()
