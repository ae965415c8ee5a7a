"""A student's row of the grades: the attempt that counts, and what the instructor has entered by hand."""

from dataclasses import dataclass, field
from typing import Any

from .status import Status
from .table import number, plain

Marks = dict[str, float | None]  # by question; None is a mark that only a person can give


@dataclass
class Attempt:
    """What the grader made of a student's files in one download."""

    student: str
    digest: str = ""  # of those files; it is empty for a row from an earlier release
    earned: Marks = field(default_factory=dict)
    problems: list[Any] = field(default_factory=list)  # each a status and a sentence
    outcomes: dict[str, Any] = field(default_factory=dict)  # for each test, its verdict and its slips
    flags: list[Any] = field(default_factory=list)  # each a name and its evidence
    person: dict[str, str] = field(default_factory=dict)  # from the system, if one made the download
    form: str = ""  # in a plain folder, the name of the file or folder, which tells namesakes apart
    origin: str = ""  # the system's name for the marked file, under which its feedback goes back

    handed_in: str = ""  # of the marked file: a time, or "#" and Canvas's number, if the download says
    latest: str = ""  # the same, of the latest attempt in that download
    modified: list[float] = field(default_factory=list)  # the times of the file and of its download
    has_work: bool = True
    download: str = ""

    basis: list[str] = field(default_factory=list)  # digests of the master and of this package
    limits: list[float] = field(default_factory=list)
    is_unverified: bool = False  # from an earlier release that left nothing to say which marks were the grader's

    @property
    def rank(self) -> tuple[Any, ...]:
        """The attempt with the highest rank counts. It rests on the files alone, and not on when they were graded."""
        # An earlier release kept no number from Canvas, but late work is later than work that was on time.
        is_late = not self.handed_in and self.person.get("late") == "yes"
        return self.has_work, is_late, self.handed_in, self.latest, self.modified, self.digest

    @property
    def submitted(self) -> str:
        return "" if self.handed_in.startswith("#") else self.handed_in


@dataclass
class Entry:
    student: str
    questions: dict[str, float]  # the marks on offer
    attempts: list[Attempt] = field(default_factory=list)
    typed: dict[str, str] = field(default_factory=dict)  # the instructor's text, by column
    due: str = ""

    @property
    def attempt(self) -> Attempt:
        """The one that counts. A row that was added by hand has an empty one."""
        return max(self.attempts, key=lambda attempt: attempt.rank, default=Attempt(self.student))

    @property
    def by_hand(self) -> dict[str, float]:
        marks = {name: number(self.typed.get(name, "")) for name in [*self.questions, "score"]}
        return {name: mark for name, mark in marks.items() if mark is not None}

    @property
    def notes(self) -> dict[str, str]:
        """The instructor's own columns."""
        return {name: text for name, text in self.typed.items() if name not in self.by_hand}

    @property
    def comment(self) -> str:
        return "\n".join(text for name, text in self.notes.items() if plain(name) in ("comment", "comments"))

    @property
    def marks(self) -> Marks:
        by_hand, earned = self.by_hand, self.attempt.earned
        return {name: by_hand.get(name, earned.get(name)) for name in self.questions}

    @property
    def total(self) -> float:
        return round(sum(mark or 0.0 for mark in self.marks.values()), 6)

    @property
    def score(self) -> float:
        return self.by_hand.get("score", self.total)

    @property
    def out_of_range(self) -> list[str]:
        """A sentence on each mark by hand that is negative, or more than is on offer."""
        most = self.questions | {"score": sum(self.questions.values())}
        wrong = {name: mark for name, mark in self.by_hand.items() if not 0 <= mark <= most[name]}
        return [f"{name} = {mark:g} is not from 0 to {most[name]:g}" for name, mark in wrong.items()]

    @property
    def late(self) -> str:
        """Either "yes" or "no", or nothing if that cannot be told."""
        if not (self.due and self.attempt.submitted):
            return self.attempt.person.get("late", "")
        return "yes" if self.attempt.submitted[:16] > self.due else "no"

    @property
    def rivals(self) -> list[Attempt]:
        """Work of this name in other plain folders, with other marks. It may be an earlier try, or a namesake's."""
        own = self.attempt
        others = [each for each in self.attempts if each.digest and not each.person and each.download != own.download]
        return [each for each in others if each.has_work and each.earned != own.earned]

    @property
    def findings(self) -> list[Any]:
        """The attempt's problems, and those that come of the other attempts and of the marks by hand."""
        found = list(self.attempt.problems)
        is_known = any(status == Status.EARLIER_ATTEMPT for status, _ in found)
        if not is_known and any(not each.has_work and each.rank[1:] > self.attempt.rank[1:] for each in self.attempts):
            found.append((Status.EARLIER_ATTEMPT, "A later attempt has no work on this set that can be read."))
        if self.rivals:
            found.append((Status.DUPLICATE_NAME, "Two downloads have other work under this name. The newer counts."))
        if self.by_hand:
            detail = f"Marked by hand: {', '.join(self.by_hand)}."
            if self.score != self.total:
                detail += f" The score takes the place of the questions' sum, {self.total:g}."
            found.append((Status.CHANGED_BY_HAND, detail))
        if (waiting := [name for name, mark in self.marks.items() if mark is None]) and "score" not in self.by_hand:
            found.append((Status.NEEDS_MARKING, f"Still to be marked by hand: {', '.join(waiting)}."))
        return found

    @property
    def status(self) -> str:
        found = {status for status, _ in self.findings}
        return " ".join(status for status in Status if status in found) or "ok"
