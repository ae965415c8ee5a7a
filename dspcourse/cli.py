"""The `dspcourse` command. Each subcommand imports what it needs only when it runs."""

import argparse
import io
import math
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from itertools import pairwise
from pathlib import Path

from .errors import FilterError
from .material import shipped_material

__all__ = ["main"]

_EXTRAS = {"instructor": ["nbgrader", "latex2mathml", "psutil"], "site": ["sphinx-mathjax-offline"]}
# JupyterLab's options that take no value.
_JUPYTER_FLAGS = {
    "--no-browser",
    "--allow-root",
    "--debug",
    "--autoreload",
    "--core-mode",
    "--expose-app-in-browser",
    "-y",
}


def _lab(args: argparse.Namespace) -> int:
    from .teaching.workspace import open_lab, prepare_folder

    folder = prepare_folder(args.folder, solutions=args.solutions)
    return 0 if args.no_open else open_lab(folder, args.for_jupyter)


def _grade(args: argparse.Namespace) -> int:
    # nbformat would load this optional checker of URLs, which takes longer than grading five notebooks.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    from .teaching.grading.batch import Limits, Options, grade
    from .teaching.workspace import find_master

    master = find_master(args.set, [Path("solutions"), shipped_material() / "solutions"])
    if args.column and not args.gradebook:
        raise FilterError("--column names a column of the gradebook, so give --gradebook FILE too.")
    limits = Limits(args.timeout, args.memory)
    options = Options(limits, args.jobs, args.partial, args.again, args.due, args.gradebook, args.column)
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # `kill` stops the kernels, as Ctrl-C does
    try:
        grade(master, args.folder, args.out, options)
    finally:
        signal.signal(signal.SIGTERM, before)
    return 0


def _for_each(paths: list[Path], task: Callable[[Path], str]) -> int:
    """Print what the task says of each file, going on after any that fail, and return the exit status."""
    status = 0
    for path in paths:
        try:
            print(task(path), flush=True)
        except FilterError as error:
            status = _print_error(error)
    return status


def _run_notebooks(args: argparse.Namespace) -> int:
    from .teaching.notebooks import execute_notebook, find_notebooks

    def run(path: Path) -> str:
        return f"{path}: {'updated' if execute_notebook(path) else 'unchanged'}"

    return _for_each(find_notebooks(args.paths), run)


def _slides(args: argparse.Namespace) -> int:
    from .teaching.notebooks import find_notebooks
    from .teaching.slides import make_slides

    for path in find_notebooks(args.paths):
        print(make_slides(path, args.out, code=not args.no_code), flush=True)
    return 0


def _release_sets(args: argparse.Namespace) -> int:
    from .teaching.grading.kernel import Limits, Worker
    from .teaching.release import masters_to_release, release_set

    masters = masters_to_release(args.sets)
    with Worker(Limits(seconds=600, megabytes=math.inf)) as worker:
        return _for_each(masters, lambda master: release_set(master, Path("exercises"), worker, force=args.force))


def _paper(args: argparse.Namespace) -> int:
    from .teaching.paper import make_papers

    print(*make_papers(args.out, args.versions, args.topics, args.seed, args.level, args.title), sep="\n")
    return 0


def _deadline(text: str) -> datetime:
    with suppress(ValueError):
        return datetime.fromisoformat(text if ":" in text else f"{text} 23:59")
    raise argparse.ArgumentTypeError(f'must be a date and a time, such as "2026-03-09 17:00", but it is {text!r}')


def _positive(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"must be a number greater than 0, but it is {text!r}")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"must be a whole number greater than 0, but it is {text!r}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="dspcourse", description="A course on IIR filter design.")
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str, details: str = "") -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}. {details}"
        return commands.add_parser(name, help=summary, description=description, allow_abbrev=False)

    lab = command("lab", "open the course in JupyterLab", "Other options, such as --port 8890, go to JupyterLab.")
    where = "where to lay out the course; your changes are kept (default: the clone, or ./dspcourse-course)"
    lab.add_argument("folder", nargs="?", type=Path, metavar="FOLDER", help=where)
    lab.add_argument("--solutions", action="store_true", help="lay out the solutions too")
    lab.add_argument("--no-open", action="store_true", help="only lay out the course")
    lab.set_defaults(run=_lab)

    grade = command("grade", "mark a class's notebooks", "This runs the students' code with your rights.")
    grade.add_argument("set", metavar="SET", help="a set's name (05-bilinear) or number (5), or the path of a master")
    grade.add_argument(
        "folder", type=Path, metavar="FOLDER", help="a system's download, or a folder or zip of notebooks"
    )
    grade.add_argument("--out", type=Path, default=Path("grades.csv"), metavar="CSV", help="default: grades.csv")
    grade.add_argument("--timeout", type=_positive, default=30, metavar="SECONDS", help="for each cell (default: 30)")
    grade.add_argument("--memory", type=_positive, default=2048, metavar="MB", help="for each kernel (default: 2048)")
    grade.add_argument("--jobs", type=_count, metavar="N", help="notebooks at a time (default: one for each core)")
    grade.add_argument("--gradebook", type=Path, metavar="FILE", help="the system's export, to fill in for upload")
    grade.add_argument("--column", metavar="NAME", help="the gradebook's column, if it is not clear which")
    grade.add_argument("--due", type=_deadline, metavar="TIME", help='for the late column, as "2026-03-09 17:00"')
    grade.add_argument("--partial", action="store_true", help="give credit for right parts and for follow-through")
    grade.add_argument("--again", action="store_true", help="run every notebook, and not only the new or changed")
    grade.set_defaults(run=_grade)

    release = command("release", "make exercises/ from the masters in solutions/")
    release.add_argument("sets", nargs="*", metavar="SET", help="a set's name, number or master (default: all)")
    release.add_argument("--force", action="store_true", help="replace a notebook with work in it, keeping a backup")
    release.set_defaults(run=_release_sets)

    paper = command("paper", "make versions of a test to print, and their worked keys")
    paper.add_argument("versions", type=_count, metavar="N", help="how many versions")
    paper.add_argument("topics", nargs="*", metavar="TOPIC", help="a practice topic for each question (default: four)")
    paper.add_argument("--level", type=int, choices=(1, 2), default=1, help="2 is harder (default: 1)")
    paper.add_argument("--seed", metavar="TEXT", help="gives the same versions again (default: a new one)")
    paper.add_argument("--title", default="IIR filter design", metavar="TEXT", help="at the head of each paper")
    paper.add_argument("--out", type=Path, default=Path("paper"), metavar="FOLDER", help="default: paper")
    paper.set_defaults(run=_paper)

    execute = command("execute", "run notebooks and save their outputs", "One that fails is left as it was.")
    execute.set_defaults(run=_run_notebooks)

    slides = command("slides", "turn lectures into slides", "Each is one HTML file, which works with no network.")
    slides.add_argument("--out", type=Path, default=Path("slides"), metavar="FOLDER", help="default: slides")
    slides.add_argument("--no-code", action="store_true", help="show each code cell's output, but not its code")
    slides.set_defaults(run=_slides)
    for each in (execute, slides):
        lectures = [Path("lectures")]
        each.add_argument("paths", nargs="*", type=Path, default=lectures, metavar="PATH", help="default: lectures")
    return parser


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = _parser()
    for_jupyter: list[str] = []
    if argv[:1] == ["lab"]:
        # argparse would take the 8890 of `--port 8890` for the folder, so JupyterLab's options are set apart first.
        own: list[str] = []
        for previous, word in pairwise(["", *argv]):
            is_option = word.startswith("-") and word not in ("-h", "--help", "--solutions", "--no-open")
            wants_value = for_jupyter[-1:] == [previous] and previous.startswith("-") and "=" not in previous
            is_value = wants_value and not word.startswith("-") and previous not in _JUPYTER_FLAGS
            (for_jupyter if is_option or is_value else own).append(word)
        argv = own
    args = parser.parse_args(argv, argparse.Namespace(for_jupyter=for_jupyter))
    if for_jupyter and args.no_open:
        parser.error(f"--no-open starts no JupyterLab to take {' '.join(for_jupyter)}")
    return args


def _print_error(problem: object) -> int:
    print(f"dspcourse: {problem}", file=sys.stderr, flush=True)
    return 1


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `dspcourse` command with `argv` (default: the command line) and return its exit status.

    Examples
    --------
    >>> main(["execute", "no-such-notebook.ipynb"])
    1
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a student's name may not fit the terminal's code page
    args = _parse(list(sys.argv[1:] if argv is None else argv))
    try:
        return args.run(args)
    except (FilterError, OSError) as error:
        return _print_error(error)
    except ModuleNotFoundError as error:
        missing = (error.name or "").partition(".")[0]
        for extra, packages in _EXTRAS.items():
            if missing in packages:
                return _print_error(
                    f"`dspcourse {args.command}` needs {packages[0]}, from the `{extra}` extra. Install it with\n"
                    f'    "{sys.executable}" -m pip install {" ".join(packages)}\n'
                    f'or, in a clone of the course, with pip install ".[{extra}]"'
                )
        raise
    except KeyboardInterrupt:
        _print_error("interrupted.")
        return 130
