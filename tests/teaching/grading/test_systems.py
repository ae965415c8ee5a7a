"""From each system's download to one row a student, and back into its gradebook. The people are numbered."""

import zipfile
from contextlib import ExitStack
from pathlib import Path

import nbformat
import pytest
from stand_ins import RIGHT, handed_in, master, read_rows, save

from dspcourse import FilterError
from dspcourse.cli import main
from dspcourse.teaching.grading.assignment import Assignment
from dspcourse.teaching.grading.choose_notebook import choose_notebook, files_with
from dspcourse.teaching.grading.download import find_submissions
from dspcourse.teaching.grading.entry import Attempt, Entry
from dspcourse.teaching.grading.gradebook import Gradebook

SET = "05-doubling"
MASTER = Path("solutions", SET, f"{SET}.ipynb")
BOARD = "Set_5_{}_attempt_2026-03-0{}-10-52-33"
METADATA = """\
submission_4001:
  :submitters:
  - :name: Student One
    :sid: '0071'
    :email: one@example.edu
  :created_at: 2026-03-09 09:05:00.000000000 Z
submission_4002:
  :submitters:
  - :name: Student Two
    :email: two@example.edu
"""
# In each, the first student has an old and a new notebook, with a data file, and the second one notebook and a PDF.
DOWNLOADS = {
    "Canvas": (
        {
            f"onestudent_1001_998_{SET}.ipynb": "old",
            f"onestudent_1001_1003_{SET}-1.ipynb": "new",
            "onestudent_1001_1004_data-1.txt": "data",
            "twostudent_LATE_1002_5003_my_work.ipynb": "new",
            "twostudent_LATE_1002_5004_my_work.pdf": "",
            "twostudent_1002_text.html": "",
        },
        ["onestudent (1001)", "twostudent (1002)"],
    ),
    "Moodle": (
        {
            "Student One_2001_assignsubmission_file_/work.ipynb": "new",
            "Student One_2001_assignsubmission_file_/data.txt": "data",
            "Student One_2001_assignsubmission_onlinetext_/onlinetext.html": "",
            "Student Two_2002_assignsubmission_file_work.ipynb": "new",
            "Student Two_2002_assignsubmission_file_work.pdf": "",
        },
        ["Student One (2001)", "Student Two (2002)"],
    ),
    "Blackboard": (
        {
            BOARD.format("s_one", 1) + "_z.ipynb": "old",
            BOARD.format("s_one", 1) + "_data.txt": "data",
            BOARD.format("s_one", 2) + "_a.ipynb": "new",
            BOARD.format("s_one", 2) + ".txt": "Name: Student One (s_one)\r\nAssignment: Set_5",
            BOARD.format("s_two", 1) + "_a.ipynb": "new",
            BOARD.format("s_two", 1) + "_a.pdf": "",
        },
        ["s_two", "Student One (s_one)"],
    ),
    "Brightspace": (
        {
            "3001-777 - Student One - Mar 9, 2026 1205 AM/work.ipynb": "old",
            "3001-777 - Student One - Mar 9, 2026 905 AM/work.ipynb": "new",
            "3001-777 - Student One - Mar 9, 2026 905 AM/data.txt": "data",
            "3002-777 - Student Two - Mar 10, 2026 130 PM - work.ipynb": "new",
            "3002-777 - Student Two - Mar 10, 2026 130 PM - work.pdf": "",
            "index.html": "",
        },
        ["Student One (3001)", "Student Two (3002)"],
    ),
    "Gradescope": (
        {
            "assignment_9_export/submission_metadata.yml": METADATA,
            "assignment_9_export/submission_4001/work.ipynb": "new",
            "assignment_9_export/submission_4001/data.txt": "data",
            "assignment_9_export/submission_4002/work.ipynb": "new",
            "assignment_9_export/submission_4002/work.pdf": "",
        },
        ["Student One (0071)", "Student Two (two@example.edu)"],
    ),
}
# The first student's mark goes at each {}, and the second's at each []. The third did not submit.
GRADEBOOKS = {
    "Canvas": "Student,ID,SIS User ID,Section,Set 4 (11),Set 5: Doubling (12),Current Score\n"
    "    Points Possible,,,,10.00,7.00,(read only)\n"
    '"One, Student",1001,0071,A,9.50,{},95\n"Two, Student",1002,0072,A,,[],\n"Three, Student",1003,0073,A,,,\n',
    "Moodle": 'Identifier,"Full name",Status,Grade,"Maximum Grade","Last modified (grade)"\n'
    '"Participant 2001","Student One",Submitted,{},7.00,-\n"Participant 2002","Student Two",Submitted,[],7.00,-\n'
    '"Participant 2003","Student Three","No submission",,7.00,-\n',
    "Blackboard": '"Last Name","First Name","Username","Total [Total Pts: up to 17] |1",'
    '"Set_5 [Total Pts: 7.00 Score] |123"\n'
    '"One","Student","s_one","9",{}\n"Two","Student","s_two","",[]\n"Three","Student","s_three","",\n',
    "Brightspace": "OrgDefinedId,Last Name,First Name,Five Points Grade <Numeric MaxPoints:7.00>,"
    "End-of-Line Indicator\n"
    "#3002,One,Student,{},#\n#0072,Two,Student,[],#\n#0073,Three,Student,,#\n",
}
SAVED = {
    "as exported": lambda text: text.encode(),
    "with a mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(", ", "\0").replace(",", "\t").replace("\0", ", ").encode("utf-16"),
    "by a German Excel": lambda text: (
        "sep=;\n" + text.replace(",", ";").replace(".", ",").replace("Three", "Thrée") + ";;;\n"
    ).encode("cp1252"),
}


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(master(), MASTER)


def download(files):
    notebooks = {"new": RIGHT, "old": RIGHT | {"q1-answer": "y1 = 0"}, "blank": {}}
    with zipfile.ZipFile("download.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(
                name, nbformat.writes(handed_in(MASTER, notebooks[content])) if content in notebooks else content
            )
    return Path("download.zip")


def row(student, score, typed=None, **person):
    return Entry(student, {"q": 7}, [Attempt(student, earned={"q": score}, person=person)], typed or {})


def entries(system, scores=(6.5, 7)):
    with ExitStack() as stack:
        found, _ = find_submissions(download(DOWNLOADS[system][0]), SET, lambda path: False, stack)
    found.sort(key=lambda each: "two" in each.student.lower())
    return [row(each.student, score, **vars(each.person)) for each, score in zip(found, scores, strict=True)]


def filled(text, students, column=None):
    Path("export.csv").write_text(text.replace("{}", "").replace("[]", ""), encoding="utf-8")
    content, lines = Gradebook(Path("export.csv"), Assignment(MASTER), column).fill(students)
    return content.decode().replace("\r\n", "\n"), "\n".join(lines)


@pytest.mark.parametrize("system", DOWNLOADS)
@pytest.mark.parametrize("is_unpacked", [False, True])
def test_each_student_has_one_submission_with_the_latest_notebook_and_its_data(system, is_unpacked):
    files, students = DOWNLOADS[system]
    zipfile.ZipFile(download(files)).extractall("unpacked/inside")
    with ExitStack() as stack:
        found, _ = find_submissions(Path("unpacked" if is_unpacked else "download.zip"), SET, lambda path: False, stack)
        assert [(each.student, each.person.system) for each in found] == [(student, system) for student in students]
        for submission in found:
            notebook = choose_notebook(submission, Assignment(MASTER), problems := [])
            assert problems == [] and "y1 = x1 + x1" in [cell.source for cell in notebook.cells]
            assert (("data.txt",) in files_with(notebook, submission)) == ("one" in submission.student.lower())


@pytest.mark.parametrize(("name", "content"), [("_a.pdf", ""), ("_a.ipynb", "blank"), ("_a.ipynb", "{")])
def test_a_last_attempt_with_no_work_loses_no_marks(name, content):
    files = {BOARD.format("one", 1) + "_a.ipynb": "old", BOARD.format("one", 2) + name: content}
    with ExitStack() as stack:
        (submission,), _ = find_submissions(download(files), SET, lambda path: False, stack)
        assert choose_notebook(submission, Assignment(MASTER), problems := []).file.attempt == "2026-03-01 10:52:33"
    assert [problem.status for problem in problems] == ["earlier-attempt"]


@pytest.mark.parametrize("system", GRADEBOOKS)
@pytest.mark.parametrize("saved", SAVED)
def test_the_marks_go_in_and_no_other_byte_changes(system, saved):
    text = GRADEBOOKS[system]
    Path("export.csv").write_bytes(SAVED[saved](text.replace("{}", "").replace("[]", "")))
    content, lines = Gradebook(Path("export.csv"), Assignment(MASTER), None).fill(entries(system))
    assert content == SAVED[saved](text.replace("{}", "6.5").replace("[]", "7"))
    assert len(lines) == 2 and lines[1].startswith("Did not submit") and "Thr" in lines[1]


def test_gradescope_and_plain_folders_go_into_another_systems_gradebook():
    wanted = GRADEBOOKS["Canvas"].replace("{}", "6.5").replace("[]", "7")
    assert filled(GRADEBOOKS["Canvas"], entries("Gradescope"))[0] == wanted
    assert filled(GRADEBOOKS["Canvas"], [row("71", 6.5), row("student_two", 7)])[0] == wanted


def test_it_never_guesses_between_two_students():
    namesakes = GRADEBOOKS["Brightspace"].replace("Three", "One")
    content, said = filled(namesakes, entries("Brightspace"))
    assert "6.5" not in content and "Student One (3001) (2 rows fit; score 6.5)" in said and "Did not" not in said
    content, said = filled(GRADEBOOKS["Canvas"].replace("1001", "1009"), entries("Canvas"))
    assert "6.5" not in content and "onestudent (1001) (no row" in said
    content, said = filled(GRADEBOOKS["Canvas"], [row("0071", 1), row("Student One", 2)])
    assert said.count("another submission fits too") == 2 and "(12)': 0." in said


def test_a_student_number_is_not_taken_for_a_systems_own_nor_a_name_for_a_namesakes():
    strangers = [
        row(name, 6.5, system="Gradescope", id=sid, name=name)
        for name, sid in [("Student Four", "1003"), ("Student Two", "7777")]
    ]
    content, said = filled(GRADEBOOKS["Canvas"], strangers)
    assert "6.5" not in content and said.count("no row") == 2


def test_marks_are_scaled_and_what_is_not_ready_is_left():
    students = entries("Canvas")
    content, said = filled(GRADEBOOKS["Canvas"].replace("7.00", "14").replace("[]", "EX").replace("{}", "3"), students)
    assert ",13,95" in content and ",EX," in content
    assert "scaled from 7 to its 14" in said and "(3 → 13)" in said and "(EX)" in said
    students[0].questions["essay"] = 1
    assert "marking is not finished (1): onestudent" in filled(GRADEBOOKS["Canvas"], students)[1]


def test_an_unclear_gradebook_is_refused():
    unclear = GRADEBOOKS["Canvas"].replace("Set 5: Doubling", "Homework")
    with pytest.raises(FilterError, match=r"--column: 'Set 4 \(11\)', 'Homework \(12\)'"):
        filled(unclear, [])
    assert "9.50,6.5" in filled(unclear, entries("Canvas"), "homework")[0]
    with pytest.raises(FilterError, match="--column"):
        filled(GRADEBOOKS["Canvas"].replace("Set 4", "Homework 5").replace("Set 5: Doubling", "Doubling quiz"), [])
    for text, message in [
        ("a,b\n1,2\n", "not a gradebook"),
        ("PK\x03\x04", "workbook"),
        ("Student,ID\n", "no assignment"),
    ]:
        with pytest.raises(FilterError, match=message):
            filled(text, [])


@pytest.mark.parametrize(("system", "has_times"), [("Canvas", False), ("Brightspace", True)])
@pytest.mark.slow
def test_an_option_that_has_no_effect_is_named(system, has_times, capsys):
    assert main(["grade", SET, str(download(DOWNLOADS[system][0])), "--due", "2026-03-09", "--partial"]) == 0
    said = capsys.readouterr().out
    assert ("--due has no effect" in said) != has_times and "--partial has no effect" in said


@pytest.mark.parametrize(("system", "late"), [("Canvas", []), ("Brightspace", ["--due", "2026-03-09"])])
@pytest.mark.slow
def test_one_command_goes_from_the_download_to_the_upload(system, late):
    files, students = DOWNLOADS[system]
    Path("export.csv").write_text(GRADEBOOKS[system].replace("{}", "").replace("[]", ""))
    assert main(["grade", SET, str(download(files)), "--gradebook", "export.csv", *late]) == 0
    rows = read_rows(Path("grades.csv"))
    assert [(name, row["score"], row["status"], row["late"]) for name, row in rows.items()] == [
        (students[0], "7", "ok", "no"),
        (students[1], "7", "ok", "yes"),
    ]
    assert list(rows[students[0]])[5:] == ["q1", "q2", "q3", "id", "name", "late", "submitted", "flags"]
    assert Path("export-upload.csv").read_text() == GRADEBOOKS[system].replace("{}", "7").replace("[]", "7")


def found_in(files):
    with ExitStack() as stack:
        return find_submissions(download(dict.fromkeys(files, "new")), SET, lambda path: False, stack)[0]


WORKSHEET = """Identifier,Full name,Group,Grade,Maximum Grade,Grade can be changed
Participant 41,Student One,Team B,,7,Yes
Participant 42,Student Two,Team A,,7,Yes
Participant 43,Student O'Three,Team A,,7,Yes
Participant 44,Student Four,Team C,,7,No
"""


def grades_in(worksheet, folders):
    found = found_in([f"{folder}_assignsubmission_file/a.ipynb" for folder in folders])
    content, said = filled(worksheet, [row(each.student, 5, **vars(each.person)) for each in found])
    return [line.split(",")[3] for line in content.splitlines()[1:]], said


def test_a_moodle_mark_goes_to_the_group_or_the_name_and_never_by_its_number_alone():
    assert grades_in(WORKSHEET, ["Team A_41"])[0] == ["", "5", "5", ""]
    assert grades_in(WORKSHEET, ["Team A-Student Two_42", "Student OThree_43"])[0] == ["", "5", "5", ""]
    grades, said = grades_in(WORKSHEET, ["Team Z_41", "Student Two_43", "Student Four_44"])
    assert grades == [""] * 4 and said.count("no row has this id and name") == 2 and "locked in Moodle" in said


def test_a_scale_and_a_mark_out_of_range_are_refused():
    with pytest.raises(FilterError, match="graded on a scale"):
        filled(WORKSHEET.replace("Maximum Grade", "Scale"), [])
    content, said = filled(GRADEBOOKS["Canvas"], [row("0071", 5, {"score": "170"}), row("0072", 5, {"q": "-1"})])
    assert "170" not in content and "0071 (score = 170 is not from 0 to 7); 0072 (q = -1 is not" in said


def test_a_plain_name_is_never_taken_for_a_systems_own_number():
    content, said = filled(GRADEBOOKS["Canvas"], [row("1003", 6.5)])
    assert "6.5" not in content and "1003 (no row" in said


def test_canvas_with_first_and_last_names_apart():
    text = "LastName,FirstName,ID,SIS User ID,Set 5 (12)\n,Points Possible,,,7\nOne,Student,1001,0071,{}\n"
    assert filled(text, entries("Canvas"))[0] == text.replace("{}", "6.5")


def test_brightspace_names_with_a_username_or_a_number_in_front():
    text = (
        "OrgDefinedId,Username,Last Name,First Name,Set 5 Points Grade <Numeric MaxPoints:7>,End-of-Line Indicator\n"
        "#11,#sone,One,Student,{},#\n#23304308,#stwo,Two,Student,[],#\n#13,#other,Three,Student,,#\n"
    )
    names = ["sone Student One", "23304308 Two", "other Student Four"]
    found = found_in([f"9-777 - {name} - Mar 9, 2026 905 AM/a.ipynb" for name in names])
    assert len(found) == 3, "one leading number, and three people"
    content, _ = filled(text, [row(each.student, 5, **vars(each.person)) for each in found])
    assert content == text.replace("{}", "5").replace("[]", "5")


@pytest.mark.parametrize(
    ("date", "time"),
    [
        ("12. Okt 2026 1530", "2026-10-12 15:30"),
        ("Dez 1, 2026 905 AM", "2026-12-01 09:05"),
        ("5 juil. 2026 15h30", "2026-07-05 15:30"),
        ("3 de ene. de 2027 0905", "2027-01-03 09:05"),
        ("05 March 2026 612 PM", "2026-03-05 18:12"),
        ("12 lokakuuta 2026 1530", ""),
        ("10_12_2026 1530", ""),
    ],
)
def test_a_brightspace_date_is_read_or_flagged(date, time):
    (submission,) = found_in([f"3001-777 - Student One - {date}/a.ipynb"])
    assert submission.person.name == "Student One" and submission.files[0].order[:16] == time
    assert [problem.status for problem in submission.problems] == ([] if time else ["unclear-date"])


@pytest.mark.parametrize(
    ("titles", "marks", "is_taken"),
    [
        (["Homework 5"], "3", True),
        (["Doubling", "Homework 4"], ",", True),
        (["Homework"], "", True),
        (["Homework"], "3", False),
        (["Homework 4"], "", False),
        (["Impulse invariance"], "", False),
        (["Quiz 5"], "", False),
        (["Week 5 reading"], "3", False),
        (["Homework", "Doubling survey"], "3,3", False),
        (["Set 5 Doubling resit", "Homework 5"], ",", False),
        (["Lab 5"], "", False),
        (["Quiz 5", "Homework 5"], ",", False),
        (["Quiz 5: Doubling", "Homework 5"], ",", False),
    ],
)
def test_a_column_that_may_be_another_sets_is_asked_about(titles, marks, is_taken):
    text = f"Student,ID,{','.join(f'{title} (1{n})' for n, title in enumerate(titles))}\nOne,1001,{marks}\n"
    if is_taken:
        assert "One,1001,6.5" in filled(text, entries("Canvas"))[0]
    else:
        with pytest.raises(FilterError, match="--column"):
            filled(text, entries("Canvas"))


@pytest.mark.parametrize(
    ("system", "names"),
    [
        ("Canvas", [f"onestudent_1001_1003_{SET}-1.ipynb", "twostudent_LATE_1002_5003_my_work.ipynb"]),
        ("Moodle", [f"Student {who}_assignsubmission_file_/feedback.html" for who in ("One_2001", "Two_2002")]),
        (
            "Brightspace",
            [
                "3001-777 - Student One - Mar 9, 2026 905 AM/feedback.html",
                "3002-777 - Student Two - Mar 10, 2026 130 PM/feedback.html",
            ],
        ),
    ],
)
def test_the_feedback_goes_back_under_the_names_that_the_system_expects(system, names):
    for _ in range(2):
        assert main(["grade", SET, str(download(DOWNLOADS[system][0]))]) == 0
    assert not list(Path().glob("*backup*"))
    with zipfile.ZipFile("grades-feedback.zip") as returned:
        assert returned.namelist() == names
        first = returned.read(names[0]).decode()
    assert "Score: 7 / 7" in first and DOWNLOADS[system][1][0] in first
    if system == "Canvas":  # which hands it back as a notebook
        nbformat.validate(nbformat.reads(first, 4))


def test_another_sets_download_is_refused_or_at_least_not_uploaded(capsys):
    other = save(master("tripling", 3), Path("solutions/06-tripling/06-tripling.ipynb"))
    for who in ("onestudent_1001", "twostudent_1002"):
        save(handed_in(other), Path(f"six/{who}_9000_work.ipynb"))
    Path("export.csv").write_text(GRADEBOOKS["Canvas"].replace("{}", "3").replace("[]", ""))
    assert main(["grade", SET, "six", "--gradebook", "export.csv"]) == 0
    assert Path("export-upload.csv").read_text() == Path("export.csv").read_text()
    assert main(["grade", SET, "six"]) == 1 and "is set 06-tripling" in capsys.readouterr().err
