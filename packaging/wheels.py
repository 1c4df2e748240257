"""Writes a platform's wheel: the Python package, with the program inside it."""

import base64
import hashlib
import sys
import tomllib
from pathlib import Path
from typing import Any

from archives import write_zip
from project import PYTHON_CLIENT, Member, licence, members_of, version
from tags import platform_tag

PACKAGE = "orleanslifetime"

# Not in pyproject.toml: without the program, this command would hide a real one on the PATH.
ENTRY_POINTS = f"[console_scripts]\nlifetime = {PACKAGE}._program:run_console\n"


def metadata(project: dict[str, Any]) -> str:
    fields = [
        "Metadata-Version: 2.4",
        f"Name: {project['name']}",
        f"Version: {project['version']}",
        f"Summary: {project['description']}",
        f"Author: {project['authors'][0]['name']}",
        f"License-Expression: {project['license']}",
        "License-File: LICENSE",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {each}" for each in project["dependencies"]),
        *(f"Classifier: {each}" for each in project["classifiers"]),
        "Description-Content-Type: text/markdown",
    ]
    readme = (PYTHON_CLIENT / project["readme"]).read_text(encoding="utf-8")
    return "\n".join([*fields, "", readme])


def record(name: str, members: list[Member]) -> Member:
    """The list of files by which an installer checks and removes them."""
    lines = []
    for member in members:
        digest = base64.urlsafe_b64encode(hashlib.sha256(member.content).digest())
        lines.append(f"{member.name},sha256={digest.rstrip(b'=').decode()},{len(member.content)}\n")
    return Member(name, "".join([*lines, f"{name},,\n"]).encode())


def write_wheel(platform: str, program: list[Member], output: Path) -> Path:
    settings = (PYTHON_CLIENT / "pyproject.toml").read_text(encoding="utf-8")
    project = tomllib.loads(settings)["project"]
    if project["version"] != version():
        sys.exit(f"pyproject.toml has version {project['version']}, but the program {version()}.")

    name = f"{PACKAGE}-{version()}"
    tag = f"py3-none-{platform_tag(platform, program)}"
    wheel = f"Wheel-Version: 1.0\nGenerator: {PACKAGE}\nRoot-Is-Purelib: false\nTag: {tag}\n"
    package = [
        *members_of(PYTHON_CLIENT / PACKAGE, "*.py"),
        *members_of(PYTHON_CLIENT / PACKAGE, "py.typed"),
        *(file.under("program") for file in program),
    ]
    information = [
        Member("METADATA", metadata(project).encode()),
        Member("WHEEL", wheel.encode()),
        Member("entry_points.txt", ENTRY_POINTS.encode()),
        licence().under("licenses"),
    ]
    members = [file.under(PACKAGE) for file in package]
    members += [file.under(f"{name}.dist-info") for file in information]
    members.append(record(f"{name}.dist-info/RECORD", members))
    return write_zip(output / f"{name}-{tag}.whl", members)
