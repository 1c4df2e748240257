"""Between Python's values and names and those of the program's JSON."""

import datetime
import math
import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from ._errors import InputError

Json = dict[str, Any]


def camel_case(name: str) -> str:
    first, *others = name.split("_")
    return first + "".join(word.capitalize() for word in others)


@cache
def snake_case(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name)


def to_json(value: Any, keyword: str) -> Any:
    """Takes NumPy's numbers, arrays, ranges and tuples too. Infinity is spelt as in YAML."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float) and math.isnan(value):
        raise InputError(f"`{keyword}` holds NaN where a number is needed.")
    if isinstance(value, float) and math.isinf(value):
        return ".inf" if value > 0 else "-.inf"
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): to_json(item, keyword) for key, item in value.items()}
    if isinstance(value, Iterable):
        return [to_json(item, keyword) for item in value]
    raise InputError(f"`{keyword}` cannot hold a {type(value).__name__}.")


def number(value: float | None, if_null: float = math.nan) -> float:
    return if_null if value is None else float(value)


def numbers(values: Mapping[str, float | None]) -> dict[str, float]:
    return {name: number(value) for name, value in values.items()}
