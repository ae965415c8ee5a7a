"""Which column of an exported gradebook is this set's. If that is not plain, the instructor is asked."""

import re
from collections.abc import Callable

from ...errors import FilterError
from ...material import shipped_material
from .assignment import Assignment
from .table import Table, number, plain, words

# How each system heads an assignment's column, with the points on offer if it gives them there.
_HEADINGS = {
    "Canvas": r"(?P<title>.+) \(\d+\)",
    "Moodle": r"(?P<title>grade)",
    "Blackboard": r"(?!(weighted )?total \[)(?P<title>.+?) ?(\[total pts: (up to )?(?P<points>[\d.,]+)[^]]*\])? ?\|\d+",
    "Brightspace": r"(?P<title>.+) points grade( <.*?(maxpoints:(?P<points>[\d.,]+).*)?>)?",
}
_USUAL = {"set", "homework", "hw", "exercise", "exercises", "assignment", "problem", "problems", "ps", "sheet", "week"}
_OTHER_WORK = {"quiz", "test", "exam", "midterm", "lab", "project", "attendance", "participation"}


def _words(text: str) -> set[str]:
    return {word.lstrip("0") or "0" for word in words(text)}


def find_column(
    table: Table, system: str, assignment: Assignment, asked: str | None, title: str
) -> tuple[int, re.Match[str]]:
    """The column and its heading. `asked` is from --column, and `title` is the assignment's name in the download."""
    headings = {n: re.fullmatch(_HEADINGS[system], plain(name)) for n, name in enumerate(table.header)}
    columns = {n: heading for n, heading in headings.items() if heading}
    if not columns:
        raise FilterError(f"{table.path} has no assignment's column. Make one in {system}, and export it again.")
    titles = {n: heading["title"] for n, heading in columns.items()}
    if asked is not None:
        tests: list[Callable[[int], bool]] = [
            lambda n: plain(asked) in (plain(table.header[n]), titles[n]),
            lambda n: plain(asked) in plain(table.header[n]),
        ]
    else:
        tests = _tests(table, titles, assignment, title) if system != "Moodle" else [lambda n: True]
    for test in tests:  # from the surest to the loosest
        if fitting := list(filter(test, columns)):
            break
    if len(fitting) != 1:
        raise FilterError(
            f"it is not clear which column of {table.path} is {assignment.name if asked is None else asked!r}. "
            f"Name one with --column: {', '.join(repr(table.header[n]) for n in fitting or columns)}."
        )
    return fitting[0], columns[fitting[0]]


def _tests(table: Table, titles: dict[int, str], assignment: Assignment, title: str) -> list[Callable[[int], bool]]:
    own = _words(assignment.name)
    numbers = {word for word in own if word.isdecimal()}
    folders = [*assignment.path.resolve().parents[1].glob("*/"), *shipped_material().glob("solutions/*/")]
    topics = [{word for word in _words(folder.name) if not word.isdecimal()} for folder in folders]

    def is_other_work(n: int) -> bool:
        named = _words(titles[n])
        has_other_number = not numbers & named and any(word.isdecimal() for word in named)
        is_other_kind = (named & _OTHER_WORK) - own or "lab" in own and not named & own - numbers
        return (
            has_other_number
            or bool(is_other_kind)
            or any(each and each <= named and not each <= own for each in topics)
        )

    def is_unused(n: int) -> bool:
        marks = [row[n] for row in table.rows if "points possible" not in map(plain, row)]
        return all(number(mark) is None for mark in marks)

    heading = re.match(r"#+ .*|", assignment.cells[0].released)[0]  # type: ignore[index]
    usual = [n for n in titles if _words(titles[n]) <= own | _words(heading) | _USUAL]
    numbered = [n for n in titles if numbers & _words(titles[n]) and not is_other_work(n)]
    # A title with words of its own may be for other work, so it is taken only if it is empty and has no rival.
    candidates = [n for n in titles if not is_other_work(n) and (n in usual or is_unused(n) and set(numbered) <= {n})]
    is_only = len(titles) == 1 and not title
    return [
        lambda n: titles[n] == plain(title),
        lambda n: n in candidates and own <= _words(titles[n]),
        lambda n: n in candidates and is_only and (n in numbered or is_unused(n)),
        lambda n: n in candidates and own != numbers and own - numbers <= _words(titles[n]) and not numbered,
    ]
