"""Joins many samples into one table with a group for each, so that one process fits them all."""

from collections.abc import Hashable, Mapping
from typing import Any

from ._columns import Column, is_array, is_censored_data
from ._errors import InputError
from ._sample import ROLES, Sample, gather


def is_sample(value: object) -> bool:
    return is_array(value) or is_censored_data(value)


def samples_in(data: Any) -> dict[Hashable, Any] | None:
    """By their keys, or for a list by position. None if the data are one sample."""
    if isinstance(data, Mapping):
        return dict(data)
    if isinstance(data, list | tuple) and data and is_sample(data[0]):
        return dict(enumerate(data))
    return None


def gather_many(samples: dict[Hashable, Any], options: Mapping[str, Any]) -> list[Sample]:
    if "group" in options:
        raise InputError("Give either many samples or `group`, but not both.")
    if not samples:
        raise InputError("There are no samples.")

    # A keyword is shared by all the samples, unless it has a part for each.
    parts = {name: samples_in(options.get(name)) for name in (*ROLES, "failed")}
    split = {name: each for name, each in parts.items() if each is not None}
    for name, each in split.items():
        if each.keys() != samples.keys():
            raise InputError(f"`{name}` needs one part for each sample, under the same keys.")

    gathered = []
    for key, data in samples.items():
        own = {name: each[key] for name, each in split.items()}
        try:
            gathered.append(gather(data, {**options, **own}))
        except InputError as error:
            raise InputError(f"Sample {key!r}: {error}") from None
    return gathered


def join(samples: list[Sample]) -> Sample:
    if any("left" in sample.roles for sample in samples):
        samples = [as_intervals(sample) for sample in samples]
    if len({layout_of(sample) for sample in samples}) > 1:
        raise InputError("The samples must all have the same columns, in the same order.")

    first = samples[0]
    roles = {role: stack([each.roles[role] for each in samples]) for role in first.roles}
    others = [stack([each.others[i] for each in samples]) for i in range(len(first.others))]
    return Sample(roles, others)


def as_intervals(sample: Sample) -> Sample:
    """Lets plain times stand beside CensoredData."""
    if sample.roles.keys() != {"time"}:
        return sample
    times = sample.roles["time"].values
    return Sample({"left": Column("left", times), "right": Column("right", times)}, sample.others)


def layout_of(sample: Sample) -> Hashable:
    return frozenset(sample.roles), tuple(column.name for column in sample.others)


def stack(columns: list[Column]) -> Column:
    values = [value for column in columns for value in column.values]
    return Column(columns[0].name, values, columns[0].categories)
