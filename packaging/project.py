"""What is packaged, and for which platforms."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONSOLE = ROOT / "src" / "OrleansLifetime.Cli"
PYTHON_CLIENT = ROOT / "src" / "clients" / "python"

PLATFORMS = ["linux-x64", "linux-arm64", "osx-x64", "osx-arm64", "win-x64"]

PROGRAMS = {"lifetime", "lifetime.exe", "createdump", "createdump.exe"}


def version() -> str:
    properties = (ROOT / "Directory.Build.props").read_text(encoding="utf-8")
    return str(re.findall(r"<Version>(.+)</Version>", properties)[0])


@dataclass(frozen=True)
class Member:
    """A file of an archive or a wheel."""

    name: str
    content: bytes

    @property
    def mode(self) -> int:
        """By name, since a Windows machine that builds for Linux has no such bits to copy."""
        is_program = self.name.rpartition("/")[2] in PROGRAMS
        return 0o755 if is_program else 0o644

    def under(self, folder: str) -> "Member":
        return Member(f"{folder}/{self.name}", self.content)


def members_of(folder: Path, pattern: str = "*") -> list[Member]:
    paths = sorted(path for path in folder.rglob(pattern) if path.is_file())
    return [Member(path.relative_to(folder).as_posix(), path.read_bytes()) for path in paths]


def licence() -> Member:
    return Member("LICENSE", (ROOT / "LICENSE").read_bytes())
