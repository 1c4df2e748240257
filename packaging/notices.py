"""Credits the runtime and the libraries that are shipped with the program."""

import json
from pathlib import Path
from xml.etree import ElementTree

from project import CONSOLE, Member

CREDITS = ("authors", "copyright", "license", "licenseUrl")
NOTICE_FILES = ("license", "notice", "third-party-notices")


def restored_folder(package: str) -> Path:
    """Where NuGet keeps a package that is named as in Orleans.Core/10.0.0."""
    assets = json.loads((CONSOLE / "obj" / "project.assets.json").read_bytes())
    folders = (Path(root, package.lower()) for root in assets["packageFolders"])
    return next(folder for folder in folders if folder.is_dir())


def credit(package: str, folder: Path) -> str:
    description = ElementTree.parse(next(folder.glob("*.nuspec")))
    lines = [package]
    for field in CREDITS:
        if text := description.findtext(f".//{{*}}{field}"):
            lines.append(f"  {field}: {text}")
    return "\n".join(lines)


def third_party_notices(dependencies: Path) -> Member:
    libraries = json.loads(dependencies.read_bytes())["libraries"]
    entries = []
    # Many packages carry the same long text, which is given once.
    packages_by_text: dict[str, list[str]] = {}
    for name, library in libraries.items():
        if library["type"] not in ("package", "runtimepack"):
            continue
        package = name.removeprefix("runtimepack.")
        folder = restored_folder(package)
        entries.append(credit(package, folder))
        for path in sorted(folder.iterdir()):
            if path.is_file() and path.stem.lower() in NOTICE_FILES:
                text = path.read_text(encoding="utf-8-sig", errors="replace")
                packages_by_text.setdefault(text, []).append(package)

    for text, packages in packages_by_text.items():
        entries.append(f"===== From {', '.join(packages)} =====\n\n{text}")
    return Member("THIRD-PARTY-NOTICES.txt", "\n\n".join(entries).encode())
