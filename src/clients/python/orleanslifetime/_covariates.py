"""Makes the program read a covariate as pandas means it: as a number, or as a category."""

import datetime
import re
from collections.abc import Sequence

from ._columns import Column, Duration, Value, text_of
from ._errors import InputError

# A column in a formula is a name in backquotes, or a name that no bracket follows.
COLUMN_IN_TERMS = re.compile(
    r"(?P<factor>factor\s*\(\s*)?(?P<name>`[^`]+`|(?<![\w.])[^\W\d][\w.]*(?![\w.]|\s*\())"
)

READ_AS_MISSING = {"na", "n/a", "<na>", "nan", "null", "*", ".", "-", "\u2013", "\u2014"}


def column_named(match: re.Match[str], columns: Sequence[Column]) -> Column | None:
    """The program ignores letter case, but of Temp and temp the one that was written is meant."""
    name = match["name"].strip("`")
    alike = [column for column in columns if column.name.casefold() == name.casefold()]
    meant = [column for column in alike if column.name == name] or alike
    if len(meant) > 1:
        raise InputError(f"Several columns could be the covariate {name!r}. Rename or drop one.")
    return meant[0] if meant else None


def covariates_in(formulas: Sequence[str], columns: Sequence[Column]) -> list[Column]:
    terms = " + ".join(formula.partition("~")[2] for formula in formulas)
    found = (column_named(match, columns) for match in COLUMN_IN_TERMS.finditer(terms))
    return [column for column in dict.fromkeys(found) if column is not None]


def with_factors(formula: str, columns: Sequence[Column]) -> str:
    """A file has no types, so a category whose labels are numbers must be called one."""

    def rewrite(match: re.Match[str]) -> str:
        column = column_named(match, columns)
        if column is None or match["factor"]:
            return match[0]
        if column.categories is not None:
            has_numbers = any(map(reads_as_number, column.categories))
            return f"factor({match[0]})" if has_numbers else match[0]
        labels = set(column.values) - {None}
        if any(isinstance(each, Duration | datetime.date) for each in labels):
            raise InputError(
                f"The covariate {column.name!r} holds dates or durations. Convert it to numbers, "
                f"or write factor({match[0]}) for a category."
            )
        if labels and all(isinstance(each, str) and reads_as_number(each) for each in labels):
            raise InputError(
                f"The covariate {column.name!r} holds numbers as text. Convert it to numbers, "
                f"or write factor({match[0]}) for a category."
            )
        return match[0]

    what, tilde, terms = formula.partition("~")
    return what + tilde + COLUMN_IN_TERMS.sub(rewrite, terms)


def reads_as_number(value: Value) -> bool:
    try:
        float(text_of(value))
    except ValueError:
        return False
    return True


def settle_labels(column: Column) -> None:
    """True and False become 1 and 0. Labels that the program would merge or lose are refused."""
    if column.categories is None and bool in column.types():
        column.values = [int(each) if isinstance(each, bool) else each for each in column.values]
    labels = [label for label in dict.fromkeys(column.values) if isinstance(label, str)]
    are_numbers = all(map(reads_as_number, labels))
    seen: dict[float | str, str] = {}
    for label in labels:
        if text_of(label).casefold() in READ_AS_MISSING:
            raise InputError(
                f"The covariate {column.name!r} has the label {label!r}, which would be read as "
                "missing. Rename it, or make it None."
            )
        twin = seen.setdefault(float(label) if are_numbers else text_of(label).casefold(), label)
        if twin != label:
            fault = "are the same number" if are_numbers else "differ only in case or spaces"
            raise InputError(
                f"The covariate {column.name!r} has the labels {twin!r} and {label!r}, which "
                f"{fault}. Merge them, or rename one."
            )


def has_labels(column: Column) -> bool:
    return column.categories is not None or not column.types() <= {float, int, type(None)}


def row_order(covariates: Sequence[Column], size: int) -> Sequence[int]:
    """The program compares a category with its first label in the rows, so they are sorted."""
    ranks = []
    for column in covariates:
        if column.categories is not None:
            rank = {label: i for i, label in enumerate(column.categories)}
            ranks.append([rank.get(value, len(rank)) for value in column.values])
    if not ranks:
        return range(size)
    return sorted(range(size), key=list(zip(*ranks, strict=True)).__getitem__)
