"""Grade a whole class: one kernel for each core, with every grade saved as soon as it is known."""

import os
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, suppress
from pathlib import Path

from ...errors import FilterError
from ..notebooks import _replace_file, _unused_name
from ._assignment import Assignment
from ._download import Submission, find_submissions
from ._feedback import feedback_page, page_names
from ._gradebook import gradebook
from ._kernel import Limits
from ._marking import Result, check_master, mark


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _say(text: str) -> None:
    """Show progress, with no control characters from a student's name. A closed pipe does not stop the grading."""
    with suppress(BrokenPipeError):
        print("".join(letter if letter.isprintable() else "?" for letter in text), flush=True)


def _set_aside(*paths: Path) -> None:
    for path in paths:
        if path.exists():
            backup = path.rename(_unused_name(path, "backup"))
            _say(f"The earlier {path.name} is now {backup}")


def grade(master: Path, download: Path, out: Path, limits: Limits, jobs: int | None = None) -> None:
    """Write the grades to `out`, and the feedback pages to a folder beside it."""
    if out.suffix.lower() != ".csv" or out.is_dir():
        raise FilterError(f"--out must name a .csv file, but it is {out}.")
    feedback = out.with_name(f"{out.stem}-feedback")
    assignment = Assignment(master)

    def is_output(path: Path) -> bool:
        return re.search(r"-feedback(\.backup-\d+)?$", path.name) is not None and not any(path.glob("*.ipynb"))

    with ExitStack() as stack:
        submissions, ignored = find_submissions(download, assignment.name, is_output, stack)
        _say(f"Grading {len(submissions)} submission{'' if len(submissions) == 1 else 's'} against {master}")
        if ignored:
            _say(f"Not notebooks, and ignored: {', '.join(ignored)}")
        pages = [feedback / name for name in page_names([submission.student for submission in submissions])]
        out.parent.mkdir(parents=True, exist_ok=True)

        def mark_and_describe(submission: Submission) -> tuple[Result, bytes]:
            result = mark(submission, assignment, limits)
            page = feedback_page(result, assignment)
            result.cells = []  # a whole class's outputs need not fit in memory
            return result, page

        pool = stack.enter_context(ThreadPoolExecutor(jobs or _cores()))
        stack.callback(pool.shutdown, cancel_futures=True)
        stack.callback(limits.stop.set)
        master_is_sound = pool.submit(check_master, assignment, limits)
        work = {pool.submit(mark_and_describe, submission): index for index, submission in enumerate(submissions)}
        master_is_sound.result()
        _set_aside(out, feedback)

        results: dict[int, Result] = {}

        def save() -> None:
            _replace_file(out, gradebook([results[index] for index in sorted(results)], assignment))

        try:
            for finished in as_completed(work):
                index = work.pop(finished)
                result, page = finished.result()
                _replace_file(pages[index], page)
                results[index] = result
                with suppress(PermissionError):  # Windows locks a file while it is being looked at
                    save()
                count = f"[{len(results):{len(str(len(pages)))}}/{len(pages)}]"
                _say(f"{count} {result.student}: {result.score:g}/{assignment.max_score:g} {result.status}")
        except KeyboardInterrupt:
            _say(f"Stopped early: {out} has only {len(results)} of the {len(pages)} grades.")
            raise
        finally:
            save()

    tally = Counter(word for result in results.values() for word in result.status.split())
    _say(f"Statuses: {', '.join(f'{count} {word}' for word, count in tally.most_common())}")
    _say(f"Grades are in {out}, and feedback pages in {feedback}")
