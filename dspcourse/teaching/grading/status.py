"""What can happen to a submission. The words go in the CSV's `status` column, and never change."""

from enum import StrEnum
from typing import NamedTuple


class Status(StrEnum):
    NO_NOTEBOOK = "no-notebook"
    EMPTY = "empty"
    CORRUPT = "corrupt"
    WRONG_SET = "wrong-set"
    TIMEOUT = "timeout"
    KERNEL_DIED = "kernel-died"
    OUT_OF_MEMORY = "out-of-memory"
    RUNAWAY_OUTPUT = "runaway-output"
    MISSING_DEPENDENCY = "missing-dependency"
    LOCKED_CELL_FAILED = "locked-cell-failed"
    STRIPPED_METADATA = "stripped-metadata"
    EDITED_CELLS = "edited-cells"
    DELETED_CELLS = "deleted-cells"
    DUPLICATED_CELLS = "duplicated-cells"
    SEVERAL_NOTEBOOKS = "several-notebooks"
    DUPLICATE_NAME = "duplicate-name"
    EARLIER_ATTEMPT = "earlier-attempt"
    CHECKED_ELSEWHERE = "checked-elsewhere"
    WANTED_INPUT = "wanted-input"
    ANSWER_ERROR = "answer-error"
    RIGHT_WHEN_SAVED = "right-when-saved"
    UNCLEAR_DATE = "unclear-date"
    CHANGED_BY_HAND = "changed-by-hand"
    NEEDS_MARKING = "needs-marking"
    GRADER_ERROR = "grader-error"


class Problem(NamedTuple):
    """A status, and a sentence about it for the feedback page."""

    status: Status
    detail: str


class Ungradable(Exception):
    """A submission with nothing in it to run."""

    def __init__(self, status: Status, detail: str) -> None:
        super().__init__(detail)
        self.problem = Problem(status, detail)
