"""Second runs: only what is new is run, and nothing that was done by hand is lost."""

import subprocess
import sys
from pathlib import Path

import pytest
from stand_ins import RIGHT, handed_in, master, read_rows, save

from dspcourse.cli import main

SET, GRADES = "05-doubling", Path("grades.csv")
MASTER = Path("solutions", SET, f"{SET}.ipynb")


def hand_in(name, **sources):
    """A notebook that notes each time that it is run."""
    note = f"open({str(Path('runs').absolute())!r}, 'a').write('{name} ')\ny3 = 2 * x3"
    answers = RIGHT | {"q3-answer": note} | {f"{key}-answer": source for key, source in sources.items()}
    save(handed_in(MASTER, answers), Path("class", name, f"{SET}.ipynb"))


def grade(*arguments):
    """Who was run, and each row's score and status."""
    Path("runs").write_text("")
    assert main(["grade", SET, *(arguments or ["class"])]) == 0
    rows = {student: (row["score"], row["status"]) for student, row in read_rows(GRADES).items()}
    return sorted(Path("runs").read_text().split()), rows


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(master(), MASTER)
    hand_in("007", q1="y1 = 0")
    hand_in("b", q2="y2 = 0")


def test_a_term_of_second_runs(capsys):
    assert grade() == (["007", "b"], {"007": ("6", "ok"), "b": ("5", "ok")})
    assert grade()[0] == [] and not list(Path().glob("*backup*"))

    # By way of a German Excel: a question is changed, a comment is added, and the name loses its zeros.
    GRADES.write_text(
        "student;assignment;score;max_score;status;q1;q2;q3;Notiz\n"
        "7;05-doubling;6;7;ok;0,5;2;4;geprüft\nb;05-doubling;3;7;ok;1;0;4;\n",
        encoding="cp1252",
    )
    hand_in("late")
    by_hand = {"007": ("6.5", "changed-by-hand"), "b": ("3", "changed-by-hand")}
    assert grade() == (["late"], by_hand | {"late": ("7", "ok")})
    assert "Score: 6.5 / 7" in Path("grades-feedback/007.html").read_text("utf-8")

    hand_in("007", q1="y1 = 0", q2="y2 = 0")
    ran, rows = grade("class/007")
    assert ran == ["007"] and rows == by_hand | {"007": ("4.5", "changed-by-hand"), "late": ("7", "ok")}
    assert read_rows(GRADES)["007"]["Notiz"] == "geprüft"

    GRADES.write_bytes(GRADES.read_bytes().replace(b",0.5,", b",,"))  # an emptied cell goes back to the grader
    Path("class/late").rename("class/renamed")
    ran, rows = grade("class", "--again")
    assert len(ran) == 3 and rows == {"007": ("4", "ok"), "b": ("3", "changed-by-hand"), "renamed": ("7", "ok")}

    GRADES.write_bytes(GRADES.read_bytes().replace(b'"ok",0,0,4', b'"ok",half,0,4'))
    assert main(["grade", SET, "class"]) == 1
    assert "007's q1 is 'half'. Make it a number" in capsys.readouterr().err


def test_a_mark_by_hand_outlasts_resubmissions_and_a_late_download_drops_nobody(capsys):
    grade()
    GRADES.write_text("student,q1\n007,1\nb,1\n")
    hand_in("007")
    assert grade(f"class/007/{SET}.ipynb") == (["007"], {"007": ("7", "changed-by-hand"), "b": ("5", "ok")})
    assert "Changed by hand, for 007: q1 = 1." in capsys.readouterr().out
    hand_in("007", q1="y1 = 0")
    assert grade()[1]["007"] == ("7", "changed-by-hand")

    Path("class").rename("earlier")
    hand_in("张三")
    assert set(grade()[1]) == {"007", "b", "张三"}
    GRADES.write_bytes(GRADES.read_text("utf-8-sig").encode("gbk"))
    assert main(["grade", SET, "class"]) == 1
    assert "张三 has no row. A spreadsheet has garbled" in capsys.readouterr().err


def test_a_changed_master_runs_everyone_and_keeps_the_earlier_grades():
    grade()
    before = GRADES.read_bytes()
    MASTER.write_text(MASTER.read_text().replace('"points": 4', '"points": 5'))
    assert grade() == (["007", "b"], {"007": ("7", "ok"), "b": ("6", "ok")})
    assert Path("grades.backup-1.csv").read_bytes() == before


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit")
def test_the_jobs_fit_the_limit_on_open_files():
    command = f'ulimit -n 48 && exec "{sys.executable}" -m dspcourse grade {SET} class --jobs 40'
    assert "Running 2 notebooks at a time, and not 40" in subprocess.check_output(command, shell=True, text=True)
    assert len(read_rows(GRADES)) == 2


@pytest.mark.slow
def test_a_system_with_no_fork_starts_a_process_for_each_notebook(own_workers, monkeypatch, tmp_path):
    Path("sitecustomize.py").write_text("import os, random\ndel os.fork")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    hand_in("b", q1="import os\nassert not hasattr(os, 'fork')\ny1 = 2 * x1", q2="exit()")
    assert grade()[1] == {"007": ("6", "ok"), "b": ("5", "kernel-died")}
