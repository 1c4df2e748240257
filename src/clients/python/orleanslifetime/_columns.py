"""Takes a column out of a list, an array or a Series, and writes it as cells of CSV.

NumPy, pandas and SciPy are never imported here: a value can be theirs only if the caller has.
"""

import datetime
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from ._errors import InputError


@dataclass(frozen=True)
class Duration:
    seconds: float


# None is a missing value, of whatever kind it was.
Value = float | int | bool | str | Duration | datetime.date | None


@dataclass(eq=False)
class Column:
    name: str
    values: list[Value]
    # Those of a pandas category, in their order.
    categories: list[Value] | None = None

    def types(self) -> set[type]:
        return set(map(type, self.values))


def is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def is_censored_data(value: object) -> bool:
    return is_instance(value, "scipy.stats", "CensoredData")


def is_array(value: object) -> bool:
    if isinstance(value, str | bytes | Mapping):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    masked = sys.modules.get("numpy.ma")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return True
    if masked is not None and value is masked.masked:
        return True
    # NaN and NumPy's NaT are the values that differ from themselves.
    return value is None or (not is_array(value) and bool(value != value))


def value_of(item: Any) -> Value:
    if type(item) in (float, int, bool, str):
        return item if item == item else None
    if is_missing(item):
        return None
    # NumPy counts its durations among the integers, and gives its finest dates as integers too.
    if is_instance(item, "numpy", "timedelta64"):
        return numpy_duration(item)
    if is_instance(item, "numpy", "datetime64"):
        return value_of(item.astype("datetime64[us]").item())
    if is_instance(item, "numpy", "bool_"):
        return bool(item)
    if isinstance(item, datetime.timedelta):
        return Duration(item / datetime.timedelta(seconds=1))
    if isinstance(item, datetime.date):
        return item
    if isinstance(item, Integral):
        return int(item)
    return float(item) if isinstance(item, Real | Decimal) else str(item)


def numpy_duration(item: Any) -> Duration:
    try:
        return Duration(float(item / type(item)(1, "s")))
    except TypeError:
        raise InputError(f"{item} has no fixed length. Give the times as numbers.") from None


def items_of(array: Any) -> list[Any]:
    """tolist gives Python's own numbers quickly, but would turn nanoseconds into bare integers."""
    is_temporal = getattr(getattr(array, "dtype", None), "kind", None) in ("m", "M")
    return list(array.tolist() if hasattr(array, "tolist") and not is_temporal else array)


def column_of(name: str, array: Any) -> Column:
    if not is_array(array) or isinstance(array, set | frozenset):
        raise InputError(f"`{name}` needs a value for each row, but is a {type(array).__name__}.")
    if getattr(array, "ndim", 1) != 1:
        raise InputError(
            f"`{name}` has the shape {array.shape}, but needs one dimension. "
            "Give each column by its keyword, or many samples as a list."
        )
    column = Column(name, list(map(value_of, items_of(array))))
    if is_instance(getattr(array, "dtype", None), "pandas", "CategoricalDtype"):
        column.categories = list(map(value_of, array.dtype.categories))
    return column


def text_of(value: Value) -> str:
    """A double gets the shortest digits that read back as itself."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if value is None:
        return "NA"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Duration):
        return f"{value.seconds!r} seconds"
    if isinstance(value, datetime.date):
        return value.isoformat()
    # One line to a row keeps the program's line numbers in step with the rows.
    return " ".join(str(value).splitlines()).strip()


def cell_of(value: Value) -> str:
    text = text_of(value)
    return '"' + text.replace('"', '""') + '"' if isinstance(value, str) else text
