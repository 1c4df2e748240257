"""Writes a platform's archive: one folder with the program, the licence and the examples."""

import io
import stat
import tarfile
import time
import zipfile
from pathlib import Path

from project import ROOT, Member, licence, members_of, version

# Level 9 takes three times as long, to save under 1%.
COMPRESSION_LEVEL = 6
MADE_ON_UNIX = 3


def write_zip(path: Path, members: list[Member]) -> Path:
    with zipfile.ZipFile(path, "w") as archive:
        for member in members:
            entry = zipfile.ZipInfo(member.name, time.localtime()[:6])
            entry.create_system = MADE_ON_UNIX
            entry.external_attr = (stat.S_IFREG | member.mode) << 16
            archive.writestr(entry, member.content, zipfile.ZIP_DEFLATED, COMPRESSION_LEVEL)
    return path


def write_tar(path: Path, members: list[Member]) -> Path:
    with tarfile.open(path, "w:gz", compresslevel=COMPRESSION_LEVEL) as archive:
        for member in members:
            entry = tarfile.TarInfo(member.name)
            entry.size = len(member.content)
            entry.mode = member.mode
            entry.mtime = int(time.time())
            archive.addfile(entry, io.BytesIO(member.content))
    return path


def write_archive(platform: str, program: list[Member], output: Path) -> Path:
    name = f"lifetime-{version()}-{platform}"
    examples = [file.under("examples") for file in members_of(ROOT / "examples")]
    members = [file.under(name) for file in [*program, licence(), *examples]]
    if platform.startswith("win"):
        return write_zip(output / f"{name}.zip", members)
    return write_tar(output / f"{name}.tar.gz", members)
