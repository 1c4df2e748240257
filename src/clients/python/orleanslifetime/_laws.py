"""Gathers the definitions of the caller's own laws."""

import os
import re
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._json import camel_case, to_json

NAME_IN_YAML = re.compile(r"""(?:^|[{,])\s*["']?name["']?\s*:\s*["']?([\w-]+)""", re.MULTILINE)


def is_file_name(value: object) -> bool:
    if isinstance(value, str):
        return "\n" not in value and value.lower().endswith((".yaml", ".yml", ".json"))
    return isinstance(value, os.PathLike)


def read_text(path: Any) -> str:
    return Path(path).expanduser().read_text(encoding="utf-8-sig")


class Laws:
    """What `define` gives, and then any law that stands where a model's name would."""

    def __init__(self, define: Any) -> None:
        self.definitions: list[Any] = []
        if define is not None:
            for each in define if isinstance(define, list | tuple) else [define]:
                self._add(read_text(each) if is_file_name(each) else each)

    def name_of(self, law: Any) -> str:
        if isinstance(law, Mapping):
            names = [law["name"]] if "name" in law else []
        elif not isinstance(law, str):
            raise InputError(f"A model is a name or a definition, not a {type(law).__name__}.")
        elif ":" in law and "parameters" in law:
            names = NAME_IN_YAML.findall(law)
        else:
            return law
        if len(names) != 1:
            raise InputError(
                "A model needs one definition, with a `name`. Give several as `define`, "
                "and name the model."
            )
        self._add(law)
        return str(names[0])

    def _add(self, law: Any) -> None:
        if isinstance(law, Mapping):
            law = to_json({camel_case(key): value for key, value in law.items()}, "define")
        elif isinstance(law, str):
            law = textwrap.dedent(law)
        else:
            raise InputError(f"A definition is a dict, text or a path, not a {type(law).__name__}.")
        if law not in self.definitions:
            self.definitions.append(law)
