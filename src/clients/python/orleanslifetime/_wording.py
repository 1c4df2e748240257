"""Rewrites the console's options in a message as this package's keywords."""

import re
from collections.abc import Collection
from typing import get_args

from ._options import COMPARE_KEYWORDS, FIT_KEYWORDS, Censoring, Estimator, Method, Refit, Resample

KEYWORDS = {
    name.rstrip("_").replace("_", "-"): name
    for name in FIT_KEYWORDS | COMPARE_KEYWORDS | {"model", "state"}
}
CHOICES = {
    *(word for kind in (Method, Estimator, Resample, Refit, Censoring) for word in get_args(kind)),
    *("lower", "upper", "left", "right", "point", "comma", "dmy", "mdy", "ymd", "nevada"),
}

# Text in quotes is the user's own. It is matched so that an option inside it is not.
QUOTED_OR_OPTION = re.compile(
    r"(?<!\w)'[^']*'(?!\w)|(?<![\w-])--(?P<option>[a-z][a-z-]*)(?: (?P<next>\w+(?:[-.]\w+)*))?"
)


def with_keywords(message: str, columns: Collection[str] = ()) -> str:
    """`--interval profile` becomes interval="profile", and `--seen-by` alone `seen_by`."""

    def rewrite(match: re.Match[str]) -> str:
        keyword = KEYWORDS.get(match["option"])
        word = match["next"]
        if keyword is None:
            return match[0]
        if word is not None and word.isdigit():
            return f"{keyword}={word}"
        if word is not None and (word in CHOICES or word in columns or word[0].isdigit()):
            return f'{keyword}="{word}"'
        name = "drop_missing=True" if keyword == "drop_missing" else f"`{keyword}`"
        return name if word is None else f"{name} {word}"

    return QUOTED_OR_OPTION.sub(rewrite, message)
