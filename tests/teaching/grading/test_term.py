"""Three rules, over random terms. A notebook here holds only its marks, and is not run.

1. A mark goes only to its student, and only into its set's column.
2. A mark or a comment that was entered by hand is never lost.
3. The result does not depend on the order in which the downloads were graded.
"""

import csv
import io
import json
import random
import zipfile
from contextlib import nullcontext, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest
from stand_ins import master, read_rows, save
from sweeps import sizes

from dspcourse.teaching.grading import batch, records
from dspcourse.teaching.grading.assignment import Assignment
from dspcourse.teaching.grading.kernel import Limits
from dspcourse.teaching.grading.marking import Result

SETS = {"05-doubling": "Set 5: Doubling", "06-tripling": "Set 6: Tripling"}
POINTS = {"q1": 1, "q2": 2, "q3": 4}
SYSTEMS = ("Canvas", "Moodle", "Moodle groups", "Blackboard", "Brightspace", "plain")
NAMES = ["Student One", "Student Two", "Student Two", "Student Four", "Student Five", "Student Six"]  # two namesakes
TEAMS = ["Team C", "Team C", "Team A", "Team A", "Team B", "Team B"]  # whose numbers are other teams' members'
GRADES = Path("grades.csv")


class Work(NamedTuple):
    who: int
    day: int
    marks: dict


def file_name(system, title, work):
    who, day, name = work.who, work.day, NAMES[work.who]
    return {
        "Canvas": f"{name.replace(' ', '').lower()}_{10 + who}_{100 * day + who}_work.ipynb",
        "Moodle": f"{name}_{10 + who}_assignsubmission_file/work.ipynb",
        "Moodle groups": f"{TEAMS[who]}_{10 + (who + 2) % 6}_assignsubmission_file/work.ipynb",
        "Blackboard": f"{title}_u{who}_attempt_2026-10-{day:02}-10-00-00_work.ipynb",
        "Brightspace": f"{10 + who}-7 - {name} - {day}. Okt 2026 1000/work.ipynb",
        "plain": f"{15 - who}.ipynb",  # a student's number, which is another's number in Canvas
    }[system]


def export(system):
    """A gradebook with a row for each student, in order. Its last columns are for marks."""
    ids, titles = range(10, 16), list(SETS.values())
    if system.startswith("Moodle"):
        header = ["Identifier", "Full name", "Group", "Grade"]
        return [header, *([f"Participant {n}", NAMES[n - 10], TEAMS[n - 10], ""] for n in ids)]
    if system == "Blackboard":
        return [["Username", *(f"{t} |{k}" for k, t in enumerate(titles))], *([f"u{n - 10}", "", ""] for n in ids)]
    if system == "Brightspace":
        header = ["OrgDefinedId", "First Name", "Last Name", *(f"{title} Points Grade" for title in titles)]
        return [header, *([str(25 - n), *NAMES[n - 10].split(), "", ""] for n in ids)]
    header = ["Student", "ID", "SIS User ID", *(f"{t} ({k})" for k, t in enumerate(titles))]
    return [header, *([NAMES[n - 10], str(n), str(25 - n), "", ""] for n in ids)]


def write_csv(path, rows):
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows)


class Term:
    """For each set, three downloads. Some are of the whole class so far, and some of that week's work alone."""

    def __init__(self, seed, folder):
        self.random, self.system = random.Random(seed), SYSTEMS[seed % len(SYSTEMS)]
        self.downloads, self.latest = [], {name: {} for name in SETS}
        folder.mkdir()
        people = range(0, 6, 2) if self.system == "Moodle groups" else range(6)
        for name, title in SETS.items():
            for day in (1, 8, 15):
                new = [Work(who, day, self.marks()) for who in self.random.sample(people, self.random.randint(1, 3))]
                self.latest[name] |= {work.who: work for work in new}
                path = folder / f"{name}-{day}.zip"
                with zipfile.ZipFile(path, "w") as archive:
                    for work in self.latest[name].values() if self.random.random() < 0.5 else new:
                        member = zipfile.ZipInfo(file_name(self.system, title, work), (2026, 10, work.day, 10, 0, 0))
                        archive.writestr(member, json.dumps(dict(marks=work.marks, day=work.day)))
                self.downloads.append((name, path))
        write_csv(folder / "export.csv", export(self.system))
        self.export = folder / "export.csv"

    def marks(self):
        return {name: self.random.choice([0.0, float(points)]) for name, points in POINTS.items()}

    def schedule(self):
        """Every download, and some of them twice, in any order."""
        order = [*self.downloads, *self.random.sample(self.downloads, 2)]
        self.random.shuffle(order)
        return order


@pytest.fixture(autouse=True)
def grade(tmp_path, monkeypatch):
    """Grades a download, and can be interrupted at the nth time that it writes a file."""
    masters = {name: save(master(), tmp_path / "solutions" / name / f"{name}.ipynb") for name in SETS}

    def mark(submission, *args):
        file = max(submission.files, key=lambda file: file.order)
        return Result(json.loads(file.read())["marks"], list(submission.problems), file, has_work=True)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(batch, "mark", mark)
    monkeypatch.setattr(batch, "flags", lambda *args: [])
    monkeypatch.setattr(batch, "run_master", lambda *args, **kwargs: None)
    monkeypatch.setattr(batch, "Worker", nullcontext)
    monkeypatch.setattr(batch, "Assignment", cache(Assignment))
    monkeypatch.setattr(batch, "_basis", lambda *args: ["master", "package"])
    replace_file = records.replace_file

    def grade(name, download, gradebook=None, writes=10**6):
        left = [writes]

        def until_the_power_fails(path, content):
            left[0] -= 1
            if left[0] < 0:
                raise KeyboardInterrupt
            replace_file(path, content)

        monkeypatch.setattr(records, "replace_file", until_the_power_fails)
        with suppress(KeyboardInterrupt):
            batch.grade(masters[name], download, GRADES, batch.Options(Limits(), jobs=1, gradebook=gradebook))

    return grade


def start_afresh(folder, monkeypatch):
    folder.mkdir()
    monkeypatch.chdir(folder)


def enter(rows, student, column, text):
    rows[student][column] = text
    header = list(dict.fromkeys(title for row in rows.values() for title in row))
    write_csv(GRADES, [header, *([row.get(title, "") for title in header] for row in rows.values())])


@sizes(sample=6, full=24)
def test_a_mark_goes_only_to_its_student_and_its_column(size, grade, tmp_path, monkeypatch):
    entered = 0
    for seed in range(size):
        term = Term(seed, tmp_path / f"term-{seed}")
        start_afresh(tmp_path / f"graded-{seed}", monkeypatch)
        for name, download in term.schedule():
            grade(name, download)
        for k, (name, download) in enumerate(term.downloads[::3]):
            grade(name, download, term.export)
            _, *rows = csv.reader(io.StringIO(Path("export-upload.csv").read_text("utf-8-sig")))
            for who, (row, before) in enumerate(zip(rows, export(term.system)[1:], strict=True)):
                column = -1 if term.system.startswith("Moodle") else k - 2
                work = term.latest[name].get(who - who % 2 if term.system == "Moodle groups" else who)
                is_in_doubt = term.system == "Brightspace" and who in (1, 2) or term.system == "plain"
                own = f"{sum(work.marks.values()):g}" if work else ""
                assert row[column] == own or is_in_doubt and row[column] == "", (seed, name, who)
                entered += bool(row[column])
                row[column] = ""
                assert row == before
    assert entered > 4 * size


@sizes(sample=6, full=24)
def test_nothing_that_is_entered_by_hand_is_lost(size, grade, tmp_path, monkeypatch):
    for seed in range(size):
        term, typed, stale = Term(seed, tmp_path / f"term-{seed}"), {}, None
        start_afresh(tmp_path / f"graded-{seed}", monkeypatch)
        for step, (name, download) in enumerate(term.schedule()):
            grade(name, download, writes=term.random.choice([0, 1, 2, 10**6, 10**6]))
            if not GRADES.exists():
                continue
            # The instructor types either into the file, or into a spreadsheet that has been open since an earlier run.
            rows = stale = stale if stale and term.random.random() < 0.3 else read_rows(GRADES)
            student, column = term.random.choice(list(rows)), term.random.choice(["q2", "q3", "score", "comment"])
            text = f"well done, {step}" if column == "comment" else f"{0.1 + step / 100:g}"
            typed[rows[student]["assignment"], student, column] = text
            enter(rows, student, column, text)
        for name, download in term.downloads[::3]:
            grade(name, download)
            rows = read_rows(GRADES)
            for (set_name, student, column), text in typed.items():
                assert set_name != name or rows[student][column] == text, (seed, student, column)
            for student, row in rows.items():  # and nothing else has become a mark by hand
                is_by_hand = any((name, student, column) in typed for column in ("q2", "q3", "score"))
                assert ("changed-by-hand" in row["status"]) == is_by_hand, (seed, student)


@sizes(sample=6, full=24)
def test_the_order_of_the_downloads_does_not_matter(size, grade, tmp_path, monkeypatch):
    for seed in range(size):
        term, results = Term(seed, tmp_path / f"term-{seed}"), []
        for n, order in enumerate([term.downloads, term.schedule()]):
            start_afresh(tmp_path / f"graded-{seed}-{n}", monkeypatch)
            for name, download in order:
                if n and term.random.random() < 0.3:
                    grade(name, download, writes=term.random.randint(0, 2))
                grade(name, download)
            results.append([])
            for name, download in term.downloads[::3]:
                grade(name, download)
                results[-1] += [GRADES.read_bytes(), *map(Path.read_bytes, sorted(Path("grades-feedback").iterdir()))]
                scores = sorted(float(row["score"]) for row in read_rows(GRADES).values())
                assert scores == sorted(sum(work.marks.values()) for work in term.latest[name].values()), seed
        assert results[0] == results[1], seed


def hand_in(path, *earned):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(dict(marks=dict(zip(POINTS, earned, strict=True)))))


def marks():
    return {student: (row["score"], row["status"]) for student, row in read_rows(GRADES).items()}


def test_a_namesake_inherits_no_mark_by_hand(grade):
    hand_in(Path("class/a.ipynb"), 1, 0, 0)
    hand_in(Path("class/a/work.ipynb"), 0, 2, 0)
    hand_in(Path("class/b.ipynb"), 0, 0, 4)
    grade("05-doubling", Path("class"))
    enter(read_rows(GRADES), "a", "score", "7")
    Path("class/a.ipynb").unlink()
    grade("05-doubling", Path("class"))
    assert {student: score for student, (score, _) in marks().items()} == {"a": "7", "a (2)": "2", "b": "4"}


def test_one_name_in_two_plain_folders_is_reported_and_not_uploaded(grade, capsys):
    write_csv(Path("export.csv"), export("plain"))
    for section, earned in (("first", (1, 0, 0)), ("second", (1, 2, 4))):
        hand_in(Path(section, "15.ipynb"), *earned)
        grade("05-doubling", Path(section), Path("export.csv"))
    assert marks() == {"15": ("7", "duplicate-name")}
    assert "15 (another download has other work under this name; score 7)" in capsys.readouterr().out


def test_a_score_by_hand_is_said_to_stand_over_a_later_mark_and_a_stray_note_is_kept(grade, capsys):
    hand_in(Path("class/a.ipynb"), 0, 0, 4)
    grade("05-doubling", Path("class"))
    for column, text in (("score", "3"), ("q2", "1"), ("status", "saw them on Monday"), ("Comment", "<b>Good</b>")):
        enter(read_rows(GRADES), "a", column, text)
        grade("05-doubling", Path("class"))
    assert "The score stays at the 3 that you entered: empty it to use the sum, 5." in capsys.readouterr().out
    assert list(read_rows(GRADES)["a"].items())[-3:] == [
        ("status note", "saw them on Monday"),
        ("Comment", "<b>Good</b>"),
        ("flags", ""),
    ]
    page = Path("grades-feedback/a.html").read_text("utf-8")
    assert "&lt;b&gt;Good" in page and "Monday" not in page and "sum, 5" in page


def test_the_files_come_back_from_the_store_and_a_damaged_store_is_left_alone(grade):
    hand_in(Path("class/a.ipynb"), 0, 0, 4)
    grade("05-doubling", Path("class"))
    enter(read_rows(GRADES), "a", "q1", "0.5")
    grade("05-doubling", Path("class"))
    for lost in (GRADES, Path("grades.sqlite")):
        lost.unlink()
        grade("05-doubling", Path("class"))
        assert marks() == {"a": ("4.5", "changed-by-hand")}
    Path("grades.sqlite").write_text("not a database, " * 20)
    with pytest.raises(ValueError, match="grades.sqlite cannot be opened"):
        grade("05-doubling", Path("class"))


def test_an_old_copy_of_the_file_undoes_neither_a_resubmission_nor_what_was_entered_since(grade):
    hand_in(Path("class/a.ipynb"), 1, 0, 0)
    hand_in(Path("class/b.ipynb"), 0, 0, 0)
    grade("05-doubling", Path("class"))
    copy = read_rows(GRADES)
    enter(read_rows(GRADES), "b", "comment", "see me")
    enter(read_rows(GRADES), "b", "q3", "3")
    hand_in(Path("class/a.ipynb"), 1, 2, 4)
    grade("05-doubling", Path("class"))
    enter(copy, "a", "comment", "good")
    grade("05-doubling", Path("class"))
    assert marks() == {"a": ("7", "ok"), "b": ("3", "changed-by-hand")}
    assert [row["comment"] for row in read_rows(GRADES).values()] == ["good", "see me"]
    enter(read_rows(GRADES), "b", "comment", "")
    grade("05-doubling", Path("class"))
    assert [row["comment"] for row in read_rows(GRADES).values()] == ["good", ""]


def test_a_mark_by_hand_can_go_back_to_what_it_was(grade):
    hand_in(Path("class/a.ipynb"), 1, 0, 0)
    grade("05-doubling", Path("class"))
    for mark in (2, 3, 2):
        enter(read_rows(GRADES), "a", "q3", str(mark))
        enter(read_rows(GRADES), "a", "score", str(1 + mark))
        grade("05-doubling", Path("class"))
        assert marks() == {"a": (str(1 + mark), "changed-by-hand")}


@pytest.mark.parametrize("names", [["a_LATE_1_10_w", "a_LATE_1_15_w", "a_1_20_w"], ["A_1_assignsubmission_file/w"] * 3])
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (0, 2, 1)])
def test_the_last_attempt_counts_after_an_extension_or_when_it_repeats_the_first(grade, names, order):
    for n, q3 in enumerate([4, 0, 4]):
        with zipfile.ZipFile(f"{n}.zip", "w") as archive:
            member = zipfile.ZipInfo(f"{names[n]}.ipynb", (2026, 10, 1 + n, 10, 0, 0))
            archive.writestr(member, json.dumps(dict(marks=dict(q1=1, q2=2, q3=q3))))
    for n in order:
        grade("05-doubling", Path(f"{n}.zip"))
    assert list(marks().values()) == [("7", "ok")]


def test_a_run_that_fails_takes_in_no_edit(grade):
    hand_in(Path("class/a.ipynb"), 1, 0, 0)
    grade("05-doubling", Path("class"))
    enter(read_rows(GRADES), "a", "q3", "40")
    with pytest.raises(ValueError, match="does not exist"):
        grade("05-doubling", Path("mistyped"))
    enter(read_rows(GRADES), "a", "q3", "0")
    grade("05-doubling", Path("class"))
    assert marks() == {"a": ("1", "ok")}
