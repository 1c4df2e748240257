"""Turns keywords into the program's requests."""

import json
import math
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._columns import is_array
from ._data import DATA_KEYWORDS
from ._errors import InputError
from ._json import Json, camel_case, to_json
from ._laws import Laws, is_file_name, read_text
from ._options import WORK_KEYWORDS
from ._study_files import definitions_beside, with_keys

NOT_FIELDS = {*WORK_KEYWORDS, "define", "model_list"}

# A study file wants a list for these, where one item is natural in Python.
STUDY_LISTS = ("sampleSizes", "intervals", "targets")


def fields_of(options: Mapping[str, Any], apart: set[str]) -> Json:
    names = [name for name in options if name not in apart]
    return {camel_case(name): to_json(options[name], name) for name in names}


def shared_fields(options: Mapping[str, Any]) -> Json:
    if is_array(options.get("censored")):
        raise InputError(
            '`censored` is the side, "left" or "right". Give flags as `failed`, '
            "with True for a failure."
        )
    fields = fields_of(options, NOT_FIELDS | DATA_KEYWORDS)
    if "sheet" in fields:
        fields["sheet"] = str(fields["sheet"])
    return fields


def fit_request(model: Any, options: Mapping[str, Any]) -> Json:
    """All of it but the data."""
    if model is None:
        raise TypeError('fit() needs a model, as in fit(times, "weibull").')
    laws = Laws(options.get("define"))
    fields = shared_fields(options)
    if isinstance(options.get("bounds"), Mapping):
        fields["bounds"] = {name: open_ends(name, ends) for name, ends in options["bounds"].items()}
    if "at" in fields:
        settings = fields["at"] if isinstance(fields["at"], list) else [fields["at"]]
        fields["at"] = [with_numbers_for_flags(setting) for setting in settings]
    return {**fields, "model": laws.name_of(model), "define": laws.definitions}


def open_ends(name: str, ends: Any) -> Any:
    if not is_array(ends) or len(ends) != 2:
        raise InputError(f"The bounds of {name!r} must be a pair, such as (0.01, 50).")
    lower, upper = ends
    pair = [None if lower == -math.inf else lower, None if upper == math.inf else upper]
    return to_json(pair, "bounds")


def with_numbers_for_flags(setting: Any) -> Any:
    """As True and False are sent in a covariate's column."""
    if not isinstance(setting, dict):
        return setting
    return {name: int(each) if isinstance(each, bool) else each for name, each in setting.items()}


def compare_request(models: Any, options: Mapping[str, Any]) -> Json:
    """All of it but the data."""
    laws = Laws(options.get("define"))
    fields = shared_fields(options)
    if "rank" in fields:
        fields["rank"] = camel_case(fields["rank"])
    names = []
    if models is not None:
        names = [laws.name_of(each) for each in (models if is_array(models) else [models])]
        if not names:
            raise InputError("The list of models is empty. Leave it out to compare the usual ones.")
    if "model_list" in options:
        lines = read_text(options["model_list"]).splitlines()
        names += filter(None, (line.partition("#")[0].strip() for line in lines))
    return {**fields, "model": names, "define": laws.definitions}


def study_request(design: Any, options: Mapping[str, Any]) -> Json | str:
    keys = {camel_case(name): each for name, each in options.items() if name not in WORK_KEYWORDS}
    folder = Path()
    if is_file_name(design):
        folder = Path(design).expanduser().parent
        design = read_text(design)
    if isinstance(design, str):
        try:
            design = json.loads(design)
        except ValueError:
            return yaml_request(textwrap.dedent(design), folder, keys)
    if not isinstance(design, Mapping | None):
        raise InputError(f"A study is a dict, YAML text or a .yaml or .json file, not {design!r}.")
    own = {camel_case(name): value for name, value in (design or {}).items()}
    if "define" in own:
        laws = own["define"] if is_array(own["define"]) else [own["define"]]
        own["define"] = [folder / law if is_file_name(law) else law for law in laws]
    return study_fields(own | keys)


def yaml_request(text: str, folder: Path, keys: Json) -> str:
    fields = study_fields(keys)
    if definitions := definitions_beside(text, folder):
        fields["define"] = definitions + fields.get("define", [])
    return with_keys(text, fields)


def study_fields(keys: Json) -> Json:
    laws = Laws(keys.pop("define", None))
    for key in "model", "fit":
        if key in keys:
            keys[key] = laws.name_of(keys[key])
    fields = fields_of(keys, set())
    for key in STUDY_LISTS:
        if isinstance(fields.get(key), str | int):
            fields[key] = [fields[key]]
    if isinstance(fields.get("swarm"), dict):
        fields["swarm"] = fields_of(fields["swarm"], set())
    if laws.definitions:
        fields["define"] = laws.definitions
    return fields
