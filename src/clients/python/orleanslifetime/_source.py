"""The request behind a fit or a comparison, kept so that figures can be asked for later."""

from collections.abc import Container, Hashable, Iterable
from dataclasses import dataclass, field, replace

from ._connection import Connection
from ._data import Data
from ._figures import Figure, Figures, Report
from ._json import Json
from ._options import Format

DRAWINGS = {"plots": True, "report": True}


@dataclass(frozen=True)
class Source:
    kind: str
    request: Json
    data: Data
    connection: Connection
    # The label of the one group that a result is about.
    group: str | None = None
    # Likewise its estimator, where the request has several.
    estimator: str | None = None
    # The figures and report of each group, and under None those of the whole.
    drawn: dict[str | None, Json] = field(default_factory=dict)

    def run(self, plots: bool) -> Json:
        state = self._ask(DRAWINGS if plots else {})
        if plots:
            self._keep(state)
        return state

    def of_group(self, label: str | None) -> "Source":
        return replace(self, group=label)

    def of_estimator(self, name: str) -> "Source":
        return replace(self, estimator=name)

    def of_model(self, fit: Json) -> "Source":
        """One fit of a comparison, as `fit` would be asked for it."""
        if None in fixed_values(fit).values():
            # Without its fixed values it would be another model, so the comparison speaks for it.
            return self
        request = {name: value for name, value in self.request.items() if name != "rank"}
        request |= {"model": fit["model"], "estimator": fit["estimator"], "fix": fixed_values(fit)}
        return replace(self, kind="fits", request=request, drawn={})

    def warnings_of_lost(self, answered: Container[Hashable]) -> tuple[str, ...]:
        """The program never learns of a group whose rows it has all left out."""
        lost = [key for key in self.data.keys.values() if key not in answered]
        return tuple(f"Group {key!r} has no result: none of its rows was used." for key in lost)

    def key(self) -> Hashable:
        """The group as the caller knows it."""
        return None if self.group is None else self.data.keys.get(self.group, self.group)

    def reworded(self, messages: Iterable[str] | None) -> tuple[str, ...]:
        return tuple(map(self.data.reword, messages or ()))

    def figures(self) -> Figures:
        found = (self.drawn.get(None) or self._drawings())["figures"]
        return Figures(
            Figure(each["name"].removesuffix(".svg"), each["caption"], each["svg"])
            for each in found
            if self._owns(each["caption"])
        )

    def report(self) -> Report:
        return Report(self._drawings()["report"])

    def text(self, format: Format, table: str | None) -> str:
        return str(self._ask({"format": format, "table": table})["text"])

    def _owns(self, caption: str) -> bool:
        """A caption starts as in 'mps: Group a. ', and so does one of the group 'a. b'."""
        estimator = "" if self.estimator is None else f"{self.estimator}: "
        if self.group is None:
            return caption.startswith(estimator)
        if not caption.startswith(f"{estimator}Group {self.group}. "):
            return False
        longer = (label for label in self.data.keys if label.startswith(f"{self.group}. "))
        return not any(caption.startswith(f"{estimator}Group {label}. ") for label in longer)

    def _drawings(self) -> Json:
        if self.group not in self.drawn:
            self._keep(self._ask(DRAWINGS))
        return self.drawn[self.group]

    def _keep(self, state: Json) -> None:
        self.drawn[self.group] = {"figures": state.get("figures", []), "report": state["report"]}

    def _ask(self, outputs: Json) -> Json:
        data = self.data.fields if self.group is None else self.data.fields_of_group(self.group)
        request = {**data, **self.request, **outputs}
        return self.connection.call(self.kind, request, self.data.reword)


def fixed_values(fit: Json) -> dict[str, float | None]:
    """None where a fit has no estimates, since it then does not give these values either."""
    return {name: fit["estimates"].get(name) for name in fit["fixed"]}
