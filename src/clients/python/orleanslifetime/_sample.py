"""Gathers one sample's columns from the data and the keywords, and checks what they hold."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ._columns import Column, Duration, column_of, is_array, is_censored_data, is_frame, is_instance
from ._errors import InputError

TIME_ROLES = ("time", "left", "right", "suspensions", "entry", "seen_by")
ROLES = ("from_", "to", *TIME_ROLES, "status", "marks", "count", "weight", "group")

IF_MISSING = {
    "left": "Write -math.inf where an interval is open, as with .fillna(-math.inf).",
    "right": "Write math.inf for a unit still running, as with .fillna(math.inf).",
    "entry": "Write 0 for a unit seen from new.",
    "seen_by": "Write math.inf for a unit that is not truncated.",
}


@dataclass
class Sample:
    roles: dict[str, Column] = field(default_factory=dict)
    # Covariates, and the rest of a frame.
    others: list[Column] = field(default_factory=list)

    def columns(self) -> list[Column]:
        named = [self.roles[role] for role in ROLES if role in self.roles]
        return named + self.others

    def possible_covariates(self) -> list[Column]:
        """An array that was given as `weight` gives way to a covariate of that name."""
        taken = {column.name for column in self.others} & set(ROLES)
        named = [column for column in self.roles.values() if column.name not in taken]
        return self.others + list(dict.fromkeys(named))

    def size(self) -> int:
        return len(self.columns()[0].values)


def has_flags(options: Mapping[str, Any]) -> bool:
    """Beside `status`, `failed` names the values that mean a failure; alone, it is flags."""
    failed = options.get("failed")
    return "status" not in options and (isinstance(failed, str | Mapping) or is_array(failed))


def gather(data: Any, options: Mapping[str, Any]) -> Sample:
    wanted = {role: options[role] for role in ROLES if role in options}
    if has_flags(options):
        wanted["failed"] = options["failed"]
    covariates = dict(options.get("covariates", {}).items())
    refuse_other_index(data, *wanted.values(), *covariates.values())

    if is_censored_data(data):
        if wanted or covariates:
            raise InputError(
                f"CensoredData keeps no order of rows, so it cannot take "
                f"`{next(iter(wanted), 'covariates')}`. Give `left` and `right` in its place."
            )
        return from_censored_data(data)

    sample = from_frame(data, wanted, options) if is_frame(data) else from_arrays(data, wanted)
    sample.others += [column_of(str(name), values) for name, values in covariates.items()]
    for role, column in sample.roles.items():
        if not may_have_gaps(role, sample, is_frame(data)):
            refuse_missing(role, column)
        if role in TIME_ROLES:
            refuse_other_than_times(column, options)
    if "failed" in sample.roles:
        sample.roles["status"] = status_words(sample.roles.pop("failed"))
    if "suspensions" in sample.roles and "time" in sample.roles:
        pad(sample.roles["time"], sample.roles["suspensions"])
    refuse_unequal_lengths(sample)
    return sample


def from_censored_data(data: Any) -> Sample:
    # SciPy offers no public way to read these back.
    ends = [(time, time) for time in data._uncensored.tolist()]
    ends += [(-math.inf, time) for time in data._left.tolist()]
    ends += [(time, math.inf) for time in data._right.tolist()]
    ends += data._interval.tolist()
    left = column_of("left", [low for low, _ in ends])
    right = column_of("right", [high for _, high in ends])
    sample = Sample({"left": left, "right": right})
    refuse_unequal_lengths(sample)
    return sample


def from_arrays(times: Any, wanted: dict[str, Any]) -> Sample:
    if times is not None and "time" in wanted:
        raise InputError("The times are given twice: as the data, and as `time`.")
    if times is not None:
        wanted = {"time": times, **wanted}
    if not wanted.keys() & {"time", "left", "right", "to"}:
        raise InputError("There are no data. Give times, or `left` and `right`.")
    for role, values in wanted.items():
        if isinstance(values, str) and values != "none":
            raise InputError(f"`{role}` names the column {values!r}, but the data are no frame.")
    arrays = {role: values for role, values in wanted.items() if not isinstance(values, str)}
    return Sample({role: column_of(role, values) for role, values in arrays.items()})


def from_frame(frame: Any, wanted: dict[str, Any], options: Mapping[str, Any]) -> Sample:
    """The unnamed columns go too, so that the program can object if one of them matters."""
    labels = list(frame.columns)
    if not wanted.keys() & {"time", "left", "right", "to"} and "layout" not in options:
        if len(labels) != 1:
            raise InputError(f"Give `time`, or `left` and `right`, from the columns {labels}.")
        wanted = {"time": labels[0], **wanted}

    columns = [column_of(str(label), frame.iloc[:, i]) for i, label in enumerate(labels)]
    sample = Sample()
    for role, label in wanted.items():
        if is_array(label):
            sample.roles[role] = column_of(role, label)
        elif labels.count(label) > 1:
            raise InputError(f"The frame has several columns named {label!r}.")
        elif label in labels:
            sample.roles[role] = columns[labels.index(label)]
        elif label != "none":
            raise InputError(f"There is no column {label!r} for `{role}`. The frame has {labels}.")
    named = list(sample.roles.values())
    sample.others = [column for column in columns if column not in named]
    return sample


def refuse_other_index(*given: Any) -> None:
    """Rows are matched by position, where pandas would match them by label."""
    labelled = [each for each in given if is_frame(each) or is_instance(each, "pandas", "Series")]
    if not all(each.index.equals(labelled[0].index) for each in labelled[1:]):
        raise InputError(
            "The Series have different indexes, so their rows may not match. Put them in one "
            "frame, or use .to_numpy() to match them by position."
        )


def may_have_gaps(role: str, sample: Sample, is_from_frame: bool) -> bool:
    """An end date may be still to come, and in a frame the shorter of two lists ends in gaps."""
    is_listed = role in ("time", "suspensions") and "suspensions" in sample.roles
    return role in ("to", "marks") or (is_listed and is_from_frame)


def refuse_missing(role: str, column: Column) -> None:
    if None in column.values:
        advice = IF_MISSING.get(role, "Fill it in, or leave out the row.")
        position = column.values.index(None)
        raise InputError(f"{column.name!r} has a missing value at position {position}. {advice}")


def refuse_other_than_times(column: Column, options: Mapping[str, Any]) -> None:
    types = column.types()
    if bool in types:
        raise InputError(f"{column.name!r} holds True or False, where times are needed.")
    if Duration in types and "unit" not in options:
        raise InputError(f'{column.name!r} holds durations. Give a unit, such as unit="hours".')
    if any(issubclass(each, datetime.date) for each in types) and "from_" not in options:
        raise InputError(
            f"{column.name!r} holds dates, not ages. Give the start as `from_` and the end as `to`."
        )


def status_words(flags: Column) -> Column:
    for position, flag in enumerate(flags.values):
        if flag not in (0, 1):
            raise InputError(
                f"`failed` needs True or 1 for a failure and False or 0 otherwise, but has "
                f"{flag!r} at position {position}. Give other codes as `status`, and as `failed` "
                "the code that means a failure."
            )
    return Column(flags.name, ["failed" if flag else "censored" for flag in flags.values])


def pad(*lists: Column) -> None:
    longest = max(len(column.values) for column in lists)
    for column in lists:
        column.values = ["" if value is None else value for value in column.values]
        column.values += [""] * (longest - len(column.values))


def refuse_unequal_lengths(sample: Sample) -> None:
    first, *others = sample.columns()
    for column in others:
        if len(column.values) != len(first.values):
            raise InputError(
                f"{first.name!r} has {len(first.values)} values, "
                f"but {column.name!r} has {len(column.values)}."
            )
    if not first.values:
        raise InputError("There are no rows of data.")
