"""Find the course's files, lay them out in a student's folder, and open them in JupyterLab."""

import os
import subprocess
import sys
import sysconfig
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from ..errors import FilterError
from ..material import PACKAGE, shipped_material
from .course_folder import lay_out

_DEFAULT_FOLDER = Path("dspcourse-course")  # not "dspcourse", which Python could take for the package


def masters_in(solutions: Path) -> dict[str, Path]:
    """The masters in a solutions folder, by the name of their set."""
    found = sorted(solutions.glob("*/*.ipynb"))
    return {path.stem: path for path in found if path.stem == path.parent.name}


def find_master(name: str, folders: list[Path]) -> Path:
    """The master for a set's name, number or path, from the first of the solutions folders that has it."""
    path = Path(name)
    if path.suffix == ".ipynb":
        if not path.is_file():
            raise FilterError(f"the master {path} does not exist.")
        return path
    if path.name != name and (inside := path / f"{path.resolve().name}.ipynb").is_file():
        return inside  # a set's folder, such as solutions/05-bilinear
    known: list[str] = []
    for folder in folders:
        masters = masters_in(folder)
        if name in masters:
            return masters[name]
        start = f"{int(name):02}-" if name.isdecimal() else f"{name}-"  # as in 05-bilinear and lab-1-prototypes
        numbered = [key for key in masters if key.startswith((start, f"{name}-"))]
        if len(numbered) > 1:
            raise FilterError(f"set {name} could be {' or '.join(numbered)}. Give its whole name.")
        if numbered:
            return masters[numbered[0]]
        known += [key for key in masters if key not in known]
    nearest = get_close_matches(name, known, n=1)
    hint = f" Did you mean {nearest[0]}?" if nearest else ""
    raise FilterError(
        f"there is no exercise set {name!r}.{hint} Give a set's name or number, or the path of a master. "
        f"The sets are: {', '.join(known) or 'none here'}."
    )


def prepare_folder(folder: Path | None, *, solutions: bool) -> Path:
    """The folder to open, with the course laid out in it."""
    source = shipped_material()
    if not any(source.glob("lectures/*.ipynb")):
        raise FilterError(f"there are no lectures in {source}. Install dspcourse again.")
    if folder is None:
        if any(Path().glob("lectures/00-*.ipynb")) and Path("exercises").is_dir():
            folder = Path()  # a clone, or a folder laid out before
        else:
            folder = source if source == PACKAGE.parent else _DEFAULT_FOLDER
    folder = folder.expanduser().resolve()
    if folder.exists() and not folder.is_dir():
        raise FilterError(f"{folder} is a file. Name a folder for the course.")
    if folder.is_relative_to(PACKAGE):
        raise FilterError(f"{folder} is inside the package itself. Name another folder, such as {_DEFAULT_FOLDER}.")
    report = [] if folder == source else lay_out(source, folder, solutions=solutions)
    print(f"The course is in {folder}", *report, sep="\n", flush=True)
    return folder


def open_lab(folder: Path, options: list[str]) -> int:
    """Run this interpreter's JupyterLab at the first lecture, until it is stopped."""
    first = min(shipped_material().glob("lectures/*.ipynb")).name
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/lectures/{first}", *options]
    # As if the environment were activated: `python` and `pip` in a terminal or a cell are then the course's.
    environment = os.environ | {
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)]),
        "JUPYTER_PREFER_ENV_PATH": "1",  # this environment's "python3" kernel, and not one that the user registered
    }
    if sys.platform != "win32":
        os.chdir(folder)
        os.execve(sys.executable, command, environment)  # JupyterLab takes over, and gets Ctrl-C and `kill` itself
    server = subprocess.Popen(command, cwd=folder, env=environment)
    while True:
        with suppress(KeyboardInterrupt):  # JupyterLab gets Ctrl-C too, and shuts down in its own time
            return server.wait()
