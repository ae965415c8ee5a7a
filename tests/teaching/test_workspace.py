"""`dspcourse lab` lays out the course, and never overwrites work. .ci/wheel does the same from an installed wheel."""

import os
import re
import sys
from pathlib import Path

import pytest

from dspcourse import FilterError, material
from dspcourse.cli import main
from dspcourse.teaching import workspace

FOR_STUDENTS = {"lectures/00-start.ipynb", "lectures/01-next.ipynb", "exercises/01-next/01-next.ipynb", "docs/a.md"}
FOR_INSTRUCTORS = {"solutions/01-next/01-next.ipynb", "solutions/12-last/12-last.ipynb", "nbgrader_config.py"}
CLUTTER = {"lectures/.ipynb_checkpoints/a.ipynb", "exercises/01-next/01-next.backup-1.ipynb", "docs/conf.py"}


def files(folder):
    return {path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file()} - {
        ".dspcourse-files"
    }


@pytest.fixture(autouse=True)
def shipped(tmp_path, monkeypatch):
    source = tmp_path / "package/_material"
    for name in FOR_STUDENTS | FOR_INSTRUCTORS | CLUTTER:
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(name)
    for module in (workspace, material):
        monkeypatch.setattr(module, "PACKAGE", source.parent)
    monkeypatch.chdir(tmp_path)
    return source


def test_solutions_come_only_on_request():
    assert main(["lab", "my cours é", "--no-open"]) == 0
    assert files("my cours é") == FOR_STUDENTS
    assert main(["lab", "my cours é", "--no-open", "--solutions"]) == 0
    assert files("my cours é") == FOR_STUDENTS | FOR_INSTRUCTORS


def test_a_second_run_restores_what_is_missing_and_keeps_what_is_there(capsys):
    main(["lab", "course", "--no-open"])
    (edited := Path("course/exercises/01-next/01-next.ipynb")).write_text("my work")
    (lost := Path("course/lectures/01-next.ipynb")).unlink()
    main(["lab", "course", "--no-open"])
    assert (edited.read_text(), lost.read_text()) == ("my work", "lectures/01-next.ipynb")
    assert re.search("Files added: 1\nLeft alone.*\n  exercises/01-next/01-next.ipynb\n$", capsys.readouterr().out)


def test_a_new_release_updates_only_what_was_not_changed(shipped, capsys):
    main(["lab", "course", "--no-open", "--solutions"])
    (edited := Path("course/lectures/01-next.ipynb")).write_text("my notes")
    for release in ("second", "third"):
        for name in FOR_STUDENTS | FOR_INSTRUCTORS:
            (shipped / name).write_text(release)
        capsys.readouterr()
        main(["lab", "course", "--no-open"])
        updated, kept = capsys.readouterr().out.split("Left alone")
        assert edited.read_text() == "my notes" and kept.split()[-1] == "lectures/01-next.ipynb"
        for name in (FOR_STUDENTS | FOR_INSTRUCTORS) - {"lectures/01-next.ipynb"}:
            assert Path("course", name).read_text() == release and name in updated


@pytest.mark.parametrize(("ending", "is_updated"), [("\n", True), ("\r\n", True), (" \n", False)])
def test_a_folder_from_a_release_that_kept_no_record(ending, is_updated, shipped):
    released = (Path(__file__).parents[1] / "released/eac5f58-data-readme.txt").read_text(encoding="utf-8")
    for folder, text in ((shipped, "new"), (Path("course"), released.replace("\n", ending))):
        (folder / "lectures/data").mkdir(parents=True)
        (folder / "lectures/data/README.md").write_bytes(text.encode())
    main(["lab", "course", "--no-open"])
    assert (Path("course/lectures/data/README.md").read_bytes() == b"new") == is_updated


def test_with_no_folder_it_makes_one_and_does_not_nest_another_inside(monkeypatch):
    main(["lab", "--no-open"])
    monkeypatch.chdir("dspcourse-course")
    main(["lab", "--no-open"])
    assert files(".") == FOR_STUDENTS


@pytest.mark.parametrize(("folder", "message"), [("a.txt", "is a file"), ("package/here", "inside the package")])
def test_a_folder_that_will_not_do(folder, message, capsys):
    Path("a.txt").touch()
    assert main(["lab", folder, "--no-open"]) == 1
    assert message in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="there JupyterLab is a child process")
@pytest.mark.parametrize(
    ("arguments", "passed_on"),
    [
        (["--port", "8890", "course"], ["--port", "8890"]),
        (["--no-browser", "course", "--port=8890"], ["--no-browser", "--port=8890"]),
    ],
)
def test_jupyterlab_opens_at_the_first_lecture_with_the_other_options(arguments, passed_on, monkeypatch, tmp_path):
    Path("course/lectures").mkdir(parents=True)
    Path("course/lectures/00-start-Copy1.ipynb").touch()
    monkeypatch.setattr(os, "execve", lambda program, command, environment: sys.exit(command))
    with pytest.raises(SystemExit) as started:
        main(["lab", *arguments])
    url = "--LabApp.default_url=/lab/tree/lectures/00-start.ipynb"
    assert started.value.code == [sys.executable, "-m", "jupyterlab", url, *passed_on]
    assert Path.cwd() == tmp_path / "course"


def test_a_set_is_found_by_name_number_or_path_and_the_instructors_own_comes_first(shipped):
    own = Path("solutions/01-next/01-next.ipynb")
    own.parent.mkdir(parents=True)
    own.touch()
    folders = [Path("solutions"), shipped / "solutions"]
    for name in ("01-next", "1", "01", "solutions/01-next", str(own)):
        assert workspace.find_master(name, folders) == own
    assert workspace.find_master("12", folders) == shipped / "solutions/12-last/12-last.ipynb"
    with pytest.raises(FilterError, match="Did you mean 12-last"):
        workspace.find_master("12-lost", folders)
