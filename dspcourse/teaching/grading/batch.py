"""Grade a whole class: one worker for each core, with every grade saved as soon as it is known."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing, suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from ...errors import FilterError
from ...material import PACKAGE
from ..masters import data_files_of
from ..notebooks import back_up_if_different, replace_file
from .assignment import Assignment
from .choose_notebook import choose_notebook
from .download import Submission, enclosing_download, find_submissions
from .entry import Attempt, Entry
from .feedback import outcome, work_html
from .feedback_zip import feedback_zip
from .flags import flags
from .gradebook import Gradebook
from .grades import COLUMNS, FLAGS, SYSTEM_COLUMNS, in_order
from .kernel import Limits, Worker
from .marking import mark, run_master
from .records import Records
from .report import report
from .status import Status, Ungradable

_FILES_A_JOB, _FILES_BESIDES = 8, 32  # that may be open at once
_SAME_MINUTE = 60  # seconds, within which two zips' times for one file count as the same
_AGAIN = {Status.GRADER_ERROR, Status.MISSING_DEPENDENCY}  # these may have been fixed since
_LIMITED = {Status.TIMEOUT, Status.OUT_OF_MEMORY, Status.KERNEL_DIED}


@dataclass(frozen=True)
class Options:
    limits: Limits
    jobs: int | None = None
    partial: bool = False
    again: bool = False
    due: datetime | None = None
    gradebook: Path | None = None
    column: str | None = None


def _say(text: str) -> None:
    """Show progress, with no control characters from a student's name. A closed pipe does not stop the grading."""
    with suppress(BrokenPipeError):
        print("".join(letter if letter.isprintable() else "?" for letter in text), flush=True)


def _jobs(asked: int | None) -> int:
    """As many as were asked for, or one for each core, if the limit on open files allows that."""
    jobs = asked or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
    limit = os.sysconf("SC_OPEN_MAX") if hasattr(os, "sysconf") else -1
    if limit > 0 and jobs > (most := max(1, (limit - _FILES_BESIDES) // _FILES_A_JOB)):
        _say(f"Running {most} notebooks at a time, and not {jobs}, as only {limit} files may be open.")
        return most
    return jobs


def grade(master: Path, download: Path, out: Path, options: Options) -> None:
    """Write the grades to `out`; and beside it the store, the feedback, the report and any gradebook."""
    if out.suffix.lower() != ".csv" or out.is_dir():
        raise FilterError(f"--out must name a .csv file, but it is {out}.")
    if options.gradebook and options.gradebook.resolve() == out.resolve():
        raise FilterError(f"--gradebook and --out are both {out}. Give --out another name.")
    assignment = Assignment(master)
    assignment.refuse_if_ungradable((*COLUMNS, FLAGS))
    due = f"{options.due:%Y-%m-%d %H:%M}" if options.due else ""

    with ExitStack() as stack:
        records = stack.enter_context(closing(Records(out, assignment.name, assignment.points, due, _say)))
        download = download.resolve()
        graded = {attempt.download for entry in records.entries.values() for attempt in entry.attempts}
        whole = enclosing_download(download, graded)
        submissions, ignored = find_submissions(whole, assignment.name, _is_output, stack, records.entries)
        if whole != download:
            submissions = [each for each in submissions if any(f.path.is_relative_to(download) for f in each.files)]
            if not submissions:
                raise FilterError(f"there is no student's work in {download}.")
        _refuse_another_sets(submissions, assignment, records)
        people = [submission.person for submission in submissions if submission.person]
        assignment.refuse_if_ungradable(SYSTEM_COLUMNS if people else ())
        title, source = (people[0].title, f" from {people[0].system}") if people else ("", "")
        gradebook = options.gradebook and Gradebook(options.gradebook, assignment, options.column, title)
        _say(f"Grading {len(submissions)} submission{'' if len(submissions) == 1 else 's'}{source} against {master}")
        if ignored:
            _say(f"Not notebooks, and ignored: {', '.join(ignored)}")

        run = _Run(assignment, records, options, whole)
        run.grade(submissions, whole == download, stack)
        entries = in_order(records.entries.values())
        for line in _remarks(entries, assignment, options, run.basis):
            _say(line)
        lines: list[str] = []
        if gradebook and options.gradebook:
            content, lines = gradebook.fill(entries)
            upload = _write_beside(out, f"{options.gradebook.stem}-upload{options.gradebook.suffix}", content)
            for line in [*lines, f"The file to upload is {upload}"]:
                _say(line)
        if content := feedback_zip(entries, records.page):
            _say(f"The feedback to upload is {_write_beside(out, f'{records.feedback.name}.zip', content)}")
        elif people:
            _say(f"There is no zip of feedback, since no upload for one is known in {people[0].system}.")
        page = out.with_name(f"{out.stem}-report.html")
        replace_file(page, report(entries, assignment, records.feedback.name, records.pages, lines))
    _say(f"Grades are in {out}, feedback pages in {records.feedback}, and the class's report in {page}")


def _refuse_another_sets(submissions: list[Submission], assignment: Assignment, records: Records) -> None:
    """A mistyped set would otherwise leave a useless attempt in every student's record."""
    if len(submissions) < 2 or not any(entry.attempts for entry in records.entries.values()):
        return
    others = []
    for submission in submissions:
        try:
            choose_notebook(submission, assignment, [])
            return
        except Ungradable as error:
            others += [error.problem.detail] if error.problem.status == Status.WRONG_SET else []
    if others:
        raise FilterError(f"nothing was graded, as no notebook in this download is of the set. {others[0]}")


def _is_output(path: Path) -> bool:
    """The grader's own files may lie among the submissions."""
    is_feedback = re.search(r"-feedback(\.backup-\d+)?(\.zip)?$", path.name) and not any(path.glob("*.ipynb"))
    store = path.with_name(re.sub(r"-report\.html$", ".sqlite", path.name))
    return bool(is_feedback) or store.suffix == ".sqlite" and store.exists()


def _write_beside(out: Path, name: str, content: bytes) -> Path:
    path = out.with_name(name)
    if backup := back_up_if_different(path, content):
        _say(f"The earlier {name} is now {backup}")
    replace_file(path, content)
    return path


def _remarks(entries: list[Entry], assignment: Assignment, options: Options, basis: list[str]) -> Iterator[str]:
    tally = Counter(word for entry in entries for word in entry.status.split())
    yield f"Statuses: {', '.join(f'{count} {word}' for word, count in tally.most_common())}"
    if flagged := sum(bool(entry.attempt.flags) for entry in entries):
        yield f"Rows with flags, which the report lists: {flagged}."
    if outdated := [entry.student for entry in entries if entry.attempt.basis[:1] not in ([], basis[:1])]:
        yield f"Marked by another master or --partial, so grade their download again: {'; '.join(outdated)}"
    if options.due and not any(entry.attempt.submitted for entry in entries):
        yield "--due has no effect, since this download does not say when the work was handed in."
    if options.partial and not any(question.checks for question in assignment.questions):
        yield "--partial has no effect, since no test in this set is a question's .check()."


def _basis(assignment: Assignment, partial: bool) -> list[str]:
    """Digests of what the marks depend on besides the submission: the master with its data, and this package."""
    cells = [(cell.grade_id, cell.points, cell.is_locked, cell.node.source) for cell in assignment.cells]
    master = [json.dumps([cells, partial]).encode(), *map(Path.read_bytes, data_files_of(assignment.path))]
    package = [path.read_bytes() for path in sorted([*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.toml")])]
    return [hashlib.sha256(b"".join(parts)).hexdigest() for parts in (master, package)]


class _Run:
    """Marks the submissions that are new or changed."""

    def __init__(self, assignment: Assignment, records: Records, options: Options, download: Path) -> None:
        self._assignment, self._records, self._options, self._download = assignment, records, options, download
        self.basis = _basis(assignment, options.partial)
        self._limits = [options.limits.seconds, options.limits.megabytes]
        self._idle: SimpleQueue[Worker] = SimpleQueue()

    def grade(self, submissions: list[Submission], is_whole: bool, stack: ExitStack) -> None:
        records = self._records
        records.give_rows(submissions)
        waiting = [(each, self._earlier(each)) for each in submissions]
        waiting = [(each, earlier) for each, earlier in waiting if not self._is_current(earlier)]
        if done := len(submissions) - len(waiting):
            _say(f"Unchanged since they were graded, and not run again: {done}.")
        results = self._results(waiting, stack) if waiting else iter(())
        if is_whole:
            self._drop_withdrawn(submissions)
        try:
            for attempt, work in results:
                records.add(attempt, work)
                done += 1
                entry = records.entries[attempt.student]
                count = f"[{done:{len(str(len(submissions)))}}/{len(submissions)}]"
                _say(f"{count} {entry.student}: {entry.score:g}/{self._assignment.max_score:g} {entry.status}")
        except KeyboardInterrupt:
            _say(f"Stopped early, with only {done} of the {len(submissions)} grades. Run this again to finish.")
            raise
        finally:
            records.write()
        if kept := [
            each.student for each in submissions if records.entries[each.student].attempt.digest != each.digest
        ]:
            _say(f"A later attempt from another download counts, and not this one: {'; '.join(kept)}")

    def _results(
        self, waiting: list[tuple[Submission, Attempt | None]], stack: ExitStack
    ) -> Iterator[tuple[Attempt, str]]:
        """Each result as it comes, once the master has passed its own tests."""
        jobs = min(_jobs(self._options.jobs), len(waiting) + 1)
        for _ in range(jobs):
            self._idle.put(stack.enter_context(Worker(self._options.limits)))
        pool = stack.enter_context(ThreadPoolExecutor(jobs))
        stack.callback(pool.shutdown, cancel_futures=True)
        stack.callback(self._options.limits.stop.set)
        master = pool.submit(self._on_a_worker, partial(run_master, outcome="nothing was graded"), self._assignment)
        # Nothing else holds on to the futures, so that a whole class's pages need not fit in memory.
        finished = as_completed([pool.submit(self._on_a_worker, self._attempt, *each) for each in waiting])
        master.result()
        return (future.result() for future in finished)

    def _earlier(self, submission: Submission) -> Attempt | None:
        """What was made of these same files before."""
        entry = self._records.entries.get(submission.student)
        earlier = next((each for each in entry.attempts if each.digest == submission.digest), None) if entry else None
        if earlier and earlier.modified and not earlier.handed_in and self._download.suffix == ".zip":
            return earlier if submission.modified < [earlier.modified[0] + _SAME_MINUTE] else None  # handed in again
        return earlier

    def _is_current(self, attempt: Attempt | None) -> bool:
        if attempt is None or self._options.again or attempt.basis != self.basis:
            return False
        found = {status for status, _ in attempt.problems}
        return not found & _AGAIN and (attempt.limits == self._limits or not found & _LIMITED)

    def _drop_withdrawn(self, submissions: list[Submission]) -> None:
        """Drop the few rows whose work has been taken out of this same folder, unless they were edited by hand."""
        entries, here = self._records.entries, {submission.student for submission in submissions}
        absent = [entry for entry in entries.values() if entry.student not in here]
        own = [entry for entry in absent if {each.download for each in entry.attempts} == {str(self._download)}]
        is_same_class = self._download.is_dir() and len(own) <= len(entries) - len(absent)
        gone = [entry.student for entry in own if is_same_class and not entry.typed]
        for student in gone:
            _say(f"{student} is no longer in this folder, and loses their row.")
            self._records.withdraw(student)
        if kept := len(absent) - len(gone):
            _say(f"Rows of {self._records.out} that are not in this download, and are kept: {kept}.")

    def _on_a_worker(self, task: Callable[..., Any], *arguments: Any) -> Any:
        worker = self._idle.get()
        try:
            return task(*arguments, worker)
        finally:
            self._idle.put(worker)

    def _attempt(self, submission: Submission, earlier: Attempt | None, worker: Worker) -> tuple[Attempt, str]:
        result = mark(submission, self._assignment, worker, self._options.partial)
        tests = [question for question in self._assignment.questions if question.grade_id in result.deciding]
        marked = result.file or max(submission.files, key=lambda file: file.order, default=None)
        attempt = Attempt(
            submission.student,
            submission.digest,
            result.marks,
            problems=list(result.problems),
            outcomes={test.grade_id: outcome(test, result) for test in tests},
            flags=flags(result, self._assignment),
            person=asdict(submission.person) if submission.person else {},
            form=submission.form,
            origin=marked.origin if marked else "",
            handed_in=marked.order if marked else "",
            latest=max((file.order for file in submission.files), default=""),
            modified=earlier.modified if earlier else submission.modified,
            has_work=result.has_work,
            download=earlier.download if earlier else str(self._download),
            basis=self.basis,
            limits=self._limits,
        )
        return attempt, work_html(result)
