"""Turns whatever the caller gave as data into the fields of a request."""

import base64
import os
import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._columns import Column, cell_of, is_array, is_frame, items_of, text_of, value_of
from ._covariates import covariates_in, has_labels, row_order, settle_labels, with_factors
from ._errors import InputError
from ._json import Json, camel_case
from ._many import gather_many, join, samples_in
from ._sample import ROLES, Sample, gather, has_flags
from ._wording import with_keywords

# The keywords that this module turns into fields.
DATA_KEYWORDS = {*ROLES, "failed", "covariates", "regress"}

# What the program would look for by name, if it were not told that there is none.
SOUGHT = ("status", "marks", "suspensions", "count", "weight", "entry", "group")

DATA_NAME = "the data"
HEADING_LINES = 2


@dataclass(frozen=True)
class Data:
    fields: Json
    # The caller's key of each group, by the label that the program knows it by.
    keys: dict[str, Hashable] = field(default_factory=dict)
    names: Sequence[str] = ()
    # For each row as it was sent: its group's label, and its position in what the caller gave.
    labels: Sequence[str] = ()
    positions: Sequence[int] = ()
    # A category is compared with its first label in all the rows, which a group alone may not have.
    has_categories: bool = False

    def reword(self, message: str) -> str:
        """In the caller's terms, which have keywords and positions, not options and lines."""
        message = re.sub(rf"^{DATA_NAME}, line (\d+)", self._place, message)
        return with_keywords(message.removeprefix(f"{DATA_NAME}: "), self.names)

    def fields_of_group(self, label: str) -> Json:
        """With that group's rows alone. A file cannot be split here, and stays whole."""
        if not self.labels or self.has_categories:
            return self.fields
        lines = self.fields["data"].split("\n")
        rows = zip(lines[HEADING_LINES:], self.labels, strict=True)
        kept = [line for line, group in rows if group == label]
        return {**self.fields, "data": "\n".join(lines[:HEADING_LINES] + kept)}

    def _place(self, match: re.Match[str]) -> str:
        row = int(match[1]) - HEADING_LINES - 1
        if not 0 <= row < len(self.positions):
            return match[0]
        group = f" (group {self.keys[self.labels[row]]!r})" if self.labels else ""
        return f"Position {self.positions[row]}{group}"


def data_of(data: Any, options: Mapping[str, Any]) -> Data:
    if isinstance(data, str | os.PathLike):
        return from_file(Path(data).expanduser(), options)

    samples = samples_in(data)
    if samples is None:
        sample = gather(data, options)
        groups = group_keys(data, options, sample)
        return from_sample(sample, groups, range(sample.size()), options, is_frame(data))

    parts = gather_many(samples, options)
    groups = [key for key, part in zip(samples, parts, strict=True) for _ in range(part.size())]
    positions = [position for part in parts for position in range(part.size())]
    has_frames = any(map(is_frame, samples.values()))
    return from_sample(join(parts), groups, positions, options, has_frames)


def from_file(path: Path, options: Mapping[str, Any]) -> Data:
    content = base64.b64encode(path.read_bytes()).decode()
    fields = {"dataBase64": content, "dataName": path.name, "regress": formulas_of(options)}
    for role in options.keys() & {*ROLES, "covariates"}:
        if not isinstance(options[role], str | int) or role == "covariates":
            raise InputError(f"`{role}` cannot add values to a file. Read it into a frame first.")
        fields[camel_case(role)] = str(options[role])
    return Data({**fields, "failed": failure_codes(options)})


def from_sample(
    sample: Sample,
    groups: Sequence[Hashable],
    positions: Sequence[int],
    options: Mapping[str, Any],
    is_from_frame: bool,
) -> Data:
    label_of = group_labels(groups)
    labels = [label_of[key] for key in groups]
    if labels:
        name = sample.roles["group"].name if "group" in sample.roles else "group"
        sample.roles["group"] = Column(name, list(labels))

    formulas = formulas_of(options)
    covariates = covariates_in(formulas, sample.possible_covariates())
    formulas = [with_factors(formula, covariates) for formula in formulas]
    for column in covariates:
        settle_labels(column)
    if "layout" not in options:
        make_names_distinct(sample, covariates)

    order = row_order(covariates, sample.size())
    fields: Json = {"data": csv_of(sample, order), "dataName": DATA_NAME, "regress": formulas}
    fields["decimal"] = options.get("decimal", "point")
    fields["failed"] = [] if has_flags(options) else failure_codes(options)
    fields |= role_fields(sample, options, is_from_frame)
    return Data(
        fields,
        keys={label: key for key, label in label_of.items()},
        names=[column.name for column in sample.columns()],
        labels=[labels[row] for row in order] if labels else (),
        positions=positions if isinstance(order, range) else [positions[row] for row in order],
        has_categories=any(map(has_labels, covariates)),
    )


def role_fields(sample: Sample, options: Mapping[str, Any], is_from_frame: bool) -> Json:
    """Nothing is guessed of arrays. A frame is searched as a file is, but never split unasked."""
    if "layout" in options:
        return {}
    absent = ["group", *(options.keys() & ROLES)] if is_from_frame else SOUGHT
    fields = {camel_case(role): "none" for role in absent}
    return fields | {camel_case(role): column.name for role, column in sample.roles.items()}


def formulas_of(options: Mapping[str, Any]) -> list[str]:
    formulas = options.get("regress", [])
    return [formulas] if isinstance(formulas, str) else list(formulas)


def failure_codes(options: Mapping[str, Any]) -> list[str]:
    failed = options.get("failed", [])
    return [text_of(value_of(code)) for code in (failed if is_array(failed) else [failed])]


def group_keys(data: Any, options: Mapping[str, Any], sample: Sample) -> list[Hashable]:
    """Each row's group as the caller has it, so that the same value finds its result."""
    if "group" not in sample.roles:
        return []
    group = options["group"]
    return items_of(group if is_array(group) else data[group])


def group_labels(groups: Sequence[Hashable]) -> dict[Hashable, str]:
    taken: set[str] = set()
    return {key: distinct(text_of(str(key)) or "''", taken) for key in dict.fromkeys(groups)}


def distinct(name: str, taken: set[str]) -> str:
    """The program ignores letter case, so 'a' after 'A' becomes 'a #2'."""
    candidate, copy = name, 1
    while candidate.upper() in taken:
        copy += 1
        candidate = f"{name} #{copy}"
    taken.add(candidate.upper())
    return candidate


def make_names_distinct(sample: Sample, covariates: list[Column]) -> None:
    """Covariates keep the names that formulas use. No other may pass for a number or a keyword."""
    taken = {"NONE", "ALL", *(column.name.upper() for column in covariates)}
    for column in dict.fromkeys(sample.columns()):
        if column not in covariates:
            name = text_of(column.name)
            column.name = distinct(name if name[:1].isalpha() else f"column {name}".strip(), taken)


def csv_of(sample: Sample, order: Sequence[int]) -> str:
    """The times come first, since a row that starts with '#' would be a comment."""
    columns = list(dict.fromkeys(sample.columns()))
    header = ",".join(cell_of(column.name) for column in columns)
    cells = (map(cell_of, column.values) for column in columns)
    rows = list(map(",".join, zip(*cells, strict=True)))
    return "\n".join(["sep=,", header, *(rows[row] for row in order)])
