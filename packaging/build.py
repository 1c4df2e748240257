#!/usr/bin/env python3
"""Builds, for each platform, an archive and a Python wheel that need no .NET."""

import argparse
import hashlib
import subprocess
import sys
import time
from pathlib import Path

from archives import write_archive
from project import PLATFORMS, ROOT
from publishing import publish, rehearse, this_platform
from wheels import write_wheel


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--platform",
        action="append",
        choices=PLATFORMS,
        help="repeatable; the default is all of them",
    )
    parser.add_argument(
        "--configuration",
        default="Release",
        help="of the .NET build; every one is optimised (default: Release)",
    )
    parser.add_argument(
        "--output",
        type=Path,
        default=ROOT / "artifacts" / "dist",
        help="the folder to write to (default: artifacts/dist)",
    )
    return parser.parse_args()


def write_checksums(folder: Path) -> None:
    """Covers earlier runs' files too, so that platforms may be built one at a time."""
    lines = []
    for path in sorted(folder.iterdir()):
        if path.name.endswith((".tar.gz", ".zip", ".whl")):
            digest = hashlib.sha256(path.read_bytes()).hexdigest()
            lines.append(f"{digest}  {path.name}\n")
    (folder / "SHA256SUMS").write_text("".join(lines), encoding="utf-8", newline="\n")


def build(platform: str, configuration: str, output: Path) -> None:
    start = time.monotonic()
    program = publish(platform, configuration)
    for path in write_archive(platform, program, output), write_wheel(platform, program, output):
        print(f"{path} ({path.stat().st_size / 1e6:.0f} MB)")
    print(f"{platform} took {time.monotonic() - start:.0f} s", flush=True)


def main() -> None:
    arguments = parse_arguments()
    platforms = arguments.platform or PLATFORMS
    arguments.output.mkdir(parents=True, exist_ok=True)

    # Publishing for this machine rehearses by itself, and the platforms after it share that.
    if platforms[0] != this_platform():
        rehearse(arguments.configuration)
    for platform in platforms:
        build(platform, arguments.configuration, arguments.output)
    write_checksums(arguments.output)


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(f"dotnet failed with exit code {error.returncode}.")
