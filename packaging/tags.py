"""Finds a wheel's platform tag from what its native files need, so that it stays true."""

import re
import struct

from project import Member

ELF = b"\x7fELF"
MACH_O = b"\xcf\xfa\xed\xfe"
MACH_O_HEADER_BYTES = 32
LC_BUILD_VERSION = 0x32


def glibc_needed(library: bytes) -> tuple[int, int]:
    """The newest version among the names of the symbol versions that it asks for."""
    versions = re.findall(rb"\0GLIBC_(\d+)\.(\d+)", library)
    return max(((int(major), int(minor)) for major, minor in versions), default=(0, 0))


def macos_needed(library: bytes) -> int:
    """The major version in the load command that gives the oldest system it runs on."""
    (commands,) = struct.unpack_from("<I", library, 16)
    offset = MACH_O_HEADER_BYTES
    for _ in range(commands):
        kind, size, _, oldest = struct.unpack_from("<4I", library, offset)
        if kind == LC_BUILD_VERSION:
            return int(oldest >> 16)
        offset += size
    return 0


def platform_tag(platform: str, program: list[Member]) -> str:
    system, processor = platform.split("-")
    contents = [file.content for file in program]
    if system == "linux":
        major, minor = max(glibc_needed(each) for each in contents if each.startswith(ELF))
        machine = {"x64": "x86_64", "arm64": "aarch64"}[processor]
        return f"manylinux_{major}_{minor}_{machine}"
    if system == "osx":
        major = max(macos_needed(each) for each in contents if each.startswith(MACH_O))
        machine = {"x64": "x86_64", "arm64": "arm64"}[processor]
        return f"macosx_{major}_0_{machine}"
    return "win_amd64"
