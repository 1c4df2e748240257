"""Edits a study file's top-level keys as text, which saves depending on a YAML library."""

import json
import re
from pathlib import Path

from ._json import Json
from ._laws import is_file_name, read_text


def entry(key: str) -> re.Pattern[str]:
    """A key's line, with the lines after it that are indented, items, comments or empty."""
    return re.compile(rf"^{key}:(?P<value>.*(?:\n(?:[ \t#-].*|(?=\n)))*)", re.MULTILINE)


def with_keys(text: str, keys: Json) -> str:
    """JSON is YAML, so each new value can be written as JSON."""
    for key, value in keys.items():
        line = f"{key}: {json.dumps(value, ensure_ascii=False)}"
        text = entry(key).sub("", text).rstrip() + f"\n{line}\n"
    return text


def files_defined(text: str) -> list[str]:
    """What `define` holds, if that is only names of files."""
    found = entry("define").search(text)
    value = re.sub(r"(^|\s)#.*", "", found["value"]) if found else ""
    items = [item.strip().strip("\"'") for item in re.split(r"[\[\],]|\n\s*- ", value)]
    names = [item for item in items if item]
    return names if all(map(is_file_name, names)) else []


def definitions_beside(text: str, folder: Path) -> list[str]:
    """A request never names a file, so those that a study names are read here."""
    return [read_text(folder / name) for name in files_defined(text)]
