"""Where the course's notebooks and recordings are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def shipped_material() -> Path:
    """The folder that holds lectures/, exercises/ and solutions/: inside the package if installed, else the clone."""
    installed = PACKAGE / "_material"
    return installed if installed.is_dir() else PACKAGE.parent
