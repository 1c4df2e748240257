"""Has the .NET SDK compile the program. Packing.targets in the console's project says how."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from notices import third_party_notices
from project import CONSOLE, ROOT, Member, members_of

# It only serves LTTng tracing, and links to a library that few machines have.
UNWANTED = {"libcoreclrtraceptprovider.so"}


def dotnet(*arguments: str) -> list[str]:
    program = shutil.which("dotnet")
    if program is None:
        sys.exit("Building needs the .NET 10 SDK, but dotnet is not on the PATH.")
    return [program, *arguments]


def this_platform() -> str:
    command = dotnet("msbuild", str(CONSOLE), "-getProperty:NETCoreSdkPortableRuntimeIdentifier")
    return subprocess.check_output(command, cwd=ROOT, text=True).strip()


def run_precompiled(verb: str, platform: str, configuration: str, *more: str) -> None:
    command = dotnet(verb, str(CONSOLE), "--runtime", platform, "--configuration", configuration)
    command += ["-property:Precompiled=true", "--verbosity", "quiet", "-warnaserror", *more]
    subprocess.run(command, cwd=ROOT, check=True)


def rehearse(configuration: str) -> None:
    """Lists the methods that a fit runs, so that every platform has them compiled ahead."""
    run_precompiled("build", this_platform(), configuration, "-target:Build,Rehearse")


def publish(platform: str, configuration: str) -> list[Member]:
    """The files of the program, with the runtime."""
    with tempfile.TemporaryDirectory() as folder:
        run_precompiled("publish", platform, configuration, "--output", folder)
        files = members_of(Path(folder))
        notices = third_party_notices(Path(folder) / "lifetime.deps.json")
    return [file for file in files if file.name not in UNWANTED] + [notices]
