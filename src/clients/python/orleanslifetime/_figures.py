"""Figures and reports, which show in a notebook and can be saved."""

import base64
import html
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ._options import FilePath


@dataclass(frozen=True)
class Figure:
    """One figure, as SVG."""

    name: str
    caption: str
    svg: str = field(repr=False)

    def save(self, path: FilePath) -> Path:
        """Writes the figure to a file whose name ends in .svg."""
        if Path(path).suffix.lower() != ".svg":
            raise ValueError(f"A figure is SVG, so its file must end in .svg, but is {path!r}.")
        return write(path, self.svg)

    def _repr_svg_(self) -> str:
        return self.svg


class Figures:
    """A result's figures, by name or by position. A notebook shows them all."""

    def __init__(self, figures: Iterable[Figure]) -> None:
        self._figures = tuple(figures)

    def __getitem__(self, key: str | int) -> Figure:
        if not isinstance(key, str):
            return self._figures[key]
        for figure in self:
            if figure.name == key:
                return figure
        raise KeyError(f"There is no figure {key!r} among {self.names()}.")

    def __contains__(self, key: object) -> bool:
        return key in self.names() or key in self._figures

    def __iter__(self) -> Iterator[Figure]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def names(self) -> list[str]:
        return [figure.name for figure in self]

    def save(self, folder: FilePath) -> list[Path]:
        """Writes each figure into the folder, as NAME.svg."""
        return [figure.save(Path(folder, f"{figure.name}.svg")) for figure in self]

    def __repr__(self) -> str:
        return f"Figures({self.names()})"

    def _repr_html_(self) -> str:
        # As images, the figures of two results cannot mix up their elements' ids.
        parts = []
        for figure in self:
            source = "data:image/svg+xml;base64," + base64.b64encode(figure.svg.encode()).decode()
            name, caption = html.escape(figure.name), html.escape(figure.caption)
            parts.append(
                f'<figure style="width:420px;margin:8px"><img src="{source}" alt="{caption}" '
                f'style="width:100%"><figcaption><b>{name}.</b> {caption}</figcaption></figure>'
            )
        return f'<div style="display:flex;flex-wrap:wrap">{"".join(parts)}</div>'


@dataclass(frozen=True)
class Report:
    """One HTML page with the tables, figures and warnings. It fetches nothing."""

    html: str = field(repr=False)

    def save(self, path: FilePath) -> Path:
        return write(path, self.html)

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles from the notebook's.
        page = html.escape(self.html)
        return f'<iframe sandbox srcdoc="{page}" style="width:100%;height:640px;border:0"></iframe>'


def write(path: FilePath, text: str) -> Path:
    file = Path(path).expanduser()
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8")
    return file
